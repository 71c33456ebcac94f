import { lteTable } from '../../../worker/schemes/3gpp/lte-tables.ts';
import { everyIndexGroup } from '../kit/drafts.ts';
import { type CaseSet, type Group, invalidGroup } from '../kit/group.ts';
import { nearTieGroup, tableGroup } from '../kit/search-drafts.ts';
import {
  COMMON_FAULTS,
  reportedEntries,
  selectionGroups,
  widebandGroups,
  winnersGroup,
  winningDraft,
} from './lte-nr-drafts.ts';

const scheme = 'lte-downlink';
const SIZES = [2, 4].flatMap((nt) => Array.from({ length: nt }, (_, k) => ({ nt, streams: k + 1 })));

function tableGroups({ nt, streams }: (typeof SIZES)[number]): Group[] {
  const table = lteTable(nt, streams);
  const name = `${nt}-ports-rank-${streams}`;
  return [
    everyIndexGroup(scheme, name, { nt, streams }, table.codewords.pages),
    winnersGroup(scheme, name, reportedEntries(table), (random, entry) => winningDraft(random, table, entry, {})),
  ];
}

const byPmi: Group = {
  scheme,
  operation: 'precoder',
  name: 'by-pmi',
  origin: 'analytic',
  flags: ['transmitter', 'reported-pmi'],
  drafts: () => [
    {
      request: { nt: 2, feedback: { pmi: 0, streams: 2 } },
      known: {
        precoder: {
          re: [
            [0.5, 0.5],
            [0.5, -0.5],
          ],
        },
      },
    },
    {
      request: { nt: 2, feedback: { pmi: 1, streams: 2 } },
      known: {
        precoder: {
          im: [
            [0, 0],
            [0.5, -0.5],
          ],
        },
      },
    },
    {
      request: { nt: 2, feedback: { pmi: 1, streams: 1 } },
      known: { precoder: { re: [[Math.SQRT1_2], [-Math.SQRT1_2]] } },
    },
  ],
};

export const caseSet: CaseSet = {
  flags: { 'reported-pmi': 'The PMI stands in for the codebook index: exposes the two taken for each other.' },
  groups: [
    ...SIZES.flatMap(tableGroups),
    byPmi,
    tableGroup(scheme, 'tables', SIZES),
    ...selectionGroups(scheme),
    ...widebandGroups(scheme),
    nearTieGroup(scheme, 'rank-2', { nr: 2, nt: 4 }, { streams: 2, snrDb: 10 }, 2),
    invalidGroup(scheme, 'feedback', COMMON_FAULTS),
    invalidGroup(scheme, 'precoder', [
      ['nt', { nt: 8, streams: 1, feedback: { index: 0 } }],
      ['feedback.index', { nt: 2, streams: 1, feedback: { index: 4 } }],
      ['feedback.index', { nt: 2, streams: 2, feedback: { index: 3 } }],
      ['feedback.index', { nt: 4, streams: 4, feedback: { index: 16 } }],
      ['feedback.pmi', { nt: 2, streams: 2, feedback: { pmi: 2 } }],
      ['feedback.pmi', { nt: 2, streams: 2, feedback: { index: 1, pmi: 1 } }],
      ['feedback.streams', { nt: 4, feedback: { index: 0 } }],
      ['feedback.streams', { nt: 2, feedback: { index: 0, streams: 3 } }],
      ['feedback.streams', { nt: 4, streams: 1, feedback: { index: 0, streams: 2 } }],
    ]),
  ],
};

import type { Random } from '../../../worker/link/random.ts';
import type { Table } from '../../../worker/schemes/3gpp/standard.ts';
import { SUBSETS, type Subset, uplinkTables } from '../../../worker/schemes/3gpp/uplink-tables.ts';
import { everyIndexGroup, randomGroup } from '../kit/drafts.ts';
import { type CaseSet, type Draft, type Group, invalidGroup } from '../kit/group.ts';
import { nearTieGroup, tableGroup } from '../kit/search-drafts.ts';
import {
  COMMON_FAULTS,
  contrastGroup,
  plainChannel,
  reportedEntries,
  selectionGroups,
  widebandGroups,
  winnersGroup,
  winningDraft,
} from './lte-nr-drafts.ts';

const scheme = 'nr-uplink';
const [ALL, PARTIAL, NON_COHERENT] = SUBSETS;

const PLAIN = [2, 4].flatMap((nt) =>
  Array.from({ length: nt }, (_, k) => ({ nt, streams: k + 1, transformPrecoding: false })),
);
const SETTINGS = [...PLAIN, { nt: 4, streams: 1, transformPrecoding: true }];

function tableGroups(setting: (typeof SETTINGS)[number]): Group[] {
  const { nt, streams, transformPrecoding } = setting;
  const tableOf = (subset: Subset): Table => uplinkTables(nt, subset, transformPrecoding)[streams - 1];
  // An entry that leaves ports silent radiates less, and may win only among its like.
  function inWidestSubset(random: Random, entry: number): Draft | undefined {
    for (const subset of SUBSETS.filter((each) => entry < tableOf(each).codewords.pages)) {
      const draft = winningDraft(random, tableOf(subset), entry, { subset, transformPrecoding });
      if (draft) return draft;
    }
    return undefined;
  }
  const name = `${nt}-ports-${transformPrecoding ? 'transform-precoding' : `rank-${streams}`}`;
  return [
    everyIndexGroup(scheme, name, setting, tableOf(ALL).codewords.pages),
    winnersGroup(scheme, name, reportedEntries(tableOf(ALL)), inWidestSubset),
  ];
}

/** The next wider subset has a better entry. */
function subsetGroups({ nt, streams }: (typeof SETTINGS)[number]): Group[] {
  const group = (name: string, subset: Subset, wider: Subset): Group => {
    const sift = { flag: 'subset', count: 1, rivals: [{ subset: wider }] };
    return contrastGroup(scheme, `${name}-${streams}`, { nr: streams, nt }, { subset, streams, snrDb: 6 }, sift);
  };
  return [group('non-coherent', NON_COHERENT, PARTIAL), ...(nt === 4 ? [group('partial', PARTIAL, ALL)] : [])];
}

export const caseSet: CaseSet = {
  flags: { subset: 'Only some entries may be chosen: exposes a coherence subset that is ignored or cut wrongly.' },
  groups: [
    ...SETTINGS.flatMap(tableGroups),
    tableGroup(scheme, 'tables', SETTINGS),
    {
      ...tableGroup(
        scheme,
        'subsets',
        [PARTIAL, NON_COHERENT].flatMap((subset) => PLAIN.map((each) => ({ ...each, subset }))),
      ),
      flags: ['table', 'subset'],
    },
    ...PLAIN.flatMap(subsetGroups),
    randomGroup(scheme, 'partial', { nr: 4, nt: 4 }, { subset: PARTIAL, snrDb: 3 }, 2, ['subset', 'rank-choice']),
    randomGroup(scheme, 'non-coherent', { nr: 3, nt: 4 }, { subset: NON_COHERENT, snrDb: 3 }, 2, [
      'subset',
      'rank-choice',
    ]),
    randomGroup(scheme, 'transform-precoding', { nr: 4, nt: 4 }, { transformPrecoding: true, snrDb: 25 }, 1),
    randomGroup(scheme, 'transform-precoding', { nr: 2, nt: 2 }, { transformPrecoding: true }, 1),
    ...selectionGroups(scheme),
    ...widebandGroups(scheme),
    nearTieGroup(scheme, 'rank-2', { nr: 2, nt: 4 }, { streams: 2, snrDb: 10 }, 2),
    invalidGroup(scheme, 'feedback', [
      ...COMMON_FAULTS,
      ['subset', { streams: 1, subset: 'coherent', channel: plainChannel(2, 4) }],
      ['streams', { streams: 2, transformPrecoding: true, snrDb: 10, channel: plainChannel(2, 4) }],
    ]),
    invalidGroup(scheme, 'precoder', [
      ['feedback.index', { nt: 2, streams: 1, feedback: { index: 6 } }],
      ['feedback.index', { nt: 4, streams: 1, feedback: { index: 28 } }],
      ['feedback.index', { nt: 4, streams: 4, feedback: { index: 5 } }],
      ['feedback.index', { nt: 4, streams: 2, subset: PARTIAL, feedback: { index: 14 } }],
      ['feedback.index', { nt: 4, streams: 1, subset: NON_COHERENT, feedback: { index: 4 } }],
      ['feedback.streams', { nt: 4, feedback: { index: 0 } }],
    ]),
  ],
};

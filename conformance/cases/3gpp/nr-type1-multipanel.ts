// The cases of `nr-type1-multipanel`.
import { multipanelLayout, PANEL_ARRAYS } from '../../../worker/schemes/3gpp/multipanel-tables.ts';
import { entryAt, tableOf } from '../../../worker/schemes/3gpp/type1-layout.ts';
import { degenerateGroup, precoderGroup, scaleGroups } from '../kit/drafts.ts';
import { type CaseSet, type Draft, type Group, invalidGroup } from '../kit/group.ts';
import { tableGroup } from '../kit/search-drafts.ts';
import { decidingBitGroups, type NamedEntry } from './deciding-bits.ts';
import { criterionGroups, plainChannel, winningDraft } from './lte-nr-drafts.ts';
import {
  type NamedTable,
  optionGroups,
  precoderRequest,
  rateGroup,
  restrictedPrecoderGroups,
} from './type1-options.ts';

const scheme = 'nr-type1-multipanel';

const TABLES: NamedTable[] = PANEL_ARRAYS.flatMap((array) =>
  (array.ng === 2 ? [1, 2] : [1]).flatMap((codebookMode) =>
    [1, 2, 3, 4].map((streams) => {
      const fields = { ...array, codebookMode, streams };
      return { fields, layout: multipanelLayout(fields) };
    }),
  ),
);

function nameOf({ fields: { ng, n1, n2, codebookMode, streams } }: NamedTable): string {
  return `${ng}-of-${n1}by${n2}-mode-${codebookMode}-rank-${streams}`;
}

/** Each index runs through its values from a start of its own, so that no two keep in step. */
function indicesNumber(counts: readonly number[], number: number): number[] {
  return counts.map(
    (count, k) => (number + k * (1 + Math.floor(number / 4)) + (k < 2 ? count - 3 : 0) + 2 * count) % count,
  );
}

/** Every i13 in each table. On eight ports, every value of every index. */
function transmitterGroup(table: NamedTable): Group {
  const { counts, ports } = table.layout;
  const length = ports === 8 ? Math.max(...counts) : Math.max(counts[2], 2);
  const drafts = (): Draft[] =>
    Array.from({ length }, (_, k) => {
      const indices = indicesNumber(counts, k).with(2, k % counts[2]);
      return {
        request: precoderRequest(
          table,
          ports === 8 ? indices.with(0, k % counts[0]).with(-1, k % counts[counts.length - 1]) : indices,
        ),
      };
    });
  return {
    scheme,
    operation: 'precoder',
    name: nameOf(table),
    origin: 'generated',
    flags: ['transmitter', 'panel', 'panel-phases'],
    drafts,
  };
}

/** The first entry of the table, in an order that spreads over the indices, that clearly wins on some channel. */
function receiverGroup(table: NamedTable, at: number): Group {
  const { fields, layout } = table;
  return {
    scheme,
    operation: 'feedback',
    name: `${nameOf(table)}-winners`,
    origin: 'generated',
    flags: ['panel', 'panel-phases', 'complex'],
    count: 1,
    *drafts(random) {
      for (let number = at; ; number++) {
        const entry = entryAt(indicesNumber(layout.counts, number), layout.counts);
        const draft = winningDraft(random, tableOf(layout), entry, fields);
        if (draft) yield draft;
      }
    },
  };
}

/** The last entry of each table, whose offset beam wraps around. Sixteen ports have no half beams here. */
const DECIDED: NamedEntry[] = TABLES.filter(
  ({ fields, layout }) => layout.ports === 16 && fields.ng === 2 && fields.codebookMode === fields.n2,
).map((table) => [table, table.layout.counts.map(() => -1)]);

const SIZE = { nr: 2, nt: 8 };
const ONE_LAYER = { nt: 8, streams: 1 };
const REPORT = { i11: 0, i14: [0], i2: 0 };

export const caseSet: CaseSet = {
  flags: {
    'panel-phases': 'Several panels: exposes ports ordered by polarisation before panel, and a wrong i14 or i2.',
  },
  groups: [
    ...TABLES.map(transmitterGroup),
    ...TABLES.map(receiverGroup),
    tableGroup(scheme, 'tables', [ONE_LAYER]),
    ...[1, 2].map((codebookMode) =>
      precoderGroup(
        scheme,
        `mode-${codebookMode}-subbands`,
        { ...SIZE, subcarriers: 5 },
        { codebookMode, subcarriers: 5, subbandSize: 2, streams: 2, snrDb: 10 },
        1,
      ),
    ),
    ...criterionGroups(scheme, SIZE),
    rateGroup(scheme, 8),
    ...optionGroups(scheme, 8),
    ...decidingBitGroups(scheme, DECIDED),
    ...restrictedPrecoderGroups(
      scheme,
      TABLES.filter(({ fields }) => fields.n2 === 2 && fields.codebookMode === 1),
    ),
    degenerateGroup(scheme, '1-layer', SIZE, { streams: 1 }),
    degenerateGroup(scheme, 'any-rank', { nr: 3, nt: 8 }, { snrDb: 10 }),
    ...scaleGroups(scheme, '1-layer', SIZE, { streams: 1 }),
    invalidGroup(scheme, 'feedback', [
      ['nt', { streams: 1, channel: plainChannel(1, 4) }],
      ['ng', { ng: 4, streams: 1, channel: plainChannel(1, 8) }],
      ['n1', { n1: 4, streams: 1, channel: plainChannel(1, 8) }],
      ['n2', { n2: 2, streams: 1, channel: plainChannel(1, 8) }],
      ['codebookMode', { ng: 4, codebookMode: 2, streams: 1, channel: plainChannel(1, 16) }],
      ['streams', { streams: 3, snrDb: 10, channel: plainChannel(2, 8) }],
      ['snrDb', { channel: plainChannel(2, 8) }],
    ]),
    invalidGroup(scheme, 'precoder', [
      ['feedback.i11', { ...ONE_LAYER, feedback: { ...REPORT, i11: 8 } }],
      ['feedback.i14', { ...ONE_LAYER, feedback: { i11: 0, i2: 0 } }],
      ['feedback.i14', { ...ONE_LAYER, codebookMode: 2, feedback: REPORT }],
      ['feedback.i14[0]', { ...ONE_LAYER, feedback: { ...REPORT, i14: [4] } }],
      ['feedback.i2', { ...ONE_LAYER, feedback: { ...REPORT, i2: 4 } }],
      ['feedback.i13', { nt: 8, streams: 3, feedback: { ...REPORT, i13: 1 } }],
      ['feedback.streams', { nt: 8, feedback: { ...REPORT, streams: 5 } }],
    ]),
  ],
};

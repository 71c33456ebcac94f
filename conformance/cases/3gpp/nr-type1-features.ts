// The cases of `nr-type1` that only an implementation with the feature gets: high ranks, restrictions and UCI.
import type { Random } from '../../../worker/link/random.ts';
import type { Body } from '../../../worker/operations/context.ts';
import type { Feature } from '../../../worker/scheme-kit/features.ts';
import { drawFrom, givenParameters, type Space } from '../../../worker/scheme-kit/space.ts';
import { PANELS, type Panel, portsOf } from '../../../worker/schemes/3gpp/type1-panels.ts';
import { type1Layout } from '../../../worker/schemes/3gpp/type1-tables.ts';
import { packSpace, unpackSpace } from '../../../worker/schemes/3gpp/uci-space.ts';
import { randomGroup } from '../kit/drafts.ts';
import { type CaseSet, type Draft, forever, type Group, invalidGroup } from '../kit/group.ts';
import { decidingBitGroups, type NamedEntry } from './deciding-bits.ts';
import { contrastGroup } from './lte-nr-drafts.ts';
import {
  type NamedTable,
  optionGroups,
  precoderRequest,
  rateGroup,
  restrictedPrecoderGroups,
} from './type1-options.ts';

const scheme = 'nr-type1';
const HIGH_RANKS = [5, 6, 7, 8];

function named(panel: Panel, streams: number, codebookMode = 1): NamedTable {
  const fields = { ...panel, codebookMode, streams };
  return { fields, layout: type1Layout(fields) };
}

/** With i2 = 1, φ shows in the columns that have it. The last beam makes the offset ones wrap around. */
function highRankPrecoders(): Draft[] {
  return PANELS.filter((panel) => portsOf(panel) >= 8).flatMap((panel) =>
    HIGH_RANKS.flatMap((streams) => {
      const table = named(panel, streams, 1 + (streams % 2));
      const last = table.layout.counts.map((count) => count - 1);
      const all = portsOf(panel) === 8 ? [last, [1, 0, 0, 0]] : [last];
      return all.map((indices) => ({ request: precoderRequest(table, indices) }));
    }),
  );
}

const highRankGroups: Group[] = [
  {
    scheme,
    operation: 'precoder',
    name: 'high-ranks',
    origin: 'generated',
    flags: ['transmitter', 'panel'],
    drafts: highRankPrecoders,
  },
  ...HIGH_RANKS.flatMap((streams) => [
    randomGroup(scheme, `4by1-rank-${streams}`, { nr: 8, nt: 8 }, { streams, snrDb: 15 }, 1, ['panel']),
    randomGroup(scheme, `3by2-rank-${streams}`, { nr: streams, nt: 12 }, { n1: 3, streams, snrDb: 15 }, 1, ['panel']),
  ]),
  contrastGroup(
    scheme,
    'up-to-8',
    { nr: 8, nt: 8 },
    { maxStreams: 8, snrDb: 20 },
    { flag: 'rank-choice', count: 2, rivals: [{ maxStreams: 4 }] },
  ),
  contrastGroup(
    scheme,
    'up-to-5',
    { nr: 8, nt: 8 },
    { maxStreams: 5, snrDb: 25 },
    { flag: 'rank-choice', count: 1, rivals: [{ maxStreams: 8 }] },
  ),
  contrastGroup(
    scheme,
    'up-to-2',
    { nr: 4, nt: 8 },
    { maxStreams: 2, snrDb: 20 },
    { flag: 'restriction', count: 1, rivals: [{ maxStreams: 4 }] },
  ),
  {
    ...invalidGroup(scheme, 'precoder', [
      ['feedback.streams', { nt: 4, feedback: { streams: 5, i11: 0, i2: 0 } }],
      ['feedback.i11', { nt: 8, feedback: { streams: 7, i11: 8, i2: 0 } }],
      ['feedback.i12', { nt: 16, n1: 4, feedback: { streams: 8, i11: 0, i12: 4, i2: 0 } }],
      ['feedback.i13', { nt: 8, feedback: { streams: 5, i11: 0, i13: 1, i2: 0 } }],
    ]),
    name: 'invalid-high-ranks',
  },
];

const RESTRICTED = [
  ...[1, 2].map((streams) => named({ n1: 1, n2: 1 }, streams)),
  ...[1, 2, 3].map((streams) => named({ n1: 4, n2: 1 }, streams, 2)),
  ...[1, 2, 4, 5].map((streams) => named({ n1: 3, n2: 2 }, streams)),
  ...[2, 3, 4].map((streams) => named({ n1: 4, n2: 2 }, streams)),
  named({ n1: 8, n2: 1 }, 3),
];

function entries(n1: number, n2: number, streams: number, mode: number, ...all: number[][]): NamedEntry[] {
  return all.map((indices) => [named({ n1, n2 }, streams, mode), indices]);
}

/** Entries for each rule on the bits that are needed. At the last i11 and i12, the offset beams wrap around. */
const DECIDED: NamedEntry[] = [
  // Two ports.
  ...[0, 1, 2, 3].flatMap((i2) => entries(1, 1, 1, 1, [0, 0, 0, i2])),
  ...[0, 1].flatMap((i2) => entries(1, 1, 2, 1, [0, 0, 0, i2])),
  // One beam, and offset beams.
  ...entries(3, 2, 1, 1, [5, 2, 0, 1]),
  ...entries(4, 1, 2, 1, [1, 0, 1, 0], [-1, 0, 3, 1]),
  ...entries(2, 2, 2, 1, [-1, -1, 3, 0]),
  ...entries(4, 2, 2, 1, [3, -1, 2, 1]),
  ...entries(6, 1, 3, 1, [-1, 0, 3, 0]),
  ...entries(3, 2, 4, 1, [-1, -1, 2, 1]),
  // In mode 2, i2 moves the beams, at the last i11 of a row past its end.
  ...[0, 1, 2, 3].flatMap((q) => [...entries(4, 1, 1, 2, [-1, 0, 0, 5 * q]), ...entries(2, 2, 1, 2, [1, 2, 0, 5 * q])]),
  ...entries(4, 1, 2, 2, [-1, 0, 1, 7]),
  ...entries(3, 2, 2, 2, [-1, -1, 2, 5]),
  // Half beams. The last beam of a row is a neighbour of both the first i11 and the last.
  ...entries(8, 1, 3, 1, [0, 0, 1, 0], [-1, 0, 2, 1]),
  ...entries(8, 1, 4, 2, [0, 0, 3, 1], [6, 0, 0, 0]),
  ...entries(4, 2, 3, 2, [0, -1, 0, 1]),
  ...entries(4, 2, 4, 1, [0, 0, 2, 0], [-1, 3, 1, 1]),
  ...entries(4, 4, 3, 1, [0, 5, 3, 0]),
  // Three beams, and four.
  ...entries(4, 1, 5, 1, [-1, 0, 0, 1]),
  ...entries(2, 2, 6, 1, [-1, -1, 0, 0]),
  ...entries(3, 2, 7, 1, [-1, -1, 0, 1]),
  ...entries(2, 2, 8, 1, [-1, -1, 0, 1]),
  ...entries(6, 1, 7, 1, [-1, 0, 0, 0]),
];

/** Reports that use further features. Those that use none come from the operation's space by themselves. */
function uciGroup(
  operation: string,
  space: Space,
  name: string,
  features: readonly Feature[],
  keep: (request: Body) => boolean,
): Group {
  const draw = (random: Random): Draft => {
    for (;;) {
      const { drawn, picks } = drawFrom(space, random, { features }) ?? {};
      if (drawn && keep({ ...picks })) return { request: givenParameters(drawn) };
    }
  };
  return {
    scheme,
    operation,
    name,
    origin: 'generated',
    flags: ['bit-order'],
    count: 24,
    drafts: (random) => forever(() => draw(random)),
  };
}

const REPORT = { feedback: { i11: 5, i12: 0, i13: 3, i2: 1, streams: 2 }, cqi: [12] };
const ON_PUCCH = { nt: 8, uplink: 'pucch' };
const ON_PUSCH = { nt: 8, uplink: 'pusch' };

const uciGroups: Group[] = [
  ...Object.entries({ pack: packSpace, unpack: unpackSpace }).flatMap(([operation, space]) => [
    uciGroup(operation, space, 'two-codewords', ['high-ranks'], ({ rank }) => Number(rank) > 4),
    uciGroup(operation, space, 'allowed-ranks', ['restrictions'], ({ restrictsRanks }) => restrictsRanks === true),
  ]),
  invalidGroup(scheme, 'pack', [
    ['uplink', { nt: 8, ...REPORT }],
    ['pmiFormat', { ...ON_PUCCH, ...REPORT, pmiFormat: 'subband', subbands: 1 }],
    ['subbands', { ...ON_PUSCH, ...REPORT, pmiFormat: 'subband' }],
    ['cri', { ...ON_PUSCH, ...REPORT, csiResources: 3, cri: 3 }],
    ['li', { ...ON_PUSCH, ...REPORT, reportLi: true, li: 2 }],
    ['cqi', { ...ON_PUSCH, ...REPORT, cqi: [12, 7] }],
    ['feedback.i11', { ...ON_PUSCH, ...REPORT, feedback: { ...REPORT.feedback, i11: 16 } }],
  ]),
  invalidGroup(scheme, 'unpack', [
    ['part1', { ...ON_PUCCH, part1: '001000101111110' }],
    ['part1', { ...ON_PUCCH, part1: '0010101011111100' }],
    ['part2', { ...ON_PUSCH, part1: '0011100', part2: '01011110' }],
    ['part2', { ...ON_PUSCH, part1: '0101100', part2: '0101111' }],
  ]),
];

export const caseSet: CaseSet = {
  flags: {
    'bit-order': 'A report as bits: exposes fields in a wrong order or of a wrong width, and misplaced padding.',
  },
  groups: [
    ...highRankGroups,
    ...restrictedPrecoderGroups(scheme, RESTRICTED),
    ...optionGroups(scheme, 16),
    ...decidingBitGroups(scheme, DECIDED),
    ...['lte-downlink', 'nr-uplink', scheme].map((each) => rateGroup(each, 4)),
    ...uciGroups,
  ],
};

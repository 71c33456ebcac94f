import type { Body } from '../../../worker/operations/context.ts';
import { entryAt } from '../../../worker/schemes/3gpp/type1-layout.ts';
import { PANELS, type Panel, portsOf } from '../../../worker/schemes/3gpp/type1-panels.ts';
import { type Indices, indexCounts, type Type1Setting, type1Table } from '../../../worker/schemes/3gpp/type1-tables.ts';
import { answerOf, precoderGroup, randomGroup } from '../kit/drafts.ts';
import { type CaseSet, type Draft, type Group, invalidGroup } from '../kit/group.ts';
import { siftedGroup, tableGroup } from '../kit/search-drafts.ts';
import {
  COMMON_FAULTS,
  plainChannel,
  reportedEntries,
  selectionGroups,
  winnersGroup,
  winningDraft,
} from './lte-nr-drafts.ts';

const scheme = 'nr-type1';

function settingsOf(panel: Panel): Type1Setting[] {
  const ranks = [1, 2, 3, 4].slice(0, portsOf(panel));
  return ranks.flatMap((streams) => [1, 2].map((codebookMode) => ({ ...panel, codebookMode, streams })));
}

function nameOf({ n1, n2, codebookMode, streams }: Type1Setting): string {
  return `${n1}by${n2}-mode-${codebookMode}-rank-${streams}`;
}

/** Whether the setting's table is that of mode 1. */
function repeatsMode1({ n1, codebookMode, streams }: Type1Setting): boolean {
  return codebookMode === 2 && (streams > 2 || n1 === 1);
}

/** `length` sets of indices. Each index runs down from its last value, so `length` ≥ its count gives all its values. */
function sweep([n11, n12, n13, n2]: Indices, length: number): Indices[] {
  const down = (count: number, k: number): number => count - 1 - (k % count);
  const spread = (count: number, k: number): number => down(count, k * Math.max(1, Math.floor(count / length)));
  // The later indices slip by one on each lap, so that they meet in new combinations.
  const slipped = (count: number, k: number): number => down(count, k + Math.floor(k / count));
  return Array.from({ length }, (_, k) => [spread(n11, k), spread(n12, k), down(n13, k), slipped(n2, k)]);
}

/** Every i13 and i2 in each table. Every beam too: in each table up to 4 ports, and beyond in that of rank 1. */
function transmittedIndices(setting: Type1Setting): Indices[] {
  const { streams, codebookMode } = setting;
  const counts = indexCounts(setting);
  const everyBeam = portsOf(setting) <= 4 || (streams === 1 && codebookMode === 1);
  const all = sweep(counts, Math.max(...counts.slice(everyBeam ? 0 : 2)));
  // Where both modes have one table, they share its cases.
  return streams > 2 ? all.filter((_, k) => k % 2 === codebookMode - 1) : all;
}

function transmitterGroup(setting: Type1Setting): Group {
  const drafts = (): Draft[] =>
    transmittedIndices(setting).map(([i11, i12, i13, i2]) => ({
      request: { ...setting, nt: portsOf(setting), feedback: { i11, i12, i13, i2 } },
    }));
  return {
    scheme,
    operation: 'precoder',
    name: nameOf(setting),
    origin: 'generated',
    flags: ['transmitter', 'panel'],
    drafts,
  };
}

/** Between them, these tables have every value that i11, i12, i13 and i2 can take, and both shapes of mode 2. */
const SWEPT = new Set([
  '16by1-mode-1-rank-1',
  '4by4-mode-1-rank-1',
  '2by1-mode-2-rank-1',
  '2by1-mode-2-rank-2',
  '2by2-mode-2-rank-1',
  '2by2-mode-2-rank-2',
]);

function isWholeTable(setting: Type1Setting): boolean {
  return portsOf(setting) <= 4 && setting.codebookMode === 1;
}

/** Every entry up to 4 ports in mode 1, a sweep of the tables above, and one entry of each other table. */
function winningEntries(setting: Type1Setting): number[] {
  const counts = indexCounts(setting);
  if (isWholeTable(setting)) return reportedEntries(type1Table(setting));
  if (SWEPT.has(nameOf(setting))) return sweep(counts, Math.max(...counts)).map((each) => entryAt(each, counts));
  const { n1, n2, codebookMode, streams } = setting;
  const indices = counts.map((count, k) => (n1 + n2 + 3 * streams + codebookMode + k) % count);
  return [entryAt(indices, counts)];
}

function receiverGroup(setting: Type1Setting): Group {
  const group = winnersGroup(scheme, nameOf(setting), winningEntries(setting), (random, entry) =>
    winningDraft(random, type1Table(setting), entry, { ...setting }),
  );
  return { ...group, flags: ['panel', ...(isWholeTable(setting) ? group.flags : ['complex'])] };
}

/** One i2 for the whole band would be wrong, or, where there is only one subband, is what is asked for. */
function subbandGroups(name: string, nr: number, nt: number, subcarriers: number, parameters: Body): Group[] {
  const size = { nr, nt, subcarriers };
  const request = { ...parameters, subcarriers };
  const subbands = Math.ceil(subcarriers / Number(parameters.subbandSize ?? 1));
  const keep = (each: Body): boolean => {
    const { i2 } = answerOf(scheme, 'feedback', each).feedback as { i2: number[] };
    return new Set(i2).size >= Math.min(2, subbands);
  };
  const transmitter = precoderGroup(scheme, `${name}-subband`, size, request, 1);
  return [
    siftedGroup(scheme, name, size, request, { flag: 'subband', count: 1, keep }),
    { ...transmitter, flags: ['transmitter', 'subband'] },
  ];
}

const SETTINGS = PANELS.flatMap(settingsOf);
const FOUR_PORTS = { nt: 4, streams: 1 };

export const caseSet: CaseSet = {
  flags: {
    panel: 'One (N1, N2), rank and mode: exposes exchanged axes, a wrong beam offset and a wrong table for the size.',
    subband: 'One i1 and an i2 for each subband: exposes wrong subband edges, and an i1 chosen without its i2.',
  },
  groups: [
    ...SETTINGS.map(transmitterGroup),
    ...SETTINGS.map(receiverGroup),
    tableGroup(
      scheme,
      'tables',
      SETTINGS.filter((each) => portsOf(each) <= 4 && !repeatsMode1(each)).map((each) => ({
        ...each,
        nt: portsOf(each),
      })),
    ),
    ...selectionGroups(scheme),
    randomGroup(scheme, 'any-rank', { nr: 4, nt: 8 }, { n1: 2, n2: 2, codebookMode: 2, snrDb: 0 }, 1, ['rank-choice']),
    randomGroup(scheme, 'any-rank', { nr: 4, nt: 16 }, { n1: 4, n2: 2, snrDb: 10 }, 1, ['rank-choice']),
    randomGroup(scheme, 'any-rank', { nr: 4, nt: 32 }, { criterion: 'capacity', snrDb: 5 }, 1, ['rank-choice']),
    ...subbandGroups('each-subcarrier', 1, 2, 8, {}),
    ...subbandGroups('short-last', 2, 4, 10, { subbandSize: 4, streams: 1 }),
    ...subbandGroups('whole-band', 2, 4, 4, { subbandSize: 4, streams: 2, snrDb: 10 }),
    ...subbandGroups('mode-2', 2, 4, 9, { subbandSize: 3, codebookMode: 2, streams: 2, criterion: 'mse', snrDb: 10 }),
    ...subbandGroups('2by2-mode-2', 1, 8, 8, {
      n1: 2,
      n2: 2,
      subbandSize: 2,
      codebookMode: 2,
      criterion: 'capacity',
      snrDb: 10,
    }),
    ...subbandGroups('any-rank', 3, 4, 6, { subbandSize: 2, snrDb: 12 }),
    ...subbandGroups('half-panels', 3, 16, 3, { subbandSize: 2, streams: 3, snrDb: 12 }),
    invalidGroup(scheme, 'feedback', [
      ...COMMON_FAULTS,
      ['n1', { n1: 3, streams: 1, channel: plainChannel(1, 8) }],
      ['n2', { n1: 4, n2: 2, streams: 1, channel: plainChannel(1, 8) }],
      ['n1', { n1: 1, n2: 2, streams: 1, channel: plainChannel(1, 4) }],
      ['codebookMode', { codebookMode: 3, streams: 1, channel: plainChannel(1, 4) }],
      ['subbandSize', { subbandSize: 0, streams: 1, channel: plainChannel(1, 4) }],
    ]),
    invalidGroup(scheme, 'precoder', [
      ['nt', { nt: 20, streams: 1, feedback: { i11: 0, i2: 0 } }],
      ['feedback.i11', { ...FOUR_PORTS, feedback: { i11: 8, i2: 0 } }],
      ['feedback.i11', { ...FOUR_PORTS, codebookMode: 2, feedback: { i11: 4, i2: 0 } }],
      ['feedback.i11', { nt: 16, streams: 3, feedback: { i11: 16, i13: 0, i2: 0 } }],
      ['feedback.i11', { ...FOUR_PORTS, feedback: { i2: 0 } }],
      ['feedback.i12', { ...FOUR_PORTS, feedback: { i11: 0, i12: 1, i2: 0 } }],
      ['feedback.i13', { nt: 4, streams: 2, feedback: { i11: 0, i13: 2, i2: 0 } }],
      ['feedback.i13', { nt: 8, streams: 4, feedback: { i11: 0, i13: 3, i2: 0 } }],
      ['feedback.i2', { nt: 2, streams: 2, feedback: { i2: 2 } }],
      ['feedback.i2', { ...FOUR_PORTS, subcarriers: 5, subbandSize: 2, feedback: { i11: 0, i2: [0, 1] } }],
      ['feedback.streams', { nt: 4, feedback: { i11: 0, i2: 0 } }],
    ]),
  ],
};

// Cases for what both Type I schemes offer beside their tables: other rules for choosing, and the restrictions.
import type { Random } from '../../../worker/link/random.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { bitmapLength, neededBits } from '../../../worker/schemes/3gpp/subset-restriction.ts';
import { entryCount, indicesAt, type Layout } from '../../../worker/schemes/3gpp/type1-layout.ts';
import { randomGroup } from '../kit/drafts.ts';
import { type CaseSet, type Draft, type Group, invalidGroup } from '../kit/group.ts';
import { contrastGroup, plainChannel } from './lte-nr-drafts.ts';

export const caseSet: CaseSet = {
  flags: {
    restriction: 'Some beams or ranks are barred: exposes a bitmap read backwards or ignored, and renumbered indices.',
    search: 'The joint and the two-step search disagree: exposes the one in place of the other.',
  },
  groups: [],
};

/** One table, and the fields of a request that name it. */
export interface NamedTable {
  readonly fields: Body & { readonly streams: number };
  readonly layout: Layout;
}

export function precoderRequest({ fields, layout }: NamedTable, indices: readonly number[]): Body {
  const [i11, i12, i13, ...i14] = indices.slice(0, -1);
  const { streams, ...rest } = fields;
  const feedback = { i11, i12, i13, ...(i14.length > 0 && { i14 }), i2: indices.at(-1), streams };
  return { ...rest, nt: layout.ports, feedback };
}

export function bitmapOf(length: number, isSet: (bit: number) => boolean): string {
  return Array.from({ length }, (_, k) => Number(isSet(length - 1 - k))).join('');
}

/** A report with only the bits set that it needs, and the same with one bit of its first beam cleared. */
function tightDrafts(random: Random, table: NamedTable): [legal: Draft, barred: Draft] {
  const { layout } = table;
  const entry = random.below(entryCount(layout.counts));
  const needed = neededBits(layout, entry);
  const request = precoderRequest(table, indicesAt(entry, layout.counts));
  const without = (cleared?: number): Body => ({
    ...request,
    subsetRestriction: bitmapOf(bitmapLength(layout), (bit) => bit !== cleared && needed.flat().includes(bit)),
  });
  const barred = without(needed[0][random.below(needed[0].length)]);
  return [{ request: without() }, { request: barred, invalidField: 'feedback' }];
}

export function restrictedPrecoderGroups(scheme: string, tables: readonly NamedTable[]): Group[] {
  const group = (name: string, which: 0 | 1, origin: Group['origin'], flag: string): Group => ({
    scheme,
    operation: 'precoder',
    name,
    origin,
    flags: [flag, 'restriction'],
    drafts: (random) => tables.map((table) => tightDrafts(random, table)[which]),
  });
  return [group('restricted', 0, 'generated', 'transmitter'), group('invalid-barred-beam', 1, 'analytic', 'invalid')];
}

/** `beams` is the length of the bitmap on eight ports, with the default panel. */
export function optionGroups(scheme: string, beams: number): Group[] {
  const [size, band] = [
    { nr: 2, nt: 8 },
    { nr: 2, nt: 8, subcarriers: 6 },
  ];
  const subsetRestriction = bitmapOf(beams, (bit) => bit < beams / 2 + 1 && bit !== 2);
  const misread = [undefined, [...subsetRestriction].reverse().join('')].map((other) => ({ subsetRestriction: other }));
  const byBeams = { flag: 'restriction', count: 2, rivals: misread };
  const byRanks = { flag: 'restriction', count: 2, rivals: [{ allowedRanks: undefined }] };
  const bySearch = (search?: string): Parameters<typeof contrastGroup>[4] => ({
    flag: 'search',
    count: 2,
    rivals: [{ search }],
  });
  const oneLayer = { streams: 1, subcarriers: 6, subbandSize: 2 };
  const channel = plainChannel(2, 8);
  const faults = invalidGroup(scheme, 'feedback', [
    ['subsetRestriction', { streams: 1, subsetRestriction: '1'.repeat(beams + 1), channel }],
    ['subsetRestriction', { streams: 1, subsetRestriction: '0'.repeat(beams), channel }],
    ['allowedRanks', { allowedRanks: [3, 4], snrDb: 0, channel }],
    ['allowedRanks', { allowedRanks: [], snrDb: 0, channel }],
    ['streams', { streams: 1, allowedRanks: [2], snrDb: 0, channel }],
  ]);
  return [
    contrastGroup(scheme, 'beams-1-layer', size, { streams: 1, subsetRestriction }, byBeams),
    contrastGroup(scheme, 'beams-mode-2', band, { ...oneLayer, codebookMode: 2, subsetRestriction }, byBeams),
    contrastGroup(scheme, 'beams-any-rank', { nr: 4, nt: 8 }, { snrDb: 15, subsetRestriction }, byBeams),
    contrastGroup(scheme, 'odd-ranks', { nr: 4, nt: 8 }, { snrDb: 5, allowedRanks: [1, 3] }, byRanks),
    randomGroup(scheme, 'only-rank-2', { nr: 3, nt: 8 }, { snrDb: -10, allowedRanks: [2] }, 1, ['restriction']),
    contrastGroup(scheme, 'two-step', band, { ...oneLayer, search: 'two-step' }, bySearch(undefined)),
    contrastGroup(scheme, 'joint', band, oneLayer, bySearch('two-step')),
    { ...faults, name: 'invalid-restrictions' },
  ];
}

/** Channels on which the sum rate and each of the two other criteria of an MMSE receiver choose differently. */
export function rateGroup(scheme: string, nt: number): Group {
  const rivals = [{ criterion: 'sinr' }, { criterion: 'mse' }];
  const parameters = { streams: 2, criterion: 'rate', snrDb: 8 };
  return contrastGroup(scheme, 'rate', { nr: 2, nt }, parameters, { flag: 'criterion', count: 2, rivals });
}

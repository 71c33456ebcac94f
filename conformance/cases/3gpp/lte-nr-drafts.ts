import { grade } from '../../../worker/grading/grade.ts';
import { fromDb } from '../../../worker/link/decibels.ts';
import type { Random } from '../../../worker/link/random.ts';
import { adjoint, asStack, type Matrix, multiply, zeros } from '../../../worker/math/matrix.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { LOCAL_LIMITS } from '../../../worker/operations/limits.ts';
import type { ChannelSize } from '../../../worker/scheme-kit/scheme.ts';
import { TWO_ANTENNA_NUMBERINGS } from '../../../worker/schemes/3gpp/numberings.ts';
import { Scorer } from '../../../worker/schemes/3gpp/scorer.ts';
import type { Table } from '../../../worker/schemes/3gpp/standard.ts';
import { findScheme } from '../../../worker/schemes/registry.ts';
import { gridJson } from '../../suite/vectors/channels.ts';
import { answerOf, degenerateGroup, randomGroup, scaleGroups } from '../kit/drafts.ts';
import type { CaseSet, Draft, Group } from '../kit/group.ts';
import { siftedGroup } from '../kit/search-drafts.ts';

/** The criteria that every implementation is asked for. `rate` is a feature, with cases of its own. */
const CRITERIA = ['sinr', 'capacity', 'mse'] as const;

export const caseSet: CaseSet = {
  flags: {
    'two-antenna-numbering': "The vectors (1, ±1) and (1, ±j): exposes the numbering of another standard's table.",
    'rank-choice': 'The receiver chooses the rank: exposes a rule that always takes one layer, or all.',
    wideband: 'One index serves many subcarriers: exposes a choice made on one of them, or on the mean channel.',
  },
  groups: [],
};

const WINNER_SNR_DB = 10;

/** Multiples of 1/64 keep the large channels short. */
function nearCodeword(random: Random, W: Matrix, nr: number): Matrix {
  const H = multiply(random.fillComplexNormal(zeros(nr, W.cols), W.rows * W.cols * 0.5), adjoint(W));
  const noise = random.fillComplexNormal(zeros(nr, W.rows), 0.02);
  const coarse = (value: number): number => Math.round(64 * Math.max(-7, Math.min(7, value))) / 64;
  return { ...H, re: H.re.map((x, k) => coarse(x + noise.re[k])), im: H.im.map((y, k) => coarse(y + noise.im[k])) };
}

/**
 * A channel on which the entry wins under `sinr` by more than any tolerance, if it can. Entries with the same columns in
 * another order or phase tie on every channel, and such a case is flagged.
 */
export function winningDraft(random: Random, table: Table, entry: number, parameters: Body): Draft | undefined {
  const { codewords } = table;
  const streams = codewords.cols;
  const nr = codewords.rows > 4 ? streams : Math.max(2, streams);
  for (let attempt = 0; attempt < 400; attempt++) {
    const H = nearCodeword(random, codewords.at(entry), nr);
    const [scores] = new Scorer(table, asStack(H), fromDb(WINNER_SNR_DB)).sweep('sinr');
    const close = scores.map((score) => score / scores[entry]).filter((ratio) => ratio > 0.9875);
    if (close.some((ratio) => Math.abs(ratio - 1) > 1e-9)) continue;
    const request = { ...parameters, streams, ...(streams > 1 && { snrDb: WINNER_SNR_DB }), channel: gridJson(H) };
    return { request, flags: [...(streams > 1 ? ['every-stream'] : []), ...(close.length > 1 ? ['tie'] : [])] };
  }
  return undefined;
}

/** `draft` gives a case in which the entry wins. */
export function winnersGroup(
  scheme: string,
  name: string,
  entries: readonly number[],
  draft: (random: Random, entry: number) => Draft | undefined,
): Group {
  const drafts = (random: Random): Draft[] =>
    entries.map((entry) => {
      const found = draft(random, entry);
      if (!found) throw new Error(`No channel was found on which entry ${entry} of ${scheme} ${name} clearly wins.`);
      return found;
    });
  const flags = ['every-codeword', 'complex'];
  return { scheme, operation: 'feedback', name: `${name}-winners`, origin: 'generated', flags, drafts };
}

export function reportedEntries({ codewords, firstReported }: Table): number[] {
  return [...Array(codewords.pages).keys()].slice(firstReported);
}

function feedbackTo(scheme: string, request: Body): Body {
  return answerOf(scheme, 'feedback', request).feedback as Body;
}

/** Whether what each rival setting reports is wrong for the request, even at the lowest precision. */
function rivalsFail(scheme: string, request: Body, rivals: readonly Body[]): boolean {
  return rivals.every((rival) => {
    const response = { feedback: feedbackTo(scheme, { ...request, ...rival }) };
    const exchange = { scheme: findScheme(scheme), operation: 'feedback', request, response };
    return grade(exchange, 'fixed16', { limits: LOCAL_LIMITS }).verdict === 'fail';
  });
}

/** Channels on which the rival settings choose wrongly. */
export function contrastGroup(
  scheme: string,
  name: string,
  size: ChannelSize,
  parameters: Body,
  { flag, count, rivals }: { flag: string; count: number; rivals: readonly Body[] },
): Group {
  return siftedGroup(scheme, name, size, parameters, { flag, count, keep: (each) => rivalsFail(scheme, each, rivals) });
}

export function criterionGroups(scheme: string, size: ChannelSize = { nr: 2, nt: 4 }): Group[] {
  const byCriterion = CRITERIA.map((criterion) => {
    const rivals = CRITERIA.filter((other) => other !== criterion).map((other) => ({ criterion: other }));
    const parameters = { streams: 2, criterion, snrDb: 8 };
    return contrastGroup(scheme, criterion, size, parameters, { flag: 'criterion', count: 2, rivals });
  });
  // The noise variance taken for the SNR, and Es shared among the layers a second time.
  const rivals = [{ snrDb: -8 }, { snrDb: 5 }];
  const bySnr = contrastGroup(scheme, 'sinr', size, { streams: 2, snrDb: 8 }, { flag: 'snr', count: 2, rivals });
  return [...byCriterion, bySnr];
}

/** For each criterion and rank, a channel on which that rank wins and each other rank is wrong. */
function rankGroups(scheme: string, size: ChannelSize, snrsDb: readonly number[]): Group[] {
  const ranks = snrsDb.map((_, k) => k + 1);
  return CRITERIA.flatMap((criterion) =>
    ranks.map((rank) => {
      const rivals = ranks.filter((other) => other !== rank).map((streams) => ({ streams }));
      const parameters = { criterion, snrDb: snrsDb[rank - 1] };
      return contrastGroup(scheme, `${criterion}-${rank}`, size, parameters, { flag: 'rank-choice', count: 1, rivals });
    }),
  );
}

/** H = (1, x̄) is matched by the vector (1, x), with gain 2. */
function numberingGroup(scheme: string): Group {
  const conjugates = [
    [1, 0],
    [-1, 0],
    [0, -1],
    [0, 1],
  ];
  const drafts = (): Draft[] =>
    TWO_ANTENNA_NUMBERINGS.filter((numbering) => numbering.scheme === scheme).flatMap(({ field, byRank }) =>
      conjugates.map(([re, im], k) => ({
        request: { streams: 1, channel: { re: [[1, re]], im: [[0, im]] } },
        known: { feedback: { [field]: byRank[0][k] }, gain: 2 },
      })),
    );
  const flags = ['two-antenna-numbering', 'one-antenna'];
  return { scheme, operation: 'feedback', name: '1x2-matched', origin: 'analytic', flags, drafts };
}

/** What the three schemes have in common: how a codeword and a rank are chosen. */
export function selectionGroups(scheme: string): Group[] {
  return [
    numberingGroup(scheme),
    ...criterionGroups(scheme),
    ...rankGroups(scheme, { nr: 2, nt: 2 }, [0, 15]),
    ...rankGroups(scheme, { nr: 4, nt: 4 }, [-10, 0, 10, 22]),
    randomGroup(scheme, 'any-rank', { nr: 1, nt: 4 }, {}, 1, ['one-antenna']),
    randomGroup(scheme, 'any-rank', { nr: 3, nt: 4 }, { snrDb: 25 }, 2, ['rank-choice']),
    randomGroup(scheme, 'full-rank', { nr: 2, nt: 2 }, { streams: 2, criterion: 'capacity', snrDb: 10 }, 1, ['tie']),
    randomGroup(scheme, 'full-rank', { nr: 4, nt: 4 }, { streams: 4, criterion: 'mse', snrDb: 10 }, 1, ['tie']),
    degenerateGroup(scheme, '1-layer', { nr: 2, nt: 4 }, { streams: 1 }),
    degenerateGroup(scheme, '2-layers', { nr: 2, nt: 2 }, { streams: 2, snrDb: 10 }),
    degenerateGroup(scheme, 'any-rank', { nr: 3, nt: 4 }, { snrDb: 10 }),
    ...scaleGroups(scheme, '1-layer', { nr: 2, nt: 4 }, { streams: 1 }),
  ];
}

/** For a scheme that reports one index for all subcarriers. */
export function widebandGroups(scheme: string): Group[] {
  const group = (name: string, nt: number, parameters: Body): Group =>
    randomGroup(scheme, name, { nr: 2, nt, subcarriers: 6 }, { ...parameters, subcarriers: 6 }, 1, ['wideband']);
  return [
    group('wideband-1-layer', 4, { streams: 1 }),
    ...CRITERIA.map((criterion) => group(`wideband-${criterion}`, 4, { criterion, snrDb: 10 })),
    group('wideband-2-layers', 2, { streams: 2, snrDb: 10 }),
  ];
}

export function plainChannel(nr: number, nt: number): Body {
  const entry = (r: number, c: number): number => ((3 * r + 5 * c) % 7) / 4 - 0.5;
  const part = (shift: number): number[][] =>
    Array.from({ length: nr }, (_, r) => Array.from({ length: nt }, (_, c) => entry(r + shift, c)));
  return { re: part(0), im: part(2) };
}

/** Faults of a `feedback` request that all three schemes refuse. */
export const COMMON_FAULTS: readonly [string, Body][] = [
  ['nt', { streams: 1, channel: plainChannel(2, 3) }],
  ['streams', { streams: 3, snrDb: 10, channel: plainChannel(4, 2) }],
  ['streams', { streams: 3, snrDb: 10, channel: plainChannel(2, 4) }],
  ['streams', { streams: 0, snrDb: 10, channel: plainChannel(2, 4) }],
  ['snrDb', { streams: 2, channel: plainChannel(2, 4) }],
  ['snrDb', { channel: plainChannel(2, 4) }],
  ['criterion', { streams: 1, criterion: 'gain', channel: plainChannel(2, 4) }],
];

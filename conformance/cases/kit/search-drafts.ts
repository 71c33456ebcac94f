import { COMBINERS, type Combiner } from '../../../worker/link/combiner.ts';
import type { Random } from '../../../worker/link/random.ts';
import type { Matrix } from '../../../worker/math/matrix.ts';
import type { Body } from '../../../worker/operations/context.ts';
import type { ChannelSize } from '../../../worker/scheme-kit/scheme.ts';
import { answerOf, randomRequest, sizeName } from './drafts.ts';
import type { Draft, Group } from './group.ts';

/** Rayleigh channels that have some property, which the flag names. */
export function siftedGroup(
  scheme: string,
  name: string,
  size: ChannelSize,
  parameters: Body,
  { flag, count, keep }: { flag: string; count: number; keep: (request: Body) => boolean },
): Group {
  function* drafts(random: Random): Iterable<Draft> {
    for (let attempt = 0; attempt < 1e6; attempt++) {
      const request = randomRequest(random, size, parameters);
      if (keep(request)) yield { request };
    }
    throw new Error(`Too few channels were found for ${scheme} ${name} ${flag}.`);
  }
  const id = `${sizeName(size)}-${name}-${flag}`;
  return { scheme, operation: 'feedback', name: id, origin: 'generated', flags: [flag, 'complex'], count, drafts };
}

function scoresOf(scheme: string, request: Body): number[] {
  return answerOf(scheme, 'feedback', { ...request, scores: true }).scores as number[];
}

/** The runner-up is between 2e-4 and 2e-3 behind: wrong at `single`, right at `fixed16`. */
export function nearTieGroup(scheme: string, name: string, size: ChannelSize, parameters: Body, count: number): Group {
  const keep = (request: Body): boolean => {
    const [best, second] = scoresOf(scheme, request).sort((a, b) => b - a);
    const margin = (best - second) / Math.abs(best);
    return margin > 2e-4 && margin < 2e-3;
  };
  return siftedGroup(scheme, name, size, parameters, { flag: 'near-tie', count, keep });
}

/** Whether the index that each rival setting would choose is clearly wrong for the request. */
export function rivalsChooseWrongly(scheme: string, request: Body, rivals: readonly Body[], margin = 0.015): boolean {
  const scores = scoresOf(scheme, request);
  const best = Math.max(...scores);
  return rivals.every((rival) => {
    const { index } = answerOf(scheme, 'feedback', { ...request, ...rival }).feedback as { index: number };
    return scores[index] < best - margin * Math.abs(best);
  });
}

/** For each combiner, channels on which both others choose wrongly. */
export function combinerGroups(scheme: string, size: ChannelSize, parameters: Body, count: number): Group[] {
  return COMBINERS.map((combiner) => {
    const rivals = COMBINERS.filter((other) => other !== combiner).map((other) => ({ combiner: other }));
    const keep = (request: Body): boolean => rivalsChooseWrongly(scheme, request, rivals);
    return siftedGroup(scheme, combiner, size, { ...parameters, combiner }, { flag: 'combiner', count, keep });
  });
}

export function magnitudes({ re, im }: Matrix): number[] {
  return Array.from(re, (x, k) => Math.hypot(x, im[k]));
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** What a combiner collects from u: on H = uvᴴ the gain is this times |vᴴw|². */
export function collected(u: Matrix, combiner: Combiner): number {
  const sizes = magnitudes(u);
  if (combiner === 'egc') return sum(sizes) ** 2 / sizes.length;
  return combiner === 'sdc' ? Math.max(...sizes) ** 2 : sum(sizes.map((size) => size ** 2));
}

export function tableGroup(scheme: string, name: string, requests: readonly Body[]): Group {
  const drafts = (): Draft[] => requests.map((request) => ({ request }));
  return { scheme, operation: 'codebook', name, origin: 'generated', flags: ['table'], drafts };
}

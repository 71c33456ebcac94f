// The option --fresh, and the fresh cases of version 1 of the vectors, which stored answers and repeat commands name.

import { randomInt } from 'node:crypto';
import type { Random } from '../../../worker/entry/numerics.ts';
import type { Body, Sample, Scheme } from '../../../worker/entry/operations.ts';
import { drawChannel, gridJson } from '../vectors/channels.ts';
import { completeRequest, expectedOf, generatedCase } from '../vectors/complete.ts';
import { randomFor } from '../vectors/draw-request.ts';
import { FRESH_MARK } from '../vectors/drawn-ids.ts';
import type { Case } from '../vectors/format.ts';

export interface Fresh {
  /** Channels for each scheme. */
  readonly count: number;
  readonly seed: number;
}

export const MOST_FRESH = 10_000;
export const LARGEST_SEED = 2 ** 32 - 1;

const OPERATIONS = ['feedback', 'precoder'] as const;
const MOST_DRAWS = 1000;

export function randomSeed(): number {
  return randomInt(LARGEST_SEED);
}

function freshId(scheme: Scheme, operation: string, seed: number, number: number): string {
  return `${scheme.id}/${operation}${FRESH_MARK}${seed}/${String(number).padStart(3, '0')}`;
}

export function firstFreshIds(schemes: readonly Scheme[], { count, seed }: Fresh): string[] {
  return schemes.flatMap((scheme) =>
    OPERATIONS.flatMap((operation) => Array.from({ length: count }, (_, k) => freshId(scheme, operation, seed, k))),
  );
}

function drawRequest(scheme: Scheme, sample: Sample, random: Random): Body {
  const axes = scheme.wideband === 'optional' && sample.subcarriers ? { subcarriers: sample.subcarriers } : {};
  for (let draw = 0; draw < MOST_DRAWS; draw++) {
    const channel = gridJson(drawChannel(random, sample));
    const request = completeRequest(scheme, 'feedback', { ...sample.parameters, ...axes, channel });
    if (request) return request;
  }
  throw new Error(`No channel makes a fair case for a sample of ${scheme.id}.`);
}

/** A case depends on its id alone, so it can be repeated by itself. */
function freshCase(scheme: Scheme, operation: string, seed: number, number: number): Case {
  const id = freshId(scheme, operation, seed, number);
  const sample = scheme.samples[number % scheme.samples.length];
  let request = drawRequest(scheme, sample, randomFor(id));
  if (operation === 'precoder') {
    const { parameters, ...size } = sample;
    const { feedback } = expectedOf(scheme, 'feedback', request);
    const given = { ...parameters, ...size, feedback };
    request = completeRequest(scheme, operation, given) ?? given;
  }
  return generatedCase(id, request, ['fresh']);
}

/** Receiver and transmitter cases on Rayleigh channels, going round each scheme's samples. */
export function firstFreshCases(
  schemes: readonly Scheme[],
  { count, seed }: Fresh,
  isWanted: (id: string) => boolean,
): Case[] {
  const numbers = Array.from({ length: count }, (_, number) => number);
  return schemes.flatMap((scheme) =>
    OPERATIONS.flatMap((operation) =>
      numbers
        .filter((number) => isWanted(freshId(scheme, operation, seed, number)))
        .map((number) => freshCase(scheme, operation, seed, number)),
    ),
  );
}

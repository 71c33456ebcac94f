// A few taps at given delays, and the frequency response that they make.

import { TWO_PI } from '../../math/angle.ts';
import { type Stack, zeroStack } from '../../math/matrix.ts';
import { fromDb } from '../decibels.ts';
import type { ChannelSpec, TdlName } from './spec.ts';

export interface DelayProfile {
  readonly delaysSeconds: readonly number[];
  readonly powersDb: readonly number[];
}

const nanoseconds = (delays: readonly number[]): number[] => delays.map((delay) => delay * 1e-9);

/** TS 38.101-4, Annex B.2.1.1. */
export const TDL_PROFILES: Readonly<Record<TdlName, DelayProfile>> = {
  tdla30: {
    delaysSeconds: nanoseconds([0, 10, 15, 20, 25, 50, 65, 75, 105, 135, 150, 290]),
    powersDb: [-15.5, 0, -5.1, -5.1, -9.6, -8.2, -13.1, -11.5, -11.0, -16.2, -16.6, -26.2],
  },
  tdlb100: {
    delaysSeconds: nanoseconds([0, 10, 20, 30, 35, 45, 55, 120, 170, 245, 330, 480]),
    powersDb: [0, -2.2, -0.6, -0.6, -0.3, -1.2, -5.9, -2.2, -0.8, -6.3, -7.5, -7.1],
  },
  tdlc300: {
    delaysSeconds: nanoseconds([0, 65, 70, 190, 195, 200, 240, 325, 520, 1045, 1510, 2595]),
    powersDb: [-6.9, 0, -7.7, -2.5, -2.4, -9.9, -8.0, -6.6, -7.1, -13.0, -14.2, -16.0],
  },
};

/** `out` += (re + j·im)·`source`, on `count` entries from the given starts. */
export function addScaled(
  out: Stack,
  at: number,
  source: Stack,
  from: number,
  count: number,
  re: number,
  im: number,
): void {
  for (let k = 0; k < count; k++) {
    const x = source.re[from + k];
    const y = source.im[from + k];
    out.re[at + k] += re * x - im * y;
    out.im[at + k] += re * y + im * x;
  }
}

export function cleared(stack: Stack): Stack {
  stack.re.fill(0);
  stack.im.fill(0);
  return stack;
}

/**
 * From taps of unit power, [time][tap][Nr][Nt], to [time][subcarrier][Nr][Nt]:
 * H(k) = Σ √pₗ·Gₗ·e^(−j2π·k·spacing·τₗ), with the powers p scaled to sum to 1. It reuses its result.
 */
export function frequencyResponse(
  spec: ChannelSpec,
  { delaysSeconds, powersDb }: DelayProfile,
): (taps: Stack) => Stack {
  const { nr, nt, subcarriers, subcarrierSpacingHz, timesSeconds } = spec;
  const total = powersDb.reduce((sum, power) => sum + fromDb(power), 0);
  const tapCount = delaysSeconds.length;
  const weights = zeroStack(1, subcarriers, tapCount);
  for (let k = 0; k < weights.re.length; k++) {
    const amplitude = Math.sqrt(fromDb(powersDb[k % tapCount]) / total);
    const phase = -TWO_PI * Math.floor(k / tapCount) * subcarrierSpacingHz * delaysSeconds[k % tapCount];
    weights.re[k] = amplitude * Math.cos(phase);
    weights.im[k] = amplitude * Math.sin(phase);
  }
  const out = zeroStack(timesSeconds.length * subcarriers, nr, nt);
  const size = nr * nt;
  return (taps) => {
    cleared(out);
    for (let page = 0; page < out.pages; page++) {
      const firstTap = Math.floor(page / subcarriers) * tapCount;
      for (let tap = 0, w = (page % subcarriers) * tapCount; tap < tapCount; tap++, w++) {
        addScaled(out, page * size, taps, (firstTap + tap) * size, size, weights.re[w], weights.im[w]);
      }
    }
    return out;
  };
}

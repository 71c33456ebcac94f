import { type ComplexJson, toComplexJson } from '../../../worker/entry/formats.ts';
import { asArray, type Matrix, type Random, type Stack, zeroStack, zeros } from '../../../worker/entry/numerics.ts';
import type { ChannelSize } from '../../../worker/entry/operations.ts';

/** The correlation of neighbouring subcarriers in a drawn channel. */
const SUBCARRIER_CORRELATION = 0.98;

/** The nearest multiple of 2⁻¹² below 8 in size: exact in float32 and in 16 bits. */
export function onGrid(value: number): number {
  return Math.max(-32767, Math.min(32767, Math.round(value * 4096))) / 4096;
}

export function gridJson(matrix: Matrix | Stack): ComplexJson {
  return toComplexJson(asArray({ ...matrix, re: matrix.re.map(onGrid), im: matrix.im.map(onGrid) }));
}

/** A Rayleigh channel; over subcarriers, a first-order autoregression. */
export function drawChannel(random: Random, { nr, nt, subcarriers }: ChannelSize): Matrix | Stack {
  if (subcarriers === undefined) return random.fillComplexNormal(zeros(nr, nt));
  const channel = random.fillComplexNormal(zeroStack(subcarriers, nr, nt));
  const innovation = Math.sqrt(1 - SUBCARRIER_CORRELATION ** 2);
  for (const part of [channel.re, channel.im]) {
    for (let k = nr * nt; k < part.length; k++)
      part[k] = SUBCARRIER_CORRELATION * part[k - nr * nt] + innovation * part[k];
  }
  return channel;
}

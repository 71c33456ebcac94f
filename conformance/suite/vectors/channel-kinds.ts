// The kinds of channel on which every setting is tried.

import { multiply, type Random, type Stack, zeroStack, zeros } from '../../../worker/entry/numerics.ts';
import type { ChannelSize, Draw } from '../../../worker/entry/operations.ts';

/** The correlation of neighbouring subcarriers. */
const BANDS = { flat: 0.98, selective: 0.7, independent: 0 } as const;
/** The share of the power in the one strong path of a correlated channel. */
const STRONG_PATH_POWER = 0.8;

export interface ChannelKind {
  readonly antennas: 'rayleigh' | 'correlated' | 'unequal';
  readonly band?: keyof typeof BANDS;
}

export function pickChannelKind({ pick }: Draw, { subcarriers = 1 }: ChannelSize): ChannelKind {
  return {
    antennas: pick('antennas', ['rayleigh', 'rayleigh', 'correlated', 'unequal']),
    band: subcarriers > 1 ? pick('band', ['flat', 'selective', 'independent', 'independent']) : undefined,
  };
}

/** a·A + b·B. */
export function blend<Channel extends Pick<Stack, 're' | 'im'>>(a: number, A: Channel, b: number, B: Channel): Channel {
  return { ...A, re: A.re.map((x, k) => a * x + b * B.re[k]), im: A.im.map((y, k) => a * y + b * B.im[k]) };
}

/** A first-order autoregression over the subcarriers. The correlation has a phase, as that of a delayed path has. */
function correlateSubcarriers({ re, im, rows, cols }: Stack, correlation: number, random: Random): void {
  const [x, y] = [random.normal(), random.normal()];
  const [c, s] = [x, y].map((part) => (correlation * part) / Math.sqrt(x * x + y * y));
  const innovation = Math.sqrt(1 - correlation ** 2);
  for (let k = rows * cols, before = 0; k < re.length; k++, before++) {
    re[k] = c * re[before] - s * im[before] + innovation * re[k];
    im[k] = c * im[before] + s * re[before] + innovation * im[k];
  }
}

function scaleEntries({ re, im }: Stack, factor: (entry: number) => number): void {
  for (let k = 0; k < re.length; k++) {
    re[k] *= factor(k);
    im[k] *= factor(k);
  }
}

/** Entries have a mean power near 1, so that 16-bit arithmetic needs no scaling of its own. */
export function drawChannelOfKind(random: Random, size: ChannelSize, { antennas, band }: ChannelKind): Stack {
  const { nr, nt, subcarriers = 1 } = size;
  const gains = (count: number): number[] => Array.from({ length: count }, () => 0.55 + 0.8 * random.uniform());
  const channel = random.fillComplexNormal(zeroStack(subcarriers, nr, nt));
  if (antennas === 'correlated') {
    const arrivals = random.fillComplexNormal(zeros(subcarriers * nr, 1));
    const path = multiply(arrivals, random.fillComplexNormal(zeros(1, nt)));
    Object.assign(
      channel,
      blend(Math.sqrt(1 - STRONG_PATH_POWER), channel, Math.sqrt(STRONG_PATH_POWER), {
        ...channel,
        re: path.re,
        im: path.im,
      }),
    );
  }
  if (band) correlateSubcarriers(channel, BANDS[band], random);
  if (antennas === 'unequal') {
    const [rows, columns] = [gains(nr), gains(nt)];
    scaleEntries(channel, (k) => rows[Math.floor(k / nt) % nr] * columns[k % nt]);
  }
  if (band === 'independent') {
    const fades = gains(subcarriers);
    scaleEntries(channel, (k) => fades[Math.floor(k / (nr * nt))]);
  }
  return channel;
}

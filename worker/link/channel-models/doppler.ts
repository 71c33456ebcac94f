// Fading in time, with the classical Doppler spectrum.

import { TWO_PI } from '../../math/angle.ts';
import { type Stack, zeroStack } from '../../math/matrix.ts';
import type { Random } from '../random.ts';
import { addScaled, cleared } from './delay-line.ts';
import type { ChannelSpec, DrawChannel } from './spec.ts';

/** How far the correlation in time may be from J₀. */
const CORRELATION_ERROR = 1e-7;

/** M tones miss J₀(x) by 2·|J₂ₘ(x)|, which is at most 2·(x/2)²ᴹ/(2M)!. */
export function toneCount({ dopplerHz, timesSeconds }: Pick<ChannelSpec, 'dopplerHz' | 'timesSeconds'>): number {
  const x = TWO_PI * dopplerHz * (timesSeconds[timesSeconds.length - 1] - timesSeconds[0]);
  let logBound = Math.LN2;
  for (let tones = 1; ; tones++) {
    logBound += Math.log((x * x) / 4 / (2 * tones * (2 * tones - 1)));
    if (logBound < Math.log(CORRELATION_ERROR)) return tones;
  }
}

/**
 * Makes independent draws of `pages` matrices into a process, [time][page]: Σ Gₘ·e^(j2π·fD·cos αₘ·t)/√M, with
 * αₘ = π(m + ½)/M. It is exactly Gaussian, and its correlation is the Gauss-Chebyshev rule for J₀(2π·fD·τ).
 */
export function withDoppler(spec: ChannelSpec, pages: number, draw: (random: Random) => Stack): DrawChannel {
  const { nr, nt, dopplerHz, timesSeconds } = spec;
  if (timesSeconds.length === 1) return draw;
  const tones = toneCount(spec);
  const amplitude = 1 / Math.sqrt(tones);
  const out = zeroStack(timesSeconds.length * pages, nr, nt);
  const size = pages * nr * nt;
  return (random) => {
    cleared(out);
    for (let tone = 0; tone < tones; tone++) {
      const gains = draw(random);
      const radiansPerSecond = TWO_PI * dopplerHz * Math.cos((Math.PI * (tone + 0.5)) / tones);
      for (const [time, seconds] of timesSeconds.entries()) {
        const phase = radiansPerSecond * seconds;
        addScaled(out, time * size, gains, 0, size, amplitude * Math.cos(phase), amplitude * Math.sin(phase));
      }
    }
    return out;
  };
}

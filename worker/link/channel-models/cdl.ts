// The taps of a clustered delay line: TR 38.901, clause 7.7.1, with isotropic antennas half a wavelength apart.

import { TWO_PI } from '../../math/angle.ts';
import { type Matrix, zeroStack, zeros } from '../../math/matrix.ts';
import { fromDb } from '../decibels.ts';
import type { Random } from '../random.ts';
import { type CdlTable, RAY_OFFSETS } from './cdl-tables.ts';
import { addScaled, cleared, type DelayProfile } from './delay-line.ts';
import { type ChannelSpec, type DrawChannel, type Element, receiveElements, transmitElements } from './spec.ts';

const RADIANS = Math.PI / 180;

/** By polarisation, from the vertical: the usual ±45° at the transmitter, and 0° and 90° at the receiver. */
const SLANTS = { transmit: [45 * RADIANS, -45 * RADIANS], receive: [0, 90 * RADIANS] };

export function cdlProfile({ clusters }: CdlTable, delaySpreadSeconds: number): DelayProfile {
  return {
    delaysSeconds: clusters.map(([delay]) => delay * delaySpreadSeconds),
    powersDb: clusters.map(([, powerDb]) => powerDb),
  };
}

function shuffled(values: readonly number[], random: Random): number[] {
  const result = [...values];
  for (let k = result.length - 1; k > 0; k--) {
    const other = random.below(k + 1);
    [result[k], result[other]] = [result[other], result[k]];
  }
  return result;
}

/** Each antenna's phase for a ray. The array faces azimuth 0, with its columns along y and its rows along z. */
function steer(elements: readonly Element[], azimuth: number, zenith: number, out: Matrix): void {
  const [y, z] = [Math.sin(zenith) * Math.sin(azimuth), Math.cos(zenith)];
  for (let k = 0; k < elements.length; k++) {
    const phase = Math.PI * (elements[k].column * y + elements[k].row * z);
    out.re[k] = Math.cos(phase);
    out.im[k] = Math.sin(phase);
  }
}

/** Draws one ray's gain from each transmit to each receive polarisation, of mean power 1: equation (7.5-22). */
function polarisationGains({ array }: ChannelSpec, { xprDb }: CdlTable): (random: Random) => Matrix {
  const slants = array === 'ula' ? { transmit: [0], receive: [0] } : SLANTS;
  const leak = Math.sqrt(fromDb(-xprDb));
  // What each of the four paths between the vertical and the horizontal field carries.
  const paths = slants.receive.flatMap((rx) =>
    slants.transmit.map((tx) => {
      const [rxV, rxH, txV, txH] = [Math.cos(rx), Math.sin(rx), Math.cos(tx), Math.sin(tx)];
      const amplitudes = [rxV * txV, leak * rxV * txH, leak * rxH * txV, rxH * txH];
      return amplitudes.map((amplitude) => amplitude / Math.hypot(...amplitudes));
    }),
  );
  const gains = zeros(slants.receive.length, slants.transmit.length);
  return (random) => {
    gains.re.fill(0);
    gains.im.fill(0);
    for (let path = 0; path < 4; path++) {
      const phase = TWO_PI * random.uniform();
      const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
      for (let k = 0; k < paths.length; k++) {
        gains.re[k] += paths[k][path] * cos;
        gains.im[k] += paths[k][path] * sin;
      }
    }
    return gains;
  };
}

/** Draws [time][cluster][Nr][Nt], each of mean power 1. The receiver moves in a random horizontal direction. */
export function cdlTaps(spec: ChannelSpec, table: CdlTable): DrawChannel {
  const { nr, nt, dopplerHz, timesSeconds } = spec;
  const { clusters, spreads } = table;
  const [transmitters, receivers] = [transmitElements(spec), receiveElements(spec)];
  const [departing, arriving] = [zeros(nt, 1), zeros(nr, 1)];
  const drawGains = polarisationGains(spec, table);
  const ray = zeroStack(1, nr, nt);
  const taps = zeroStack(timesSeconds.length * clusters.length, nr, nt);
  const amplitude = 1 / Math.sqrt(RAY_OFFSETS.length);

  function fillRay(gains: Matrix): void {
    for (let r = 0; r < nr; r++) {
      for (let t = 0; t < nt; t++) {
        const g = receivers[r].polarisation * gains.cols + transmitters[t].polarisation;
        const re = arriving.re[r] * departing.re[t] - arriving.im[r] * departing.im[t];
        const im = arriving.re[r] * departing.im[t] + arriving.im[r] * departing.re[t];
        ray.re[r * nt + t] = re * gains.re[g] - im * gains.im[g];
        ray.im[r * nt + t] = re * gains.im[g] + im * gains.re[g];
      }
    }
  }

  return (random) => {
    cleared(taps);
    const heading = TWO_PI * random.uniform();
    for (const [cluster, [, , ...centres]] of clusters.entries()) {
      // The four angles of the rays are coupled at random.
      const [aod, aoa, zod, zoa] = centres.map((centre, k) =>
        shuffled(RAY_OFFSETS, random).map((offset) => (centre + spreads[k] * offset) * RADIANS),
      );
      for (let m = 0; m < RAY_OFFSETS.length; m++) {
        steer(transmitters, aod[m], zod[m], departing);
        steer(receivers, aoa[m], zoa[m], arriving);
        fillRay(drawGains(random));
        const radiansPerSecond = TWO_PI * dopplerHz * Math.sin(zoa[m]) * Math.cos(aoa[m] - heading);
        for (let time = 0; time < timesSeconds.length; time++) {
          const phase = radiansPerSecond * timesSeconds[time];
          const at = (time * clusters.length + cluster) * nr * nt;
          addScaled(taps, at, ray, 0, nr * nt, amplitude * Math.cos(phase), amplitude * Math.sin(phase));
        }
      }
    }
    return taps;
  };
}

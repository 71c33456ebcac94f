// How much of the channel each beam of a grid gathers.

import type { Stack } from '../../math/matrix.ts';
import type { BeamChoice } from './chosen-beams.ts';

/** R = the mean of hᴴh summed over the receive antennas, where h is a row's part for one polarisation of one panel. */
function panelCovariance({ re, im, rows }: Stack, elements: number): { re: Float64Array; im: Float64Array } {
  const R = { re: new Float64Array(elements ** 2), im: new Float64Array(elements ** 2) };
  const share = (rows * elements) / re.length;
  for (let first = 0; first < re.length; first += elements) {
    for (let a = first, at = 0; a < first + elements; a++) {
      for (let b = first; b < first + elements; b++, at++) {
        R.re[at] += share * (re[a] * re[b] + im[a] * im[b]);
        R.im[at] += share * (re[a] * im[b] - im[a] * re[b]);
      }
    }
  }
  return R;
}

/**
 * ‖Hv‖² = vᴴRv for each beam v_{l,m} of norm 1, at l·up + m: the mean over the subcarriers, the polarisations and the
 * panels. That is the beam's gain before any co-phasing. Under port selection, v is one port.
 */
export function beamGains(channel: Stack, { grid: { n1, n2, across, up }, kind }: BeamChoice): number[] {
  const elements = n1 * n2;
  const R = panelCovariance(channel, elements);
  if (kind === 'ports') return Array.from({ length: elements }, (_, port) => R.re[port * (elements + 1)]);
  return Array.from({ length: across * up }, (_, beam) => {
    const [l, m] = [Math.floor(beam / up), beam % up];
    const radians = (k: number): number => 2 * Math.PI * ((l * Math.floor(k / n2)) / across + (m * (k % n2)) / up);
    let gain = 0;
    for (let at = 0; at < elements ** 2; at++) {
      const turn = radians(at % elements) - radians(Math.floor(at / elements));
      gain += R.re[at] * Math.cos(turn) - R.im[at] * Math.sin(turn);
    }
    // Rounding leaves a trace of either sign in a null.
    return gain > 1e-12 * R.re[0] ? gain / elements : 0;
  });
}

// Correlation between antennas, and beam steering: TS 38.101-4, Annex B.2.3.

import { TWO_PI } from '../../math/angle.ts';
import { scaleColumn } from '../../math/columns.ts';
import { hermitianEigen } from '../../math/eigen.ts';
import { adjoint, fromRows, multiply, type Stack, zeroStack } from '../../math/matrix.ts';
import { cleared } from './delay-line.ts';
import {
  type ChannelSpec,
  type DrawChannel,
  type Element,
  receiveElements,
  shareAlong,
  transmitElements,
} from './spec.ts';

/** α at the transmitter, β at the receiver, and γ between the polarisations. */
type Coefficients = readonly [alpha: number, beta: number, gamma: number];

/** Clauses B.2.3.1 and B.2.3.2. Cross-polarised arrays have no medium A. */
export const COEFFICIENTS: Readonly<
  Record<ChannelSpec['array'], Partial<Record<ChannelSpec['correlation'], Coefficients>>>
> = {
  ula: { low: [0, 0, 0], medium: [0.3, 0.9, 0], 'medium-a': [0.3, 0.3874, 0], high: [0.9, 0.9, 0] },
  'cross-polarised': { low: [0, 0, 0], medium: [0.3, 0.6, 0.2], high: [0.9, 0.9, 0.3] },
};

/** Of the first and the second cluster: clauses B.2.3.2.3 and B.2.3.2.3A. */
const STEERING_RADIANS_PER_SECOND = [1.2566, 2.5132];

/** The root of R(i, k) = α^(Δcolumn² + Δrow²), times `across` between polarisations. Δ is a share of the array. */
function correlationRoot(elements: readonly Element[], alpha: number, across: number): Float64Array {
  const [columns, rows] = [shareAlong(elements, 'column'), shareAlong(elements, 'row')];
  const correlation = (i: number, k: number): number =>
    alpha ** ((columns[i] - columns[k]) ** 2 + (rows[i] - rows[k]) ** 2) *
    (elements[i].polarisation === elements[k].polarisation ? 1 : across);
  // By eigenvalues, since the smallest can be 1e-12 or a rounding below 0, where Cholesky's method fails.
  const { values, vectors } = hermitianEigen(
    fromRows(elements.map((_, i) => elements.map((_, k) => correlation(i, k)))),
  );
  const transposed = adjoint(vectors);
  for (const [k, value] of values.entries()) scaleColumn(vectors, k, Math.sqrt(Math.max(0, value)));
  return multiply(vectors, transposed).re;
}

/** Gives matrices of independent entries the spec's correlation, in place. */
export function correlator(spec: ChannelSpec): (matrices: Stack) => Stack {
  const { nr, nt } = spec;
  const [alpha, beta, gamma] = COEFFICIENTS[spec.array][spec.correlation] ?? [0, 0, 0];
  if (alpha === 0) return (matrices) => matrices;
  const receivers = receiveElements(spec);
  const left = correlationRoot(receivers, beta, 0);
  // The sign between the transmit polarisations depends on the receive polarisation.
  const rights = [-gamma, gamma].map((across) => correlationRoot(transmitElements(spec), alpha, across));
  const mixed = new Float64Array(nt);
  const original = new Float64Array(nr * nt);
  const correlate = (part: Float64Array): void => {
    original.set(part);
    for (let r = 0; r < nr; r++) {
      mixed.fill(0);
      for (let k = 0; k < nr; k++) for (let t = 0; t < nt; t++) mixed[t] += left[r * nr + k] * original[k * nt + t];
      const right = rights[receivers[r].polarisation];
      for (let t = 0; t < nt; t++) {
        let sum = 0;
        for (let k = 0; k < nt; k++) sum += mixed[k] * right[t * nt + k];
        part[r * nt + t] = sum;
      }
    }
  };
  return (matrices) => {
    for (let at = 0; at < matrices.re.length; at += nr * nt) {
      for (const part of [matrices.re, matrices.im]) correlate(part.subarray(at, at + nr * nt));
    }
    return matrices;
  };
}

/**
 * Σ H·D/√clusters over independent draws H of [time][page]. D is diagonal, with e^(j3(θ₁·column + θ₂·row)) for an
 * antenna at those shares of the array. Each θ starts at random and turns slowly.
 */
export function withSteering(spec: ChannelSpec, pages: number, draw: DrawChannel): DrawChannel {
  const { nr, nt, steering, timesSeconds } = spec;
  if (steering === 'none') return draw;
  const speeds = STEERING_RADIANS_PER_SECOND.slice(0, steering === 'one-cluster' ? 1 : 2);
  const elements = transmitElements(spec);
  const [columns, rows] = [shareAlong(elements, 'column'), shareAlong(elements, 'row')];
  const amplitude = 1 / Math.sqrt(speeds.length);
  const out = zeroStack(timesSeconds.length * pages, nr, nt);
  const size = pages * nr * nt;
  return (random) => {
    cleared(out);
    for (const speed of speeds) {
      const { re, im } = draw(random);
      const [first, second] = [TWO_PI * random.uniform(), TWO_PI * random.uniform()];
      for (const [time, seconds] of timesSeconds.entries()) {
        for (let port = 0; port < nt; port++) {
          const phase = 3 * ((first + speed * seconds) * columns[port] + (second + speed * seconds) * rows[port]);
          const [cos, sin] = [amplitude * Math.cos(phase), amplitude * Math.sin(phase)];
          for (let k = time * size + port; k < (time + 1) * size; k += nt) {
            out.re[k] += cos * re[k] - sin * im[k];
            out.im[k] += cos * im[k] + sin * re[k];
          }
        }
      }
    }
    return out;
  };
}

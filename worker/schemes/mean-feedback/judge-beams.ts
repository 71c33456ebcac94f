import { hermitianEigen } from '../../math/eigen.ts';
import { adjoint, gram, type Matrix, multiply } from '../../math/matrix.ts';
import { rightSingularSystem } from '../../math/singular.ts';
import { checkUnitNorm } from '../../scheme-kit/judging/checks.ts';
import { brief, Rejection } from '../../scheme-kit/judging/rejection.ts';
import { checkPrecoderShape } from '../../scheme-kit/judging/same-precoder.ts';
import { roundoff, type Tolerance } from '../../scheme-kit/tolerance.ts';
import type { Beams } from './beams.ts';
import { loadPowers } from './loading.ts';

// An answer is right if it is exact for a mean that differs from the true one by the tolerance. How far that moves
// each result is worked out here, so that an ill-conditioned case gets the room it needs and no other case does.

/** How far each eigenvalue moves with the mean's entries, and with the rounding of H̄ᴴH̄. */
export function eigenvalueSlack({ eigenvalues }: Beams, tolerance: Tolerance): Float64Array {
  const largest = eigenvalues[0];
  return eigenvalues.map(
    (value) => tolerance.entry * Math.sqrt(value) * Math.sqrt(largest) + roundoff(tolerance) * largest,
  );
}

/** The eigenvalues with one moved to an end of its slack, and all others to the opposite end. */
export function favouring({ eigenvalues }: Beams, slack: Float64Array, beam: number, sign: number): Float64Array {
  return eigenvalues.map((value, k) => Math.max(0, value + (k === beam ? sign : -sign) * slack[k]));
}

/** How far each power moves with the eigenvalues. It rises with its own and falls with every other. */
export function powerSlack(beams: Beams, slack: Float64Array): Float64Array {
  const { setting, uncertainty, powers } = beams;
  const powerWhenMoved = (beam: number, sign: number): number => {
    const moved = favouring(beams, slack, beam, sign).subarray(0, setting.directions);
    const falling = moved.toSorted().reverse();
    return loadPowers(falling, setting.directions, setting.loading, uncertainty)[falling.indexOf(moved[beam])];
  };
  return powers.map((power, beam) =>
    uncertainty.errorVariance === 0
      ? 0
      : Math.max(0, powerWhenMoved(beam, 1) - power, power - powerWhenMoved(beam, -1)),
  );
}

/** The eigenvalues of FFᴴ are the powers, whatever the basis. */
function checkSpectrum({ powers }: Beams, room: Float64Array, F: Matrix, tolerance: Tolerance): void {
  const actual = hermitianEigen(gram(F), 0).values;
  const beam = powers.findIndex((power, k) => !(Math.abs(actual[k] - power) <= 2 * tolerance.entry + room[k]));
  if (beam < 0) return;
  const reason = `precoder puts ${brief(actual[beam], 7)} of the power on beam ${beam}, not ${brief(powers[beam], 7)}.`;
  throw new Rejection('precoder', reason, { expected: powers, actual });
}

/**
 * In the true eigenbasis FFᴴ = U·diag(p)·Uᴴ must be diag(δ). Entry (i, j) differs from that by Σₖ Uᵢₖ(pₖ − δᵢ)U*ⱼₖ,
 * and two eigenvectors mix by at most their eigenvalues' slack over the gap between them.
 */
function checkDirections(beams: Beams, slack: Float64Array, room: Float64Array, F: Matrix, tolerance: Tolerance): void {
  const { eigenvalues, powers, mean } = beams;
  const nt = mean.cols;
  const actual = gram(multiply(adjoint(F), rightSingularSystem(mean).vectors));
  const mixing = (i: number, k: number): number => {
    const gap = Math.abs(eigenvalues[i] - eigenvalues[k]);
    return gap <= slack[i] + slack[k] ? 1 : (slack[i] + slack[k]) / gap;
  };
  for (let i = 0; i < nt; i++) {
    const power = powers[i] ?? 0;
    for (let j = 0; j < nt; j++) {
      let allowed = 2 * tolerance.entry;
      for (let k = 0; k < nt; k++) {
        allowed += (Math.abs((powers[k] ?? 0) - power) + (room[k] ?? 0)) * mixing(i, k) * mixing(j, k);
      }
      const error = Math.hypot(actual.re[i * nt + j] - (i === j ? power : 0), actual.im[i * nt + j]);
      if (error <= allowed) continue;
      const reason = `precoder's beams are not the mean's eigenvectors in order: F·Fᴴ is off by ${brief(error, 3)}.`;
      throw new Rejection('precoder', reason, { expected: beams.precoder, actual: F });
    }
  }
}

/** Judges F·Fᴴ, which is all that the error rate depends on. */
export function checkBeams(beams: Beams, F: Matrix, tolerance: Tolerance): void {
  checkPrecoderShape([beams.precoder.rows, beams.precoder.cols], F);
  checkUnitNorm('precoder', F, tolerance);
  const slack = eigenvalueSlack(beams, tolerance);
  const room = powerSlack(beams, slack);
  checkSpectrum(beams, room, F, tolerance);
  checkDirections(beams, slack, room, F, tolerance);
}

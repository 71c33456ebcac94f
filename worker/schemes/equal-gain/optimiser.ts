import { z } from 'zod';
import { type Combiner, combinedGain } from '../../link/combiner.ts';
import { Random } from '../../link/random.ts';
import { NEGLIGIBLE_ENTRY, turnColumns } from '../../math/columns.ts';
import { gram, type Matrix, zeros } from '../../math/matrix.ts';
import { DominantDirection } from '../../math/singular.ts';
import { bestIndex, SCORE_TIE } from '../../math/ties.ts';
import type { Shortcut } from '../../scheme-kit/batch.ts';
import type { Cost } from '../../scheme-kit/scheme.ts';
import { Certificate } from './certificate.ts';
import { PhaseAscent, type Sweep } from './phase-ascent.ts';
import { TwoRowOptimiser } from './two-row-optimiser.ts';

export const methodField = z
  .enum(['global', 'cyclic'])
  .describe('cyclic climbs from the dominant singular vector; global also restarts until it can prove the optimum');
export type Method = z.infer<typeof methodField>;

const RESTARTS = 48;
const RESTART_SEED = 2003;

export function hasClosedForm(nr: number, nt: number, combiner: Combiner): boolean {
  return combiner === 'sdc' || nr === 1 || nt === 1 || (nt === 2 && combiner === 'mrc');
}

/** Multiply-adds for one channel, its certificate included. */
export function optimiserCost(nr: number, nt: number, combiner: Combiner, method: Method): Required<Cost> {
  if (hasClosedForm(nr, nt, combiner)) return { setup: 0, perChannel: 20 * nr * nt, perRandomChannel: 20 * nr * nt };
  const n = combiner === 'egc' ? nr + nt : nt;
  const withRestarts = (restarts: number): number => (restarts + 1) * (120 * n ** 2 + 2 * n ** 3) + 120 * n ** 3;
  const most = method === 'global' ? RESTARTS : 0;
  // A small random channel is nearly always proven at the first climb. n²/64 is fitted to measured times.
  const perRandomChannel = withRestarts(Math.min(most, n ** 2 / 64));
  // With equal gain at both ends, climbs are slowest on a channel near the identity.
  return { setup: 0, perChannel: (combiner === 'egc' ? 1.5 : 1) * withRestarts(most), perRandomChannel };
}

/**
 * Maximises the gain over w with |wᵢ| = 1/√Nt (Love and Heath, section IV), without allocating. Where there is no
 * closed form it maximises xᴴAx over unit-modulus x: A = HᴴH for `mrc`; for `egc`, x stacks the phases of w and z,
 * and A = [[0, Hᴴ], [H, 0]]. H must be at a safe scale. A returned w is overwritten by the next call.
 */
export class EqualGainOptimiser {
  readonly combiner: Combiner;
  readonly hasClosedForm: boolean;
  private readonly cyclicSweep: Sweep;
  private readonly ascent: PhaseAscent;
  private readonly certificate: Certificate;
  private readonly dominant: DominantDirection;
  private readonly direction: Matrix;
  private readonly candidate: Matrix;
  private readonly best: Matrix;
  private readonly rowSums: Float64Array;
  private readonly twoRows?: TwoRowOptimiser;
  private readonly random = new Random(RESTART_SEED);

  constructor(nr: number, nt: number, combiner: Combiner) {
    this.combiner = combiner;
    this.hasClosedForm = hasClosedForm(nr, nt, combiner);
    const stacked = combiner === 'egc' && !this.hasClosedForm;
    const n = stacked ? nt + nr : nt;
    this.cyclicSweep = stacked ? 'in-turn' : 'together';
    this.ascent = new PhaseAscent(n);
    this.certificate = new Certificate(
      new Float64Array(n).map((_, i) => (stacked ? Math.sqrt(i < nt ? nt / nr : nr / nt) : 1)),
    );
    this.dominant = new DominantDirection(nr, nt);
    this.direction = zeros(nt, 1);
    this.candidate = zeros(nt, 1);
    this.best = zeros(nt, 1);
    this.rowSums = new Float64Array(nr);
    if (nr === 2 && combiner === 'mrc' && !this.hasClosedForm) this.twoRows = new TwoRowOptimiser(nt);
  }

  /** What `solve` tries first, for a batch to call without copying each channel. */
  shortcut(method: Method): Shortcut | undefined {
    const { twoRows } = this;
    return twoRows && ((channels, index, out) => twoRows.solve(channels, index, method === 'global', out));
  }

  solve(H: Matrix, method: Method): Matrix {
    if (this.hasClosedForm) return this.closedForm(H);
    if (this.twoRows && this.twoRows.solve(H, 0, method === 'global', this.best) >= 0) return this.best;
    this.climbFrom(H, turnColumns(this.dominant.find(H, this.direction)));
    return method === 'global' ? this.restartUntilProven(H) : this.best;
  }

  /** The fixed point that the cyclic method reaches from the phases of `start`. */
  climbFrom(H: Matrix, start: Matrix): Matrix {
    this.load(H, start);
    this.ascent.climb(this.cyclicSweep);
    return this.extract(H, this.best);
  }

  /** The phases of `start` after one step of the cyclic method. */
  stepFrom(H: Matrix, start: Matrix): Matrix {
    this.load(H, start);
    this.ascent.sweep(this.cyclicSweep);
    return this.extract(H, this.best);
  }

  /** No equal-gain vector beats this: gain + μ for `mrc`, and (√gain + μ)² for `egc`. */
  gainBound(H: Matrix, w: Matrix): number {
    if (this.hasClosedForm) return combinedGain(H, this.closedForm(H, this.candidate), this.combiner);
    const gain = combinedGain(H, w, this.combiner);
    this.load(H, w);
    const mu = this.certificate.gap(this.ascent.A, this.ascent.x, this.noiseOfGap(gain));
    return this.combiner === 'egc' ? gain + mu * (2 * Math.sqrt(gain) + mu) : gain + mu;
  }

  private noiseOfGap(gain: number): number {
    return 1e-13 * (this.combiner === 'egc' ? Math.sqrt(gain) : gain);
  }

  /** The restarts are complex, since on a real channel a real start never leaves the real saddles. */
  private restartUntilProven(H: Matrix): Matrix {
    const { ascent, combiner } = this;
    let bestGain = combinedGain(H, this.best, combiner);
    let proven = bestGain === 0 || this.certificate.holds(ascent.A, ascent.x, this.noiseOfGap(bestGain));
    for (let restart = 0; restart < RESTARTS && !proven; restart++) {
      this.setPhases(H, this.random.seek(restart).fillComplexNormal(this.direction));
      ascent.climb('in-turn');
      const gain = combinedGain(H, this.extract(H, this.candidate), combiner);
      if (gain <= bestGain * (1 + SCORE_TIE)) continue;
      bestGain = gain;
      this.extract(H, this.best);
      proven = this.certificate.holds(ascent.A, ascent.x, this.noiseOfGap(gain));
    }
    return this.best;
  }

  /** With `sdc` or one row, co-phase the row of largest 1-norm (11); with two antennas, θ = arg G₁₀. */
  private closedForm(H: Matrix, out = this.best): Matrix {
    const { rows: nr, cols: nt } = H;
    const { A, x } = this.ascent;
    if (nt === 2 && nr > 1 && this.combiner === 'mrc') {
      gram(H, A);
      this.setPhase(0, 1, 0, 0);
      this.setPhase(1, A.re[2], A.im[2], 1e-28 * A.re[0] * A.re[3]);
      return this.extract(H, out);
    }
    for (let r = 0; r < nr; r++) {
      this.rowSums[r] = 0;
      for (let k = r * nt; k < (r + 1) * nt; k++) this.rowSums[r] += Math.sqrt(H.re[k] * H.re[k] + H.im[k] * H.im[k]);
    }
    const row = bestIndex(this.rowSums);
    for (let t = 0; t < x.rows; t++) this.setPhase(t, H.re[row * nt + t], -H.im[row * nt + t], 0);
    return this.extract(H, out, row, row + 1);
  }

  private load(H: Matrix, w: Matrix): void {
    const { A } = this.ascent;
    if (this.combiner === 'mrc') gram(H, A);
    else {
      for (let r = 0, k = 0; r < H.rows; r++) {
        for (let t = 0, zRow = H.cols + r; t < H.cols; t++, k++) {
          A.re[zRow * A.cols + t] = A.re[t * A.cols + zRow] = H.re[k];
          A.im[zRow * A.cols + t] = H.im[k];
          A.im[t * A.cols + zRow] = -H.im[k];
        }
      }
    }
    this.ascent.measureRows();
    this.setPhases(H, w);
  }

  /** Takes the phases of w and, for `egc`, those of the best z for them. */
  private setPhases(H: Matrix, w: Matrix): void {
    const { x } = this.ascent;
    const nt = H.cols;
    for (let t = 0; t < nt; t++) this.setPhase(t, w.re[t], w.im[t], NEGLIGIBLE_ENTRY * NEGLIGIBLE_ENTRY);
    for (let r = 0; r < x.rows - nt; r++) {
      let re = 0;
      let im = 0;
      for (let t = 0, k = r * nt; t < nt; t++, k++) {
        re += H.re[k] * x.re[t] - H.im[k] * x.im[t];
        im += H.re[k] * x.im[t] + H.im[k] * x.re[t];
      }
      this.setPhase(nt + r, re, im, 0);
    }
  }

  private setPhase(i: number, re: number, im: number, noisePower: number): void {
    const power = re * re + im * im;
    const inverse = 1 / Math.sqrt(power);
    this.ascent.x.re[i] = power > noisePower ? re * inverse : 1;
    this.ascent.x.im[i] = power > noisePower ? im * inverse : 0;
  }

  /** w from x. A column that is zero on the rows in use gets phase 0, and the first other one is the reference. */
  private extract(H: Matrix, out: Matrix, firstRow = 0, endRow = H.rows): Matrix {
    const { x } = this.ascent;
    const nt = H.cols;
    const modulus = Math.sqrt(1 / nt);
    for (let t = 0, reference = -1; t < nt; t++) {
      let k = firstRow * nt + t;
      while (k < endRow * nt && H.re[k] === 0 && H.im[k] === 0) k += nt;
      const isZero = k >= endRow * nt;
      if (!isZero && reference < 0) reference = t;
      const isReal = isZero || reference === t;
      out.re[t] = isReal ? modulus : modulus * (x.re[t] * x.re[reference] + x.im[t] * x.im[reference]);
      out.im[t] = isReal ? 0 : modulus * (x.im[t] * x.re[reference] - x.re[t] * x.im[reference]);
    }
    return out;
  }
}

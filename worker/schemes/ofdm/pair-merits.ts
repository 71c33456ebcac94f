import type { Matrix } from '../../math/matrix.ts';
import type { Criterion } from '../../scheme-kit/search/objective.ts';
import type { Tracker } from './tracker.ts';

/** Below this det(AᴴA)/(1 + tr AᴴA)², cancellation would cost the closed form more than five digits. */
const WELL_CONDITIONED = 1e-5;

/** Above this, the rounding in det B of a channel of rank one would show in the merit, and choose the index. */
const LARGEST_TRACE = 1e15;

/**
 * Ranks all candidates for two streams and two receive antennas, without any SVD. The precoder F spans A's columns,
 * so with M = AᴴA and B = HA, the matrix s·(HF)ᴴHF has the trace t = s·tr(M⁻¹BᴴB) and the determinant
 * d = s²·|det B|²/det M. The capacity rises with t + d, and the MSE is (2 + t)/(1 + t + d).
 * Returns false, with `merits` unfinished, if some candidate needs the general method.
 */
export function pairMerits(
  H: Matrix,
  { carried, weight, codewords }: Tracker['step'],
  criterion: Criterion,
  snrPerStream: number,
  merits: Float64Array,
): boolean {
  const { re: hRe, im: hIm, cols: nt } = H;
  const { re: cRe, im: cIm } = carried;
  const { re: zRe, im: zIm, pages } = codewords;
  const isCapacity = criterion === 'capacity';
  for (let index = 0, z = 0; index < pages; index++) {
    // biome-ignore format: the entries of M and B, with x and y for A's two columns
    let xx = 0, yy = 0, xyRe = 0, xyIm = 0, x0Re = 0, x0Im = 0, x1Re = 0, x1Im = 0, y0Re = 0, y0Im = 0, y1Re = 0, y1Im = 0;
    for (let t = 0; t < nt; t++, z += 2) {
      const xRe = cRe[2 * t] + weight * zRe[z];
      const xIm = cIm[2 * t] + weight * zIm[z];
      const yRe = cRe[2 * t + 1] + weight * zRe[z + 1];
      const yIm = cIm[2 * t + 1] + weight * zIm[z + 1];
      xx += xRe * xRe + xIm * xIm;
      yy += yRe * yRe + yIm * yIm;
      xyRe += xRe * yRe + xIm * yIm;
      xyIm += xRe * yIm - xIm * yRe;
      const h0Re = hRe[t];
      const h0Im = hIm[t];
      const h1Re = hRe[nt + t];
      const h1Im = hIm[nt + t];
      x0Re += h0Re * xRe - h0Im * xIm;
      x0Im += h0Re * xIm + h0Im * xRe;
      x1Re += h1Re * xRe - h1Im * xIm;
      x1Im += h1Re * xIm + h1Im * xRe;
      y0Re += h0Re * yRe - h0Im * yIm;
      y0Im += h0Re * yIm + h0Im * yRe;
      y1Re += h1Re * yRe - h1Im * yIm;
      y1Im += h1Re * yIm + h1Im * yRe;
    }
    const detM = xx * yy - xyRe * xyRe - xyIm * xyIm;
    const powerX = x0Re * x0Re + x0Im * x0Im + x1Re * x1Re + x1Im * x1Im;
    const powerY = y0Re * y0Re + y0Im * y0Im + y1Re * y1Re + y1Im * y1Im;
    const crossRe = x0Re * y0Re + x0Im * y0Im + x1Re * y1Re + x1Im * y1Im;
    const crossIm = x0Re * y0Im - x0Im * y0Re + x1Re * y1Im - x1Im * y1Re;
    const detRe = snrPerStream * (x0Re * y1Re - x0Im * y1Im - y0Re * x1Re + y0Im * x1Im);
    const detIm = snrPerStream * (x0Re * y1Im + x0Im * y1Re - y0Re * x1Im - y0Im * x1Re);
    // Both of these are still to be divided by det M.
    const trace = snrPerStream * (yy * powerX + xx * powerY - 2 * (xyRe * crossRe + xyIm * crossIm));
    const determinant = detRe * detRe + detIm * detIm;
    if (!(detM > WELL_CONDITIONED * (1 + xx + yy) * (1 + xx + yy) && trace < LARGEST_TRACE)) return false;
    merits[index] = isCapacity ? (trace + determinant) / detM : -(2 * detM + trace) / (detM + trace + determinant);
  }
  return true;
}

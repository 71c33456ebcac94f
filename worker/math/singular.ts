import { orthonormalised } from './columns.ts';
import { diagonalise, type Eigensystem, hermitianEigen, withTiesSettled } from './eigen.ts';
import { adjoint, asStack, gram, type Matrix, multiply, setPage, zeros } from './matrix.ts';
import { atSafeScale, safeScaleFactor } from './scale.ts';

/** Up to this Nt, HᴴH is diagonalised as it is. */
const FEW_ANTENNAS = 8;

function isReduced(nr: number, nt: number, count: number): boolean {
  return nt > FEW_ANTENNAS && nr < nt && count <= nr;
}

/** The eigensystem of HᴴH from an Nr × Nr one, in an orthonormal basis Q of the rows of H. The rest has the value 0. */
function withinRowSpace(H: Matrix, count: number): Eigensystem {
  // Gram-Schmidt needs a second pass where the rows are nearly dependent.
  const Q = orthonormalised(orthonormalised(adjoint(H)));
  const small = hermitianEigen(gram(multiply(H, Q)));
  const values = new Float64Array(H.cols);
  values.set(small.values);
  return withTiesSettled(values, multiply(Q, small.vectors), count);
}

/** The eigenvalues of HᴴH (the squared singular values, falling) and the first `count` right singular vectors. */
export function rightSingularSystem(H: Matrix, count = H.cols): Eigensystem {
  const factor = safeScaleFactor(H);
  const safe = atSafeScale(H);
  const { values, vectors } = isReduced(H.rows, H.cols, count)
    ? withinRowSpace(safe, count)
    : hermitianEigen(gram(safe), count);
  return { values: values.map((value) => Math.max(0, value) / factor / factor), vectors };
}

/** Below this relative gap the top eigenvector is left to `hermitianEigen`, which settles ties. */
const CLEAR_GAP = 1e-9;

/** Finds dominant right singular vectors of Nr × Nt matrices without allocating, from the smaller Gram matrix. */
export class DominantDirection {
  private readonly small: Matrix;
  private readonly basis: Matrix;
  private readonly top: Matrix;

  constructor(nr: number, nt: number) {
    const n = Math.min(nr, nt);
    this.small = zeros(n, n);
    this.basis = zeros(n, n);
    this.top = zeros(n, 1);
  }

  /** Writes a unit vector of arbitrary phase into `out`. H must be at a safe scale. */
  find(H: Matrix, out: Matrix): Matrix {
    const wide = H.rows < H.cols;
    if (wide) this.rowGram(H);
    else gram(H, this.small);
    const isClear = this.small.cols === 2 ? this.topOfTwo() : this.topOfMany();
    if (!isClear) {
      setPage(asStack(out), 0, rightSingularSystem(H, 1).vectors);
      return out;
    }
    const { re, im } = this.top;
    let total = 0;
    for (let t = 0; t < H.cols; t++) {
      // For a wide H the eigenvector is the left singular vector u, and v ∝ Hᴴu.
      let x = wide ? 0 : re[t];
      let y = wide ? 0 : im[t];
      for (let r = 0, k = t; wide && r < H.rows; r++, k += H.cols) {
        x += H.re[k] * re[r] + H.im[k] * im[r];
        y += H.re[k] * im[r] - H.im[k] * re[r];
      }
      out.re[t] = x;
      out.im[t] = y;
      total += x * x + y * y;
    }
    const factor = 1 / Math.sqrt(total);
    for (let t = 0; t < H.cols; t++) {
      out.re[t] *= factor;
      out.im[t] *= factor;
    }
    return out;
  }

  /** HHᴴ. */
  private rowGram({ rows, cols, re, im }: Matrix): void {
    for (let i = 0; i < rows; i++) {
      for (let j = i; j < rows; j++) {
        let x = 0;
        let y = 0;
        for (let a = i * cols, b = j * cols; a < (i + 1) * cols; a++, b++) {
          x += re[a] * re[b] + im[a] * im[b];
          y += im[a] * re[b] - re[a] * im[b];
        }
        this.small.re[i * rows + j] = this.small.re[j * rows + i] = x;
        this.small.im[j * rows + i] = -y;
        this.small.im[i * rows + j] = y;
      }
    }
  }

  /** For [[a, b], [b̄, d]], λ₁ = (a + d)/2 + root; of the two forms of its vector, takes the one that cannot cancel. */
  private topOfTwo(): boolean {
    const { re, im } = this.small;
    const half = (re[0] - re[3]) / 2;
    const root = Math.sqrt(half * half + re[1] * re[1] + im[1] * im[1]);
    const top = this.top;
    top.re[0] = half >= 0 ? root + half : re[1];
    top.im[0] = half >= 0 ? 0 : im[1];
    top.re[1] = half >= 0 ? re[1] : root - half;
    top.im[1] = half >= 0 ? -im[1] : 0;
    return root > CLEAR_GAP * (re[0] + re[3]);
  }

  private topOfMany(): boolean {
    const { small, basis, top } = this;
    const n = small.cols;
    diagonalise(small, basis);
    let best = 0;
    for (let k = 1; k < n; k++) if (small.re[k * (n + 1)] > small.re[best * (n + 1)]) best = k;
    const largest = small.re[best * (n + 1)];
    for (let k = 0; k < n; k++) {
      if (k !== best && small.re[k * (n + 1)] >= largest * (1 - CLEAR_GAP)) return false;
      top.re[k] = basis.re[k * n + best];
      top.im[k] = basis.im[k * n + best];
    }
    return largest > 0;
  }
}

/** Multiply-adds of `rightSingularSystem` for `count` vectors. `DominantDirection` needs those for one at worst. */
export function singularCost(nr: number, nt: number, count = nt): number {
  return isReduced(nr, nt, count) ? 4000 + 60 * nt * nr ** 2 + 120 * nr ** 3 : 4 * nr * nt ** 2 + 120 * nt ** 3;
}

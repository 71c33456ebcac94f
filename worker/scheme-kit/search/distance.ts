import { orthonormalised } from '../../math/columns.ts';
import { page, type Stack, stackOf } from '../../math/matrix.ts';
import type { Codebook } from '../scheme.ts';

/** ‖AᴴB‖²_F for pages a and b. */
function overlap({ rows, cols, re, im }: Stack, a: number, b: number): number {
  const size = rows * cols;
  let total = 0;
  for (let i = 0; i < cols; i++) {
    for (let j = 0; j < cols; j++) {
      let x = 0;
      let y = 0;
      for (let p = a * size + i, q = b * size + j; p < (a + 1) * size; p += cols, q += cols) {
        x += re[p] * re[q] + im[p] * im[q];
        y += re[p] * im[q] - im[p] * re[q];
      }
      total += x * x + y * y;
    }
  }
  return total;
}

function squaredDifference({ rows, cols, re, im }: Stack, a: number, b: number): number {
  const size = rows * cols;
  let total = 0;
  for (let p = a * size, q = b * size; p < (a + 1) * size; p++, q++)
    total += (re[p] - re[q]) ** 2 + (im[p] - im[q]) ** 2;
  return total;
}

export function leastDistanceCost({ pages, rows, cols }: Stack): number {
  return 2 * pages ** 2 * rows * cols ** 2;
}

/** The least distance between two codewords: √(Ns − ‖AᴴB‖²_F) between their spans, or ‖A − B‖_F. Null for one. */
export function leastDistance({ codewords, distance }: Codebook): number | null {
  if (codewords.pages < 2) return null;
  const spans =
    distance === 'chordal' &&
    stackOf(Array.from({ length: codewords.pages }, (_, index) => orthonormalised(page(codewords, index))));
  let least = Number.POSITIVE_INFINITY;
  for (let a = 1; a < codewords.pages; a++) {
    for (let b = 0; b < a; b++) {
      least = Math.min(least, spans ? spans.cols - overlap(spans, a, b) : squaredDifference(codewords, a, b));
    }
  }
  // The square root would turn the rounding noise of two equal spans into 1e-8.
  return least < 1e-14 && spans ? 0 : Math.sqrt(least);
}

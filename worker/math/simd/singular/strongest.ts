// The strongest right singular vectors of channels: by the SIMD kernel, and by Jacobi's method for whatever that declines.
import { turnColumns } from '../../columns.ts';
import { asStack, energy, type Matrix, multiply, page, type Stack, setPage, zeroStack, zeros } from '../../matrix.ts';
import { atSafeScale } from '../../scale.ts';
import { DominantDirection, rightSingularSystem, singularCost } from '../../singular.ts';
import { type Directions, trySingularVectors } from './singular-vectors.ts';

export function roomForDirections(pages: number, nt: number, streams: number): Directions {
  return { precoders: zeroStack(pages, nt, streams), gains: new Float64Array(pages) };
}

/** Fills `out`, whose precoders' width says how many vectors are wanted. Each is turned as by `turnColumns`. */
export function strongestOfEach(channels: Stack, out: Directions): Directions {
  trySingularVectors(channels, out);
  return fillDeclined(channels, out);
}

/** The same in JavaScript, for the channels whose gain is NaN. */
export function fillDeclined(channels: Stack, out: Directions): Directions {
  const { precoders, gains } = out;
  let dominant: DominantDirection | undefined;
  for (let k = 0; k < channels.pages; k++) {
    if (gains[k] >= 0) continue;
    const H = page(channels, k);
    if (precoders.cols === 1) dominant ??= new DominantDirection(H.rows, H.cols);
    const F = dominant?.find(atSafeScale(H), zeros(H.cols, 1)) ?? rightSingularSystem(H, precoders.cols).vectors;
    setPage(precoders, k, turnColumns(F));
    gains[k] = energy(multiply(H, F));
  }
  return out;
}

export function strongestDirections(H: Matrix, streams: number): Matrix {
  return page(strongestOfEach(asStack(H), roomForDirections(1, H.cols, streams)).precoders, 0);
}

/** Multiply-adds of `strongestOfEach` for a channel: at worst, and for one that the kernel takes. */
export function strongestCost(
  nr: number,
  nt: number,
  streams: number,
): { perChannel: number; perRandomChannel: number } {
  const n = Math.min(nr, nt);
  return { perChannel: singularCost(nr, nt, streams), perRandomChannel: 500 + 4 * n * nr * nt + 30 * n ** 3 };
}

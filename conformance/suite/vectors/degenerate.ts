import { adjoint, type Matrix, multiply, type Random, zeros } from '../../../worker/entry/numerics.ts';
import type { ChannelSize } from '../../../worker/entry/operations.ts';

/** Entries that are small Gaussian integers over 4, so that products stay exactly on the grid. */
export function coarseMatrix(random: Random, rows: number, cols: number): Matrix {
  const draw = (): number => (1 + random.below(5)) * (random.below(2) ? 0.25 : -0.25);
  const { re, im } = zeros(rows, cols);
  return { rows, cols, re: re.map(draw), im: im.map(draw) };
}

function withZeros(H: Matrix, isZero: (row: number, column: number) => boolean): Matrix {
  const keep = (value: number, k: number): number => (isZero(Math.floor(k / H.cols), k % H.cols) ? 0 : value);
  return { ...H, re: H.re.map(keep), im: H.im.map(keep) };
}

/** Valid channels on which careless code divides by zero or meets a tie. Needs Nr ≥ 2 and Nt ≥ 2. */
export function degenerateChannels(random: Random, { nr, nt }: ChannelSize): [flag: string, channel: Matrix][] {
  const draw = (): Matrix => random.fillComplexNormal(zeros(nr, nt));
  const repeated = zeros(nr, nt);
  for (let k = 0; k < Math.min(nr, nt); k++) (k % 2 ? repeated.im : repeated.re)[k * nt + nt - 1 - k] = 1.5;
  return [
    ['zero-channel', zeros(nr, nt)],
    ['zero-row', withZeros(draw(), (row) => row === 0)],
    ['zero-column', withZeros(draw(), (_, column) => column === 0)],
    ['zero-column', withZeros(draw(), (_, column) => column === nt - 1)],
    ['rank-deficient', multiply(coarseMatrix(random, nr, 1), adjoint(coarseMatrix(random, nt, 1)))],
    ['repeated-singular-value', repeated],
    ['real-channel', { ...draw(), im: new Float64Array(nr * nt) }],
  ];
}

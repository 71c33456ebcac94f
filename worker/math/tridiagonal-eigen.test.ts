import { expect, it } from 'vitest';
import { Random } from '../link/random.ts';
import { orthonormalityError } from './columns.ts';
import { hermitianEigen } from './eigen.ts';
import { gram, identity, multiply, scaled, zeros } from './matrix.ts';
import { tridiagonalEigen } from './tridiagonal-eigen.ts';

const random = new Random(32);
const drawn = (rows, cols) => random.fillComplexNormal(zeros(rows, cols));
const rounded = (A) => ({ ...A, re: A.re.map((x) => Math.trunc(x / 1.5)), im: A.im.map(() => 0) });
const graded = (A) => ({
  ...A,
  re: A.re.map((x, k) => x / 8 ** (k % A.cols)),
  im: A.im.map((y, k) => y / 8 ** (k % A.cols)),
});

it.each([
  ['of full rank', (n) => drawn(2 * n, n)],
  ['of rank 2', (n) => drawn(2, n)],
  ['sparse and real', (n) => rounded(drawn(n, n))],
  ['graded', (n) => graded(drawn(n, n))],
  ['tiny', (n) => scaled(drawn(n, n), 2 ** -40)],
  ['the identity', (n) => identity(n)],
  ['zero', (n) => zeros(n, n)],
])("solves AV = VΛ with Jacobi's eigenvalues where A is %s", (_, make) => {
  for (const n of [1, 2, 3, 9, 12, 32]) {
    const A = gram(make(n));
    const { values, vectors } = tridiagonalEigen(A);
    const jacobi = hermitianEigen(A, 0).values;
    const AV = multiply(A, vectors);
    const residuals = AV.re.map((x, k) =>
      Math.hypot(x - values[k % n] * vectors.re[k], AV.im[k] - values[k % n] * vectors.im[k]),
    );
    const errors = values.map((value, k) => Math.abs(value - jacobi[k]));
    expect(Math.max(...residuals, ...errors)).toBeLessThanOrEqual(1e-13 * jacobi[0]);
    expect(orthonormalityError(vectors)).toBeLessThan(1e-13);
  }
});

import { describe, expect, it } from 'vitest';
import { Random } from '../../../link/random.ts';
import { orthonormalised, orthonormalityError, scaleColumn, turnColumns } from '../../columns.ts';
import { hermitianEigen } from '../../eigen.ts';
import { adjoint, columns, gram, identity, multiply, page, scaled, stackOf, zeroStack, zeros } from '../../matrix.ts';
import { rightSingularSystem } from '../../singular.ts';
import { trySingularVectors } from './singular-vectors.ts';
import { fillDeclined, roomForDirections, strongestDirections, strongestOfEach } from './strongest.ts';

const random = new Random(16);
const unitary = (n) => orthonormalised(orthonormalised(random.fillComplexNormal(zeros(n, n))));
const distance = (A, B) => A.re.reduce((most, x, k) => Math.max(most, Math.hypot(x - B.re[k], A.im[k] - B.im[k])), 0);

/** H = U·diag(sigma)·Vᴴ, so the truth is known beforehand. */
function withSingularValues(nr, nt, sigma) {
  const U = columns(unitary(nr), 0, sigma.length);
  const V = columns(unitary(nt), 0, sigma.length);
  for (const [k, value] of sigma.entries()) scaleColumn(U, k, value);
  return { H: multiply(U, adjoint(V)), V: turnColumns(V) };
}

function byKernel(matrices, streams) {
  const out = roomForDirections(matrices.length, matrices[0].cols, streams);
  trySingularVectors(stackOf(matrices), out);
  return out;
}

const SIZES = [
  [1, 1],
  [1, 5],
  [5, 1],
  [2, 2],
  [3, 4],
  [4, 4],
  [8, 3],
  [8, 8],
  [4, 32],
  [20, 64],
  [64, 24],
];

describe.each(SIZES)('the kernel at %i × %i', (nr, nt) => {
  const rank = Math.min(nr, nt);

  it('finds known singular vectors and values, at any scale', () => {
    const sigma = Array.from({ length: rank }, (_, k) => 3 - (2.9 * k) / rank);
    const { H, V } = withSingularValues(nr, nt, sigma);
    const scales = [1, 1e-7, 1e-140, 1e140, 1e-300];
    const { precoders, gains } = byKernel(
      scales.map((scale) => scaled(H, scale)),
      rank,
    );
    const total = sigma.reduce((sum, value) => sum + value * value, 0);
    for (const [k, scale] of scales.entries()) {
      expect(distance(page(precoders, k), V)).toBeLessThan(1e-11);
      expect(orthonormalityError(page(precoders, k))).toBeLessThan(1e-14);
      expect(Math.abs(gains[k] - total * scale * scale)).toBeLessThanOrEqual(1e-14 * total * scale * scale);
    }
  });

  it('gives a channel the same bits whatever stands beside it', () => {
    const H = random.fillComplexNormal(zeros(nr, nt));
    const others = [zeros(nr, nt), identity(nr, nt), random.fillComplexNormal(zeros(nr, nt), 1e80)];
    const { precoders, gains } = byKernel([...others.flatMap((other) => [H, other, other, H]), H], 1);
    for (const k of [3, 4, 7, 8, 11, 12]) {
      expect(page(precoders, k)).toEqual(page(precoders, 0));
      expect(gains[k]).toBe(gains[0]);
    }
  });
});

it('declines next to no Rayleigh channel, over many blocks', () => {
  const channels = random.fillComplexNormal(zeroStack(1501, 4, 4));
  const out = roomForDirections(channels.pages, 4, 2);
  trySingularVectors(channels, out);
  expect(out.gains.filter(Number.isNaN)).toHaveLength(0);
  for (let k = 0; k < channels.pages; k += 25) {
    const { vectors } = rightSingularSystem(page(channels, k), 2);
    expect(distance(page(out.precoders, k), turnColumns(vectors))).toBeLessThan(1e-12);
  }
});

it('stays accurate as two singular values meet, and as one vanishes', () => {
  for (const [nr, nt] of SIZES.slice(4, 9)) {
    for (let small = 1e-1; small > 1e-18; small /= 10) {
      for (const sigma of [
        [1, 1 - small, 0.5],
        [1, 0.5, 0.5 - small],
        [1, small, small / 2],
      ]) {
        const { H } = withSingularValues(nr, nt, sigma);
        const F = strongestDirections(H, 2);
        expect(orthonormalityError(F)).toBeLessThan(1e-14);
        expect(distance(F, turnColumns(rightSingularSystem(H, 2).vectors))).toBeLessThan(1e-9);
      }
    }
  }
});

it('agrees with Jacobi on sparse channels whose entries differ widely in size', () => {
  const entries = [0, 0, 0, 0, 1, -1, 2, 3, 1e-30, 1e-80, 1e-160];
  const draw = () => entries[random.below(entries.length)];
  for (let trial = 0; trial < 2000; trial++) {
    const empty = zeros(1 + random.below(6), 1 + random.below(6));
    const H = { ...empty, re: empty.re.map(draw), im: trial % 2 ? empty.im : empty.im.map(draw) };
    const streams = 1 + random.below(Math.min(H.rows, H.cols));
    const expected = turnColumns(rightSingularSystem(H, streams).vectors);
    expect(distance(strongestDirections(H, streams), expected)).toBeLessThan(1e-9);
  }
});

it('settles ties on a wide channel as the whole of HᴴH does', () => {
  const sparse = () => {
    const empty = zeros(4, 12);
    return { ...empty, re: empty.re.map(() => (random.below(8) ? 0 : 1)) };
  };
  const spectra = [
    [1, 1, 1, 1],
    [2, 1, 1, 0.5],
    [1, 1, 0, 0],
    [3, 0, 0, 0],
    [1, 0.1, 1e-8, 1e-13],
    [0, 0, 0, 0],
  ];
  const channels = [
    ...spectra.map((sigma) => withSingularValues(4, 12, sigma).H),
    ...Array.from({ length: 40 }, sparse),
  ];
  for (const H of channels) {
    const whole = hermitianEigen(gram(H), 4);
    for (const streams of [1, 2, 4]) {
      const F = strongestDirections(H, streams);
      expect(distance(F, turnColumns(columns(whole.vectors, 0, streams)))).toBeLessThan(1e-11);
      expect(orthonormalityError(F)).toBeLessThan(1e-14);
    }
  }
});

it('gives the same answers in JavaScript alone', () => {
  const channels = random.fillComplexNormal(zeroStack(20, 4, 6));
  for (const streams of [1, 3]) {
    const ours = strongestOfEach(channels, roomForDirections(20, 6, streams));
    const declined = roomForDirections(20, 6, streams);
    declined.gains.fill(Number.NaN);
    const theirs = fillDeclined(channels, declined);
    expect(theirs.precoders).not.toEqual(ours.precoders);
    expect(distance(ours.precoders, theirs.precoders)).toBeLessThan(1e-13);
    for (const [k, gain] of ours.gains.entries()) expect(theirs.gains[k] / gain).toBeCloseTo(1, 13);
  }
});

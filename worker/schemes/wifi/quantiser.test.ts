import { expect, it } from 'vitest';
import { Random } from '../../link/random.ts';
import { turnColumns } from '../../math/columns.ts';
import { adjoint, energy, multiply, page, stackOf, zeroStack } from '../../math/matrix.ts';
import { trySingularVectors } from '../../math/simd/singular/singular-vectors.ts';
import { roomForDirections } from '../../math/simd/singular/strongest.ts';
import { rightSingularSystem } from '../../math/singular.ts';
import { anglesOfLevels, layoutOf, levelsOfAngles } from './angles.ts';
import { compose, decompose } from './givens.ts';
import { quantiser } from './quantiser.ts';

const random = new Random(80211);

/** Against Jacobi's method, and the standard's steps with their arctangents. */
function expectPlainAnswers(layout, channels) {
  const { levels, precoders, gains } = quantiser(layout)(channels);
  const { length } = layout.slots;
  for (let k = 0; k < channels.pages; k++) {
    const H = page(channels, k);
    const exact = turnColumns(rightSingularSystem(H, layout.streams).vectors);
    const expected = levelsOfAngles(layout, decompose(layout, exact));
    expect([...levels.subarray(k * length, (k + 1) * length)]).toEqual(expected);
    const V = compose(layout, anglesOfLevels(layout, expected));
    const { re, im } = page(precoders, k);
    expect(V.re.every((x, at) => x === re[at] && V.im[at] === im[at])).toBe(true);
    expect(Math.abs(gains[k] - energy(multiply(H, V)))).toBeLessThanOrEqual(1e-14 * gains[k]);
  }
}

it.each([1, 2, 3, 4, 5, 8])('gives the plain answers for %i antennas, on complex, real and sparse channels', (nt) => {
  for (let streams = 1; streams <= nt; streams++) {
    const phiBits = [3, 4, 5, 6, 7, 9][random.below(6)];
    const layout = layoutOf(nt, streams, phiBits, phiBits - 2);
    const channels = random.fillComplexNormal(zeroStack(21, streams + random.below(3), nt));
    expectPlainAnswers(layout, channels);
    expectPlainAnswers(layout, { ...channels, im: channels.im.map(() => 0) });
    expectPlainAnswers(layout, { ...channels, re: channels.re.map(Math.trunc), im: channels.im.map(Math.trunc) });
  }
});

it('rounds as the plain way does on either side of a boundary', () => {
  const layout = layoutOf(3, 1, 6, 4);
  const channels = [-1e-6, -2e-9, -0.5e-9, 0, 1e-9].flatMap((offset) =>
    layout.slots.map((_, slot) => {
      const angles = layout.slots.map(({ step }, k) => (k === slot ? 8 * step + offset : 5.5 * step));
      return adjoint(compose(layout, angles));
    }),
  );
  expectPlainAnswers(layout, stackOf(channels));
});

it('leaves no Rayleigh channel to the plain way, over many blocks', () => {
  const channels = random.fillComplexNormal(zeroStack(1201, 4, 4));
  const out = roomForDirections(channels.pages, 4, 2);
  trySingularVectors(channels, out, { phiBits: 6, levels: new Int32Array(10 * channels.pages) });
  expect(out.gains.filter(Number.isNaN)).toHaveLength(0);
  expectPlainAnswers(layoutOf(4, 2, 6, 4), channels);
});

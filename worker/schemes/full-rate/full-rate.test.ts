import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { energy, fromRows, gram, scaled } from '../../math/matrix.ts';
import { PRECISIONS } from '../../scheme-kit/tolerance.ts';
import { ask, json, rayleigh, verdictOn } from '../../testing/requests.ts';

const verdict = (request, response, precision) =>
  verdictOn('full-rate', 'feedback', request, response, precision).verdict;

/** The paper's arctangent (14), with `finish` applied to each angle before the next. */
function printedAngles(H, finish) {
  const G = gram(H);
  const angles = [0];
  for (let n = 1; n < H.cols; n++) {
    const [re, im] = [G.re, G.im].map((part) => part.subarray(n * H.cols));
    const sum = (wave) =>
      angles.reduce((total, angle, m) => total + Math.hypot(re[m], im[m]) * wave(angle + Math.atan2(im[m], re[m])), 0);
    angles.push(finish(Math.atan(-sum(Math.cos) / sum(Math.sin)), n));
  }
  return angles.slice(1);
}

describe('the angles', () => {
  it('make ‖Ha‖² = ‖H‖² on every channel', async () => {
    const property = fc.property(
      fc.nat(),
      fc.integer({ min: 1, max: 4 }),
      fc.constantFrom(1, 2, 3, 4, 8, 16, 64),
      (seed, nr, nt) => {
        const H = rayleigh(seed, nr, nt);
        expect(ask('full-rate', 'feedback', { channel: json(H) }).gain / energy(H)).toBeCloseTo(1, 12);
      },
    );
    await fc.assert(property, { seed: 2010, numRuns: 100 });
  });

  it('pass with either sign, at any antenna, also on a grid', async () => {
    const property = fc.property(fc.nat(), fc.nat(63), fc.constantFrom(undefined, 2, 5), (seed, signs, angleBits) => {
      const H = rayleigh(seed, 2, 6);
      const step = (2 * Math.PI) / 2 ** angleBits;
      const round = (angle) => (angleBits ? Math.round(angle / step) * step : angle);
      const feedback = { angles: printedAngles(H, (angle, n) => round(angle + Math.PI * ((signs >> n) & 1))) };
      const { re, im } = ask('full-rate', 'precoder', { nt: 6, feedback }).precoder;
      const precoder = json(scaled(fromRows(re, im), 0.6, 0.8));
      for (const response of [{ feedback }, { precoder }, { feedback, precoder }]) {
        expect(verdict({ angleBits, channel: json(H) }, response)).toBe('pass');
      }
    });
    await fc.assert(property, { seed: 2010, numRuns: 100 });
  });

  it('pass with any value where the inner sum vanishes, and only there', () => {
    const request = {
      channel: {
        re: [
          [1, 0, 1],
          [0, 1, 0],
        ],
      },
    };
    expect(verdict(request, { feedback: { angles: [1.234, Math.PI / 2] } })).toBe('pass');
    expect(verdict(request, { feedback: { angles: [1.234, 1.234] } }, 'fixed16')).toBe('fail');
  });

  it('pass on either side of a rounding boundary, and only near it', () => {
    const at = (im, angle) =>
      verdict({ angleBits: 2, channel: { re: [[1, 1]], im: [[0, im]] } }, { feedback: { angles: [angle] } });
    expect([at(1, Math.PI), at(1, 1.5 * Math.PI)]).toEqual(['pass', 'pass']);
    expect([at(1.001, Math.PI), at(1.001, 1.5 * Math.PI)]).toEqual(['pass', 'fail']);
  });

  const H = rayleigh(3, 2, 6);
  const channel = json(H);
  const { feedback, precoder } = ask('full-rate', 'feedback', { channel });
  const F = fromRows(precoder.re, precoder.im);
  const negateLast = (part) => part.map((row) => row.with(-1, -row.at(-1)));
  const withAngles = (angles) => ({ feedback: { angles } });
  it.each([
    [
      'a sign that the later angles ignore',
      undefined,
      withAngles(feedback.angles.with(0, feedback.angles[0] + Math.PI)),
    ],
    ['a conjugated channel', undefined, withAngles(feedback.angles.map((angle) => -angle))],
    ['angles that add up the paths', undefined, withAngles(printedAngles(H, (angle) => angle + Math.PI / 2))],
    ['a unit-norm column', undefined, { precoder: json(scaled(F, 6 ** -0.5)) }],
    [
      'one column turned',
      undefined,
      { feedback, precoder: { re: negateLast(precoder.re), im: negateLast(precoder.im) } },
    ],
    ['angles off the grid', 3, { feedback }],
    ['floor for round', 3, withAngles(printedAngles(H, (angle) => (Math.floor((4 * angle) / Math.PI) * Math.PI) / 4))],
    ['the gain of all columns', undefined, { feedback, gain: 6 * energy(H) }],
  ])('fail with %s', (_, angleBits, response) => {
    for (const precision of PRECISIONS) expect(verdict({ angleBits, channel }, response, precision)).toBe('fail');
  });
});

describe('constellation', () => {
  const printed = { nt: 3, bitsPerSymbol: 4, table: 'printed' };

  it('shows the collisions of the printed table, and none in the corrected one', () => {
    expect(ask('full-rate', 'constellation', printed)).toMatchObject({
      codewords: 4096,
      distinctSums: 1600,
      collisions: 2496,
      decodable: false,
      minDistanceSquared: 0,
    });
    const corrected = ask('full-rate', 'constellation', { nt: 3, bitsPerSymbol: 4 });
    expect(corrected).toMatchObject({ collisions: 0, decodable: true });
    expect(corrected.minDistanceSquaredPerEnergy).toBeCloseTo(6 / 4095, 14);
  });

  it('fails the other table, a wrong last set and a wrong count', () => {
    const request = { nt: 16, bitsPerSymbol: 4 };
    const right = ask('full-rate', 'constellation', request);
    const lastDoubled = {
      ...right.sets,
      re: right.sets.re.with(
        15,
        right.sets.re[15].map((x) => 2 * x),
      ),
    };
    for (const [asked, response] of [
      [request, ask('full-rate', 'constellation', { ...request, table: 'printed' })],
      [request, { sets: lastDoubled }],
      [printed, { ...ask('full-rate', 'constellation', printed), distinctSums: 1601 }],
    ]) {
      expect(verdictOn('full-rate', 'constellation', asked, response, 'fixed16').verdict).toBe('fail');
    }
  });
});

import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../link/random.ts';
import { orthonormalised, orthonormalityError } from '../../math/columns.ts';
import { adjoint, columns, fromRows, identity, type Matrix, multiply, scaled, zeros } from '../../math/matrix.ts';
import { mismatchUpToColumnPhases } from '../../scheme-kit/judging/same-precoder.ts';
import { ask, json, largestDifference, rayleigh, refusalOf, verdictOn } from '../../testing/requests.ts';
import { anglesOfLevels, layoutOf, levelsOfAngles, slotName } from './angles.ts';
import { compose, decompose } from './givens.ts';
import { pack, unpack } from './packing.ts';

const ID = 'wifi';

const reports = fc
  .record({
    nt: fc.integer({ min: 2, max: 8 }),
    share: fc.nat(),
    phiBits: fc.constantFrom(3, 4, 5, 6, 7, 9),
    seed: fc.nat(),
  })
  .map(({ nt, share, phiBits, seed }) => {
    const streams = 1 + (share % nt);
    const layout = layoutOf(nt, streams, phiBits, phiBits - 2);
    const random = new Random(seed);
    return {
      layout,
      seed,
      parameters: { streams, phiBits },
      levels: layout.slots.map(({ bits }) => random.below(2 ** bits)),
    };
  });

function unitary(seed: number, rows: number, cols = rows): Matrix {
  return orthonormalised(rayleigh(seed, rows, cols));
}

/** A channel with these right singular vectors and values. */
function channelOf(V: Matrix, values: readonly number[]): Matrix {
  const diagonal = fromRows(values.map((value, row) => values.map((_, column) => (row === column ? value : 0))));
  return multiply(diagonal, adjoint(V));
}

describe('the angles', () => {
  it("come in the standard's order", () => {
    const order = (nt: number, streams: number) => layoutOf(nt, streams, 6, 4).slots.map(slotName).join(' ');
    expect(order(4, 2)).toBe('phi11 phi21 phi31 psi21 psi31 psi41 phi22 phi32 psi32 psi42');
    expect(order(3, 3)).toBe('phi11 phi21 psi21 psi31 phi22 psi32');
    expect(layoutOf(8, 8, 9, 7)).toMatchObject({ slots: { length: 56 }, bits: 448 });
  });

  it('compose to the product of explicit matrices, whose last row is real and not negative', () =>
    fc.assert(
      fc.property(reports, ({ layout, levels, parameters: { phiBits } }) => {
        const { nt, streams, slots } = layout;
        let product = identity(nt);
        for (const [k, { kind, row: l, column: i }] of slots.entries()) {
          const angle = (Math.PI * (2 * levels[k] + 1)) / 2 ** phiBits;
          const factor = identity(nt);
          factor.re[l * nt + l] = Math.cos(angle);
          if (kind === 'phi') factor.im[l * nt + l] = Math.sin(angle);
          else
            [factor.re[i * nt + i], factor.re[l * nt + i], factor.re[i * nt + l]] = [
              Math.cos(angle),
              Math.sin(angle),
              -Math.sin(angle),
            ];
          product = multiply(product, factor);
        }
        const V = compose(layout, anglesOfLevels(layout, levels));
        expect(largestDifference(json(V), json(columns(product, 0, streams)))).toBeLessThan(1e-13);
        expect(orthonormalityError(V)).toBeLessThan(1e-13);
        expect(Math.min(...V.re.slice(-streams))).toBeGreaterThanOrEqual(0);
        expect(Math.hypot(...V.im.slice(-streams))).toBe(0);
      }),
      { seed: 80211, numRuns: 60 },
    ));

  it('describe any orthonormal columns, also those on single antennas', () =>
    fc.assert(
      fc.property(reports, ({ layout, seed }) => {
        const { nt, streams } = layout;
        const scattered = zeros(nt, streams);
        for (let c = 0; c < streams; c++) scattered.im[((nt - 1 - c + seed) % nt) * streams + c] = c % 2 ? 1 : -1;
        for (const V of [unitary(seed, nt, streams), scattered]) {
          expect(mismatchUpToColumnPhases(V, compose(layout, decompose(layout, V)))).toBeLessThan(1e-12);
        }
      }),
      { seed: 80211, numRuns: 60 },
    ));

  it('pack least significant bit first, without a gap', () =>
    fc.assert(
      fc.property(reports, ({ layout, levels }) => {
        const rows = [levels, levels.map((level) => level >> 1), levels];
        const text = rows.flatMap((row) =>
          row.map((level, k) => level.toString(2).padStart(layout.slots[k].bits, '0')),
        );
        const whole = BigInt(`0b${text.reverse().join('')}`);
        const bytes = Array.from({ length: Math.ceil((3 * layout.bits) / 8) }, (_, k) =>
          Number((whole >> BigInt(8 * k)) & 255n),
        );
        expect(pack(layout, rows)).toEqual(bytes);
        expect(unpack(layout, bytes, 3)).toEqual(rows);
      }),
      { seed: 80211, numRuns: 60 },
    ));
});

describe('wifi', () => {
  const channel = json(rayleigh(1, 2, 3, 5));
  const ours = ask(ID, 'feedback', { channel, axes: 'subcarrier,rx,tx' });

  it('reports over subcarriers when asked, and on a batch otherwise', () => {
    const { results } = ask(ID, 'feedback', { channel });
    expect(ours.feedback.angles).toEqual(results.map(({ feedback }) => feedback.angles));
    expect([ours.feedbackBits, ours.feedback.bytes.length, results[0].feedback.bytes.length]).toEqual([100, 13, 3]);
  });

  it('rebuilds a report from either field, and infers its subcarriers', () => {
    const { angles, bytes } = ours.feedback;
    for (const feedback of [{ angles }, { bytes }, { angles, bytes }, { bytes: bytes.with(12, bytes[12] | 0xf0) }]) {
      const answer = ask(ID, 'precoder', { nt: 3, feedback });
      expect(answer).toMatchObject({ subcarriers: 5, precoder: ours.precoder });
      expect(verdictOn(ID, 'precoder', { nt: 3, feedback }, answer).verdict).toBe('pass');
    }
  });

  it('takes one antenna, with nothing to send', () => {
    expect(ask(ID, 'feedback', { channel: [[2]] })).toMatchObject({ feedback: { angles: [], bytes: [] }, gain: 4 });
  });

  it.each([
    ['feedback', { feedback: {} }, /neither/],
    [
      'feedback.bytes',
      { feedback: { angles: [1, 0, 0, 0], bytes: [128, 0, 0] } },
      /phi11 is 0 in feedback.bytes, but 1/,
    ],
    ['feedback.bytes', { feedback: { bytes: [20, 1, 2, 3] } }, /without the SNR bytes/],
    ['feedback.angles', { subcarriers: 4 }, /4 entries/],
    ['feedback.angles[1]', { feedback: { angles: [[0, 0, 0, 0], 7] } }, /4 entries/],
    ['feedback.angles[3]', { feedback: { angles: [63, 63, 15, 16] } }, /0 to 15/],
    ['feedback.bytes', { feedback: { bytes: Array(20_000).fill(0) } }, /at most 4096/],
    ['subcarriers', { nt: 2, phiBits: 3, feedback: { bytes: [0, 0] } }, /3 or 4 subcarriers/],
    ['phiBits', { phiBits: 8 }, /\(9, 7\)/],
    ['psiBits', { phiBits: 6, psiBits: 2 }, /\(6, 4\)/],
    ['streams', { streams: 4 }, /at most 3/],
    ['nt', { nt: 9 }, /at most 8/],
  ])('refuses a bad %s', (field, fault, message) => {
    const refusal = refusalOf(ID, 'precoder', { nt: 3, feedback: ours.feedback, ...fault });
    expect([refusal.field, refusal.message]).toEqual([field, expect.stringMatching(message)]);
  });

  it('fails an answer whose padding is not zero', () => {
    const bytes = ours.feedback.bytes.with(12, ours.feedback.bytes[12] | 0x80);
    expect(verdictOn(ID, 'feedback', { channel, subcarriers: 5 }, { feedback: { bytes } }).field).toBe(
      'feedback.bytes[12]',
    );
  });
});

describe('grading wifi', () => {
  const quantised = (layout, V: Matrix): number[] => levelsOfAngles(layout, decompose(layout, V));

  it('passes any basis of repeated singular values, as angles or as a precoder', () =>
    fc.assert(
      fc.property(reports, ({ layout, seed, parameters }) => {
        const { nt, streams } = layout;
        // The first value stands alone, and the others are equal.
        const V = unitary(seed, nt);
        const request = { ...parameters, channel: json(channelOf(V, Array(nt).fill(1).with(0, 2))) };
        const other = rayleigh(seed + 1, nt, nt);
        const keepFirst = (part: 're' | 'im') => other[part].map((x, k) => (k % nt ? x : V[part][k]));
        const basis = orthonormalised({ ...V, re: keepFirst('re'), im: keepFirst('im') });
        const angles = quantised(layout, columns(basis, 0, streams));
        const precoder = json(scaled(compose(layout, anglesOfLevels(layout, angles)), 0.6, 0.8));
        for (const response of [{ feedback: { angles } }, { precoder }]) {
          expect(verdictOn(ID, 'feedback', request, response).verdict).toBe('pass');
        }
      }),
      { seed: 80211, numRuns: 25 },
    ));

  it('fails any one level moved by one, and names its stream', () => {
    const request = { streams: 3, phiBits: 9, channel: json(rayleigh(3, 3, 4)) };
    const { angles } = ask(ID, 'feedback', request).feedback;
    for (const [k, slot] of layoutOf(4, 3, 9, 7).slots.entries()) {
      const { reason } = verdictOn(ID, 'feedback', request, { feedback: { angles: angles.with(k, angles[k] ^ 1) } });
      expect(reason).toMatch(
        new RegExp(`^The ${['first', 'second', 'third'][slot.column]} stream.*${slotName(slot)} is`),
      );
    }
  });

  it('passes the other level near a boundary only as far as the precision allows', () => {
    const verdicts = (phi: number) => {
      const request = { channel: { re: [[Math.cos(phi), 2]], im: [[-Math.sin(phi), 0]] } };
      return ['double', 'single'].map(
        (p) => verdictOn(ID, 'feedback', request, { feedback: { angles: [63, 11] } }, p).verdict,
      );
    };
    expect([0, 1e-4, 1e-2].map(verdicts)).toEqual([
      ['pass', 'pass'],
      ['fail', 'pass'],
      ['fail', 'fail'],
    ]);
  });

  it('passes any phase for a zero entry, but only with the later angles that follow from it', () => {
    const layout = layoutOf(3, 2, 6, 4);
    const V = orthonormalised(
      fromRows(
        [
          [0, 1],
          [1, 0.5],
          [1, -1],
        ],
        [
          [0, 1],
          [0.3, 0],
          [0, 0],
        ],
      ),
    );
    const request = { streams: 2, channel: json(channelOf(V, [2, 1])) };
    const verdict = (angles: number[]) => verdictOn(ID, 'feedback', request, { feedback: { angles } });
    const chosen = levelsOfAngles(
      layout,
      decompose(layout, V, (slot, radians) => (slotName(slot) === 'phi11' ? 2 : radians)),
    );
    expect(verdict(chosen).verdict).toBe('pass');
    expect(verdict(quantised(layout, V).with(0, chosen[0])).reason).toMatch(/^The second stream/);
  });

  it('names a second stream that is wrong yet orthonormal, however it is given', () => {
    const layout = layoutOf(4, 2, 6, 4);
    const request = { streams: 2, channel: json(rayleigh(5, 2, 4)) };
    const { feedback } = ask(ID, 'feedback', request);
    const angles = feedback.angles.with(9, 0);
    const precoder = json(compose(layout, anglesOfLevels(layout, angles)));
    const verdicts = [
      ...[{ feedback, precoder }, { precoder }, { feedback: { angles } }].map((each) =>
        verdictOn(ID, 'feedback', request, each, 'fixed16'),
      ),
      verdictOn(ID, 'precoder', { streams: 2, nt: 4, feedback }, { precoder }, 'fixed16'),
    ];
    for (const { reason } of verdicts) expect(reason).toMatch(/^The second stream \(column 1\) is wrong/);
    expect(verdicts[2].lossDb).toBeGreaterThan(0);
  });

  it('fails singular vectors that were never quantised', () => {
    const request = { channel: json(rayleigh(6, 2, 4)) };
    const { precoder } = ask('svd', 'feedback', request);
    expect(verdictOn(ID, 'feedback', request, { precoder }).reason).toMatch(/nearest quantised angles/);
  });
});

import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { orthonormalised } from '../../math/columns.ts';
import { adjoint, columns, energy, type Matrix, page, type Stack, scaled, stackOf } from '../../math/matrix.ts';
import { rightSingularSystem } from '../../math/singular.ts';
import { bestIndex } from '../../math/ties.ts';
import { mismatchUpToColumnPhases } from '../../scheme-kit/judging/same-precoder.ts';
import { streamObjective } from '../../scheme-kit/search/objective.ts';
import { storedCodebook } from '../../scheme-kit/stored-codebooks.ts';
import { ask, json, rayleigh, refusalOf, verdictOn } from '../../testing/requests.ts';
import { changed, mixed, pagesOf, yangChannel } from './testing/symbols.ts';

const ID = 'ofdm-differential';

function sum(A: Matrix, B: Matrix): Matrix {
  return { ...A, re: A.re.map((x, k) => x + B.re[k]), im: A.im.map((y, k) => y + B.im[k]) };
}

/** The paper's (9) to (14) as printed, on Ĥ itself and with a full SVD. `round` is applied to every stored value. */
function literally(H: Stack, { bits, rho, streams, criterion, clusterSize: K, track }, round = (x: number) => x) {
  const stored = (A: Matrix): Matrix => ({ ...A, re: A.re.map(round), im: A.im.map(round) });
  const codewords = storedCodebook('stiefel', H.cols, H.rows, bits);
  const objective = streamObjective(criterion, 8, H.rows, streams);
  const weight = Math.sqrt(1 - rho.re ** 2 - rho.im ** 2);
  function precoderOf(estimate: Matrix): Matrix {
    const { values, vectors } = rightSingularSystem(stored(estimate), streams);
    const isTied = values[0] - values[H.rows - 1] < 1e-5 * values[0];
    return stored(isTied ? orthonormalised(columns(adjoint(estimate), 0, streams)) : vectors);
  }
  const estimates: Matrix[] = [];
  const indices: number[] = [];
  for (let m = 0; m * K < H.pages; m++) {
    const candidates = Array.from({ length: codewords.pages }, (_, index) => {
      const innovation = scaled(adjoint(page(codewords, index)), Math.sqrt(H.cols));
      return m === 0 ? innovation : sum(scaled(estimates[m - 1], rho.re, rho.im), scaled(innovation, weight));
    });
    indices.push(bestIndex(candidates.map((each) => round(objective.score(page(H, m * K), precoderOf(each), 0)))));
    const chosen = candidates[indices[m]];
    estimates.push(stored(track === 'beam' ? scaled(chosen, Math.sqrt(H.cols / energy(chosen))) : chosen));
  }
  const precoders = Array.from({ length: H.pages }, (_, k) => {
    const [m, share] = [Math.floor(k / K), (k % K) / K];
    return precoderOf(sum(scaled(estimates[m], 1 - share), scaled(estimates[m + 1] ?? estimates[m], share)));
  });
  return { indices, precoders };
}

const setting = fc.record({
  shape: fc.constantFrom([2, 4, 2], [2, 4, 2], [2, 3, 2], [2, 4, 1], [3, 4, 2], [1, 3, 1], [1, 4, 1]),
  seed: fc.nat(),
  clusterSize: fc.integer({ min: 1, max: 4 }),
  criterion: fc.constantFrom('capacity', 'mse'),
  rho: fc.constantFrom({ re: 0.9, im: 0.01 }, { re: 0.6, im: -0.5 }),
});

function forSettings(numRuns: number, check: (H: Stack, parameters) => void): Promise<void> {
  const property = fc.property(setting, ({ shape: [nr, nt, streams], seed, ...rest }) => {
    const track = nr === 1 && nt === 4 ? 'beam' : 'channel';
    check(yangChannel(seed, 9, nr, nt, 900), { ...rest, bits: 4, streams, track, snrDb: 8 });
  });
  return fc.assert(property, { seed: 2008, numRuns });
}

describe('ofdm-differential', () => {
  it("agrees with the paper's equations taken literally", () =>
    forSettings(40, (H, parameters) => {
      const { feedback, precoder } = ask(ID, 'feedback', { ...parameters, channel: json(H) });
      const { indices, precoders } = literally(H, parameters);
      expect(feedback.indices).toEqual(indices);
      for (const [k, F] of pagesOf(precoder).entries())
        expect(mismatchUpToColumnPhases(precoders[k], F)).toBeLessThan(1e-9);
    }));

  it('estimates ρ across one cluster, as a magnitude', () => {
    const H = rayleigh(1, 2, 4);
    const channel = json(stackOf([H, scaled(H, 5), scaled(H, 0, 1), scaled(H, 0, -5)]));
    const rhoAt = (clusterSize: number) =>
      ask(ID, 'feedback', { bits: 2, snrDb: 8, clusterSize, channel }).feedback.rho;
    // |j − 25j| / 26, then a single pair, then none.
    expect(rhoAt(2)).toBeCloseTo(24 / 26, 14);
    expect([rhoAt(3), rhoAt(4)]).toEqual([1, 0]);
  });

  it.each([1, -1, { re: 0.6, im: 0.8 }])("holds the first codeword's first column where ρ is %o", (rho) => {
    const request = { bits: 4, clusterSize: 2, streams: 1, nr: 2, nt: 4, subcarriers: 5 };
    const first = columns(page(storedCodebook('stiefel', 4, 2, 4), 7), 0, 1);
    for (const F of pagesOf(ask(ID, 'precoder', { ...request, feedback: { rho, indices: [7, 3, 9] } }).precoder)) {
      expect(Math.sqrt(energy(sum(F, scaled(first, -1))))).toBeLessThan(1e-14);
    }
  });

  it('skips a candidate that cancels the state, and holds through one that is sent', () => {
    const request = {
      bits: 1,
      clusterSize: 1,
      rho: Math.SQRT1_2,
      snrDb: 8,
      channel: json(scaled(yangChannel(1, 3), 0)),
    };
    const verdict = (indices: number[]) => verdictOn(ID, 'feedback', request, { feedback: { indices } });
    expect(verdict([1, 1, 0]).verdict).toBe('pass');
    expect(verdict([1, 0, 0]).reason).toMatch(/Cluster 1: Codeword 0 makes the estimate lose rank/);
    const sent = { bits: 1, clusterSize: 2, track: 'beam', nt: 3, subcarriers: 5 };
    for (const rho of [0, Math.SQRT1_2]) {
      const beams = pagesOf(ask(ID, 'precoder', { ...sent, feedback: { rho, indices: [0, 1, 1] } }).precoder);
      for (const f of beams) expect(mismatchUpToColumnPhases(beams[0], f)).toBeLessThan(1e-14);
    }
  });

  it.each([
    ['nr', { channel: json(yangChannel(1, 2, 3, 2)) }, /Nr = 3 exceeds Nt = 2/],
    ['nt', { channel: json(yangChannel(1, 2, 1, 1)) }, /nothing to quantise/],
    ['rho', { rho: { re: 0.8, im: -0.7 } }, /magnitude of at most 1/],
    ['rho', { rho: { re: 0.8, imag: 0.1 } }, /imag/],
    ['streams', { streams: 3 }, /Nr = 2/],
    ['track', { track: 'beam' }, /one receive antenna/],
    ['snrDb', { snrDb: undefined }, /depends on the SNR/],
  ])('refuses a bad %s', (field, fault, message) => {
    const refusal = refusalOf(ID, 'feedback', { bits: 4, snrDb: 8, channel: json(yangChannel(1, 2)), ...fault });
    expect([refusal.field, refusal.message]).toEqual([field, expect.stringMatching(message)]);
  });

  it.each([
    ['subcarriers', { subcarriers: undefined }],
    ['nr', { nr: undefined }],
    ['feedback.indices', { subcarriers: 17 }],
    ['feedback.indices[0]', { firstBits: 2 }],
    ['feedback.rho', { rho: 0.5 }],
    ['feedback.rho', { feedback: { rho: -2, indices: [0, 0] } }],
  ])('refuses to build precoders with a bad %s', (field, fault) => {
    const request = { bits: 4, nr: 2, nt: 4, subcarriers: 9, feedback: { rho: 0.9, indices: [4, 15] } };
    expect(refusalOf(ID, 'precoder', { ...request, ...fault }).field).toBe(field);
  });
});

describe('grading ofdm-differential', () => {
  const H = yangChannel(4, 14, 2, 4, 600);
  const request = { bits: 5, clusterSize: 4, snrDb: 8, channel: json(H) };
  const ours = ask(ID, 'feedback', request);
  const verdict = (response, precision?: string) => verdictOn(ID, 'feedback', request, response, precision);
  const sent = (feedback) => ({ bits: 5, clusterSize: 4, nr: 2, nt: 4, subcarriers: 14, feedback });

  it('passes single precision at single, with or without feedback, but no other precoders', () =>
    forSettings(12, (channel, parameters) => {
      const { indices, precoders } = literally(channel, parameters, Math.fround);
      const precoder = json(stackOf(precoders));
      const judged = (response) =>
        verdictOn(ID, 'feedback', { ...parameters, channel: json(channel) }, response, 'single');
      expect([judged({ feedback: { indices }, precoder }).verdict, judged({ precoder }).verdict]).toEqual([
        'pass',
        'pass',
      ]);
      expect(judged({ precoder: json(stackOf(precoders.toReversed())) }).verdict).toBe('fail');
    }));

  it('follows the other of two opposite first codewords, also from the precoder alone', () => {
    const codewords = storedCodebook('stiefel', 4, 2, 5);
    const first = page(codewords, ours.feedback.indices[0]);
    const all = Array.from({ length: 32 }, (_, index) => index);
    const opposite = (Z: Matrix) => all.findIndex((index) => energy(sum(Z, page(codewords, index))) < 1e-20);
    const indices = ours.feedback.indices.map((index: number) => opposite(page(codewords, index)));
    expect(opposite(first)).toBeGreaterThan(ours.feedback.indices[0]);
    expect(verdict({ feedback: { ...ours.feedback, indices } }).verdict).toBe('pass');
    expect(verdict({ precoder: ask(ID, 'precoder', sent({ ...ours.feedback, indices })).precoder }).verdict).toBe(
      'pass',
    );
    const stale = { ...ours.feedback, indices: ours.feedback.indices.with(0, indices[0]) };
    expect(verdict({ feedback: stale })).toMatchObject({ verdict: 'fail', field: 'feedback.indices[1]' });
  });

  it('names a wrong index and its loss, also from the precoder alone', () => {
    const feedback = { ...ours.feedback, indices: ours.feedback.indices.with(2, (ours.feedback.indices[2] + 1) % 32) };
    const byIndex = verdict({ feedback });
    expect(byIndex).toMatchObject({
      verdict: 'fail',
      field: 'feedback.indices[2]',
      expected: ours.feedback.indices[2],
    });
    expect(byIndex.lossDb).toBeGreaterThan(0.01);
    const byPrecoder = verdict({ precoder: ask(ID, 'precoder', sent(feedback)).precoder });
    expect(byPrecoder.reason).toMatch(/^Cluster 2: Codeword \d+ is not the best/);
    expect(byPrecoder.lossDb).toBeCloseTo(byIndex.lossDb, 8);
  });

  it("checks ρ, then uses the answer's own", () => {
    const feedback = { ...ours.feedback, rho: ours.feedback.rho + 8e-4 };
    const response = { feedback, precoder: ask(ID, 'precoder', sent(feedback)).precoder };
    expect(verdict(response, 'single').verdict).toBe('pass');
    expect(verdict(response).field).toBe('feedback.rho');
  });

  it('passes any basis of equal singular values, and no other of unequal ones', () => {
    for (const extra of [{ feedback: ours.feedback }, {}]) {
      expect(verdict({ ...extra, precoder: changed(ours.precoder, [0], mixed) }).verdict).toBe('pass');
      for (const k of [4, 6, 13])
        expect(verdict({ ...extra, precoder: changed(ours.precoder, [k], mixed) }).verdict).toBe('fail');
    }
  });

  it.each([0, 6, 13])('fails a second stream that is wrong yet orthonormal on subcarrier %i', (k) => {
    const precoder = changed(ours.precoder, [k], (F) => {
      const other = rayleigh(k, 4, 2);
      const second = (part: 're' | 'im') => F[part].map((x, at) => (at % 2 ? other[part][at] : x));
      return orthonormalised({ ...F, re: second('re'), im: second('im') });
    });
    const { reason } = verdictOn(ID, 'precoder', sent(ours.feedback), { precoder }, 'fixed16');
    expect(reason).toMatch(new RegExp(`column 1 is off by .* on subcarrier ${k}\\.`));
    expect(verdict({ precoder }, 'fixed16').verdict).toBe('fail');
  });

  it("holds one stream to the codeword's first column, but leaves a chance tie open", () => {
    const repeated = { ...sent({ rho: 0.8, indices: [3, 3, 3, 3] }), streams: 1 };
    const { precoder } = ask(ID, 'precoder', repeated);
    const second = columns(page(storedCodebook('stiefel', 4, 2, 5), 3), 1, 1);
    const on = (k: number) =>
      verdictOn(ID, 'precoder', repeated, { precoder: changed(precoder, [k], () => second) }).verdict;
    expect([on(0), on(4)]).toEqual(['fail', 'pass']);
  });

  it('fails a codebook whose codewords are turned', () => {
    const codewords = json(scaled(storedCodebook('stiefel', 4, 2, 3), 0, 1));
    expect(verdictOn(ID, 'codebook', { bits: 3, nr: 2, nt: 4 }, { codewords }).field).toBe('codewords[0]');
  });
});

it.each(['capacity', 'mse'])('passes its own answer by %s where rounding fills the lost rank', (criterion) => {
  const { re, im } = json(scaled(rayleigh(1, 17, 4), 1e16, 0));
  const twice = (rows: number[][]) => rows.map((row) => [row, row.map((x) => 3 * x)]);
  const request = { bits: 3, snrDb: 10, criterion, channel: { re: twice(re), im: twice(im) } };
  expect(verdictOn(ID, 'feedback', request, ask(ID, 'feedback', request)).verdict).toBe('pass');
});

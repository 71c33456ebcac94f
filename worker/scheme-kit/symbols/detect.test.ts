import { describe, expect, it } from 'vitest';
import { Random } from '../../link/random.ts';
import { energy, fromRows, identity, multiply, scaled, zeros } from '../../math/matrix.ts';
import { ask, json, rayleigh, refusalOf, verdictOn } from '../../testing/requests.ts';

const UNIT = { re: [[1]] };

/** The labels sent over H without noise, as a `detect` request. */
function overChannel(scheme, code, labels, H) {
  const { re, im } = ask(scheme, 'encode', { ...code, labels }).transmitted;
  return { ...code, channel: json(H), received: json(multiply(H, fromRows(re, im))) };
}

function drawLabels(count, size) {
  const random = new Random(count);
  return Array.from({ length: count }, () => random.below(size));
}

describe('encode and detect', () => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8])('undo each other on %i directions, at any scale', (directions) => {
    const labels = drawLabels(48, 256);
    const code = { modulation: '256qam', precoder: json(rayleigh(1, 8, directions)) };
    for (const scale of [1e-200, 1, 1e200]) {
      const request = overChannel('mean-feedback', code, labels, scaled(rayleigh(2, 2, 8), scale));
      expect(ask('mean-feedback', 'detect', request).labels).toEqual(labels);
    }
  });

  it.each([
    [2, 1],
    [3, 1],
    [7, 1],
    [16, 2],
    [16, 4],
  ])('undo each other for %i symbols of %i bits, down to the last', (nt, bitsPerSymbol) => {
    const [H, labels] = [rayleigh(nt, 2, nt), drawLabels(20 * nt, 2 ** bitsPerSymbol)];
    const code = { bitsPerSymbol, precoder: ask('full-rate', 'feedback', { channel: json(H) }).precoder };
    const request = overChannel('full-rate', code, labels, H);
    const detected = ask('full-rate', 'detect', request);
    expect(detected.labels).toEqual(labels);
    for (const response of [detected, { labels }, { symbols: detected.symbols }]) {
      expect(verdictOn('full-rate', 'detect', request, response).verdict).toBe('pass');
    }
    const wrong = labels.with(-1, labels.at(-1) ^ 1);
    expect(verdictOn('full-rate', 'detect', request, { labels: wrong }).verdict).toBe('fail');
    const sent = ask('full-rate', 'encode', { ...code, labels: wrong });
    expect(verdictOn('full-rate', 'encode', { ...code, labels }, sent).verdict).toBe('fail');
  });

  it('find the noisy block that a search over all blocks finds', () => {
    const [H, code] = [rayleigh(1, 2, 4), { precoder: json(rayleigh(2, 4, 3)) }];
    const blocks = Array.from({ length: 64 }, (_, word) => [word >> 4, (word >> 2) & 3, word & 3]);
    const clean = blocks.map((labels) => overChannel('mean-feedback', code, labels, H).received);
    for (let seed = 0; seed < 20; seed++) {
      const Y = rayleigh(seed, 2, 4);
      const distances = clean.map(({ re, im }) =>
        energy({ re: re.flat().map((x, k) => x - Y.re[k]), im: im.flat().map((y, k) => y - Y.im[k]) }),
      );
      const { labels } = ask('mean-feedback', 'detect', { ...code, channel: json(H), received: json(Y) });
      expect(labels).toEqual(blocks[distances.indexOf(Math.min(...distances))]);
    }
  });
});

describe('a decision', () => {
  const verdicts = (re, channel = UNIT) =>
    [0, 1, 2, 3, 4].map((label) => {
      const request = { precoder: UNIT, channel, received: { re: [re], im: [1] } };
      return verdictOn('mean-feedback', 'detect', request, { labels: [label] }).verdict;
    });

  it('passes either way at a tie, and any way if nothing arrives', () => {
    expect(verdicts(1e-8)).toEqual(['pass', 'pass', 'fail', 'fail', 'fail']);
    expect(verdicts(1e-4)).toEqual(['pass', 'fail', 'fail', 'fail', 'fail']);
    expect(verdicts(1, { re: [[0]] })).toEqual(['pass', 'pass', 'pass', 'pass', 'fail']);
  });

  it('fails with points or estimates that disagree with it', () => {
    const request = { precoder: UNIT, channel: { re: [[2]] }, received: { re: [1], im: [1] } };
    for (const wrong of [{ symbols: { re: [1], im: [1] } }, { estimates: { re: [2], im: [2] } }, { labels: [0, 0] }]) {
      expect(verdictOn('mean-feedback', 'detect', request, { labels: [0], ...wrong }).verdict).toBe('fail');
    }
  });
});

describe('a request', () => {
  const precoder = json(identity(2));

  it.each([
    ['encode', 'symbols', { precoder, symbols: json(zeros(2, 3)) }],
    ['encode', 'labels', { precoder, symbols: [1, 1], labels: [0, 0] }],
    ['encode', 'precoder', { precoder: json(zeros(2, 4)), labels: [0, 0, 0] }],
    ['encode', 'precoder', { precoder, directions: 1, labels: [0, 0] }],
    ['encode', 'labels', { precoder: json(identity(64, 8)), labels: Array(8 * 257).fill(0) }],
    ['detect', 'received', { precoder: UNIT, channel: { re: [[1e-300]] }, received: [1e300] }],
  ])('to %s is refused for its %s', (operation, field, request) => {
    expect(refusalOf('mean-feedback', operation, request).field).toBe(field);
  });
});

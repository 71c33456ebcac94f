import { crc32 as zlibCrc32 } from 'node:zlib';
import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { crc32 } from '../formats/core/crc32.ts';
import { npzPieces, writeNpy, writeNpz } from '../formats/numpy/write-numpy.ts';
import { ResultColumns } from '../formats/result-columns.ts';
import { Random } from '../link/random.ts';
import { zeroArray } from '../math/complex-array.ts';
import { findScheme, SCHEMES } from '../schemes/registry.ts';
import { answerFeedback, planFeedback } from './feedback.ts';
import { feedbackColumns, fillColumns } from './feedback-columns.ts';
import { feedbackJson } from './feedback-json.ts';
import { channelsWithinWork, DEFAULT_LIMITS, LOCAL_LIMITS } from './limits.ts';

const LOCAL = { limits: LOCAL_LIMITS };

/** The channels' powers span 40 dB, so that a chosen rank varies. */
function channels(...shape: number[]) {
  const array = new Random(5).fillComplexNormal(zeroArray(shape));
  const each = array.re.length / shape[0];
  for (const part of [array.re, array.im]) {
    for (let k = 0; k < part.length; k++) part[k] *= 10 ** ((Math.floor(k / each) % 3) - 1);
  }
  return array;
}

/** Every number and text of a JSON result, by the name that a table gives it. */
function cellsOf(value, path = [], cells = {}) {
  if (typeof value === 'object') {
    for (const [key, item] of Object.entries(value ?? {})) cellsOf(item, [...path, key], cells);
    return cells;
  }
  const isPart = (key) => key === 're' || key === 'im';
  cells[[...path.filter((key) => !isPart(key)), ...path.filter(isPart)].join('_')] = value;
  return cells;
}

function expectColumnsToHoldJson(scheme, request) {
  const { results } = answerFeedback(scheme, request, LOCAL);
  const plan = planFeedback(scheme, request, LOCAL);
  const [header, ...rows] = fillColumns(plan, new ResultColumns(plan.channels.batchShape)).rows();
  for (const [k, row] of rows.entries()) {
    const expected = cellsOf(results[k]);
    const filled = header.filter((_, at) => !Number.isNaN(row[at]));
    expect(filled.toSorted()).toEqual(Object.keys(expected).sort());
    const isOff = (name, at) => Math.abs(row[at] - expected[name]) > 1e-9 * (1 + Math.abs(expected[name]));
    expect(header.filter(isOff)).toEqual([]);
  }
  return results;
}

describe('columns hold what JSON holds', () => {
  it.each(SCHEMES)('for $id', (scheme) => {
    for (const { parameters, nr, nt, subcarriers } of scheme.samples) {
      const channel = subcarriers ? channels(2, subcarriers, nr, nt) : channels(6, nr, nt);
      expectColumnsToHoldJson(scheme, { ...parameters, subcarriers, channel });
      if (!subcarriers) expectColumnsToHoldJson(scheme, { ...parameters, channel, fields: 'feedback,gain' });
    }
  });

  it('over several blocks, with a chosen rank', () => {
    const results = expectColumnsToHoldJson(findScheme('nr-uplink'), { snrDb: 10, channel: channels(300, 16, 4) });
    expect(new Set(results.map(({ feedback }) => feedback.streams)).size).toBeGreaterThan(2);
  });

  it('with scores that may not be reported', () => {
    expectColumnsToHoldJson(findScheme('lte-downlink'), {
      streams: 2,
      snrDb: 5,
      scores: true,
      channel: channels(3, 2, 2),
    });
  });
});

describe('fields', () => {
  const svd = findScheme('svd');
  const request = (fields) => ({ channel: channels(3, 2, 2), fields });

  it('chooses among the fields of JSON and of .npz', () => {
    expect(Object.keys(answerFeedback(svd, request('gain, feedback'), LOCAL).results[2])).toEqual(['feedback', 'gain']);
    const names = (fields) => Object.keys(feedbackColumns(planFeedback(svd, request(fields), LOCAL))).slice(4);
    expect(names(undefined)).toEqual(['feedback_weights', 'gain', 'precoder']);
    expect(names(['gain', 'receiveWeights'])).toEqual(['gain', 'receiveWeights']);
  });

  it('names what it may hold', () => {
    expect(() => planFeedback(svd, request('gain,precodr'), LOCAL)).toThrow(/"precodr".*precoder.*receiveWeights/);
    expect(() => planFeedback(svd, request(''), LOCAL)).toThrow('fields is empty');
  });
});

describe('JSON in parts', () => {
  const textOf = (scheme, request, limits) => {
    const { count, textAt } = feedbackJson(planFeedback(findScheme(scheme), request, { limits }));
    return Array.from({ length: count }, (_, part) => textAt(part)).join('');
  };

  it.each([
    ['nr-type1', { subbandSize: 16, snrDb: 5, channel: channels(260, 2, 4) }],
    ['nr-type1', { subbandSize: 16, snrDb: 5, channel: channels(3, 260, 2, 4) }],
    ['wifi', { subcarriers: 256, fields: 'precoder', channel: channels(1, 256, 1, 4) }],
    ['wifi', { subcarriers: 256, fields: 'gain', channel: channels(2, 256, 1, 4) }],
    ['mrt', { channel: channels(1, 2, 2) }],
  ])('is the whole answer, byte for byte, though no result would fit in one piece: %s, %#', (scheme, request) => {
    const whole = JSON.stringify(answerFeedback(findScheme(scheme), request, LOCAL));
    expect(textOf(scheme, request, { ...DEFAULT_LIMITS, resultBytes: 10_000 })).toBe(whole);
  });
});

it('takes as many channels as .npz as it does as JSON', () => {
  const limits = { ...DEFAULT_LIMITS, answerBytes: 100_000 };
  const mostFor = (answer) => {
    try {
      answer(planFeedback(findScheme('svd'), { streams: 2, channel: channels(999, 4, 4) }, { limits }));
    } catch ({ message }) {
      return Number(/at most (\d+) channels/.exec(message)[1]);
    }
  };
  expect(mostFor(feedbackColumns)).toBeGreaterThanOrEqual(mostFor(feedbackJson));
});

it.each(['svd', 'mrt', 'wifi'])('never refuses %s as too much work while its channels fit', (id) => {
  const most = id === 'wifi' ? 8 : 64;
  for (let nt = 1; nt <= most; nt++) {
    for (let nr = 1; nr <= 64; nr++) {
      const cost = findScheme(id).cost({ streams: Math.min(nr, nt), combiner: 'mrc' }, { nr, nt });
      const fitting = Math.floor(DEFAULT_LIMITS.elements / (nr * nt));
      expect(channelsWithinWork(cost, DEFAULT_LIMITS), `${nr} × ${nt}`).toBeGreaterThanOrEqual(fitting);
    }
  }
});

it('writes an archive that another reader unpacks, in pieces of at most 64 KiB', () => {
  const arrays = { H: channels(700, 4, 4), größe: { shape: [40_000], re: new Int32Array(40_000).map((_, k) => k) } };
  const { pieces, byteLength } = npzPieces(arrays);
  expect(Math.max(...pieces.map((piece) => piece().length))).toBe(2 ** 16);
  const bytes = writeNpz(arrays);
  expect(bytes.length).toBe(byteLength);
  const members = unzipSync(bytes);
  for (const name in arrays) expect(Buffer.compare(members[`${name}.npy`], writeNpy(arrays[name]))).toBe(0);
  expect(new Float64Array(members['H.npy'].slice(-16).buffer)).toEqual(
    Float64Array.of(arrays.H.re.at(-1), arrays.H.im.at(-1)),
  );
  for (const cut of [0, 3, 8, 1001]) {
    expect(crc32(bytes.subarray(cut), crc32(bytes.subarray(0, cut)))).toBe(zlibCrc32(bytes));
  }
});

import { describe, expect, it } from 'vitest';
import { toComplexJson } from '../formats/json/json-array.ts';
import { permuteAxes } from '../math/complex-array.ts';
import { asArray, page } from '../math/matrix.ts';
import { SCHEMES } from '../schemes/registry.ts';
import { ask, json, rayleigh, refusalOf } from '../testing/requests.ts';
import { readingFields } from './reading-fields.ts';

const mrt = (request) => ask('mrt', 'feedback', request);

describe('a flat list', () => {
  const channel = [1, 2, 3, 4, 5, 6];

  it('is one receive antenna, with a warning', () => {
    expect(mrt({ channel })).toMatchObject({ nr: 1, nt: 6, warnings: [expect.stringMatching(/flat list/)] });
    expect(mrt({ channel: 2 })).toEqual(mrt({ channel: [[2]] }));
  });

  it('is shaped by nr and nt, in the order that axes gives', () => {
    const matrix = mrt({
      channel: [
        [1, 2, 3],
        [4, 5, 6],
      ],
    });
    for (const size of [{ nr: 2, nt: 3 }, { nr: 2 }, { nt: 3 }]) {
      expect(mrt({ channel, ...size })).toEqual({ ...matrix, warnings: [expect.stringMatching(/row by row/)] });
      expect(mrt({ channel, ...size, axes: 'rx,tx' })).toEqual(matrix);
    }
    expect(mrt({ channel, nr: 6, nt: 1 }).warnings).toBeUndefined();
    expect(mrt({ channel: [1, 4, 2, 5, 3, 6], nr: 2, nt: 3, axes: 'tx,rx' })).toEqual(matrix);
    expect(mrt({ channel, nt: 1 })).toMatchObject({ nr: 6, nt: 1 });
    expect(mrt({ channel, axes: 'rx' })).toMatchObject({ nr: 6, nt: 1 });
  });
});

describe('a batch', () => {
  const stack = rayleigh(1, 2, 3, 20);
  const array = { ...asArray(stack), shape: [4, 5, 2, 3] };
  const plain = mrt({ channel: toComplexJson(array) });

  it('is answered flat, in row-major order', () => {
    expect(plain.batchShape).toEqual([4, 5]);
    expect(plain).not.toHaveProperty('warnings');
    expect(mrt({ channel: json(page(stack, 7)) })).toMatchObject(plain.results[7]);
  });

  it.each([
    ['tx,rx,batch', [3, 2, 0, 1]],
    ['rx, batch, tx, subcarrier', [2, 0, 3, 1]],
    ['batch,tx,rx', [0, 1, 3, 2]],
  ])('is the same as %s', (axes, order) => {
    expect(mrt({ channel: toComplexJson(permuteAxes(array, order)), axes })).toEqual(plain);
  });

  it('gets a warning if it looks pages-last, and a hint if it then has too many antennas', () => {
    expect(mrt({ channel: json(rayleigh(1, 4, 20, 2)) }).warnings).toEqual([expect.stringMatching(/rx,tx,batch/)]);
    expect(refusalOf('mrt', 'feedback', { channel: json(rayleigh(1, 4, 100, 2)) }).message).toMatch(
      /at most 64.*rx,tx,batch/,
    );
  });

  it('is pointed to the other order if it was read pages-last and has too many antennas', () => {
    const request = { channel: json(rayleigh(1, 2, 4, 100)), axes: 'rx,tx,batch' };
    expect(refusalOf('mrt', 'feedback', request).message).toMatch(/at most 64.*use axes=batch,rx,tx/);
  });
});

it.each([
  [{ channel: [1, 2, 3], nr: 2 }, 'nr', /list of 3/],
  [{ channel: [[1, 2, 3]], nt: 2 }, 'nt', /nt = 3/],
  [{ channel: [[1, 2, 3]], axes: 'rx,tz' }, 'axes', /Did you mean "tx"/],
  [{ channel: [[1, 2, 3]], axes: 'tx,tx' }, 'axes', /twice/],
  [{ channel: [[[1, 2, 3]]], axes: 'rx,tx' }, 'axes', /names 2 axes/],
  [{ channel: [[1e200, 1, 1]] }, 'channel', /overflows/],
  [{ channel: [[1, 2, 3]], variable: 'H' }, 'variable', /in a file/],
  [{ channel: [[1, 2, 3]], combiner: null }, 'combiner', /one of mrc, egc, sdc/],
  [{ channel: [[1, 2, 3]], Combiner: 'mrc' }, 'Combiner', /Did you mean "combiner"/],
  [{ channel: [[1, 2, 3]], scores: true }, 'scores', /not a search/],
])('refuses %j', (request, field, cause) => {
  expect(refusalOf('mrt', 'feedback', request)).toMatchObject({ field, message: expect.stringMatching(cause) });
});

it('no scheme has a parameter with the name of a reading option', () => {
  const names = SCHEMES.flatMap(({ parameters }) => Object.keys(parameters.shape));
  expect(names.filter((name) => name in readingFields.shape)).toEqual([]);
});

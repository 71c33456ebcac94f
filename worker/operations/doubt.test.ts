import { describe, expect, it } from 'vitest';
import { writeMat } from '../formats/mat/write-mat.ts';
import { writeNpy } from '../formats/numpy/write-numpy.ts';
import { complexArray, read, refusalOf, show } from '../formats/testing/reading.ts';
import { elementCount, permuteAxes, subscriptsOf, zeroArray } from '../math/complex-array.ts';
import { findScheme } from '../schemes/registry.ts';
import { ask, json, rayleigh } from '../testing/requests.ts';
import { planFeedback } from './feedback.ts';
import { channelArray, planInspection } from './inspect.ts';
import { LOCAL_LIMITS } from './limits.ts';
import { parseTypedValue } from './read-fields.ts';
import { fileOptionsOf } from './reading-fields.ts';

const noise = rayleigh(7, 1, 1, 4099);

/** Independent fades that vary slowly along one axis, if one is given, as over subcarriers. */
function fading(shape: number[], smoothAxis = -1) {
  const array = zeroArray(shape);
  const [length, stride] = smoothAxis < 0 ? [1, 1] : [shape[smoothAxis], elementCount(shape.slice(smoothAxis + 1))];
  for (let at = 0; at < array.re.length; at++) {
    const step = Math.floor(at / stride) % length;
    const fade = (at - step * stride) % noise.pages;
    const [cos, sin] = [Math.cos(0.2 * step), Math.sin(0.2 * step)];
    array.re[at] = noise.re[fade] * cos - noise.im[fade] * sin;
    array.im[at] = noise.re[fade] * sin + noise.im[fade] * cos;
  }
  return array;
}

const asFile = (array, format: 'mat' | 'npy') => ({ array, format, pagesLast: format === 'mat', warnings: [] });

function inspect(source, options = {}) {
  const file = source.array ? source : read(source, fileOptionsOf(options));
  const { channels, warnings } = planInspection(options, { limits: LOCAL_LIMITS, file });
  return { channel: channelArray(channels), told: warnings.join('\n') };
}

/** The options of each hint in a message. */
function hintsIn(message: string) {
  return [...message.matchAll(/ (\w+=\S*)\.(?: |$)/gm)].map(([, query]) =>
    Object.fromEntries([...new URLSearchParams(query)].map(([name, value]) => [name, parseTypedValue(value)])),
  );
}

const product = (...lists: number[][]): number[][] =>
  lists.reduce<number[][]>((all, list) => all.flatMap((head) => list.map((item) => [...head, item])), [[]]);

describe('an array as a tool saves it', () => {
  // The format, the layout, the smooth axis, the order that makes it [batch…][subcarrier][rx][tx], and the sizes.
  it.each([
    ['mat', '5g-toolbox', 0, [1, 0, 2, 3], product([12, 24, 48, 72], [14], [1, 2, 3, 4, 8], [2, 4, 8])],
    ['mat', '5g-toolbox', 0, [1, 0, 2], product([12, 36, 48, 624], [14], [2, 4, 8, 16])],
    ['mat', 'wlan-toolbox', 0, [0, 2, 1], product([52, 56, 114, 242], [1, 2, 3, 4, 8], [2, 3, 4])],
    ['npy', 'sionna', 6, [0, 1, 3, 5, 6, 2, 4], product([1], [2], [1, 2], [1], [4, 9], [1, 2, 4], [1, 4, 8, 32])],
    ['npy', 'sionna', 5, [0, 2, 4, 5, 1, 3], product([1, 3], [1, 2, 4], [2], [3, 8], [1, 2], [2, 16])],
    ['npy', 'deepmimo', 3, [0, 3, 1, 2], product([1, 5], [1, 2, 4], [4, 8, 32], [1, 12, 16, 32, 64, 100])],
    ['mat', 'intel-csi', 2, [2, 1, 0], product([1, 2, 3], [2, 3], [30])],
    ['mat', 'intel-csi', 2, [3, 2, 1, 0], product([1, 2, 3], [2, 3], [30], [5])],
  ] as const)(
    'in a .%s file is first offered %s, which reads it right',
    (format, layout, smoothAxis, order, shapes) => {
      const missed = shapes.filter(
        (shape) => hintsIn(inspect(asFile(fading(shape, smoothAxis), format)).told)[0]?.layout !== layout,
      );
      expect(missed).toEqual([]);
      const saved = fading(shapes.at(-1), smoothAxis);
      const { channel, told } = inspect(asFile(saved, format), { layout });
      expect([told, Buffer.from(channel.im.buffer).equals(Buffer.from(permuteAxes(saved, order).im.buffer))]).toEqual([
        '',
        true,
      ]);
    },
  );

  it.each([
    [
      'mat',
      'batch,rx,tx',
      -1,
      product([9, 12, 16, 20, 24, 29, 32, 48, 52, 56, 64, 200], [1, 2, 3, 4], [2, 3, 4, 6, 8, 16]),
    ],
    ['npy', 'rx,tx,batch', -1, product([2, 4], [2, 4, 8], [20, 50, 64, 100])],
    ['npy', 'tx,subcarrier', 1, product([2, 4, 8, 16, 32, 64], [16, 32, 48, 52, 64, 100, 256])],
    ['npy', 'batch,subcarrier,tx', 1, product([10], [52, 100], [4, 32])],
    ['npy', 'batch,tx,rx', -1, product([1, 40], [4, 8], [1])],
    ['mat', 'tx,rx', -1, product([2, 4, 16], [1])],
  ] as const)('in a .%s file is first offered the axes %s', (format, axes, smoothAxis, shapes) => {
    const missed = shapes.filter(
      (shape) => hintsIn(inspect(asFile(fading(shape, smoothAxis), format)).told)[0]?.axes !== axes,
    );
    expect(missed).toEqual([]);
  });

  it.each([
    ['npy', -1, product([5, 12, 24, 30, 56], [1, 2, 3, 4, 8], [2, 3, 4, 6, 8, 12, 16, 32, 64])],
    ['mat', -1, product([1, 2, 3, 4, 8], [2, 3, 4, 6, 8, 12, 16, 32, 64], [5, 14, 30, 49])],
    ['npy', -1, product([2, 3, 4], [1, 2, 4], [2, 4, 8, 12, 16, 32])],
    ['npy', 2, product([20], [2, 4], [8, 12, 32])],
    ['npy', -1, product([1, 2, 4, 8, 16, 64], [2, 4, 8, 32])],
    ['npy', 1, product([1, 3], [12, 30, 52], [1, 2, 4], [2, 4, 32])],
    ['mat', 2, product([1, 2, 4], [4, 8, 32], [12, 64], [4])],
  ] as const)('in a clean .%s file gets no warning', (format, smoothAxis, shapes) => {
    expect(shapes.filter((shape) => inspect(asFile(fading(shape, smoothAxis), format)).told !== '')).toEqual([]);
  });

  it("offers the 5G Toolbox's layout for one port and part of a slot", () => {
    expect(hintsIn(inspect(asFile(fading([36, 7, 2], 0), 'mat')).told)).toContainEqual({ layout: '5g-toolbox' });
  });

  it('is offered its layout also when a scheme refuses the size as it was read', () => {
    const context = { limits: LOCAL_LIMITS, file: asFile(fading([12, 14, 2, 4], 0), 'mat') };
    const plan = (options) => planFeedback(findScheme('nr-type1'), { snrDb: 5, ...options }, context);
    const [first] = hintsIn(refusalOf(() => plan({})).message);
    expect(plan(first).channels.size).toEqual({ nr: 2, nt: 4, subcarriers: 12 });
  });

  it('keeps its reading when it is warned of, and the last hint confirms it', () => {
    const file = asFile(fading([29, 3, 4]), 'mat');
    const { channel, told } = inspect(file);
    expect(channel.shape).toEqual([4, 29, 3]);
    expect(inspect(file, hintsIn(told).at(-1))).toEqual({ channel, told: '' });
  });
});

describe('nr and nt', () => {
  it('find the axes where one reading fits', () => {
    const file = asFile(fading([24, 14, 2, 4], 0), 'mat');
    expect(inspect(file, { nr: 2, nt: 4 })).toEqual(inspect(file, { layout: '5g-toolbox' }));
    expect(show(inspect('1i,2\n3,4\n5,6', { nr: 2, nt: 3 }).channel)).toBe('1×2×3: 0+1i 3 5 2 4 6');
    expect(show(inspect('1i,2\n3,4\n5,6', { nr: 1, nt: 2 }).channel)).toBe('3×1×2: 0+1i 2 3 4 5 6');
  });

  it('list the readings where several fit', () => {
    const { message } = refusalOf(() => inspect(asFile(fading([56, 2, 2], 0), 'mat'), { nr: 2, nt: 2 }));
    expect(hintsIn(message)).toEqual([{ layout: 'wlan-toolbox' }, { axes: 'batch,rx,tx' }]);
  });

  it('leave a transposed intel-csi in doubt', () => {
    expect(inspect(asFile(fading([3, 3, 30], 2), 'mat'), { nr: 3, nt: 3 }).told).toContain('intel-csi');
  });

  it("shape a file's flat lists: MATLAB's H(:), or a channel in each row", () => {
    const column = writeMat({ h: complexArray([4, 1], [1, 3, 2, 4], [1, 0, 0, 0]) });
    expect(show(inspect(column, { nr: 2, nt: 2, axes: 'tx,rx' }).channel)).toBe('1×2×2: 1+1i 2 3 4');
    const rows = inspect('1i,2,3,4\n5,6,7,8', { nr: 2, nt: 2 });
    expect([show(rows.channel), rows.told]).toEqual(['2×2×2: 0+1i 2 3 4 5 6 7 8', expect.stringMatching('row by row')]);
  });

  it('offer to join the parts where those keep them from fitting', () => {
    const [text, size] = ['1 2\n3 -4\n5 6\n-7 8\n1 0\n0 1', { nr: 2, nt: 3 }];
    const [first] = hintsIn(refusalOf(() => inspect(text, size)).message);
    expect(show(inspect(text, { ...size, ...first }).channel)).toBe('1×2×3: 1+2i 3-4i 5+6i -7+8i 1 0+1i');
  });

  it("still check a request's own matrix and list", () => {
    expect(() => ask('mrt', 'feedback', { channel: json(rayleigh(1, 2, 3)), nr: 3, nt: 2 })).toThrow('nr is 3');
    expect(() => ask('mrt', 'feedback', { channel: [1, 2, 3, 4], nr: 1, nt: 2 })).toThrow('must be 4');
  });
});

describe('a real array', () => {
  /** The parts of `truth` on a new axis at `axis`, which `shape` may merge into its neighbour. */
  function apart(truth, axis: number, shape: number[]) {
    const real = zeroArray(shape);
    const split = truth.shape.toSpliced(axis, 0, 2);
    real.re.forEach((_, at) => {
      const subscripts = subscriptsOf(at, split);
      const [part] = subscripts.splice(axis, 1);
      real.re[at] = [truth.re, truth.im][part][subscripts.reduce((sum, index, k) => sum * truth.shape[k] + index, 0)];
    });
    return writeNpy({ shape, re: real.re });
  }

  it.each([
    [[5, 3, 4], 0, [2, 5, 3, 4], { complex: 'planes' }],
    [[5, 3, 4], 1, [5, 2, 3, 4], { complex: 'planes' }],
    [[5, 2, 4], 1, [5, 2, 2, 4], { axes: 'batch,part,rx,tx' }],
    [[5, 3, 2], 0, [2, 5, 3, 2], { axes: 'part,batch,rx,tx' }],
    [[5, 3, 4], 3, [5, 3, 4, 2], { complex: 'pairs' }],
    [[3, 4], 2, [3, 8], { complex: 'interleaved' }],
    [[3, 4], 1, [3, 8], { complex: 'planes' }],
    [[2, 4], 1, [2, 8], { complex: 'halves' }],
  ])('of %j with its parts on axis %i, as %j, is offered %j', (shape, axis, saved, options) => {
    const truth = fading(shape);
    const bytes = apart(truth, axis, saved);
    expect(hintsIn(inspect(bytes).told)).toContainEqual(options);
    expect(inspect(bytes, options)).toMatchObject({ channel: { re: truth.re, im: truth.im }, told: '' });
  });

  it('is read as planes with a warning, where they could lie elsewhere', () => {
    expect(inspect('1,2,3,4\n5,6,7,-8', { complex: 'planes' }).told).toContain('complex=halves');
    const truth = fading([5, 2, 4]);
    const bytes = apart(truth, 0, [2, 5, 2, 4]);
    const [first] = hintsIn(inspect(bytes, { complex: 'planes' }).told);
    expect(inspect(bytes, { complex: 'planes', ...first })).toEqual({ channel: truth, told: '' });
  });

  it('may have the imaginary part first', () => {
    expect(show(inspect('1,2,3,-4', { complex: 'interleaved', imaginaryFirst: true }).channel)).toBe(
      '1×1×2: 2+1i -4+3i',
    );
  });

  it('is joined in a request and in a JSON file too', () => {
    const planes = [[[1, 2]], [[3, -4]]];
    const joined = ask('mrt', 'feedback', { channel: { re: [[1, 2]], im: [[3, -4]] } });
    expect(ask('mrt', 'feedback', { channel: planes, axes: 'part,rx,tx' })).toEqual(joined);
    expect(show(inspect(JSON.stringify(planes), { axes: 'part,rx,tx' }).channel)).toBe('1×1×2: 1+3i 2-4i');
  });

  it('gets no warning once it is said to be real', () => {
    expect(inspect('0.5,-1,2\n1,0,3', { complex: 'none' }).told).toBe('');
    expect(ask('mrt', 'feedback', { channel: { re: [[0.5, -1, 2]] } })).not.toHaveProperty('warnings');
    expect(ask('mrt', 'feedback', { channel: [[0.5, -1, 2]] }).warnings).toEqual([expect.stringMatching('imaginary')]);
  });
});

const magnitudes = fading([5, 2, 4]).re.map(Math.abs);

it.each([
  ['magnitudes', writeNpy({ shape: [5, 2, 4], re: magnitudes }), /only the magnitude/],
  ['decibels', writeNpy({ shape: [5, 2, 4], re: magnitudes.map((x) => -40 - x) }), /magnitude in dB/],
  ['unsigned samples', writeNpy({ shape: [5, 2, 4], re: magnitudes, im: magnitudes }), /no negative part/],
  ['a lost column of imaginary parts', 'rx,tx,re\n0,0,1\n0,1,-2', /imaginary parts or phases are missing/],
  ['decibels under a header', 'h1(dB),h2(dB)\n-40,-51', /"h1\(dB\)" is in dB/],
  ['degrees under a header', 'h1 [deg],h2 [deg]\n-40,51', /is in degrees/],
  ['pairs', '1,2\n3,-4', /complex=pairs/],
])('%s get a warning', (_, content, warning) => {
  expect(inspect(content).told).toMatch(warning);
});

it.each([
  ['a frequency', '2.4e9+0i,1+2i,3-1i\n2.5e9+0i,2-2i,1i', 0, '1×2×1×2: 1+2i 3-1i 2-2i 0+1i'],
  ['a frequency before parts', '2.4,1,2,3,-1\n2.5,2,-2,0,1\n2.6,1,0,1,0', 0, '1×3×1×2: 1+2i 3-1i 2-2i 0+1i 1 1'],
  ['a falling frequency', '2.5e9,1+2i,3-1i\n2.4e9,2-2i,1i', 0, '1×2×1×2: 1+2i 3-1i 2-2i 0+1i'],
  ['a single frequency', '2.4e9+0i,1+2i,3-1i', 0, '1×1×1×2: 1+2i 3-1i'],
  ['row numbers', '0,1.5i,2.5\n1,3.5,-4.5', 1, '1×2×2: 0+1.5i 2.5 3.5 -4.5'],
  ['receivers in the header', 'Rx1,Rx2,Rx3\n1i,2,3\n4,5,6', 0, '1×3×2: 0+1i 4 2 5 3 6'],
  ['receivers in parts', 'rx0_re,rx0_im,rx1_re,rx1_im\n1,2,3,4\n5,6,7,8', 0, '1×2×2: 1+2i 5+6i 3+4i 7+8i'],
  ['subcarriers in the header', 'sc0,sc1,sc2\n1i,2,3\n4,5,6', 0, '1×3×1×2: 0+1i 4 2 5 3 6'],
])('a table with %s is read right by following its hint', (_, text, which, expected) => {
  const { channel, told } = inspect(text, hintsIn(inspect(text).told)[which]);
  expect([show(channel), told]).toEqual([expected, '']);
});

describe('a channel in absolute units', () => {
  const { re, im } = rayleigh(3, 2, 4, 6);
  const scaled = (factor: number) => ({
    shape: [6, 2, 4],
    re: re.map((x) => x * factor),
    im: im.map((x) => x * factor),
  });
  const feedback = (factor: number, fields) => ask('nr-type1', 'feedback', { channel: scaled(factor), ...fields });

  it('is warned of where the received SNR is absurd, and only there', () => {
    expect(feedback(1e-5, { snrDb: 10 }).warnings).toEqual([expect.stringMatching(/received SNR is -(89|90)\.\d dB/)]);
    expect(feedback(300, { snrDb: 10 }).warnings).toEqual([expect.stringMatching(/unitPower=all/)]);
    for (const fields of [{ snrDb: 100 }, { snrDb: 10, unitPower: 'all' }]) {
      expect(feedback(1e-5, fields)).not.toHaveProperty('warnings');
    }
    expect(feedback(1, { snrDb: -30 })).not.toHaveProperty('warnings');
  });

  it('is normalised as a whole or one by one, on a copy', () => {
    const file = asFile(complexArray([3, 1, 2], [3, 0, 0, 0, 0, 0], [0, 3, 0, 0, -6, 0]), 'npy');
    const at = (unitPower: string) => show(inspect(file, { axes: 'batch,rx,tx', unitPower }).channel);
    expect(at('all')).toBe('3×1×2: 1 0+1i 0 0 0-2i 0');
    expect(at('each')).toBe('3×1×2: 1 0+1i 0 0 0-1.41421356237i 0');
    expect(file.array.re[0]).toBe(3);
  });
});

it.each([
  ['1i,2', { layout: 'sionna' }, 'layout', /too few axes/],
  ['1i,2', { layout: 'deepmimo', axes: 'rx,tx' }, 'layout', /not both/],
  ['1i,2', { complex: 'interleaved' }, 'complex', /complex already/],
  ['1,2,3', { complex: 'interleaved' }, 'complex', /even length/],
  ['1,2,3', { axes: 'part,tx' }, 'axes', /length of 2/],
  ['1,2,3', { skipColumns: 4 }, 'skipColumns', /1 × 3/],
  ['1,2,3', { rxPorts: 1 }, 'rxPorts', /has none/],
])('%j with %j is refused', (text, options, field, message) => {
  expect(refusalOf(() => inspect(text, options))).toMatchObject({ field, message: expect.stringMatching(message) });
});

it('a table that names its antennas is believed', () => {
  expect(inspect('rx,tx,h\n0,0,1i\n1,0,2\n2,0,3\n3,0,-4').told).toBe('');
  expect(inspect('h11,h21\n1i,2\n3,-4').told).toBe('');
});

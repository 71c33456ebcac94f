// The ways in which an array's axes could be meant, ranked. A reading's oddness adds up how unusual its antenna counts
// are, how unusual its order is for such a file, and whether its subcarriers vary as those of a real channel do.
// The scale is a judgement: 0 is everyday, 1 is less common, 3 is rare and 5 is all but unknown.

import type { Hint } from '../formats/core/hint.ts';
import { type ComplexArray, elementCount } from '../math/complex-array.ts';
import { type Axis, defaultAxes, LAYOUTS, type LayoutName, lengthOf } from './axes.ts';

export interface AxesGuess {
  readonly axes: readonly Axis[];
  /** The options that choose it. */
  readonly options: Hint;
  /** Completes "if …". */
  readonly condition: string;
  readonly oddness: number;
}

export interface Origin {
  readonly pagesLast: boolean;
  readonly isWide: boolean;
}

const COUNT_ODDNESS: Readonly<Record<'rx' | 'tx', Readonly<Record<number, number>>>> = {
  rx: {
    1: 0,
    2: 0,
    3: 0.25,
    4: 0,
    5: 2.5,
    6: 1,
    7: 2.5,
    8: 1,
    12: 2.5,
    16: 2.5,
    24: 3.25,
    32: 3.25,
    48: 3.25,
    64: 3.25,
    128: 4,
  },
  tx: {
    1: 3,
    2: 0,
    3: 0.25,
    4: 0,
    5: 1,
    6: 0.25,
    7: 1,
    8: 0,
    10: 2,
    12: 1,
    16: 0.5,
    24: 1,
    32: 0.5,
    48: 2,
    64: 1.5,
    128: 3,
    256: 3,
  },
};
const UNKNOWN_COUNT = 5;
const IMPOSSIBLE_COUNT = 9;
/** The occupied and the data subcarriers of 802.11 channels and resource units. */
const WLAN_SUBCARRIERS = [26, 48, 52, 56, 106, 108, 114, 234, 242, 468, 484, 980, 996, 1960, 1992, 3920, 3984];
const FEWEST_SUBCARRIERS = 12;
/** A shorter axis tells too little about its smoothness. */
const FEWEST_SAMPLES = 6;
const SAMPLED_LINES = 16;
const SAMPLED_STEPS = 64;

/** How odd Nr and Nt are, alone. */
export function antennaOddness(axes: readonly Axis[], shape: readonly number[]): number {
  const oddness = (end: 'rx' | 'tx'): number => {
    const count = lengthOf(end, axes, shape);
    return COUNT_ODDNESS[end][count] ?? (count > 64 ? IMPOSSIBLE_COUNT : UNKNOWN_COUNT);
  };
  return oddness('rx') + oddness('tx');
}

/** A stack of four matrices or fewer, or a needless axis of 1, also speaks against a default reading. */
export function oddnessOf(axes: readonly Axis[], shape: readonly number[]): number {
  const others = shape.filter((_, position) => axes[position] !== 'rx' && axes[position] !== 'tx');
  const isFew = shape.length === 3 && others.length === 1 && others[0] > 1 && others[0] <= 4;
  return antennaOddness(axes, shape) + (isFew ? 1.25 : 0) + (others.length === 2 && others[1] === 1 ? 1 : 0);
}

/** Every reading that someone is known to save, the likeliest first. */
export function guessAxes(array: ComplexArray, origin: Origin): AxesGuess[] {
  const { shape } = array;
  const layouts = layoutOddness(array, origin).flatMap(([layout, oddness]): AxesGuess[] => {
    const axes = LAYOUTS[layout].axes(shape.length);
    return axes ? [{ axes, options: { layout }, condition: `it is ${LAYOUTS[layout].described}`, oddness }] : [];
  });
  const orders = plainOrders(shape, origin).map(
    ([axes, condition, oddness]): AxesGuess => ({
      axes,
      options: { axes },
      condition,
      oddness: oddness + oddnessOf(axes, shape) - antennaOddness(axes, shape),
    }),
  );
  return [...layouts, ...orders]
    .map((guess) => ({
      ...guess,
      oddness: guess.oddness + antennaOddness(guess.axes, shape) + roughness(array, guess.axes.indexOf('subcarrier')),
    }))
    .sort((a, b) => a.oddness - b.oddness);
}

function layoutOddness({ shape, re }: ComplexArray, { pagesLast }: Origin): [LayoutName, number][] {
  const [first, second, third = 1, fourth = 1] = shape;
  const outsideMatlab = pagesLast ? 0 : 2;
  // The toolboxes and the Intel card often measure one port or stream, which is odd only elsewhere.
  const forOne = (nt: number): number => (nt === 1 ? -COUNT_ODDNESS.tx[1] : 0);
  const found: [LayoutName, number][] = [];
  // A resource block has 12 subcarriers, and a slot 14 symbols or, with the extended prefix, 12.
  const [hasBlocks, hasSlots] = [first % 12 === 0, second % 14 === 0];
  if (hasBlocks && (hasSlots || second === 12))
    found.push(['5g-toolbox', outsideMatlab - 1 + (hasSlots ? forOne(fourth) : 0)]);
  else if (first >= 12 && hasSlots) found.push(['5g-toolbox', outsideMatlab + 1]);
  else if (hasBlocks && shape.length === 4) found.push(['5g-toolbox', outsideMatlab + 2]);
  else if (hasBlocks && shape.length === 3 && pagesLast) found.push(['5g-toolbox', 2.75 + forOne(fourth)]);
  if (first >= 24 && shape.length <= 4 && second <= 8 && third <= 8) {
    found.push([
      'wlan-toolbox',
      outsideMatlab + (WLAN_SUBCARRIERS.includes(first) ? 0 : 2) + (pagesLast ? forOne(second) : 0),
    ]);
  }
  if (shape.length >= 6) found.push(['sionna', -IMPOSSIBLE_COUNT]);
  if (shape.length === 4) {
    const forLength = fourth === 1 || fourth >= FEWEST_SUBCARRIERS ? 0.5 : 1.5;
    const forLargeArray = third >= 8 && third > second ? -0.5 : 0;
    found.push(['deepmimo', forLength + forLargeArray + (pagesLast ? 1 : 0)]);
    if (!pagesLast) found.push(['quadriga', 2.5]);
  }
  if (shape.length <= 4 && first <= 3 && second <= 3 && third === 30) {
    // The card logs whole numbers.
    found.push(['intel-csi', forOne(first) + (re.subarray(0, 30).every(Number.isInteger) ? -5 : -1.5)]);
  }
  return found;
}

function plainOrders(shape: readonly number[], { pagesLast, isWide }: Origin): [Axis[], string, number][] {
  if (shape.length === 2) {
    const orders: [Axis[], string, number][] = [
      [['rx', 'tx'], 'its rows are receive antennas', 0],
      [['tx', 'rx'], 'its rows are transmit antennas', shape[1] === 1 ? 1 : 3.25],
      [['batch', 'tx'], 'each row is a channel of its own', 3.25],
    ];
    const [rows, columns] = shape;
    if (columns >= FEWEST_SUBCARRIERS) {
      orders.push([['tx', 'subcarrier'], 'it is antenna × subcarrier', rows < 8 ? 2.25 : 1.5]);
    }
    if (rows >= FEWEST_SUBCARRIERS) orders.push([['subcarrier', 'tx'], 'it is subcarrier × antenna', 1.5]);
    return orders;
  }
  const orders: [Axis[], string, number][] = [
    [defaultAxes(shape, isWide, false), 'its matrices come last, as in NumPy', pagesLast ? 1.5 : 0],
    [defaultAxes(shape, isWide, true), 'its matrices come first, as in MATLAB', pagesLast ? 0 : 2.5],
  ];
  if (shape.length === 3) {
    if (shape[2] === 1) orders.push([['batch', 'tx', 'rx'], 'each channel is a column of transmit antennas', 1]);
    if (shape[1] === 1)
      orders.push([['tx', 'rx', 'batch'], 'each page is a column of transmit antennas', pagesLast ? 2 : 3]);
    if (shape[2] >= FEWEST_SUBCARRIERS) {
      orders.push([['batch', 'tx', 'subcarrier'], 'it is user × antenna × subcarrier', pagesLast ? 3.5 : 2.5]);
    }
    if (shape[1] >= FEWEST_SUBCARRIERS) {
      orders.push([['batch', 'subcarrier', 'tx'], 'it is user × subcarrier × antenna', pagesLast ? 3.5 : 2.5]);
    }
  }
  return orders;
}

/** −1 if neighbours along the axis are alike, as subcarriers are, and 2 if they are independent. */
function roughness(array: ComplexArray, axis: number): number {
  if (axis < 0 || array.shape[axis] < FEWEST_SAMPLES) return 0;
  const { alike } = neighbourCorrelation(array, axis);
  return alike > 0.7 ? -1 : alike < 0.5 ? 2 : 0;
}

/** 1 for a lone matrix whose columns all but equal their neighbours. Even along one ray, antennas differ in phase. */
export function samenessOf(array: ComplexArray): number {
  return Number(array.shape.length === 2 && neighbourCorrelation(array, 1).equal > 0.9);
}

/** The correlation of neighbours in a sample: its magnitude, and its real part. */
function neighbourCorrelation({ shape, re, im }: ComplexArray, axis: number): { alike: number; equal: number } {
  const stride = elementCount(shape.slice(axis + 1));
  const lines = re.length / shape[axis];
  const steps = Math.min(shape[axis] - 1, SAMPLED_STEPS);
  let [alike, equal, energy] = [0, 0, 0];
  for (let line = 0; line < lines; line += Math.ceil(lines / SAMPLED_LINES)) {
    // From the line's middle, since guard bands at its ends are empty.
    const first = Math.floor(line / stride) * shape[axis] + ((shape[axis] - 1 - steps) >> 1);
    let [x, y] = [0, 0];
    for (let step = 0, at = first * stride + (line % stride); step < steps; step++, at += stride) {
      const next = at + stride;
      x += re[next] * re[at] + im[next] * im[at];
      y += im[next] * re[at] - re[next] * im[at];
      energy += (re[at] ** 2 + im[at] ** 2 + re[next] ** 2 + im[next] ** 2) / 2;
    }
    alike += Math.hypot(x, y);
    equal += x;
  }
  return { alike: alike / energy, equal: equal / energy };
}

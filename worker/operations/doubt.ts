// Reasons to doubt that an array was read as it was meant, for every format. Each names the options that settle it.
// They look at the shape and at a sample, or stop at the first entry that speaks against them.

import type { ArrayFile } from '../formats/array-file.ts';
import type { ColumnKind } from '../formats/core/file-options.ts';
import { type Hint, hint } from '../formats/core/hint.ts';
import { axesOfTwo } from '../formats/core/pairs.ts';
import { toDb } from '../link/decibels.ts';
import { type ComplexArray, describeShape } from '../math/complex-array.ts';
import { type Axis, defaultAxes, lengthOf } from './axes.ts';
import { type AxesGuess, antennaOddness, type Origin, oddnessOf, samenessOf } from './likely-axes.ts';
import type { ReadingOptions } from './reading-fields.ts';

type Way = Pick<AxesGuess, 'options' | 'condition'>;

interface Doubts {
  readonly doubts: string[];
  /** Whether the options that they offer would change the shape. */
  readonly isOpen: boolean;
}

const MOST_WAYS = 3;
/** Another reading is offered if it, or its antenna counts, are no odder than the first, and it is close to the best. */
const LIKELY_ODDNESS = 4;
const CLOSE_ODDNESS = 3;
/** A fading channel of this many entries has a negative part, but for a chance of 2⁻³². */
const ENTRIES_WITH_A_SIGN = 16;
/** No antenna is 60 dB above all others. */
const HUGE_COLUMN = 1000;
/** Beyond this, in dB, a mean power is in absolute units; and beyond these, no link works at the received SNR. */
const NORMALISED_WITHIN_DB = 20;
const SANE_SNR_DB = [-15, 35];

/** Conditions with their options, as sentences. */
export function offer(ways: readonly Way[]): string {
  return ways.map(({ options, condition }) => ` If ${condition}, use ${hint(options)}.`).join('');
}

/** The likeliest of `guesses` that find other antennas than `axes` does. */
export function otherReadings(
  guesses: readonly AxesGuess[],
  axes: readonly Axis[],
  shape: readonly number[],
): AxesGuess[] {
  const antennasOf = (names: readonly Axis[]): string =>
    (['rx', 'tx'] as const).map((end) => (lengthOf(end, names, shape) > 1 ? names.indexOf(end) : -1)).join();
  const seen = new Set([antennasOf(axes)]);
  const others = guesses.filter((guess) => !seen.has(antennasOf(guess.axes)) && seen.add(antennasOf(guess.axes)));
  return others.filter(({ oddness }) => oddness <= others[0].oddness + CLOSE_ODDNESS).slice(0, MOST_WAYS);
}

/** Antenna counts that are unlikely, or a trailing axis of 1, while another reading is likelier; or a header's word. */
export function doubtAxes(
  array: ComplexArray,
  axes: readonly Axis[],
  guesses: readonly AxesGuess[],
  { columnsAre, hasNamedAxes }: Pick<ArrayFile, 'columnsAre' | 'hasNamedAxes'> = {},
): string[] {
  const { shape } = array;
  if (columnsAre === 'rx' || columnsAre === 'subcarrier') return [doubtHeader(shape, columnsAre)];
  if (hasNamedAxes) return [];
  const own = oddnessOf(axes, shape) + samenessOf(array);
  const likely = guesses.filter(
    (guess) => Math.min(guess.oddness, antennaOddness(guess.axes, shape)) <= LIKELY_ODDNESS,
  );
  const others = otherReadings(likely, axes, shape);
  if (!others.some(({ oddness }) => oddness < own)) return [];
  const size = `Nr = ${lengthOf('rx', axes, shape)} and Nt = ${lengthOf('tx', axes, shape)}`;
  return [
    `channel is ${describeShape(shape)} and was read with ${size}.${offer(others)}${offer([{ options: { axes }, condition: 'it was read right' }])}`,
  ];
}

/** A header that calls the columns something else than transmit antennas. */
function doubtHeader(shape: readonly number[], columnsAre: 'rx' | 'subcarrier'): string {
  const leading = defaultAxes(shape, false, false).slice(0, -2);
  const ways: Way[] = [
    { options: { axes: [...leading, 'tx', columnsAre] }, condition: 'the rows are transmit antennas' },
  ];
  if (shape.length === 2) ways.push({ options: { axes: ['batch', columnsAre] }, condition: 'each is a channel' });
  const named = columnsAre === 'rx' ? 'receive antennas' : 'subcarriers';
  return `The header names ${named}, but the columns were read as transmit antennas.${offer(ways)}`;
}

/** Doubts about the entries, as they were `saved` and once their parts were `joined`. */
export function doubtNumbers(
  saved: ComplexArray,
  joined: ComplexArray,
  options: ReadingOptions,
  origin: Origin,
  columnsAre: ColumnKind | undefined,
): Doubts {
  const columns = columnsAre ? [] : doubtColumns(saved, options);
  if (columns.length > 0 || options.complex === 'none') return { doubts: columns, isOpen: columns.length > 0 };
  return doubtValues(joined, origin, columnsAre);
}

/** The real columns of a matrix that only rise, as a frequency, a time or a row's number does. */
function risingColumns({ shape: [rows, columns], re, im }: ComplexArray): number[] {
  if (rows < 2) return [];
  const rises = (column: number): boolean => {
    for (let at = column; at < re.length; at += columns) {
      if (im[at] !== 0 || re[at] <= re[at - columns]) return false;
    }
    return true;
  };
  const rising = [...Array(columns).keys()].filter(rises);
  if (rising.length === 0 || rising.length === columns) return [];
  const isOther = (index: number): boolean => !rises(index % columns);
  const isComplex = im.some(Boolean);
  const scale = re
    .subarray(0, 2 * columns)
    .reduce((most, x, at) => (isOther(at) ? Math.max(most, Math.abs(x)) : most), 0);
  // Chance lets a few rows rise, so they must also be real among complex ones, evenly spaced, whole, or out of scale.
  return rising.filter((column) => {
    const [first, second, third] = [0, 1, 2].map((row) => re[row * columns + column]);
    const isEven = Math.abs(third - 2 * second + first) < 1e-6 * (second - first);
    const isCount = first === 0 && second === 1;
    return rows >= 8 || (isComplex && column === 0) || isEven || isCount || second > 100 * scale;
  });
}

/** The first column, if it is real and dwarfs the others in every row, as a frequency does that falls or repeats. */
function hugeColumns({ shape: [, columns], re, im }: ComplexArray): number[] {
  const fits = (part: number, at: number): boolean =>
    at % columns === 0 ? im[at] === 0 : re[at - (at % columns)] > HUGE_COLUMN * Math.hypot(part, im[at]);
  return re.every(fits) && re.some((part, at) => at % columns > 0 && part !== 0) ? [0] : [];
}

function doubtColumns(array: ComplexArray, options: ReadingOptions): string[] {
  if (array.shape.length !== 2 || options.skipColumns) return [];
  const rising = risingColumns(array);
  const found = rising.length > 0 ? rising : hugeColumns(array);
  if (found.length === 0 || found.length > MOST_WAYS) return [];
  const skipColumns = found.map((column) => column + 1);
  const hasParts = !array.im.some(Boolean) && !options.complex && (array.shape[1] - found.length) % 2 === 0;
  const rest: Hint = { skipColumns, ...(hasParts && { complex: 'interleaved' }) };
  const parts = hasParts ? ' and the others are re, im, re, im' : '';
  const ways: Way[] = [
    { options: { ...rest, axes: 'subcarrier,tx' }, condition: `it is a frequency${parts}` },
    { options: { skipColumns }, condition: 'it numbers the rows' },
  ];
  const named = options.axes || options.layout ? [{ options: rest, condition: `it is no antenna${parts}` }] : ways;
  const sign = rising.length > 0 ? 'only rises' : 'dwarfs the others';
  return [`Column ${skipColumns.join(' and column ')} ${sign}, and was read as data.${offer(named)}`];
}

/** A channel without an imaginary part, or without a negative entry. */
function doubtValues(array: ComplexArray, origin: Origin, columnsAre: ColumnKind | undefined): Doubts {
  const { shape, re, im } = array;
  const isNegative = (part: number): boolean => part < 0;
  if (im.some(Boolean)) {
    const isUnsigned = re.length >= ENTRIES_WITH_A_SIGN && !re.some(isNegative) && !im.some(isNegative);
    const doubt =
      'channel has no negative part, real or imaginary. It may hold unsigned samples, or magnitude and phase, in place of re and im.';
    return { doubts: isUnsigned ? [doubt] : [], isOpen: false };
  }
  const head = `channel is ${describeShape(shape)} and has no imaginary part.`;
  const confirm = ` If it is meant to be real, use ${hint({ complex: 'none' })}.`;
  if (columnsAre === 'parts' || columnsAre === 'ports') {
    return { doubts: [`${head} Its columns of imaginary parts or phases are missing or 0.${confirm}`], isOpen: false };
  }
  const sign = !re.some(isNegative)
    ? ' No entry is negative, as if it held only the magnitude, and beamforming needs the phase.'
    : re.every(isNegative)
      ? ' Every entry is negative, as if it held the magnitude in dB, and beamforming needs the phase.'
      : '';
  const isMagnitude = sign !== '' && re.length >= ENTRIES_WITH_A_SIGN;
  const ways = isMagnitude ? [] : waysToJoin(shape, origin);
  return { doubts: [`${head}${re.length >= 4 ? sign : ''}${offer(ways)}${confirm}`], isOpen: ways.length > 0 };
}

/** A way for each axis of two to hold re and im. */
export function waysToPair(shape: readonly number[], { pagesLast, isWide }: Origin): Way[] {
  const twos = axesOfTwo(shape);
  return twos.flatMap((axis): Way[] => {
    if (axis === shape.length - 1) return [{ options: { complex: 'pairs' }, condition: 'its last axis is (re, im)' }];
    if (shape.length === 2) return [];
    const rest = defaultAxes(shape.toSpliced(axis, 1), isWide, pagesLast);
    const axes = [...rest.slice(0, axis), 'part', ...rest.slice(axis)];
    const options: Hint = twos.length === 1 ? { complex: 'planes' } : { axes };
    return [{ options, condition: `axis ${axis + 1} holds the real and the imaginary plane` }];
  });
}

function waysToJoin(shape: readonly number[], origin: Origin): Way[] {
  const planes = waysToPair(shape, origin);
  const last = shape.at(-1) ?? 1;
  if (last % 2 === 1 || last === 2) return planes;
  const line = shape.length === 2 ? 'a row' : 'the last axis';
  return [
    ...planes,
    { options: { complex: 'interleaved' }, condition: `${line} is re, im, re, im` },
    {
      options: { complex: axesOfTwo(shape).length === 0 ? 'planes' : 'halves' },
      condition: `${line} is all re and then all im`,
    },
  ];
}

export function isInAbsoluteUnits(meanPower: number): boolean {
  return meanPower > 0 && Math.abs(toDb(meanPower)) > NORMALISED_WITHIN_DB;
}

/** An SNR is Es/N0 before the channel, so a channel with its path loss or in a converter's counts shifts it. */
export function doubtSnr({ meanPower }: { readonly meanPower: number }, snrDb: unknown): string[] {
  const powerDb = toDb(meanPower);
  if (typeof snrDb !== 'number' || !isInAbsoluteUnits(meanPower)) return [];
  const receivedDb = snrDb + powerDb;
  if (powerDb < 0 ? receivedDb >= SANE_SNR_DB[0] : receivedDb <= SANE_SNR_DB[1]) return [];
  const ways: Way[] = [
    { options: { unitPower: 'all' }, condition: `${snrDb} dB is meant as the mean at the receiver` },
    { options: { unitPower: 'each' }, condition: 'it is meant for every channel' },
  ];
  return [
    `channel has a mean power of ${powerDb.toFixed(1)} dB, as if in absolute units or with its path loss, so the received SNR is ${receivedDb.toFixed(1)} dB. beamcheck can normalise it.${offer(ways)}`,
  ];
}

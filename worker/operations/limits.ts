import { InputError } from '../messages/input-error.ts';
import type { Cost } from '../scheme-kit/scheme.ts';

/** docs/reference/limits.md explains each, and how they add up to a Worker's memory. */
export interface Limits {
  readonly bodyBytes: number;
  /** What a JSON body takes in memory: its text, its values and the arrays decoded from them. */
  readonly parsedBytes: number;
  /** Complex entries in one array, after any decompression. */
  readonly elements: number;
  /** Nr and Nt, each. */
  readonly antennas: number;
  readonly subcarriers: number;
  /** Estimated multiply-adds in one request. */
  readonly work: number;
  /** A batch's answer, which is written piece by piece. */
  readonly answerBytes: number;
  /** What is built in one piece: one channel's result, a codebook, a signal. */
  readonly resultBytes: number;
  /** The bodies and answers of all requests in flight. */
  readonly heldBytes: number;
  /** How long a client that has stopped sending or reading keeps its share of `heldBytes` from others. */
  readonly stallSeconds: number;
}

const MIB = 2 ** 20;

export const DEFAULT_LIMITS: Limits = {
  bodyBytes: 12 * MIB,
  parsedBytes: 40 * MIB,
  elements: 2 ** 19,
  antennas: 64,
  subcarriers: 4096,
  work: 1e10,
  answerBytes: 64 * MIB,
  resultBytes: 6 * MIB,
  heldBytes: 32 * MIB,
  stallSeconds: 10,
};

/** For the command and the library, which spend only their own user's time and memory. */
export const LOCAL_LIMITS: Limits = {
  ...DEFAULT_LIMITS,
  bodyBytes: Number.POSITIVE_INFINITY,
  parsedBytes: Number.POSITIVE_INFINITY,
  elements: 2 ** 30,
  work: Number.POSITIVE_INFINITY,
  answerBytes: Number.POSITIVE_INFINITY,
  resultBytes: Number.POSITIVE_INFINITY,
  heldBytes: Number.POSITIVE_INFINITY,
};

/** A number of full length as JSON, with its comma. */
export const NUMBER_BYTES = 21;

/** What every channel costs apart from its scheme, in multiply-adds: building and writing its answer. */
const OVERHEAD_PER_CHANNEL = 5000;

/** How many channels one request may hold. */
export function channelsWithinWork({ setup, perChannel }: Cost, limits: Limits): number {
  return Math.max(0, Math.floor((limits.work - setup) / (perChannel + OVERHEAD_PER_CHANNEL)));
}

export function requireWorkFits(cost: Cost, channels: number, limits: Limits, field = 'channel'): void {
  const most = channelsWithinWork(cost, limits);
  if (channels <= most) return;
  if (most > 0) {
    const message = `${channels} channels are too much work for one request. Send at most ${most} at a time.`;
    throw new InputError(field, message, 'too-large');
  }
  const excess = ((cost.setup + cost.perChannel) / limits.work).toPrecision(2);
  const message = `One channel alone is about ${excess} times the work a request may take. Use fewer bits or antennas.`;
  throw new InputError(field, message, 'too-large');
}

export function requireAnswerFits(bytesPerChannel: number, channels: number, mostBytes: number): void {
  const most = Math.floor(mostBytes / bytesPerChannel);
  if (channels <= most) return;
  const advice = most > 0 ? `Send at most ${most} channels at a time.` : 'Use fewer subcarriers, bits or antennas.';
  throw new InputError('channel', `The answer would exceed ${mostBytes} bytes. ${advice}`, 'too-large');
}

/** Counts a flat array without walking it. */
export function numbersIn(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 1;
  if (value instanceof Float64Array) return value.length;
  let count = 0;
  if (Array.isArray(value)) for (const item of value) count += numbersIn(item);
  else for (const name in value) count += numbersIn(value[name as keyof object]);
  return count;
}

/** To be called on flat arrays: as the nested lists of JSON they take up to eight times the memory. */
export function requireResultFits(numbers: number, limits: Limits): void {
  const most = Math.floor(limits.resultBytes / NUMBER_BYTES);
  if (numbers <= most) return;
  const message = `One result would hold ${numbers} numbers, and at most ${most} fit. Use fewer subcarriers, streams, symbols or schemes.`;
  throw new InputError('body', message, 'too-large');
}

export function requireElementsFit(elements: number, limits: Limits): void {
  if (elements <= limits.elements) return;
  const message = `channel holds ${elements} numbers, and at most ${limits.elements} fit. Split the batch.`;
  throw new InputError('channel', message, 'too-large');
}

export function requireSizeFits(
  size: { nt: number; nr?: number; subcarriers?: number },
  limits: Limits,
  hint = '',
): void {
  for (const [field, most] of [
    ['nt', limits.antennas],
    ['nr', limits.antennas],
    ['subcarriers', limits.subcarriers],
  ] as const) {
    if ((size[field] ?? 0) <= most) continue;
    throw new InputError(field, `${field} is ${size[field]}, but at most ${most} are supported.${hint}`, 'too-large');
  }
}

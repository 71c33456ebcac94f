// Touchstone 1 and 2 (.s2p, .s4p, .ts), after the IBIS Open Forum's "Touchstone File Format Specification".

import type { ComplexArray } from '../../math/complex-array.ts';
import { InputError } from '../../messages/input-error.ts';
import { quoted } from '../../messages/wording.ts';
import type { Budget } from '../core/budget.ts';
import type { FileOptions } from '../core/file-options.ts';
import { choosePorts, fromPolar } from '../core/ports.ts';

interface Line {
  readonly number: number;
  readonly text: string;
}

interface Header {
  /** The words of the option line, in lower case. */
  readonly options: readonly string[];
  /** Version 2's, in lower case and without their brackets. */
  readonly keywords: ReadonlyMap<string, string>;
  /** Where the network data starts in the text. */
  readonly start: Position;
}

type Position = readonly [offset: number, line: number];

const OPTION = /^(?:[kmg]?hz|[syzhg]|ri|ma|db|r|[\d.,]+(?:e[+-]?\d+)?)$/;
const KEYWORD = /^\[([^\]]*)\]\s*(.*)/;
const NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const MOST_PORTS = 1024;
const NOISE_COLUMNS = 5;

/** A comment of another format also starts with #, so an option line needs two of its words, or ! comments above. */
export function isTouchstone(text: string): boolean {
  const [first] = linesOf(text, [0, 1]);
  if (!first) return false;
  if (/^\[version\]/i.test(first.text)) return true;
  const words = optionsIn(first.text.slice(0, 200));
  const isMarked = words.filter((word) => /^\D/.test(word)).length >= 2 || /^\s*!/.test(text.slice(0, 200));
  return first.text.startsWith('#') && isMarked && words.every((word) => OPTION.test(word));
}

/** The channel between the chosen ports, as [frequency][rx][tx]. */
export function readTouchstone(text: string, options: FileOptions, warnings: string[], budget: Budget): ComplexArray {
  const header = readHeader(text);
  const ports = portCount(text, header);
  const all = Array.from({ length: ports }, (_, index) => index + 1);
  const holds = `This is a Touchstone file with the S-parameters of ${ports} port${ports > 1 ? 's' : ''}`;
  const { rx, tx } = choosePorts({ rx: all, tx: all }, options, holds, warnings);
  const { entries, positionOf } = entryOrder(ports, header);
  const wanted = rx.flatMap((row) => tx.map((column) => 1 + 2 * positionOf(row - 1, column - 1)));
  const polar = { isDecibels: header.options.includes('db'), isDegrees: true };
  const isCartesian = header.options.includes('ri');
  const [re, im]: number[][] = [[], []];
  for (const record of recordsOf(text, header, 1 + 2 * entries, warnings)) {
    budget.checkShape([re.length + wanted.length]);
    for (const at of wanted) {
      const [x, y] = isCartesian ? [record[at], record[at + 1]] : fromPolar(record[at], record[at + 1], polar);
      re.push(x);
      im.push(y);
    }
  }
  const frequencies = re.length / wanted.length;
  const stated = Number(header.keywords.get('number of frequencies') ?? frequencies);
  if (stated !== frequencies) throw refusal(`it has ${frequencies} frequencies, and not as many as it states`);
  return { shape: [frequencies, rx.length, tx.length], re: Float64Array.from(re), im: Float64Array.from(im) };
}

/** The lines that hold more than a comment, each with the position after it. */
function* linesOf(text: string, [offset, number]: Position): Generator<Line & { next: Position }> {
  for (let start = offset, line = number; start < text.length; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    const content = text.slice(start, end).split('!', 1)[0].trim();
    start = end + 1;
    if (content) yield { number: line, text: content, next: [start, line + 1] };
  }
}

function optionsIn(line: string): string[] {
  return line.slice(1).toLowerCase().match(/\S+/g) ?? [];
}

function readHeader(text: string): Header {
  const keywords = new Map<string, string>();
  let options: string[] | undefined;
  let start: Position = [0, 1];
  for (const line of linesOf(text, start)) {
    const [, keyword, value] = KEYWORD.exec(line.text.toLowerCase()) ?? [];
    if (keyword !== undefined) keywords.set(keyword, value);
    else if (line.text.startsWith('#')) options ??= optionsIn(line.text);
    else if (!keywords.has('version')) break;
    start = line.next;
    if (keyword === 'network data') break;
  }
  if (keywords.has('version') && !keywords.has('network data')) throw refusal('it has no [Network Data]');
  if (!options?.every((word) => OPTION.test(word))) throw refusal('it has no option line such as "# GHz S MA R 50"');
  const kind = options.find((word) => /^[yzhg]$/.test(word))?.toUpperCase();
  if (!kind && !keywords.has('mixed-mode order')) return { options, keywords, start };
  throw new InputError(
    'channel',
    `The Touchstone file holds ${kind ?? 'mixed-mode '}${kind ? '-' : ''}parameters. Export single-ended S-parameters.`,
  );
}

function numbersIn({ number, text }: Line): number[] {
  return text.split(/\s+/).map((word) => {
    if (word.length < 100 && NUMBER.test(word)) return Number(word.replace(',', '.'));
    throw refusal(`line ${number} has ${quoted(word)}, which is not a number`);
  });
}

/** Version 1 leaves it to the file's name. But only a frequency's first line has an odd count of numbers. */
function portCount(text: string, { keywords, start }: Header): number {
  let ports = Number(keywords.get('number of ports'));
  if (!keywords.has('version')) {
    let count = 0;
    for (const line of linesOf(text, start)) {
      const { length } = numbersIn(line);
      if (count > 0 && length % 2 === 1) break;
      count += length;
    }
    ports = Math.sqrt((count - 1) / 2);
  }
  if (Number.isInteger(ports) && ports >= 1 && ports <= MOST_PORTS) return ports;
  throw refusal(keywords.has('version') ? 'it has no usable [Number of Ports]' : 'its first matrix is not whole');
}

/** Matrices go row by row, but two-ports by default as S11 S21 S12 S22. A triangle stands for a symmetric matrix. */
function entryOrder(
  ports: number,
  { keywords }: Header,
): { entries: number; positionOf: (row: number, column: number) => number } {
  const triangle = (size: number): number => (size * (size + 1)) / 2;
  const format = keywords.get('matrix format') ?? 'full';
  if (format === 'lower' || format === 'upper') {
    const positionOf = (row: number, column: number): number => {
      const [low, high] = [Math.min(row, column), Math.max(row, column)];
      return format === 'lower' ? triangle(high) + low : triangle(ports) - triangle(ports - low) + high - low;
    };
    return { entries: triangle(ports), positionOf };
  }
  if (format !== 'full') throw refusal(`its [Matrix Format] is ${quoted(format)}`);
  const byColumns = ports === 2 && keywords.get('two-port data order') !== '12_21';
  return { entries: ports * ports, positionOf: (row, column) => (byColumns ? column * 2 + row : row * ports + column) };
}

/** Each frequency with its matrix. The array that is yielded is used again. */
function* recordsOf(text: string, header: Header, length: number, warnings: string[]): Generator<Float64Array> {
  const isVersion1 = !header.keywords.has('version');
  const record = new Float64Array(length);
  let filled = 0;
  let last = Number.NEGATIVE_INFINITY;
  let hasFallen = false;
  for (const line of linesOf(text, header.start)) {
    if (/^\[(?:noise data|end)\]/i.test(line.text)) break;
    const numbers = numbersIn(line);
    if (filled === 0) {
      // In version 1, a two-port's noise parameters follow its S-parameters, from a frequency no higher than the last.
      if (isVersion1 && length === 9 && numbers.length === NOISE_COLUMNS && numbers[0] <= last) break;
      if (numbers[0] <= last && !hasFallen) {
        hasFallen = true;
        warnings.push(`The frequency at line ${line.number} does not rise. All were read, in the file's order.`);
      }
      last = numbers[0];
    }
    if (filled + numbers.length > length || (isVersion1 && numbers.length % 2 !== Number(filled === 0))) {
      throw refusal(`numbers are missing or left over at line ${line.number}`);
    }
    record.set(numbers, filled);
    filled = (filled + numbers.length) % length;
    if (filled === 0) yield record;
  }
  if (filled > 0) throw refusal('its last matrix is not whole');
}

function refusal(cause: string): InputError {
  return new InputError('channel', `The Touchstone file is damaged or cut short: ${cause}. Export it again.`);
}

// Splits text into rows of cells, finding the separator.

import Papa from 'papaparse';
import { InputError } from '../../messages/input-error.ts';
import { isNumberCell } from '../core/decimal-mark.ts';
import { closeUpComplex } from '../core/number.ts';

export interface TableRow {
  /** Counted from 1, as an editor shows it. */
  line: number;
  cells: string[];
}

export interface Layout {
  header: string[] | undefined;
  rows: TableRow[];
  /** What was skipped or guessed, where that might have been data. */
  warnings: string[];
}

export interface SplitText {
  delimiter: string;
  rows: TableRow[];
  /** The comments near the top, where `numpy.savetxt` and MATLAB scripts put the header. */
  comments: TableRow[];
}

const SPACES = ' ';
/** In order of preference. */
const DELIMITERS = ['\t', ';', ',', '|', SPACES];
const SAMPLE_LINES = 100;
const SAMPLE_CHARACTERS = 1 << 16;
/** Excel's error values (`#N/A`, `#DIV/0!`, `####`) are cells: skipping their rows would lose data silently. */
const COMMENT = /^[ \t]*(?:#(?!N\/A|NV\b|[A-Z/0]+[!?]|#{2,}[,;\t])|%|\/\/)[#% ]*/;
const SEPARATOR_HINT = /^"?sep=(.)"?[,;\t]*$/i;
const RULE = /^[\s|+:]*[-=_]{3}[-=_\s|+:]*$/;

/** Splits text into rows of trimmed cells, without empty rows, comments and rules. */
export function splitRows(text: string, field: string): SplitText {
  const lines = text.split('\n');
  const hinted = SEPARATOR_HINT.exec(lines[0])?.[1];
  if (hinted) lines[0] = '';
  const comments: [line: number, text: string][] = [];
  const sample: string[] = [];
  lines.forEach((line, index) => {
    const marker = COMMENT.exec(line);
    if (marker && index < SAMPLE_LINES) comments.push([index + 1, line.slice(marker[0].length)]);
    if (marker || RULE.test(line.trim().slice(0, 400))) lines[index] = '';
    else if (sample.length < SAMPLE_LINES && line.trim()) sample.push(line);
  });
  const delimiter = hinted ?? findDelimiter(sample.join('\n').slice(0, SAMPLE_CHARACTERS));
  const rows = split(lines.join('\n'), delimiter, (line) => {
    throw new InputError(field, `Line ${line} opens a quote that does not close. Close it, or remove it.`);
  });
  return {
    delimiter,
    rows,
    comments: comments.flatMap(([line, comment]) => split(comment, delimiter).map(({ cells }) => ({ line, cells }))),
  };
}

/** The most frequent value; the later one in a tie, since titles come first. */
export function commonest(values: readonly number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  let best = { value: 0, count: 0 };
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= best.count) best = { value, count };
  }
  return best;
}

/** The delimiter that gives the most rows of numbers, and then the most rows of one width. */
function findDelimiter(sample: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const rows = split(sample, delimiter).map(({ cells }) => cells);
    const wide = rows.filter((cells) => cells.length > 1 && (delimiter !== SPACES || !cells.some(holdsDelimiter)));
    const numeric = rows.filter(isRowOfNumbers);
    return numeric.length * (SAMPLE_LINES + 1) + commonest(wide.map((cells) => cells.length)).count;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** A line such as `1,2` counts as two numbers, and not as one with a decimal comma. */
function isRowOfNumbers(cells: readonly string[]): boolean {
  if (cells.length === 1 && cells[0].includes(',') && cells[0].split(',').every(isNumberCell)) return false;
  return cells.every((cell) => cell === '' || isNumberCell(cell));
}

function holdsDelimiter(cell: string): boolean {
  return /[,;|]/.test(cell) && !isNumberCell(cell);
}

function split(text: string, delimiter: string, onOpenQuote?: (line: number) => void): TableRow[] {
  const rows: TableRow[] = [];
  let line = 1;
  const add = (cells: string[]): void => {
    if (cells.some(Boolean)) rows.push({ line, cells });
    line++;
  };
  if (delimiter === SPACES) {
    for (const content of closeUpComplex(text).split('\n')) add((content.match(/"[^"]*"|\S+/g) ?? []).map(tidy));
    return rows;
  }
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step: ({ data, errors }) => {
      if (errors.some(({ code }) => code === 'MissingQuotes')) onOpenQuote?.(line);
      add(data.map(tidy));
      for (const cell of data) if (cell.includes('\n')) line += cell.split('\n').length - 1;
    },
  });
  return rows;
}

/** Quotes are left on a cell when a space comes before them. */
function tidy(cell: string): string {
  const text = cell.trim();
  return text.length > 1 && text[0] === text.at(-1) && `"'`.includes(text[0]) ? text.slice(1, -1).trim() : text;
}

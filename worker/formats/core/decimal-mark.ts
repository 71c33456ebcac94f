// Numbers with a decimal comma or grouped digits, and which of the two a table uses.

import { type ComplexNumber, PLAIN_REAL, parseComplex } from './number.ts';

/** `unclear` when the only commas could as well group thousands, as in 1,234. */
export type DecimalMark = '.' | ',' | 'unclear';

const GROUPED_BY_COMMAS = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/;
const GROUPED_BY_POINTS = /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/;
const GROUPED_BY_SPACES = /^[+-]?[1-9]\d{0,2}(?:[ \u00A0\u2009\u202F'’]\d{3})+(?:[.,]\d+)?$/;

export function parseLocalNumber(cell: string, mark: DecimalMark): ComplexNumber | undefined {
  if (cell === '') return undefined;
  const text = GROUPED_BY_SPACES.test(cell) ? cell.replace(/[^\d.,+-]/g, '') : cell;
  if (mark === ',') {
    if (GROUPED_BY_POINTS.test(text)) return parseComplex(text.replaceAll('.', '').replace(',', '.'));
    return text.includes('.') ? undefined : parseComplex(text.replaceAll(',', '.'));
  }
  return parseComplex(mark === '.' && GROUPED_BY_COMMAS.test(text) ? text.replaceAll(',', '') : text);
}

export function isNumberCell(cell: string): boolean {
  if (PLAIN_REAL.test(cell) || parseLocalNumber(cell, '.')) return true;
  return /[.,]/.test(cell) && parseLocalNumber(cell, ',') !== undefined;
}

/** The first cell that is a number under only one convention decides; a cell that then disagrees is refused. */
export function findDecimalMark(rows: readonly { cells: readonly string[] }[], delimiter: string): DecimalMark {
  let hasCommas = false;
  for (const { cells } of rows) {
    for (const cell of cells) {
      if (!/[.,]/.test(cell)) continue;
      const withPoint = parseLocalNumber(cell, '.') !== undefined;
      const withComma = parseLocalNumber(cell, ',') !== undefined;
      if (withPoint !== withComma) return withPoint ? '.' : ',';
      hasCommas ||= withComma && cell.includes(',');
    }
  }
  if (!hasCommas) return '.';
  // Spreadsheets separate with semicolons where the comma is the decimal mark.
  return delimiter === ';' ? ',' : 'unclear';
}

import Papa from 'papaparse';

export type CsvCell = string | number | boolean | null | undefined;

/** A spreadsheet runs a cell that starts like this, also after white space or in the full-width forms. */
const FORMULA = /^(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/;

/** Text that a spreadsheet would run gets a leading apostrophe; numbers stay numbers, and non-finite ones are empty. */
export function writeCsv(rows: readonly (readonly CsvCell[])[]): string {
  if (rows.length === 0) return '';
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'number' && !Number.isFinite(cell) ? '' : cell)));
  // Quoting keeps a cell whole where the spreadsheet splits at semicolons or tabs.
  const quotes = (cell: unknown): boolean => typeof cell === 'string' && /[;\t]/.test(cell);
  return `${Papa.unparse(cells, { newline: '\n', escapeFormulae: FORMULA, quotes })}\n`;
}

// Excel's .xlsx. read-excel-file gives the cells of a sheet, which are then read as any other table is.

import { zipSync } from 'fflate';
import Papa from 'papaparse';
import { type Budget, damaged, hint, isNumberCell, isZip, listMembers } from '../../../worker/entry/formats.ts';
import { excerpt, InputError, quoted, shortList } from '../../../worker/entry/messages.ts';

export interface Sheet {
  readonly name: string;
  readonly rows: readonly (readonly string[])[];
}

/** What the library holds for each cell of a sheet's rectangle, even an empty one, and for each byte of XML. */
const CELL_BYTES = 64;
const XML_COPIES = 4;

export function isWorkbook(bytes: Uint8Array, budget: Budget): boolean {
  return isZip(bytes) && listMembers(bytes, budget).some(({ name }) => name === 'xl/workbook.xml');
}

/** The library bounds nothing, so it gets an archive that is already unpacked, checked and weighed. */
export async function readSheets(bytes: Uint8Array, budget: Budget): Promise<Sheet[]> {
  const parts = listMembers(bytes, budget).filter(({ name }) => /^xl\/.*\.(?:xml|rels)$/.test(name));
  const unpacked = parts.map(({ name, size, whole }) => {
    budget.spendBytes(XML_COPIES * size);
    const content = whole();
    budget.spendBytes(CELL_BYTES * cellsSpannedBy(Buffer.from(content).toString('latin1')));
    return [name, content];
  });
  const { default: readWorkbook } = await import('read-excel-file/universal');
  const stored = zipSync(Object.fromEntries(unpacked), { level: 0 });
  const sheets = await readWorkbook(stored.buffer).catch(() => {
    throw damaged('.xlsx', 'its sheets cannot be read');
  });
  const asText = (cell: unknown): string => (cell instanceof Date ? (cell.toJSON() ?? '') : String(cell ?? ''));
  return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data.map((row) => row.map(asText)) }));
}

/** The area from A1 to the furthest row and column that the XML refers to. */
function cellsSpannedBy(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, row] of xml.matchAll(/\sr\s*=\s*["']([A-Z]*)(\d+)/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0),
    );
  }
  return rows * columns;
}

/** The sheet that is named, or else the only one with numbers. */
export function chooseSheet(sheets: readonly Sheet[], name: string | undefined): Sheet {
  const numeric = sheets.filter(({ rows }) => rows.some((row) => row.some(isNumberCell)));
  const candidates = name === undefined ? numeric : sheets.filter((sheet) => sheet.name === name);
  if (candidates.length === 1) return candidates[0];
  if (numeric.length === 0) throw new InputError('channel', 'The workbook holds no numbers.');
  const fault = name === undefined ? 'numbers on several sheets' : `no sheet ${quoted(name)}, but`;
  const names = shortList(numeric.map((sheet) => excerpt(sheet.name)));
  throw new InputError(
    'variable',
    `The workbook has ${fault}: ${names}. Choose one with ${hint({ variable: numeric[0].name.slice(0, 200) })} or another of these names.`,
  );
}

/** As Excel saves a sheet as text. */
export function sheetAsText({ rows }: Sheet): Uint8Array {
  return Buffer.from(Papa.unparse([...rows], { delimiter: '\t', newline: '\n' }));
}

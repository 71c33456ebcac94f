import { findDecimalMark, parseTable, realCell, splitRows, type Table } from '../../../worker/entry/formats.ts';
import { findColumns } from './curve-columns.ts';
import { fromPercent, NAME_THE_COLUMNS, namesPercent, refuse, requireWidth, type Source } from './curve-source.ts';

const PERCENT_UNIT = /^[([]?%[)\]]?$/;
const GROUPED = /^[1-9]\d{0,2}([.,])\d{3}$/;

/** Trials are whole, so where no other cell settles the decimal mark, the one in "100.000" groups thousands. */
function withDecimalMark(table: Table, delimiter: string, trialsColumn = -1): Table {
  const grouping = table.rows.map(({ cells }) => GROUPED.exec(cells[trialsColumn] ?? '')?.[1]).find(Boolean);
  const hint = grouping ? [{ cells: [grouping === '.' ? '0,5' : '0.5'] }] : [];
  return { ...table, decimalMark: findDecimalMark([...table.rows, ...hint], delimiter) };
}

/** `names` stand in for the header. */
export function tableSource(text: string, names?: readonly string[]): Source {
  const written = parseTable(text, 'file');
  if (written.rows.length === 0) refuse('The file holds no points.');
  if (names) requireWidth(names, (written.header ?? written.rows[0].cells).length);
  const header = [
    ...(names ??
      written.header ??
      refuse(`The file has no header. Start it with a line such as snrDb,errors,trials, ${NAME_THE_COLUMNS}.`)),
  ];
  const columns = findColumns(header);
  const { snrDb: snrColumn = -1, rate: rateColumn = -1 } = columns;
  const bare = written.rows.map(({ line, cells }) => {
    if (cells.length > header.length) {
      refuse(`Line ${line} has more cells than the header. Write numbers without commas, or quote them.`);
    }
    const unitOf = (column: number): RegExp => (column === snrColumn ? /dB$/i : column === rateColumn ? /%$/ : /$/);
    return { line, cells: cells.map((cell, column) => cell.replace(unitOf(column), '').trim()) };
  });
  const { delimiter, rows: lines } = splitRows(text, 'file');
  const table = withDecimalMark({ ...written, header, rows: bare }, delimiter, columns.trials);
  const unitsRow = lines.findLast(({ line }) => line < bare[0].line)?.cells ?? [];
  const isPercentColumn = namesPercent(header[rateColumn] ?? '') || unitsRow.some((cell) => PERCENT_UNIT.test(cell));
  const rows = bare.map((row, k) => ({
    place: `Line ${row.line}`,
    cell(column: number): number {
      const value = realCell(table, row, column);
      const isPercent = column === rateColumn && (isPercentColumn || written.rows[k].cells[column].endsWith('%'));
      return isPercent ? fromPercent(value) : value;
    },
  }));
  return { columns, rows, stated: {}, warnings: table.warnings };
}

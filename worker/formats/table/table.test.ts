import { expect, test } from 'vitest';
import { refusalOf } from '../testing/reading.ts';
import { decodeLines } from '../text/text.ts';
import { parseTable, realCell, type Table } from './table.ts';
import { writeCsv } from './write-csv.ts';

const tableOf = (text: string): Table => parseTable(decodeLines(Buffer.from(text), 'file'), 'file');
const numbersOf = (table: Table): number[][] =>
  table.rows.map((row) => row.cells.map((_, column) => realCell(table, row, column)));

test.each([
  ['plain', 'snr,trials\n0.5,1000\n2,20000\n'],
  ['old Mac line ends', 'snr,trials\r0.5,1000\r2,20000'],
  ['a title and empty rows', 'Bench 3, run 7,\n,\n\nsnr,trials\n\n0.5,1000\n,\n2,20000\n\n'],
  ['settings above the header', 'Operator,Lab\nAntennas,4\nsnr,trials\n0.5,1000\n2,20000'],
  ['a sep line', 'sep=|\nsnr|trials\n0,5|1000\n2|20000'],
  ['a German sheet', 'Messung;\nsnr;trials\n0,5;1.000\n2;20.000'],
  ['a French sheet', 'snr;trials\n0,5;1\u202F000\n2;20\u202F000'],
  ['quoted thousands', '"snr", "trials"\n0.5,"1,000"\n2,"20,000"'],
  ['tabs', 'snr\ttrials\t\n0,5\t1000\t\n2\t20000\t'],
  ['aligned spaces', 'Error counts of today\n  snr   trials\n  ---   ------\n  0.5     1000\n    2    20000'],
  ['a header in a comment', '# made by savetxt\n# snr trials\n5e-1 1e3\n% later\n2 2e4'],
  ['a pandas index', ',snr,trials\n0,0.5,1000\n1,2,20000'],
  ['a pandas print', '   snr  trials\n0  0.5    1000\n1  2.0   20000'],
  ['a sheet that starts at B2', ',,\n,snr,trials\n,0.5,1000\n,2,20000'],
  ['Markdown', '| snr | trials |\n|---|---|\n| 0.5 | 1000 |\n| 2 | 20000 |'],
  ['two files joined', 'snr,trials\n0.5,1000\nsnr,trials\n2,20000'],
  ['a row of units', 'snr,trials\ndB,\n0.5,1000\n2,20000'],
])('reads %s', (_, text) => {
  const table = tableOf(text);
  expect([table.header, numbersOf(table).flat()]).toEqual([
    ['snr', 'trials'],
    [0.5, 1000, 2, 20000],
  ]);
});

test('rows of words below the header stay, with their line numbers', () => {
  const table = tableOf('Answers\nid,index,error\na/1,,"no,\nnever"\na/2,3,\na/3\n');
  expect(table.header).toEqual(['id', 'index', 'error']);
  expect(table.rows).toEqual([
    { line: 3, cells: ['a/1', '', 'no,\nnever'] },
    { line: 5, cells: ['a/2', '3', ''] },
    { line: 6, cells: ['a/3'] },
  ]);
});

test.each([
  ['a\tb\n1,234\t5', /Line 2, column a.*decimals or thousands/],
  ['a;b\n1,5;2.5', /Line 2, column b.*one mark/],
  ['a,b\n1,2\n#N/A,3', /Line 3, column a.*not a number/],
  ['a,b\n#DIV/0!,3\n1,2', /Line 2, column a.*not a number/],
  ['a,b\nx,3\n1,2', /Line 2, column a.*not a number/],
  ['a,b\n1,\n1,2', /Line 2, column b is empty/],
  ['a,b\n1,2i', /real number/],
  ['1,NaN', /column 2.*not finite/],
  ['a,b\n1,2\n3,"4\n5,6', /Line 3 opens a quote/],
])('%j is refused', (text, message) => {
  expect(refusalOf(() => numbersOf(tableOf(text))).message).toMatch(message);
});

test('written text cannot be a formula, and negative numbers stay numbers', () => {
  expect(writeCsv([['=1+1', -2, ' @x', 'a;=b', null, Number.NaN, '-3\n=x']])).toBe(
    `"'=1+1",-2,"' @x","a;=b",,,"'-3\n=x"\n`,
  );
});

import * as fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { FUZZ, mistypedCopies } from '../../../worker/formats/testing/damage.ts';
import { show } from '../../../worker/formats/testing/reading.ts';
import { InputError } from '../../../worker/messages/input-error.ts';
import { readAnyArray } from './read-array.ts';

const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** The least that Excel opens. A sheet is its cells by their references; text goes to the shared strings. */
function workbook(sheets: Record<string, Record<string, number | string>>): Uint8Array {
  const strings: string[] = [];
  const cell = ([at, value]) =>
    typeof value === 'number'
      ? `<c r="${at}"><v>${value}</v></c>`
      : `<c r="${at}" t="s"><v>${strings.push(value) - 1}</v></c>`;
  const rowsOf = (cells) =>
    Object.entries(Object.groupBy(Object.entries(cells), ([at]) => at.replace(/\D/g, '')))
      .map(([row, inRow]) => `<row r="${row}">${inRow.map(cell).join('')}</row>`)
      .join('');
  const each = (write: (name: string, index: number) => string) => Object.keys(sheets).map(write).join('');
  const parts = {
    ...Object.fromEntries(
      Object.values(sheets).map((cells, index) => [
        `xl/worksheets/sheet${index}.xml`,
        `<worksheet><sheetData>${rowsOf(cells)}</sheetData></worksheet>`,
      ]),
    ),
    'xl/workbook.xml': `<workbook xmlns:r="${RELATIONS}"><sheets>${each((name, index) => `<sheet name="${name}" sheetId="${index + 1}" r:id="s${index}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, index) => `<Relationship Id="s${index}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${index}.xml"/>`)}<Relationship Id="t" Type="${RELATIONS}/sharedStrings" Target="sharedStrings.xml"/></Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

const TEXT_CELLS = { A1: '1.5+2i', B1: '-i', A2: 3, B2: '-4+0.25j' };
const PARTS = {
  B2: 'Bench "3", run 7',
  B4: 're1',
  C4: 'im1',
  D4: 're2',
  E4: 'im2',
  B5: 1e-7,
  C5: 2,
  D5: 0.1 + 0.2,
  E5: -1,
};

test('reads complex text, and a table under a title, with every digit', async () => {
  const text = await readAnyArray(workbook({ Notes: { A1: 'See the next sheet' }, H: TEXT_CELLS, Empty: {} }));
  expect([show(text.array), text.format, text.variable]).toEqual(['2×2: 1.5+2i 0-1i 3 -4+0.25i', 'xlsx', 'H']);
  const { array, warnings } = await readAnyArray(workbook({ Sheet1: PARTS }));
  expect([[...array.re], [...array.im], warnings]).toEqual([[1e-7, 0.1 + 0.2], [2, -1], []]);
});

test('several sheets with numbers need a choice', async () => {
  const both = workbook({ 'Run 1': PARTS, 'Run 2': TEXT_CELLS });
  await expect(readAnyArray(both)).rejects.toThrow(/Run 1, Run 2.*variable=Run%201/);
  expect((await readAnyArray(both, { variable: 'Run 2' })).array.shape).toEqual([2, 2]);
});

test('a hole, damage and a cell in the far corner are refused', async () => {
  await expect(readAnyArray(workbook({ H: { A1: 1, B1: 2, C1: 3, A2: 4, C2: 6 } }))).rejects.toThrow(
    /Line 2, column 2 is empty/,
  );
  await expect(readAnyArray(workbook({ H: TEXT_CELLS }).with(70, 1))).rejects.toThrow(/damaged/);
  await expect(readAnyArray(zipSync({ 'xl/workbook.xml': strToU8('<') }))).rejects.toThrow(/damaged/);
  await expect(readAnyArray(workbook({ H: { A1: 1, XFD1048576: 2 } }))).rejects.toMatchObject({ kind: 'too-large' });
});

test('a sheet whose XML is damaged gives an array or an InputError', async () => {
  const [parts, sheet] = [unzipSync(workbook({ H: TEXT_CELLS })), 'xl/worksheets/sheet0.xml'];
  const holds = fc.asyncProperty(mistypedCopies(strFromU8(parts[sheet]), '<>/"=09AZrst-'), async (xml) => {
    const outcome = await readAnyArray(zipSync({ ...parts, [sheet]: xml }), { maxElements: 1000 }).catch(
      (error) => error,
    );
    if (!(outcome instanceof InputError)) expect(outcome.array.re.every(Number.isFinite)).toBe(true);
  });
  await fc.assert(holds, { ...FUZZ, numRuns: FUZZ.numRuns / 10 });
});

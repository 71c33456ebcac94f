import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { findScheme } from '../../../worker/schemes/registry.ts';
import { runSuite } from '../run-suite.ts';
import { isInvalidCase, selectCases } from '../runner/select.ts';
import { scratchFolder } from '../runner/testing/scratch.ts';
import { exportCodebook, FORMATS, folderOf, gatherVectors } from './export.ts';

const scratch = scratchFolder();
const choice = { filters: ['sdt', 'bit-allocation'], precision: 'double', vectorVersion: 1 };
const selection = selectCases(choice);
const valid = selection.cases.filter((testCase) => !isInvalidCase(testCase));

describe('an export', () => {
  it('accounts for every case, and names those that 16 bits cannot carry', () => {
    const { sets, leftOut, counts } = gatherVectors(choice, FORMATS.hex, true);
    const carried = sets.flatMap(({ ids }) => ids);
    expect([...carried, ...leftOut.map(({ id }) => id)].sort()).toEqual(valid.map(({ id }) => id).sort());
    expect(counts).toMatchObject({ rounded: 0, invalid: selection.cases.length - valid.length });
    const scaled = valid.filter(({ flags }) => flags.includes('scale')).map(({ id }) => id);
    expect(scaled.length).toBeGreaterThan(0);
    expect(carried.filter((id) => scaled.includes(id))).toEqual([]);
  });

  it('keeps indices whole, whatever form their schema has', () => {
    const { sets } = gatherVectors({ ...choice, filters: ['*/precoder'] }, FORMATS.npz, false);
    const indices = sets.flatMap(({ inputs }) => inputs).filter(({ path }) => /^(ind|i\d|levels)/.test(path.at(-1)));
    expect(new Set(indices.map(({ kind }) => kind))).toEqual(new Set(['integer']));
  });

  it('gives nothing away without answers', () => {
    for (const format of Object.values(FORMATS)) {
      const files = folderOf(gatherVectors({ ...choice, filters: ['sdt/feedback'] }, format, false), format);
      expect(
        Object.entries(files)
          .map(([name, content]) => name + Buffer.from(content))
          .join(),
      ).not.toMatch(/expected/i);
    }
  });

  it('as CSV is a table of answers, once its expected columns are renamed', async () => {
    const [header, ...rows] = Papa.parse(FORMATS.csv.file(gatherVectors(choice, FORMATS.csv, true)).trim()).data;
    const renamed = header.map((name) => (name === 'id' ? name : name.split('expected.')[1] || `given ${name}`));
    const value = scratch.write(Papa.unparse([renamed, ...rows]));
    const { results } = await runSuite({ ...choice, target: { kind: 'answers', value } }, selection);
    expect(results.filter(({ status }) => status !== 'passed')).toEqual([]);
  });

  it('writes a codebook in Q3.12', () => {
    // Nt = 2 with 2 bits has w₁/w₀ = 1, −1, j, −j, and 4096/√2 is 2896 = 0x0b50.
    const { content } = exportCodebook(findScheme('qegt'), { nt: 2, bits: 2 }, FORMATS.hex);
    const words = content.split('\n').filter((line) => /^\w/.test(line));
    expect(words.filter((_, at) => at % 2 === 1)).toEqual(['0b500000', 'f4b00000', '00000b50', '0000f4b0']);
  });
});

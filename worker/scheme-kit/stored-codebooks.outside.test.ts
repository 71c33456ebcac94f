import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { leastDistance } from '../../scripts/codebooks/quality.ts';
import { outsidePath } from '../../scripts/testing/outside.ts';
import { storedCodebook, storedSizes } from './stored-codebooks.ts';

interface LeaderBoardRow {
  readonly d: number;
  readonly n: number;
  readonly best_coherence: number;
  readonly lower_bound: number;
}

const csv = readFileSync(outsidePath('gameofsloanes', 'leaderboard.csv'), 'utf8');
const rows = Papa.parse<LeaderBoardRow>(csv, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
const storedLines = storedSizes('grassmannian').filter(({ columns }) => columns === 1);
const listed = rows.filter(({ d, n }) => storedLines.some(({ nt, bits }) => nt === d && bits.includes(Math.log2(n))));

describe("the line packings beside Jasper, King and Mixon's Game of Sloanes", () => {
  it('share 21 sizes with its leader board', () => {
    expect(listed).toHaveLength(21);
  });

  it.each(listed)('$n lines in $d dimensions are within 0.3 % of the best known coherence', (row) => {
    const codewords = storedCodebook('grassmannian', row.d, 1, Math.log2(row.n));
    const coherence = Math.sqrt(1 - leastDistance('grassmannian', codewords) ** 2);
    expect(coherence).toBeLessThan(1.003 * row.best_coherence);
    // The board prints eight decimals.
    expect(coherence).toBeGreaterThan(row.lower_bound - 1e-8);
  });
});

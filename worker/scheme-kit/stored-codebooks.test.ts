import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { readCodebookFiles } from '../../scripts/codebooks/files.ts';
import { distanceBound, leastDistance } from '../../scripts/codebooks/quality.ts';
import { plannedSizes } from '../../scripts/codebooks/sizes.ts';
import { energy, gram, identity, type Matrix, page, type Stack, zeros } from '../math/matrix.ts';
import { InputError } from '../messages/input-error.ts';
import { type CodebookFamily, storedCodebook, storedSizes } from './stored-codebooks.ts';

/**
 * SHA-256 (first half) over the little-endian doubles of re and then im, for 1 bit up to `mostBits`, as NumPy reads them.
 * Users store indices: if a sum fails, restore the data.
 */
const FROZEN: [family: CodebookFamily, nt: number, columns: number, mostBits: number, checksum: string][] = [
  ['grassmannian', 2, 1, 7, '650b619e60a148a8ce761acd77149e81'],
  ['grassmannian', 3, 1, 7, 'cfc253fb727022a2ff9025ca45eff223'],
  ['grassmannian', 3, 2, 7, '1be1c8c458337cc4bd2ecc488e42fa4c'],
  ['grassmannian', 4, 1, 7, 'e4576b2738a44fc7e77d35b68ab51067'],
  ['grassmannian', 4, 2, 7, '46ee9e1bb8b1b54836a4ca7ef42e32ad'],
  ['grassmannian', 4, 3, 7, '40bab225211d2b30b48d237dd5f8ede0'],
  ['grassmannian', 5, 1, 6, '439c4baa15d5733490ecdb5349836a4f'],
  ['grassmannian', 6, 1, 6, '66aadfd7c4b1c09cbc143fed29d0326c'],
  ['grassmannian', 7, 1, 6, '8f4086178fa888181197195dbc968532'],
  ['grassmannian', 8, 1, 7, 'f81fc6a7b5a27119d8c4c4a1de4cc23b'],
  ['grassmannian', 8, 2, 7, '596d23a3c55e4a8f07e7b8d3518a9273'],
  ['grassmannian', 8, 3, 7, '743db4fc6d96415cafc25b49cf073dc5'],
  ['grassmannian', 8, 4, 7, '5f812df2f98a96a160f045723c80fdf9'],
  ['stiefel', 2, 1, 7, '98f1f92971dfb31eef3321297628bbe1'],
  ['stiefel', 2, 2, 7, '074e28765ae1b73e9f976d97f5cfc070'],
  ['stiefel', 3, 1, 7, '5b7100843ab76d295e76925dbd4bd5e4'],
  ['stiefel', 3, 2, 7, 'ebb40d1d3abb59b0214aeaf6a68e820a'],
  ['stiefel', 3, 3, 7, '199608dc291e2eff9607a5c8a85644d3'],
  ['stiefel', 4, 1, 7, '7691501cdfe625f4b298f70185ed145b'],
  ['stiefel', 4, 2, 7, 'b982b55fcbc8330372b0e6c48515bdc6'],
  ['stiefel', 4, 3, 7, '96b4d7896f879acfd6a08b2c575d16cb'],
  ['stiefel', 4, 4, 7, '767b414580c91fad39a0738c5294900e'],
  ['stiefel', 8, 1, 7, 'ef8b0bd70a5f433bbe41111691658928'],
  ['stiefel', 8, 2, 7, 'eb4da5d0563cde7f8d0ca7ec62cef1aa'],
];

const files = readCodebookFiles(fileURLToPath(new URL('../../vectors/codebooks', import.meta.url)));

function coherence(nt: number, bits: number): number {
  return Math.sqrt(1 - leastDistance('grassmannian', storedCodebook('grassmannian', nt, 1, bits)) ** 2);
}

function mean({ pages, rows, cols, re, im }: Stack): Matrix {
  const result = zeros(rows, cols);
  for (let k = 0; k < re.length; k++) {
    result.re[k % (rows * cols)] += re[k] / pages;
    result.im[k % (rows * cols)] += im[k] / pages;
  }
  return result;
}

describe.each(FROZEN)('the %s codebooks of %d x %d', (family, nt, columns, mostBits, checksum) => {
  const allBits = Array.from({ length: mostBits }, (_, k) => k + 1);
  const codebooks = allBits.map((bits) => storedCodebook(family, nt, columns, bits));

  it('never change', () => {
    const hash = createHash('sha256');
    for (const { re, im } of codebooks) hash.update(re).update(im);
    expect(hash.digest('hex').slice(0, 32)).toBe(checksum);
  });

  it('hold 2^bits codewords with orthonormal columns', () => {
    const unit = identity(columns);
    for (const [k, codewords] of codebooks.entries()) {
      expect([codewords.pages, codewords.rows, codewords.cols]).toEqual([2 ** allBits[k], nt, columns]);
      const errors = Array.from({ length: codewords.pages }, (_, index) => {
        const { re, im } = gram(page(codewords, index));
        return Math.sqrt(energy({ re: re.map((x, entry) => x - unit.re[entry]), im }));
      });
      expect(Math.max(...errors)).toBeLessThan(1e-14);
    }
  });

  it('have the distances that their file records, within the bound', () => {
    const file = files.find((file) => file.family === family && file.nt === nt && file.columns === columns);
    for (const [k, bits] of allBits.entries()) {
      const record = file?.codebooks[k];
      const distance = leastDistance(family, codebooks[k]);
      expect(record?.minDistance).toBeCloseTo(distance, 11);
      expect(distance).toBeLessThan(distanceBound({ family, nt, columns, bits }) + 1e-13);
      if (family === 'grassmannian' && columns === 1) expect(record?.coherence).toBeCloseTo(coherence(nt, bits), 11);
      else expect(record).not.toHaveProperty('coherence');
    }
  });
});

describe('known optima', () => {
  it.each([
    [2, 2],
    [3, 2],
    [4, 3],
    [4, 4],
    [6, 4],
    [7, 3],
    [8, 4],
    [8, 6],
  ])("lines for %d antennas and %d bits meet Welch's bound", (nt, bits) => {
    const count = 2 ** bits;
    expect(coherence(nt, bits)).toBeCloseTo(Math.sqrt((count - nt) / (nt * (count - 1))), 7);
  });

  it('as few lines as antennas are the columns of the identity', () => {
    expect(storedCodebook('grassmannian', 8, 1, 3)).toMatchObject({ re: identity(8).re, im: new Float64Array(64) });
  });

  it.each([
    [4, 2, [2, 3, 4]],
    [8, 2, [3, 4, 5]],
    [8, 3, [2, 3, 4, 5]],
    [8, 4, [1, 2, 3, 4, 5, 6]],
  ])('subspaces of %d x %d form a simplex at %j bits', (nt, columns, allBits) => {
    for (const bits of allBits) {
      const simplex = (columns * (nt - columns)) / nt / (1 - 2 ** -bits);
      const codewords = storedCodebook('grassmannian', nt, columns, bits);
      expect(leastDistance('grassmannian', codewords) ** 2).toBeCloseTo(simplex, 6);
    }
  });

  // The search stops just short of a simplex of 32 unitary 4 x 4 matrices; every other size within Rankin's reach is here.
  const withinRankin = plannedSizes()
    .filter(({ family, nt, columns, bits }) => family === 'stiefel' && 2 ** bits <= 4 * nt * columns)
    .filter(({ columns, bits }) => !(columns === 4 && bits === 5));

  it.each(withinRankin)("Stiefel $nt x $columns at $bits bits meets Rankin's bound, with no mean", (size) => {
    const { nt, columns, bits } = size;
    const codewords = storedCodebook('stiefel', nt, columns, bits);
    const rankin = 2 ** bits <= 2 * nt * columns + 1 ? (2 * columns) / (1 - 2 ** -bits) : 2 * columns;
    expect(leastDistance('stiefel', codewords) / Math.sqrt(rankin)).toBeGreaterThan(1 - 1e-6);
    expect(energy(mean(codewords))).toBeLessThan(1e-6);
  });
});

describe('the loader', () => {
  it('serves every file, and exactly the sizes that the search fills', () => {
    const families: CodebookFamily[] = ['grassmannian', 'stiefel'];
    const served = families.flatMap((family) =>
      storedSizes(family).flatMap(({ nt, columns, bits }) => bits.map((bits) => ({ family, nt, columns, bits }))),
    );
    expect(served).toEqual(plannedSizes());
    expect(files.flatMap(({ codebooks }) => codebooks)).toHaveLength(served.length);
    expect(files).toHaveLength(FROZEN.length);
  });

  it('converts a codebook once', () => {
    expect(storedCodebook('stiefel', 4, 2, 3)).toBe(storedCodebook('stiefel', 4, 2, 3));
  });

  it.each<[Parameters<typeof storedCodebook>, string, string]>([
    [['grassmannian', 9, 1, 3], 'nt', 'nt = 2, 3, 4, 5, 6, 7, 8.'],
    [['grassmannian', 16, 2, 3], 'nt', 'nt = 3, 4, 8.'],
    [['stiefel', 5, 5, 3], 'nt', 'nt = 2, 3, 4, 8.'],
    [['grassmannian', 4, 4, 3], 'streams', 'streams = 1, 2, 3.'],
    [['grassmannian', 5, 1, 7], 'bits', 'bits = 1, 2, 3, 4, 5, 6.'],
    [['grassmannian', 4, 1, 2.5], 'bits', 'bits = 1, 2, 3, 4, 5, 6, 7.'],
    [['stiefel', 8, 3, 2, { columns: 'nr', bits: 'firstBits' }], 'nr', 'nr = 1, 2.'],
    [['stiefel', 8, 2, 0, { columns: 'nr', bits: 'firstBits' }], 'firstBits', 'firstBits = 1, 2, 3, 4, 5, 6, 7.'],
  ])('refuses %j, naming %s', (args, field, choices) => {
    expect(() => storedCodebook(...args)).toThrow(InputError);
    expect(() => storedCodebook(...args)).toThrow(
      expect.objectContaining({ field, message: expect.stringContaining(`Use one of ${choices}`) }),
    );
  });
});

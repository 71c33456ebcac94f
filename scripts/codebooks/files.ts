import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { page, type Stack } from '../../worker/math/matrix.ts';
import { InputError } from '../../worker/messages/input-error.ts';
import type { CodebookFile, CodebookRecord } from '../../worker/scheme-kit/stored-codebooks.ts';
import { leastDistance } from './quality.ts';
import { holdsLines, type Shape, type Size } from './sizes.ts';

const FORMAT_VERSION = 1;
const FILE_NAME = /^(grassmannian|stiefel)-\d+x\d+\.json$/;
const ENTRY_DECIMALS = 15;
const FIGURE_DECIMALS = 12;

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

function codebookPath(folder: string, { family, nt, columns }: Shape): string {
  return join(folder, `${family}-${nt}x${columns}.json`);
}

function readCodebookFile(path: string): CodebookFile {
  return JSON.parse(readFileSync(path, 'utf8'));
}

export function readCodebookFiles(folder: string): CodebookFile[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => FILE_NAME.test(name)) : [];
  if (names.length === 0) throw new InputError('folder', `${folder} holds no file such as grassmannian-4x1.json.`);
  return names.sort().map((name) => readCodebookFile(join(folder, name)));
}

function recordsIn(folder: string, shape: Shape): readonly CodebookRecord[] {
  const path = codebookPath(folder, shape);
  return existsSync(path) ? readCodebookFile(path).codebooks : [];
}

export function hasCodebook(folder: string, size: Size): boolean {
  return recordsIn(folder, size).some(({ bits }) => bits === size.bits);
}

/** A stored codebook is never replaced, since users store its indices. */
export function refuseReplacement(folder: string, size: Size): void {
  if (!hasCodebook(folder, size)) return;
  const cause = `${codebookPath(folder, size)} already holds a codebook of ${size.bits} bits`;
  throw new InputError('folder', `${cause}, and codebooks never change. Give another --folder.`);
}

function nested(codewords: Stack, part: 're' | 'im'): number[][][] {
  const { pages, rows, cols } = codewords;
  return Array.from({ length: pages }, (_, index) => {
    const entries = Array.from(page(codewords, index)[part], (value) => rounded(value, ENTRY_DECIMALS));
    return Array.from({ length: rows }, (_, row) => entries.slice(row * cols, (row + 1) * cols));
  });
}

function toRecord(size: Size, codewords: Stack): CodebookRecord {
  const distance = leastDistance(size.family, codewords);
  return {
    bits: size.bits,
    minDistance: rounded(distance, FIGURE_DECIMALS),
    ...(holdsLines(size) && { coherence: rounded(Math.sqrt(1 - distance ** 2), FIGURE_DECIMALS) }),
    codewords: { re: nested(codewords, 're'), im: nested(codewords, 'im') },
  };
}

/** Compact JSON with a line for each codeword. */
function serialise(file: CodebookFile): string {
  return `${JSON.stringify(file).replace(/\{"bits"|"im"|\[\[(?!\[)/g, '\n$&')}\n`;
}

export function addCodebook(folder: string, size: Size, codewords: Stack): CodebookRecord {
  const { family, nt, columns } = size;
  const path = codebookPath(folder, size);
  refuseReplacement(folder, size);
  const record = toRecord(size, codewords);
  const codebooks = [...recordsIn(folder, size), record].sort((a, b) => a.bits - b.bits);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, serialise({ formatVersion: FORMAT_VERSION, family, nt, columns, codebooks }));
  return record;
}

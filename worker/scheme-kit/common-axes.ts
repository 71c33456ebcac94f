// Axes that the spaces of many schemes share.

import type { Random } from '../link/random.ts';
import type { Draw, Picks } from './space.ts';
import { type CodebookFamily, storedSizes } from './stored-codebooks.ts';

export const ANTENNAS = [1, 2, 3, 4, 6, 8];

/** With a negative one, a fraction, one at which SINRs saturate, and 0, which careless code takes for none given. */
export const SNRS_DB = [-6, 0, 2.5, 8, 20, 30];

/** 1, 2, … `last`. */
export function upTo(last: number): number[] {
  return Array.from({ length: last }, (_, k) => k + 1);
}

/** A complex Gaussian matrix as a request spells it, exact in 16 bits. */
export function drawMatrix(
  random: Random,
  rows: number,
  cols: number,
  variance: number,
): Record<'re' | 'im', number[][]> {
  const entry = (): number =>
    Math.max(-2047, Math.min(2047, Math.round(256 * Math.sqrt(variance / 2) * random.normal()))) / 256 + 0;
  const part = (): number[][] => Array.from({ length: rows }, () => Array.from({ length: cols }, entry));
  return { re: part(), im: part() };
}

export function pickSize({ pick }: Draw, transmitAntennas: readonly number[] = ANTENNAS): { nr: number; nt: number } {
  return { nt: pick('nt', transmitAntennas), nr: pick('nr', ANTENNAS) };
}

/** `columnsAxis` is the request field that gives a codeword's number of columns. */
export function pickStoredSize(
  { pick }: Draw,
  family: CodebookFamily,
  columnsAxis: string,
): { nt: number; columns: number; bits: number; storedBits: readonly number[] } {
  const sizes = storedSizes(family);
  const nt = pick(
    'nt',
    sizes.map((size) => size.nt),
  );
  const ofNt = sizes.filter((size) => size.nt === nt);
  const columns = pick(
    columnsAxis,
    ofNt.map((size) => size.columns),
  );
  const storedBits = ofNt.find((size) => size.columns === columns)?.bits ?? [];
  return { nt, columns, bits: pick('bits', storedBits), storedBits };
}

/** The picks that name each stored codebook. */
export function storedTables(family: CodebookFamily, columnsAxis: string): Picks[] {
  return storedSizes(family).flatMap(({ nt, columns, bits }) =>
    bits.map((each) => ({ nt, [columnsAxis]: columns, bits: each })),
  );
}

/** What an `encode` request sends: `count` labels of an alphabet of this size, or as many arbitrary symbols. */
export function pickMessage({ pick, random }: Draw, count: number, alphabetSize: number): Record<string, unknown> {
  if (pick('message', ['labels', 'labels', 'symbols']) === 'labels') {
    return { labels: Array.from({ length: count }, () => random.below(alphabetSize)) };
  }
  const { re, im } = drawMatrix(random, 1, count, 0.5);
  return { symbols: { re: re[0], im: im[0] } };
}

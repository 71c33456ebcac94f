import type { Fields } from './answers.ts';

/** The fields as a query string, with its question mark. */
export function queryOf(fields: Fields): string {
  const pairs = Object.entries(fields).map(([name, value]) => [
    name,
    typeof value === 'string' ? value : JSON.stringify(value),
  ]);
  return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : '';
}

/** Servers refuse a URL of about 16 kB, which a pasted codebook can pass. */
const LONGEST_QUERY = 8000;

export function fitsQuery(fields: Fields): boolean {
  return queryOf(fields).length <= LONGEST_QUERY;
}

import { type Entry, entryOf, plainColumn } from './codewords.ts';
import { indexedTable, type Table } from './standard.ts';

/** TS 36.211 Table 6.3.4.2.3-1: two ports. Closed-loop reports do not use index 0 for two layers. */
const TWO_PORTS = [
  indexedTable(['1 1', '1 -1', '1 j', '1 -j'].map((text) => entryOf(text, 2))),
  indexedTable([entryOf('1 0 | 0 1', 2), entryOf('1 1 | 1 -1', 4), entryOf('1 j | 1 -j', 4)], 1),
];

/**
 * TS 36.211 Table 6.3.4.2.3-2: four ports. `u` holds the phases of uₙ in eighths of a turn, and `columns` the columns
 * of Wₙ for 1 to 4 layers, counted from 1 as the standard does.
 */
const GENERATORS = [
  { u: [0, 4, 4, 4], columns: ['1', '14', '124', '1234'] },
  { u: [0, 6, 0, 2], columns: ['1', '12', '123', '1234'] },
  { u: [0, 0, 4, 0], columns: ['1', '12', '123', '3214'] },
  { u: [0, 2, 0, 6], columns: ['1', '12', '123', '3214'] },
  { u: [0, 5, 6, 7], columns: ['1', '14', '124', '1234'] },
  { u: [0, 7, 2, 5], columns: ['1', '14', '124', '1234'] },
  { u: [0, 1, 6, 3], columns: ['1', '13', '134', '1324'] },
  { u: [0, 3, 2, 1], columns: ['1', '13', '134', '1324'] },
  { u: [0, 4, 0, 0], columns: ['1', '12', '124', '1234'] },
  { u: [0, 6, 4, 6], columns: ['1', '14', '134', '1234'] },
  { u: [0, 0, 0, 4], columns: ['1', '13', '123', '1324'] },
  { u: [0, 2, 4, 2], columns: ['1', '13', '134', '1324'] },
  { u: [0, 4, 4, 0], columns: ['1', '12', '123', '1234'] },
  { u: [0, 4, 0, 4], columns: ['1', '13', '123', '1324'] },
  { u: [0, 0, 4, 4], columns: ['1', '13', '123', '3214'] },
  { u: [0, 0, 0, 0], columns: ['1', '12', '123', '1234'] },
];

/** The named columns of Wₙ = I − 2uuᴴ/(uᴴu), over √layers. Here uᴴu = 4. */
function householderColumns(u: readonly number[], numbers: string): Entry {
  const columns = [...numbers].map((digit) => {
    const column = Number(digit) - 1;
    return plainColumn(u.map((phase, row) => (row === column ? 0 : (phase - u[column] + 12) % 8)));
  });
  return { columns, energy: 4 * columns.length };
}

const FOUR_PORTS = [0, 1, 2, 3].map((k) =>
  indexedTable(GENERATORS.map(({ u, columns }) => householderColumns(u, columns[k]))),
);

export function lteTable(ports: number, streams: number): Table {
  return (ports === 2 ? TWO_PORTS : FOUR_PORTS)[streams - 1];
}

// `npm run bench [-- NAME…]` prints the tables of docs/reference/performance.md. A name is that of a table or of a row.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { benchCommand } from './command.ts';
import { benchHttp } from './http.ts';
import { benchKernels } from './kernels.ts';
import { RADIO_WORKLOADS } from './radio-workloads.ts';
import { benchRadios } from './radios.ts';
import { WORKLOADS } from './workloads.ts';

const TABLES = ['radios', 'small', 'http', 'command'];
const ROWS = [...RADIO_WORKLOADS, ...WORKLOADS].map(({ id }) => id);

const names = process.argv.slice(2);
if (names.some((name) => ![...TABLES, ...ROWS].includes(name))) {
  console.error(`The tables are ${TABLES.join(', ')}, and the rows are ${ROWS.join(', ')}.`);
  process.exit(2);
}
const tables = names.length > 0 ? TABLES.filter((name) => names.includes(name)) : TABLES;

/** The rows that are named, or else all those of a table that is. */
function rowsOf<Row extends { id: string }>(name: string, all: readonly Row[]): readonly Row[] {
  if (tables.length > 0 && !tables.includes(name)) return [];
  const named = all.filter(({ id }) => names.includes(id));
  return named.length > 0 || tables.length === 0 ? named : all;
}

const [radios, small] = [rowsOf('radios', RADIO_WORKLOADS), rowsOf('small', WORKLOADS)];
const folder = mkdtempSync(join(tmpdir(), 'beamcheck-bench-'));
try {
  console.log(`${cpus()[0].model}, Node ${process.version}`);
  if (radios.length > 0) console.log(`\n${await benchRadios(folder, radios)}`);
  if (small.length > 0) console.log(`\n${await benchKernels(folder, small)}`);
  if (tables.includes('http')) console.log(`\n${await benchHttp(folder)}`);
  if (tables.includes('command')) console.log(`\n${benchCommand(folder, rowsOf('command', RADIO_WORKLOADS))}`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}

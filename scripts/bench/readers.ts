// The time and memory of each reader at two sizes, beside NumPy's. `npm run bench:readers -- [NAME…]` prints a table.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { readArrayAt } from '../../conformance/cli/files/read-array.ts';
import type { FileOptions } from '../../worker/formats/array-file.ts';
import { readCapture } from '../../worker/formats/capture/beamforming-reports.ts';
import { frame, pcap, pcapng, radiotap, vhtBody } from '../../worker/formats/capture/testing/frames.ts';
import { writeMat } from '../../worker/formats/mat/write-mat.ts';
import { writeNpy } from '../../worker/formats/numpy/write-numpy.ts';
import type { ComplexArray } from '../../worker/math/complex-array.ts';
import { table as markdownTable } from '../table.ts';

interface Reader {
  /** A file that holds about this many bytes, once unpacked. */
  make(bytes: number): string | Uint8Array;
  readonly options?: FileOptions;
  /** For a file that holds no array. */
  read?(path: string): unknown;
  /** NumPy's way to read the file at `path`. */
  readonly peer?: string;
}

const MEGABYTES = [10, 100];
const COLUMNS = 8;
const DISTINCT_ROWS = 10_000;

const part = (index: number): number => Math.sin(index);
const decimal = (index: number): string => part(index).toFixed(9);
const complex = (index: number, unit: string): string =>
  `${decimal(2 * index)}${decimal(2 * index + 1).replace(/^\d/, '+$&')}${unit}`;

/** Lines of `COLUMNS` entries, up to the size. The entries repeat, since printing them costs more than reading. */
function lines(
  bytes: number,
  entry: (index: number) => string,
  line: (entries: string[], row: number) => string,
): string {
  const rows = Array.from({ length: DISTINCT_ROWS }, (_, row) =>
    Array.from({ length: COLUMNS }, (_, column) => entry(row * COLUMNS + column)),
  );
  const all: string[] = [];
  for (let length = 0; length < bytes; length += all[all.length - 1].length + 1) {
    all.push(line(rows[all.length % DISTINCT_ROWS], all.length));
  }
  return all.join('\n');
}

function array(bytes: number): ComplexArray {
  const length = Math.round(bytes / 16 / COLUMNS) * COLUMNS;
  const [re, im] = [0, 1].map((offset) => new Float64Array(length).map((_, index) => part(2 * index + offset)));
  return { shape: [length / COLUMNS, 1, COLUMNS], re, im };
}

const table = (bytes: number): string => lines(bytes, (index) => complex(index, 'j'), String);
const LOAD_TABLE = 'np.loadtxt(path, complex, delimiter=",")';

/** 802.11ac reports of 4 × 2 at 80 MHz, which have 234 subcarriers of 50 bits. */
function capture(write: typeof pcap | typeof pcapng): Reader {
  const report = (): Buffer => radiotap(frame(vhtBody({ nt: 4, streams: 2, width: 2 }, Buffer.alloc(2 + 1463, 0x5a))));
  return {
    make: (bytes) => write(Array(Math.round(bytes / report().length)).fill(report())),
    read(path) {
      const { frames, reports } = readCapture(readFileSync(path));
      if (reports.length < frames) throw new Error('Some reports were left out.');
    },
  };
}

const READERS: Record<string, Reader> = {
  npy: { make: (bytes) => writeNpy(array(bytes)), peer: 'np.load(path)' },
  mat: { make: (bytes) => writeMat({ H: array(bytes) }) },
  raw: {
    make: (bytes) => new Uint8Array(array(2 * bytes).re.buffer),
    options: { dtype: 'complex128' },
    peer: 'np.fromfile(path, complex)',
  },
  table: { make: table, peer: LOAD_TABLE },
  gzip: { make: (bytes) => gzipSync(table(bytes), { level: 1 }), peer: LOAD_TABLE.replace('path', 'gzip.open(path)') },
  touchstone: {
    make: (bytes) => `# Hz S MA R 50\n${lines(bytes, decimal, (entries, row) => `${row} ${entries.join(' ')}`)}`,
    options: { rxPorts: [2], txPorts: [1] },
    peer: 'np.loadtxt(path)',
  },
  eigen: {
    make: (bytes) =>
      lines(
        bytes,
        (index) => `(${decimal(2 * index)},${decimal(2 * index + 1)})`,
        (entries) => entries.join(' '),
      ),
  },
  c: {
    make: (bytes) =>
      `{${lines(
        bytes,
        (index) => complex(index, '*I'),
        (entries) => `{${entries}},`,
      )}};`,
  },
  r: {
    make: (bytes) =>
      `[,1] [,${COLUMNS}]\n${lines(
        bytes,
        (index) => complex(index, 'i'),
        (entries, row) => `[${row + 1},] ${entries.join(' ')}`,
      )}`,
  },
  pcap: capture(pcap),
  pcapng: capture(pcapng),
};

/** The CPU seconds of the reading, and the megabytes by which it raised the peak. */
async function measure(name: string, path: string): Promise<void> {
  const before = process.resourceUsage();
  const { read, options } = READERS[name];
  await (read ? read(path) : readArrayAt(path, options));
  const after = process.resourceUsage();
  const seconds = (after.userCPUTime + after.systemCPUTime - before.userCPUTime - before.systemCPUTime) / 1e6;
  console.log(JSON.stringify([seconds, (after.maxRSS - before.maxRSS) / 1000]));
}

function peerSeconds(statement: string, path: string): number {
  const program = `import gzip, sys, time, numpy as np\npath = sys.argv[1]\nstart = time.process_time()\n${statement}\nprint(time.process_time() - start)`;
  return Number(execFileSync(process.env.BEAMCHECK_PYTHON ?? 'python3', ['-c', program, path]));
}

/** A process inherits its parent's peak memory, so the parent must not make the files. */
function inProcessOfItsOwn(...words: string[]): string {
  return execFileSync(process.execPath, [import.meta.filename, ...words], { encoding: 'utf8' });
}

function compare(names: readonly string[]): void {
  const folder = mkdtempSync(join(tmpdir(), 'beamcheck-readers-'));
  const path = join(folder, 'channels');
  const rows = [['reader', ...MEGABYTES.flatMap((size) => [`s at ${size} MB`, `MB at ${size} MB`]), "× NumPy's time"]];
  try {
    for (const name of names) {
      const { peer } = READERS[name];
      const runs = MEGABYTES.map((size): number[] => {
        inProcessOfItsOwn('--make', name, path, String(size));
        return JSON.parse(inProcessOfItsOwn('--measure', name, path));
      });
      const ratio = peer ? (runs[runs.length - 1][0] / peerSeconds(peer, path)).toFixed(1) : '';
      rows.push([name, ...runs.flatMap(([seconds, megabytes]) => [seconds.toFixed(2), megabytes.toFixed(0)]), ratio]);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  console.log(markdownTable(rows[0], rows.slice(1)));
}

const words = process.argv.slice(2);
if (words[0] === '--make') writeFileSync(words[2], READERS[words[1]].make(Number(words[3]) * 1e6));
else if (words[0] === '--measure') await measure(words[1], words[2]);
else compare(words.length > 0 ? words : Object.keys(READERS));

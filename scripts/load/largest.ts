import { spawnSync } from 'node:child_process';
import { Readable } from 'node:stream';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { gzipSync, zipSync } from 'fflate';
import { app } from '../../worker/api/app.ts';
import { writeMat } from '../../worker/formats/mat/write-mat.ts';
import { writeNpy } from '../../worker/formats/numpy/write-numpy.ts';
import { compressedMat } from '../../worker/formats/testing/files.ts';
import { zeroArray } from '../../worker/math/complex-array.ts';
import { table } from '../table.ts';
import { jsonBody, npyBody } from './bodies.ts';
import { REQUEST_MIB } from './budget.ts';
import { HARD_VERDICTS } from './hard-verdicts.ts';

// The memory and time of requests that press against a default limit. `npm run load:largest` gives the V8 flags.
// It fails if one takes more than its share.

const CURL_TYPE = { 'Content-Type': 'application/x-www-form-urlencoded' };

const CARRIER = 'nr-type1/feedback?n1=4&n2=4&subbandSize=16&snrDb=10';

const list = (item: string, count: number): string => `[${`${item},`.repeat(count - 1)}${item}]`;
const names = (count: number): string => Array.from({ length: count }, (_, k) => `{"${k.toString(36)}_":0.5}`).join();
const many = (entry: string, count: number): string => `compare?schemes=${list(entry, count)}`;
const verifying = (operation: string, request: string, response: string): string =>
  `{"operation": "${operation}", "request": ${request}, "response": ${response}}`;

const columnMajor = (npy: Uint8Array): Uint8Array => {
  const bytes = Buffer.from(npy);
  bytes.write('True ', bytes.indexOf('False'));
  return bytes;
};

const CASES: Record<string, [path: string, body: () => string | Uint8Array]> = {
  '36,000 channels as JSON': ['mrt/feedback', () => jsonBody(36_000, 2, 4)],
  '65,536 channels as .npy, axes swapped': ['mrt/feedback?axes=batch,tx,rx', () => npyBody(65_536, 4, 2)],
  '65,536 channels answered as .npz': ['qegt/feedback?bits=6&format=npz', () => npyBody(65_536, 2, 4)],
  'the largest .npz answer': ['svd/feedback?format=npz', () => npyBody(524_288, 1, 1)],
  'an .npz answer whose ranks grow': ['nr-uplink/feedback?snrDb=8&format=npz', () => npyBody(32_768, 4, 4)],
  'an .npz answer of scores': ['qegt/feedback?bits=6&scores=true&format=npz', () => npyBody(42_000, 2, 4)],
  'a 100 MHz carrier as .npz': [`${CARRIER}&format=npz`, () => npyBody(3276, 4, 32)],
  'a 100 MHz carrier as JSON': [CARRIER, () => npyBody(3276, 4, 32)],
  'four carriers of 1,024 subcarriers as JSON': [`${CARRIER}&streams=4`, () => npyBody(4, 1024, 4, 32)],
  'a compressed .npz': [
    'sdt/feedback?axes=batch,tx,rx',
    () => zipSync({ 'H.npy': writeNpy(zeroArray([128, 64, 64])) }),
  ],
  'a compressed .npz of noise, column by column': [
    'sdt/feedback?axes=batch,tx,rx',
    () =>
      zipSync({ 'H.npy': columnMajor(npyBody(128, 64, 64)), rest: new Uint8Array(npyBody(60, 64, 64)) }, { level: 1 }),
  ],
  'a compressed .mat': ['sdt/feedback', () => compressedMat(writeMat({ H: zeroArray([64, 64, 128]) }))],
  'a form of 12 million characters': ['sdt/feedback', () => `axes=batch,tx&channel=${'1'.repeat(12e6)}`],
  'a CSV table': ['sdt/feedback?axes=batch,tx', () => `${'1-2i,'.repeat(15)}1\n`.repeat(30_000)],
  'a CSV table in gzip': [
    'sdt/feedback?axes=batch,tx',
    () => gzipSync(Buffer.from(`${'1-2i,'.repeat(15)}1\n`.repeat(26_000))),
  ],
  'a bomb in gzip': ['sdt/feedback', () => gzipSync(new Uint8Array(1e8), { level: 1 })],
  'raw samples, normalised': [
    'inspect?dtype=int16&nr=64&nt=64&axes=tx,rx&unitPower=each&format=npz',
    () => new Uint8Array(2 ** 21).fill(1),
  ],
  'planes of a real array': [
    'inspect?axes=tx,part,batch,rx&unitPower=all',
    () => writeNpy({ shape: [64, 2, 64, 64], re: new Float64Array(2 ** 19) }),
  ],
  'a Touchstone file': [
    'inspect?rxPorts=1,2&txPorts=1,2',
    () => `# Hz S RI\n${`1${' 0.1234567890123456'.repeat(8)}\n`.repeat(40_000)}`,
  ],
  'a C initialiser': ['inspect', () => `{${`{${'1.5f - 2*I, '.repeat(16)}},\n`.repeat(3500)}}`],
  '56,000 numbers as C++ prints them': [
    'inspect',
    () => `${'(0.1234567890123456,0.123456789012345) '.repeat(16)}\n`.repeat(3500),
  ],
  '2 million comments in C': ['inspect', () => `{1${'/**/'.repeat(2e6)}}`],
  '4 million I in C': ['inspect', () => `{1,${'{I}'.repeat(4e6)}}`],
  'a million entries of OpenAirInterface': ['inspect', () => `h = [${'1+j*(2)'.repeat(1.5e6)}]`],
  '12 million line ends': ['sdt/feedback', () => `−${'\r'.repeat(12e6)}`],
  'one line of 12 million characters': ['sdt/feedback', () => `−\r${'x'.repeat(12e6)}`],
  'a text of 12 million characters in JSON': ['sdt/feedback', () => `{"channel": 1, "axes": "${','.repeat(12e6)}"}`],
  'a cell of 12 million characters': ['sdt/feedback', () => `1,2\r\n3,${'1.'.repeat(6e6)}`],
  'quotes in 12 million characters': ['sdt/feedback', () => '"'.repeat(12e6)],
  'stray quotes in 12 million characters': ['sdt/feedback', () => `1,2\n${'"a'.repeat(6e6)}`],
  'stray quotes beside 600,000 separators': ['sdt/feedback', () => `1,2\n"${'a" '.repeat(6e5)}`],
  'brackets in 12 million characters': ['sdt/feedback', () => `(${')('.repeat(6e6)})`],
  'a string of 12 million characters': ['sdt/feedback', () => `{"channel": ["${'1 '.repeat(6e6)}"]}`],
  '470,000 empty lists': ['mrt/feedback', () => `{"channel": ${list('[]', 470_000)}}`],
  '4 million empty objects': ['mrt/feedback', () => `{"channel": ${list('{}', 4e6)}}`],
  '185,000 different names': ['mrt/feedback', () => `{"channel": [${names(185_000)}]}`],
  '1.5 million numbers': ['mrt/feedback', () => `{"channel": ${list('1', 1.5e6)}}`],
  '1.4 million wrong indices': [
    'ofdm-clustering/precoder',
    () => `{"bits": 4, "nt": 4, "subcarriers": 64, "feedback": {"indices": ${list('-1', 1.4e6)}}}`,
  ],
  '32,768 channels with 64 scores': ['qegt/feedback?bits=6&scores=true', () => npyBody(32_768, 2, 4)],
  '262,144 scores': ['qegt/feedback?bits=18&codebook=grid&scores=true', () => npyBody(2, 2)],
  '32,768 scores as .npz': ['qegt/feedback?bits=15&codebook=grid&scores=true&format=npz', () => npyBody(1, 2, 2)],
  'a codebook of 32,768': ['qegt/codebook', () => '{"bits": 15, "nt": 4, "codebook": "grid"}'],
  'a least distance among 16,384': ['qegt/codebook', () => '{"bits": 14, "nt": 4}'],
  "a caller's codebook of 190,000": ['codebook/feedback', () => `{"channel": 1, "codewords": ${list('[1]', 190_000)}}`],
  "a caller's codebook of 260,000": [
    'codebook/feedback',
    () => `{"channel": {"re": [[1, 2]]}, "codewords": {"re": ${list('[1,2]', 260_000)}}}`,
  ],
  '4,096 subcarriers at 8 × 8': [
    'wifi/feedback?streams=2&phiBits=6&psiBits=4&subcarriers=4096',
    () => npyBody(4096, 8, 8),
  ],
  '4,096 subcarriers on 32 ports': [
    'nr-type1/feedback?streams=1&subbandSize=1&subcarriers=4096',
    () => npyBody(4096, 4, 32),
  ],
  '512 subcarriers on two panels': [
    'nr-type1-multipanel/feedback?n1=4&n2=2&codebookMode=2&subbandSize=16&snrDb=10&format=npz',
    () => npyBody(512, 4, 32),
  ],
  '273 subcarriers on four panels': [
    'nr-type1-multipanel/feedback?ng=4&n1=2&n2=2&subbandSize=16&snrDb=10&format=npz',
    () => npyBody(273, 4, 32),
  ],
  '4,096 subbands of Type II': [
    'nr-type2/feedback?snrDb=10&beams=4&subbandAmplitude=true&subbandSize=1&format=npz',
    () => npyBody(4096, 4, 32),
  ],
  '4,096 subcarriers of enhanced Type II': [
    'nr-etype2/feedback?snrDb=10&paramCombination=6&subbandSize=216',
    () => npyBody(4096, 4, 32),
  ],
  'a million indices of Type II': [
    'nr-type2/precoder',
    () =>
      `{"nt": 4, "feedback": {"streams": 1, "q1": 0, "i13": [0], "i14": [7, 0, 0, 0], "i21": [[${list('-1', 1e6)}]]}}`,
  ],
  'a million flat indices of Type II': [
    'nr-type2/precoder',
    () => `{"nt": 4, "feedback": {"streams": 1, "q1": 0, "i13": [0], "i14": [7, 0, 0, 0], "i21": ${list('0', 1.4e6)}}}`,
  ],
  'comparing on 4,096 subcarriers of 32 ports': [
    `${many('{"scheme":"nr-type1","streams":1}', 2)}&subcarriers=4096`,
    () => npyBody(4096, 4, 32),
  ],
  '64 × 64 channels': ['svd/feedback?streams=64', () => npyBody(128, 64, 64)],
  'comparing 64 schemes': [many('{"scheme":"sdt"}', 64), () => npyBody(6000, 2, 4)],
  'comparing 64 large codebooks': [many('{"scheme":"qegt","bits":18,"codebook":"grid"}', 64), () => npyBody(2, 2)],
  'comparing 2 large codebooks on a batch': [
    many('{"scheme":"qegt","bits":18,"codebook":"grid"}', 2),
    () => npyBody(100, 2, 2),
  ],
  'comparing on 4,096 subcarriers': [`${many('{"scheme":"mrt"}', 8)}&subcarriers=4096`, () => npyBody(4096, 2, 4)],
  '98,000 symbols encoded': ['full-rate/encode', () => `{"precoder": [1, 1], "labels": ${list('0', 98_000)}}`],
  'a diagnosis on 2,048 subcarriers': [
    'ofdm-differential/verify',
    () =>
      verifying(
        'feedback',
        `{"bits": 6, "snrDb": 8, "rho": 0.9, ${jsonBody(2048, 2, 4).slice(1)}`,
        `{"feedback": {"rho": 0.9, "indices": ${list('0', 2048)}}}`,
      ),
  ],
  ...HARD_VERDICTS,
  'a diagnosis of a large codebook': [
    'qegt/verify',
    () =>
      verifying(
        'codebook',
        '{"bits": 16, "nt": 2, "codebook": "grid"}',
        `{"codewords": {"re": ${list('[1,1]', 65_536)}}}`,
      ),
  ],
  'a diagnosis with 1.4 million numbers': [
    'egt/verify',
    () => verifying('feedback', jsonBody(2, 4), `{"precoder": [1, 1, 1, 1], "gain": ${list('1', 1.4e6)}}`),
  ],
  'a diagnosis of a long precoder': [
    'svd/verify',
    () => verifying('feedback', '{"channel": 1}', `{"precoder": {"re": [${list('1', 1.4e6)}]}}`),
  ],
  'simulating 128 points on 4,096 subcarriers': [
    'ofdm-clustering/simulate',
    () => `{"bits": 6, "subcarriers": 4096, "coded": true, "snrDb": ${list('9', 128)}}`,
  ],
  'simulating 128 points on 32 ports': [
    'nr-type1/simulate',
    () => `{"nt": 32, "nr": 4, "count": 1, "streams": 2, "snrDb": ${list('9', 128)}}`,
  ],
};

/** The status, the most memory above the idle app's that outlived any collection, and the CPU time. */
async function measure(path: string, content: string | Uint8Array): Promise<string[]> {
  const body = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  globalThis.gc?.();
  globalThis.gc?.();
  const idle = getHeapStatistics();
  const profiler = new GCProfiler();
  profiler.start();
  const before = process.threadCpuUsage();
  const upload = {
    method: 'POST',
    headers: CURL_TYPE,
    body: Readable.toWeb(Readable.from([body])) as BodyInit,
    duplex: 'half',
  };
  const response = await app.request(`/v1/${path}`, upload);
  await response.body?.pipeTo(new WritableStream());
  const { user, system } = process.threadCpuUsage(before);
  const held = profiler
    .stop()
    .statistics.map(({ afterGC: { heapStatistics: heap } }) => heap.usedHeapSize + heap.externalMemory);
  const peak = Math.max(0, Math.max(...held) - idle.used_heap_size - idle.external_memory);
  return [String(response.status), (peak / 2 ** 20).toFixed(0), ((user + system) / 1e6).toFixed(1)];
}

const [filter = '', alone] = process.argv.slice(2);
if (alone) {
  const [path, body] = CASES[filter];
  const [status, peak, seconds] = await measure(path, body());
  console.log(`| ${[filter, status, peak, seconds].join(' | ')} |`);
  if (Number(peak) > REQUEST_MIB || status === '500') process.exitCode = 1;
} else {
  console.log(table(['request', 'status', 'peak MiB', 'CPU seconds'], []));
  // A process each, because one request's garbage and caches would shift the next one's figure.
  for (const name of Object.keys(CASES).filter((name) => name.includes(filter))) {
    const words = [...process.execArgv, import.meta.filename, name, 'alone'];
    if (spawnSync(process.execPath, words, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
  }
}

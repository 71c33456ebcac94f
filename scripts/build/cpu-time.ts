// Prints the table of CPU times in docs/reference/limits.md: `npm run -s cpu-time`. It reads Linux's /proc.

import { readFileSync } from 'node:fs';
import { toComplexJson } from '../../worker/formats/json/json-array.ts';
import { Random } from '../../worker/link/random.ts';
import { zeroArray } from '../../worker/math/complex-array.ts';
import { startWorker } from '../testing/workerd.ts';

const REPEATS = 21;

function channel(...shape: number[]): object {
  return toComplexJson(new Random(1).fillComplexNormal(zeroArray(shape)));
}

const one = channel(2, 4);
const CALLS: readonly (readonly [name: string, path: string, body?: object])[] = [
  ['`qegt`, 6 bits, one channel', '/v1/qegt/feedback', { bits: 6, channel: one }],
  ['`egt`, one channel', '/v1/egt/feedback', { channel: one }],
  [
    '`verify` of a wrong `qegt` answer',
    '/v1/qegt/verify',
    { request: { bits: 6, channel: one }, response: { feedback: { index: 0 } } },
  ],
  ['`qegt`, 100 channels as JSON', '/v1/qegt/feedback', { bits: 6, channel: channel(100, 2, 4) }],
  ['`qegt`, 1,000 channels as JSON', '/v1/qegt/feedback', { bits: 6, channel: channel(1000, 2, 4) }],
  [
    '`ofdm-differential`, 64 subcarriers',
    '/v1/ofdm-differential/feedback',
    { bits: 6, clusterSize: 4, snrDb: 8, channel: channel(64, 2, 4) },
  ],
  ['`simulate` of `qegt`, 10,000 channels', '/v1/qegt/simulate', { bits: 6, nr: 2 }],
  ['`/v1/schemes`', '/v1/schemes'],
  ['`/openapi.json`', '/openapi.json'],
];

/** The time for which the main thread of this process's workerd has run. Other work on the machine does not count. */
function workerdCpuMs(): number {
  const children = readFileSync(`/proc/self/task/${process.pid}/children`, 'utf8').trim().split(' ');
  const workerd = children.find((pid) => readFileSync(`/proc/${pid}/comm`, 'utf8').startsWith('workerd'));
  return Number.parseInt(readFileSync(`/proc/${workerd}/schedstat`, 'utf8'), 10) / 1e6;
}

async function cpuMsOf(url: string, body?: object): Promise<number> {
  const before = workerdCpuMs();
  const response = await fetch(url, body && { method: 'POST', body: JSON.stringify(body) });
  const text = await response.text();
  if (!response.ok) throw new Error(text);
  // The kernel adds a thread's time up when it goes to sleep.
  await new Promise((resolve) => setTimeout(resolve, 20));
  return workerdCpuMs() - before;
}

console.log('| request | first call, ms | later calls, ms |\n|---|--:|--:|');
for (const [name, path, body] of CALLS) {
  // A fresh Worker each time, without the local stand-in for Cloudflare's asset router.
  const worker = await startWorker({ assets: undefined });
  await cpuMsOf(`${worker.url}/healthz`);
  const first = await cpuMsOf(worker.url + path, body);
  const later: number[] = [];
  while (later.length < REPEATS) later.push(await cpuMsOf(worker.url + path, body));
  console.log(`| ${name} | ${first.toFixed(0)} | ${later.sort((a, b) => a - b)[REPEATS >> 1].toFixed(1)} |`);
  await worker.stop();
}

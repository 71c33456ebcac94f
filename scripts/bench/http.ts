import { connect } from 'node:net';
import { packagePath } from '../../conformance/system/package-root.ts';
import { toComplexJson } from '../../worker/formats/json/json-array.ts';
import { writeNpy } from '../../worker/formats/numpy/write-numpy.ts';
import { Random } from '../../worker/link/random.ts';
import { asArray, zeroStack, zeros } from '../../worker/math/matrix.ts';
import { perSecond, table } from '../table.ts';
import { startBareWorker } from './bare-worker.ts';
import { post } from './post.ts';

const CONNECTIONS = 8;
const REQUESTS_A_CONNECTION = 500;
const ROUNDS = 12;
const BATCH = 30_000;

/** A bare socket, because `fetch` costs more than the Worker does and would make all routes look alike. */
function askRepeatedly(url: URL, request: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const socket = connect(Number(url.port), url.hostname, () => socket.write(request));
    let left = REQUESTS_A_CONNECTION;
    let received = '';
    socket.on('error', reject).on('data', (chunk) => {
      received += chunk.toString('latin1');
      if (!received.endsWith('}')) return;
      if (!received.startsWith('HTTP/1.1 200')) socket.destroy(new Error(received));
      received = '';
      if (--left > 0) socket.write(request);
      else socket.end(resolve);
    });
  });
}

/** The highest rate of each job over several rounds, in which they take turns. */
async function bestRates(count: number, jobs: readonly (() => Promise<unknown>)[]): Promise<number[]> {
  const rates = jobs.map(() => 0);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [k, job] of jobs.entries()) {
      const start = performance.now();
      await job();
      rates[k] = Math.max(rates[k], (1000 * count) / (performance.now() - start));
    }
  }
  return rates;
}

async function singleCalls(url: URL): Promise<string[][]> {
  const body = JSON.stringify({
    bits: 6,
    channel: toComplexJson(asArray(new Random(1).fillComplexNormal(zeros(2, 4)))),
  });
  const posting = (path: string): string =>
    `POST ${path} HTTP/1.1\r\nHost: x\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
  const load = (request: string) => () =>
    Promise.all(Array.from({ length: CONNECTIONS }, () => askRepeatedly(url, request)));
  const requests = {
    '`GET /healthz`': 'GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n',
    'one channel, only parsed and sent back': posting('/echo'),
    'one channel, answered': posting('/v1/grassmannian/feedback'),
  };
  const rates = await bestRates(CONNECTIONS * REQUESTS_A_CONNECTION, Object.values(requests).map(load));
  return Object.keys(requests).map((title, k) => [
    title,
    `${perSecond(rates[k])} requests`,
    k === 0 ? '' : `${Math.round((100 * rates[k]) / rates[0])} % of \`/healthz\``,
  ]);
}

async function batches(url: URL): Promise<string[][]> {
  const body = writeNpy(asArray(new Random(1).fillComplexNormal(zeroStack(BATCH, 2, 4))));
  const job = (format: string) => (): Promise<unknown> =>
    post(new URL(`v1/grassmannian/feedback?bits=6&format=${format}`, url), body);
  const [json, npz] = await bestRates(BATCH, [job('json'), job('npz')]);
  return [
    ['a .npy batch, answered as JSON', `${perSecond(json)} channels`, ''],
    ['the same with `format=npz`', `${perSecond(npz)} channels`, `${(npz / json).toFixed(0)} × JSON`],
  ];
}

export async function benchHttp(folder: string): Promise<string> {
  const worker = await startBareWorker(packagePath('scripts', 'bench', 'http-worker.ts'), folder);
  try {
    return table(
      ['64-word search over HTTP', 'a second', 'ratio'],
      [...(await singleCalls(worker.url)), ...(await batches(worker.url))],
    );
  } finally {
    await worker.stop();
  }
}

// The table of real sizes: arrays in and arrays out, in this process and as a whole HTTP call, beside NumPy and C.
import { packagePath } from '../../conformance/system/package-root.ts';
import { readArrayFile } from '../../worker/formats/array-file.ts';
import { type NumpyValue, writeNpy } from '../../worker/formats/numpy/write-numpy.ts';
import type { ComplexArray } from '../../worker/math/complex-array.ts';
import { planFeedback } from '../../worker/operations/feedback.ts';
import { feedbackColumns } from '../../worker/operations/feedback-columns.ts';
import { DEFAULT_LIMITS } from '../../worker/operations/limits.ts';
import { findScheme } from '../../worker/schemes/registry.ts';
import { table } from '../table.ts';
import { startBareWorker } from './bare-worker.ts';
import { inC, startNumpy } from './peers.ts';
import { post } from './post.ts';
import { channelsOf, type RadioWorkload } from './radio-workloads.ts';
import { fastestRounds, MOST_ROUNDS, type Run, requireAgreement, type Timing, timed } from './rounds.ts';

const AGREEMENT = 1e-9;

function inProcess({ scheme, parameters }: RadioWorkload, channel: ComplexArray): Run {
  const numbers = (gain: NumpyValue): ArrayLike<number> => (typeof gain === 'object' && 're' in gain ? gain.re : []);
  return timed(
    () => feedbackColumns(planFeedback(findScheme(scheme), { ...parameters, channel }, { limits: DEFAULT_LIMITS })),
    ({ gain }) => numbers(gain),
  );
}

function overHttp({ scheme, parameters }: RadioWorkload, channel: ComplexArray, server: URL): Run {
  const url = new URL(`v1/${scheme}/feedback?format=npz`, server);
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, String(value));
  const body = writeNpy(channel);
  return timed(
    () => post(url, body),
    (chunks) => readArrayFile(Buffer.concat(chunks), { variable: 'gain' }).array.re,
  );
}

function milliseconds({ seconds }: Timing): string {
  return Number((1000 * seconds).toPrecision(3)).toLocaleString('en');
}

export async function benchRadios(
  folder: string,
  workloads: readonly RadioWorkload[],
  rounds = MOST_ROUNDS,
): Promise<string> {
  const worker = await startBareWorker(packagePath('worker', 'index.ts'), folder);
  const numpy = startNumpy(folder);
  const rows: string[][] = [];
  try {
    for (const workload of workloads) {
      const { title, peer, isPlainOnly, plainAgreement = AGREEMENT, c, aim } = workload;
      const channels = channelsOf(workload);
      const runs = [
        numpy.prepare(`${peer}_plain`, channels),
        numpy.prepare(`${peer}_${isPlainOnly ? 'plain' : 'structured'}`, channels),
        overHttp(workload, channels, worker.url),
        inProcess(workload, channels),
        ...(c ? [inC(folder, c, [channels])] : []),
      ];
      const [plain, ...others] = await fastestRounds(runs, rounds);
      requireAgreement(title, plainAgreement, others[0], plain);
      for (const other of others.slice(1)) requireAgreement(title, AGREEMENT, others[0], other);
      const [structured, http, direct, compiled = ''] = others.map(
        (timing) => `${milliseconds(timing)} (${(plain.seconds / timing.seconds).toFixed(1)} ×)`,
      );
      rows.push([title, milliseconds(plain), isPlainOnly ? '' : structured, http, aim, direct, compiled]);
    }
  } finally {
    numpy.stop();
    await worker.stop();
  }
  const header = ['work, in milliseconds', 'plain NumPy', 'structured NumPy', 'over HTTP', 'aim', 'without HTTP', 'C'];
  return table(header, rows);
}

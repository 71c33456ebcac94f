// The table of small sizes: each workload's computation alone, in NumPy, Node, workerd and C.
import { packagePath } from '../../conformance/system/package-root.ts';
import { pageRange } from '../../worker/math/matrix.ts';
import { storedCodebook } from '../../worker/scheme-kit/stored-codebooks.ts';
import { perSecond, table } from '../table.ts';
import { startBareWorker } from './bare-worker.ts';
import { inC, startNumpy } from './peers.ts';
import { fastestRounds, MOST_ROUNDS, requireAgreement, timed } from './rounds.ts';
import type { Workload } from './workloads.ts';

export async function benchKernels(
  folder: string,
  workloads: readonly Workload[],
  rounds = MOST_ROUNDS,
): Promise<string> {
  const worker = await startBareWorker(packagePath('scripts', 'bench', 'worker.ts'), folder);
  const numpy = startNumpy(folder);
  const rows: string[][] = [];
  try {
    for (const { id, title, count, peerCount, target, agreement, run, ...workload } of workloads) {
      const channels = workload.channels();
      const runs = [
        numpy.prepare(id, pageRange(channels, 0, Math.ceil((channels.pages * peerCount) / count)), peerCount),
        timed(
          () => run(channels),
          (results) => results,
        ),
        timed(
          async (): Promise<number[]> => (await fetch(new URL(id, worker.url))).json(),
          (results) => results,
        ),
        ...(id === 'search' ? [inC(folder, ['search.c'], [channels, storedCodebook('grassmannian', 4, 1, 6)])] : []),
      ];
      const [peer, ...others] = await fastestRounds(runs, rounds);
      for (const other of others) requireAgreement(title, agreement, peer, other);
      const peerRate = peerCount / peer.seconds;
      const [node, workerd, c = ''] = others.map(
        ({ seconds }) => `${perSecond(count / seconds)} (${(count / seconds / peerRate).toFixed(1)} ×)`,
      );
      rows.push([title, perSecond(peerRate), node, workerd, target ? `${target} ×` : '', c]);
    }
  } finally {
    numpy.stop();
    await worker.stop();
  }
  return table(['work, in channels a second', 'NumPy', 'Node', 'workerd', 'aim', 'C'], rows);
}

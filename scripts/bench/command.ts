// The table of growth: `beamcheck feedback` as it is packed, from .npy to .npz, on up to ten times each radio's work.
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../conformance/system/package-root.ts';
import { writeNpy } from '../../worker/formats/numpy/write-numpy.ts';
import { table } from '../table.ts';
import { channelsOf, type RadioWorkload } from './radio-workloads.ts';

/** Equal steps, so that linear growth shows as equal differences. */
const MULTIPLES = [1, 4, 7, 10];
const REPORT_MEMORY = "process.on('exit', () => console.error(process.resourceUsage().maxRSS))";
/** A direct child would report this process's peak memory, if that is higher than its own. */
const THROUGH_SHELL = ['-c', '"$@"; exit $?', 'sh'];

/** The faster of two runs. */
function usage({ scheme, parameters }: RadioWorkload, input: string, threads: number): string {
  const flags = Object.entries({ ...parameters, threads, output: `${input}.npz` });
  const command = [
    ...['--import', `data:text/javascript,${REPORT_MEMORY}`, packagePath('dist', 'node', 'beamcheck.js')],
    ...['feedback', scheme, input, ...flags.map(([name, value]) => `--${name}=${value}`)],
  ];
  const run = (): { seconds: number; megabytes: number } => {
    const start = performance.now();
    const { status, stderr } = spawnSync('sh', [...THROUGH_SHELL, process.execPath, ...command], { encoding: 'utf8' });
    if (status !== 0) throw new Error(stderr);
    return { seconds: (performance.now() - start) / 1000, megabytes: Number(/\d+\s*$/.exec(stderr)?.[0]) / 1024 };
  };
  const first = run();
  const [{ seconds, megabytes }] = first.seconds > 1 ? [first] : [first, run()].sort((a, b) => a.seconds - b.seconds);
  return `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
}

export function benchCommand(folder: string, workloads: readonly RadioWorkload[]): string {
  execFileSync(process.execPath, [packagePath('scripts', 'build', 'package.ts')]);
  const input = join(folder, 'channels.npy');
  const cores = availableParallelism();
  const rows = workloads.map((workload) => {
    const cells = MULTIPLES.map((times) => {
      writeFileSync(input, writeNpy(channelsOf(workload, times)));
      return usage(workload, input, 1);
    });
    return [workload.title, ...cells, usage(workload, input, cores)];
  });
  return table(['work', ...MULTIPLES.map((times) => `× ${times}`), `× ${MULTIPLES.at(-1)}, ${cores} cores`], rows);
}

import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../conformance/system/package-root.ts';
import { writeNpy } from '../../worker/formats/numpy/write-numpy.ts';
import { Random } from '../../worker/link/random.ts';
import { asArray, zeroStack } from '../../worker/math/matrix.ts';
import { table } from '../table.ts';

const REPORT_MEMORY = "process.on('exit', () => console.error(process.resourceUsage().maxRSS))";

interface Usage {
  readonly seconds: number;
  readonly megabytes: number;
}

function usageFor(count: number, folder: string): Usage {
  const file = join(folder, 'channels.npy');
  writeFileSync(file, writeNpy(asArray(new Random(1).fillComplexNormal(zeroStack(count, 2, 4)))));
  const command = [
    packagePath('conformance', 'cli', 'main.ts'),
    'feedback',
    'qegt',
    file,
    '--bits',
    '6',
    '--output',
    join(folder, 'out.npz'),
  ];
  const runs = [0, 1, 2].map((): Usage => {
    const start = performance.now();
    const { status, stderr } = spawnSync(process.execPath, [
      '--import',
      `data:text/javascript,${REPORT_MEMORY}`,
      ...command,
    ]);
    if (status !== 0) throw new Error(String(stderr));
    return { seconds: (performance.now() - start) / 1000, megabytes: Number(stderr) / 1024 };
  });
  return runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
}

/** How `beamcheck feedback` grows with its file, beyond what one channel takes. */
export function benchCommand(folder: string): string {
  const base = usageFor(1, folder);
  const rows = [10_000, 100_000, 1_000_000].map((count) => {
    const { seconds, megabytes } = usageFor(count, folder);
    const each = `${((1e6 * (seconds - base.seconds)) / count).toFixed(0)} µs, ${((1024 * (megabytes - base.megabytes)) / count).toFixed(1)} kB`;
    return [count.toLocaleString('en'), seconds.toFixed(2), megabytes.toFixed(0), each];
  });
  return table(
    ['channels', 'seconds', 'peak MB', 'for each further channel'],
    [['1', base.seconds.toFixed(2), base.megabytes.toFixed(0), ''], ...rows],
  );
}

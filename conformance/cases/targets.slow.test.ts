import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { Simulation } from '../../worker/simulation/simulation.ts';
import { operatingSnrDb, serAt } from '../suite/error-rates/curve.ts';
import { planJob } from '../suite/simulation/job.ts';
import { loadTargets } from '../suite/vectors/ser-target.ts';
import { packagePath } from '../system/package-root.ts';

const targets = loadTargets();

it.for(targets.filter(({ scheme }) => ['sdt', 'codebook', 'full-rate'].includes(scheme)))(
  'gets $id from its command',
  ({ command, points }) => {
    const script = `node=$0 main=$1; beamcheck() { "$node" "$main" "$@"; }; ${command} --json`;
    const output = execFileSync('sh', ['-c', script, process.execPath, packagePath('conformance', 'cli', 'main.ts')]);
    const ratios = JSON.parse(output).points.map(({ snrDb, ser }, k) => [snrDb, ser / points[k].ser]);
    expect(ratios).toEqual(points.map(({ snrDb }) => [snrDb, expect.closeTo(1, 4)]));
  },
);

it.for(targets)('meets $id with the other engine and another seed, at its operating point', (target) => {
  const snrDb = operatingSnrDb(target);
  const request = { ...target.setting, snrDb: [snrDb], seed: 2, engine: 'monte-carlo', symbolsPerChannel: 4 };
  const count = Math.round(60_000 / target.symbolsPerUse ** 0.7);
  const [{ ser, serInterval }] = new Simulation(planJob({ scheme: target.scheme, request })).run(0, count).points;
  // The interval's whole width is four standard errors.
  expect(Math.abs(ser - serAt(target, snrDb))).toBeLessThan(serInterval[1] - serInterval[0]);
});

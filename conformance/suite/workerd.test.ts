import { expect, it } from 'vitest';
import { startWorker } from '../../scripts/testing/workerd.ts';
import { findScheme, SCHEMES } from '../../worker/schemes/registry.ts';
import { reportSchema } from './reports/report.ts';
import { runSuite } from './run-suite.ts';
import { loadCases } from './vectors/load.ts';
import { loadTargets } from './vectors/ser-target.ts';

it('passes the bundled Worker, in workerd, on every vector and on fresh cases', async () => {
  const worker = await startWorker();
  try {
    const count = 5;
    // The slow tests have the top-up, the tables' cases and the loss checks.
    const excludes = ['*/{top-up,table}-*v2*', '*/loss'];
    const target = { kind: 'url', value: worker.url, timeoutSeconds: 120 };
    const fresh = { count, seed: 1 };
    // A quarter of the usual channels keeps the error-rate checks quick.
    const report = await runSuite({ target, filters: [], excludes, precision: 'double', fresh, minChannels: 128 });
    expect(report.results.filter(({ status }) => status !== 'passed')).toEqual([]);
    const passed = new Set(report.results.map(({ id }) => id));
    const vectors = loadCases().filter(({ precisions }) => precisions.includes('double'));
    expect(vectors.filter(({ id }) => !passed.has(id))).toEqual([]);
    expect(report.results.filter(({ errorRate }) => errorRate).map(({ lossDb }) => lossDb)).toEqual(
      loadTargets()
        .filter(({ scheme }) => !findScheme(scheme).freeChoice?.isAlwaysFree)
        .map(() => 0),
    );
    expect(report.summary.passed).toBeGreaterThanOrEqual(vectors.length + 2 * count * SCHEMES.length);
    expect(reportSchema.parse(report)).toMatchObject({ verdict: 'conforms', notes: [] });
  } finally {
    await worker.stop();
  }
});

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { benchKernels } from './kernels.ts';
import { RADIO_WORKLOADS } from './radio-workloads.ts';
import { benchRadios } from './radios.ts';
import { WORKLOADS } from './workloads.ts';

const folder = mkdtempSync(join(tmpdir(), 'beamcheck-bench-'));
afterAll(() => rmSync(folder, { recursive: true }));

// The benchmark throws where the answers differ. No time is judged here.
it('gets the same answers from NumPy, Node, workerd and C on every small workload', async () => {
  const table = await benchKernels(folder, WORKLOADS, 1);
  for (const { title } of WORKLOADS) expect(table).toContain(title);
});

it('gets them too at the sizes of real radios, from a server at its default limits', async () => {
  const table = await benchRadios(folder, RADIO_WORKLOADS, 1);
  for (const { title } of RADIO_WORKLOADS) expect(table).toContain(title);
});

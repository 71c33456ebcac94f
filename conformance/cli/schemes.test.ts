import { expect, it } from 'vitest';
import { SCHEMES } from '../../worker/schemes/registry.ts';
import { beamcheck } from '../testing/command.ts';
import { runInProcess } from '../testing/in-process.ts';
import { addSchemesCommand } from './schemes.ts';

it('lists every scheme', async () => {
  const { stdout, status } = await beamcheck(['schemes']);
  expect(status).toBe(0);
  expect(
    stdout
      .split('\n')
      .map((line) => line.split(' ')[0])
      .slice(0, SCHEMES.length),
  ).toEqual(SCHEMES.map(({ id }) => id));
});

it("shows one scheme's parameters, and suggests a name for a typo", async () => {
  expect((await beamcheck(['schemes', 'qegt'])).stdout).toMatch(
    /--bits 0 … 18 \(required\).*--codebook dft \| grid \(default dft\)/s,
  );
  expect((await runInProcess(addSchemesCommand, ['schemes', 'nr-type1'])).stdout).toMatch(
    /^ {2}--snr-db .*^Feedback$.*^ {2}i11 /ms,
  );
  expect(await beamcheck(['schemes', 'grasmannian'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Did you mean "grassmannian"/),
  });
});

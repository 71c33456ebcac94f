import { describe, expect, it } from 'vitest';
import { fromDb } from '../../../worker/link/decibels.ts';
import { CONSTELLATIONS } from '../../../worker/link/modulation.ts';
import { bitMutualInformation } from '../../../worker/link/mutual-information.ts';
import { Random } from '../../../worker/link/random.ts';
import { StreamMeter } from '../../../worker/link/stream-meter.ts';
import { zeroStack, zeros } from '../../../worker/math/matrix.ts';
import { reportSchema } from '../reports/report.ts';
import { terminalReport } from '../reports/terminal.ts';
import { PMI_CASES } from './cases.ts';
import { estimateGamma, GROUPS } from './gamma.ts';
import { REFERENCE, runPmiTest } from './run-pmi-test.ts';
import { noCounts, PmiLink, SNRS_DB } from './throughput.ts';

const link = new PmiLink({ modulation: '16qam', codeRate: 0.5 });

it("a transmission carries its layers' MMSE information, 1.5 dB down", () => {
  const random = new Random(1);
  const [H, F] = [zeroStack(1, 4, 8), zeros(8, 2)].map((each) => random.fillComplexNormal(each, 0.25));
  const meter = new StreamMeter(4, 2).load(H, F, fromDb(6));
  const [a, b] = [0, 1].map((k) => bitMutualInformation(CONSTELLATIONS['16qam'], meter.streamSinr(k) * fromDb(-1.5)));
  expect(link.transmission(H, F)(SNRS_DB.indexOf(6))).toBeCloseTo((a + b) / 2, 3);
});

it('a block is repeated until it has two bits a symbol, four times at most', () => {
  const counts = noCounts();
  link.addBlock(
    Array(4).fill((point) => point / 10),
    counts,
  );
  const at = (point) => [counts.successes[point], counts.transmissions[point]];
  expect([4, 5, 7, 10, 19, 20].map(at)).toEqual([
    [0, 4],
    [1, 4],
    [1, 3],
    [1, 2],
    [1, 2],
    [1, 1],
  ]);
});

it('the interval of γ holds the true value in about 99 runs of 100', () => {
  // A block gets through above an SNR that is uniform over 10 dB, or over 40 dB without reports: γ = 0.9/(9/40) = 4.
  const random = new Random(2);
  const isCovered = () => {
    const groups = Array.from({ length: GROUPS }, () => ({ reported: noCounts(), random: noCounts() }));
    for (let n = 0; n < 1000; n++) {
      for (const [side, width] of [
        ['reported', 10],
        ['random', 40],
      ]) {
        const [counts, least] = [groups[n % GROUPS][side], width * random.uniform()];
        for (let k = 0; k < SNRS_DB.length; k++) {
          counts.transmissions[k]++;
          if (SNRS_DB[k] >= least) counts.successes[k]++;
        }
      }
    }
    const [low, high] = estimateGamma(groups).interval;
    expect(high / low).toBeLessThan(1.6);
    return low <= 4 && high >= 4;
  };
  expect(Array.from({ length: 60 }, isCovered).filter(Boolean).length).toBeGreaterThanOrEqual(57);
});

describe('an implementation', () => {
  const run = async (value, capabilities, cases = [PMI_CASES[1]]) => {
    const options = { cases, nr: 2, seed: 1, precision: 'double', minChannels: 100, maxChannels: 200 };
    return reportSchema.parse(await runPmiTest({ ...options, target: { kind: 'function', value, capabilities } }));
  };

  it('takes the cases that it declares, and is asked no rule that it lacks', async () => {
    const criteria = new Set();
    const mine = (question) => {
      criteria.add(question.request.criterion);
      return REFERENCE.value(question);
    };
    const report = await run(mine, { schemes: ['nr-type1'], only: { '*': { nt: [8] } } }, PMI_CASES);
    expect(report.results.map(({ status }) => status).join()).toBe(
      'unsupported,passed,unsupported,unsupported,unsupported,unsupported',
    );
    expect([...criteria]).toEqual(['mse']);
    expect(terminalReport(report, false)).toMatch(/case-2-2rx +\d\.\d\d .* 1\.5 .*certifies nothing/s);
  });

  it('fails case 2 with a conjugated channel', async () => {
    const conjugated = ({ request, ...question }) => {
      const im = request.channel.im.map((page) => page.map((row) => row.map((x) => -x)));
      return REFERENCE.value({ ...question, request: { ...request, channel: { ...request.channel, im } } });
    };
    const { verdict, results } = await run(conjugated);
    expect([verdict, results[0].kind]).toEqual(['does-not-conform', 'suboptimal']);
  });

  it.each([
    ['an index out of range', { feedback: { streams: 2, i11: 16, i13: 0, i2: [0] } }],
    ['another rank', { feedback: { streams: 1, i11: 0, i2: [0] } }],
    ['a precoder from no codebook', { precoder: { re: Array(8).fill([1, 0]), im: Array(8).fill([0, 1]) } }],
  ])('fails at once with %s', async (_, response) => {
    expect((await run(() => response)).results).toMatchObject([
      { status: 'failed', kind: 'illegal', reason: expect.stringMatching(/^Channel 0/) },
    ]);
  });
});

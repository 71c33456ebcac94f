import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { outsidePath } from '../../scripts/testing/outside.ts';
import { startWorker } from '../../scripts/testing/workerd.ts';
import { readArrayFile } from '../formats/array-file.ts';
import { toComplexJson } from '../formats/json/json-array.ts';
import { SCHEMES } from '../schemes/registry.ts';

let worker;
beforeAll(async () => {
  worker = await startWorker();
});
afterAll(() => worker.stop());

async function gains(route) {
  const body = readFileSync(outsidePath('csiread', 'intel5300_3rx_2tx.npy'));
  const answer = await (await fetch(`${worker.url}/v1/${route}`, { method: 'POST', body })).json();
  expect(answer).toMatchObject({ batchShape: [540, 30] });
  expect(answer.results).toHaveLength(16200);
  return answer.results.map(({ gain }) => gain);
}

const countAbove = (lower, upper) => lower.filter((gain, k) => !(gain <= upper[k] * (1 + 1e-12))).length;

// With its axes swapped the channel is 2 × 3, which has no closed form.
it.each(['batch,rx,tx', 'batch,tx,rx'].flatMap((axes) => ['mrc', 'egc', 'sdc'].map((combiner) => [axes, combiner])))(
  'orders mrt ≥ egt ≥ every equal-gain quantiser on 16,200 measured channels, as %s with %s',
  async (axes, combiner) => {
    const of = (scheme, query = '') => gains(`${scheme}/feedback?axes=${axes}&${query}`);
    const [mrt, egt] = [await of('mrt', `combiner=${combiner}`), await of('egt', `combiner=${combiner}`)];
    expect(countAbove(egt, mrt)).toBe(0);
    for (const query of ['bits=3', 'bits=6&codebook=grid'])
      expect(countAbove(await of('qegt', `combiner=${combiner}&${query}`), egt)).toBe(0);
    expect(countAbove(await of('sdt', `combiner=${combiner}`), mrt)).toBe(0);
    expect(countAbove(await of('grassmannian', `combiner=${combiner}&bits=4`), mrt)).toBe(0);
    if (combiner !== 'mrc') return;
    for (const allocation of ['greedy', 'uniform', 'exhaustive'])
      expect(countAbove(await of('bit-allocation', `bits=5&allocation=${allocation}`), egt)).toBe(0);
    expect(
      countAbove(
        await of('codebook', `codewords=${axes.endsWith('tx') ? '[[1,2],[2,-1]]' : '[[1,2,0],[2,-1,1]]'}`),
        mrt,
      ),
    ).toBe(0);
    expect(countAbove(mrt, await of('svd'))).toBe(0);
  },
);

const ORDINARY = {
  codebook: {
    codewords: {
      re: [
        [1, 0],
        [0, 1],
      ],
    },
  },
  // It needs Nr ≤ Nt, so the antennas change ends.
  'ofdm-differential': { bits: 4, snrDb: 8, axes: 'batch,subcarrier,tx,rx' },
};

// The files have two transmit antennas, and these codebooks start at four or eight.
const TOO_WIDE = ['nr-type1-multipanel', 'nr-type2', 'nr-etype2'];

it.each(SCHEMES.filter(({ id }) => !TOO_WIDE.includes(id)).map((scheme) => [scheme.id, scheme]))(
  '%s answers both files at once, as .npy and as JSON',
  async (id, scheme) => {
    const sample = scheme.samples.find(({ nt }) => nt === 2) ?? scheme.samples[0];
    const query = Object.entries(ORDINARY[id] ?? sample.parameters).map(
      ([name, value]) => `${name}=${JSON.stringify(value)}`,
    );
    const bodies = ['intel5300', 'atheros'].flatMap((card) => {
      const npy = readFileSync(outsidePath('csiread', `${card}_3rx_2tx.npy`));
      return [npy, JSON.stringify({ channel: toComplexJson(readArrayFile(npy).array) })];
    });
    const counts = bodies.map(async (body) => {
      const answer = await (
        await fetch(`${worker.url}/v1/${id}/feedback?${query.join('&')}`, { method: 'POST', body })
      ).json();
      return answer.detail ?? answer.results.length * (answer.subcarriers ?? 1);
    });
    expect(await Promise.all(counts)).toEqual([16_200, 16_200, 22_456, 22_456]);
  },
);

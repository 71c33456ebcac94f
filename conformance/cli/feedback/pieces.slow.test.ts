import { afterAll, expect, it, vi } from 'vitest';
import { ResultColumns } from '../../../worker/formats/result-columns.ts';
import { Random } from '../../../worker/link/random.ts';
import { zeroArray } from '../../../worker/math/complex-array.ts';
import { planFeedback } from '../../../worker/operations/feedback.ts';
import { LOCAL_LIMITS } from '../../../worker/operations/limits.ts';
import { findScheme } from '../../../worker/schemes/registry.ts';
import { PieceThreads } from './piece-threads.ts';
import { computePieces } from './pieces.ts';

const random = new Random(3);

const [warmUp, compute] = [vi.spyOn(PieceThreads.prototype, 'warmUp'), vi.spyOn(PieceThreads.prototype, 'compute')];
afterAll(() => vi.restoreAllMocks());

/** With more than one thread, they start after the first channel, and this one waits for them. */
async function computed(scheme, request, threads) {
  const plan = planFeedback(findScheme(scheme), request, { limits: LOCAL_LIMITS });
  const columns = new ResultColumns(plan.channels.batchShape);
  const [texts, shown] = [[], []];
  let done = 0;
  vi.clearAllMocks();
  for await (const piece of computePieces(plan, { columns: true, gains: true, text: true, shown: 10 }, threads, 0)) {
    await warmUp.mock.results[0]?.value;
    columns.merge(done, piece.columns);
    texts.push(piece.text);
    shown.push(...piece.shown);
    done += piece.count;
  }
  return { arrays: columns.arrays(false), text: texts.join(','), shown };
}

it.each([
  ['nr-uplink', { snrDb: 12 }, [7, 13, 4, 4]],
  ['svd', { streams: 2 }, [91, 4, 4]],
  ['codebook', { codewords: random.fillComplexNormal(zeroArray([5, 3, 1])), scores: true }, [91, 2, 3]],
  ['wifi', { subcarriers: 3, streams: 2, fields: 'feedback,gain' }, [43, 3, 2, 4]],
])('gives %s the same results on three threads as on one', async (scheme, parameters, shape) => {
  const request = { ...parameters, channel: random.fillComplexNormal(zeroArray(shape)) };
  const alone = await computed(scheme, request, 1);
  expect(alone.shown).toHaveLength(10);
  expect(await computed(scheme, request, 3)).toEqual(alone);
  // Two of the calls only warm a thread up.
  expect(compute.mock.calls.length).toBeGreaterThan(2);
});

it("passes a thread's refusal on as one", async () => {
  const channel = random.fillComplexNormal(zeroArray([60, 4, 4]));
  channel.re.fill(1e150, 16, 32);
  await expect(computed('nr-uplink', { snrDb: 100, channel }, 2)).rejects.toMatchObject({ name: 'InputError' });
  expect(compute.mock.settledResults.map(({ type }) => type)).toContain('rejected');
});

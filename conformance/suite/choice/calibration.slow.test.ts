// How often the loss checks err. A run is imitated by drawing from a pool of real measurements, whose mean is the truth.

import { describe, expect, it } from 'vitest';
import { ChoiceMeter } from '../../../worker/grading/choice-meter.ts';
import { Random } from '../../../worker/link/random.ts';
import { asStack } from '../../../worker/math/matrix.ts';
import { planFeedback } from '../../../worker/operations/feedback.ts';
import { LOCAL_LIMITS } from '../../../worker/operations/limits.ts';
import { findScheme } from '../../../worker/schemes/registry.ts';
import { json, rayleigh } from '../../../worker/testing/requests.ts';
import { runSuite } from '../../library/index.ts';
import { DEFAULT_RULES } from '../error-rates/rules.ts';
import { stages } from './check-loss.ts';
import { lossOf, lossStatus } from './findings.ts';
import { followsChannel } from './following.ts';
import { mean } from './mean-bounds.ts';
import { measure } from './measure.ts';
import { BROKEN, SOUND } from './testing/receivers.ts';

const POOL = 2000;
const RUNS = 2000;
const ENDS = stages({ choice: 'free' });

function poolOf(receiver, parameters) {
  return Array.from({ length: POOL }, (_, seed) => {
    const channel = rayleigh(seed, 4, 4);
    const request = { ...parameters, channel: json(channel) };
    const meter = new ChoiceMeter(planFeedback(findScheme('lte-downlink'), request, { limits: LOCAL_LIMITS }));
    const { feedback } = receiver({ id: `pool/${seed}`, scheme: 'lte-downlink', request }, seed);
    const answer = { feedback, precoder: meter.transmitter.precoder(feedback) };
    return measure(meter, asStack(channel), answer, parameters.snrDb, seed);
  });
}

/** Whether a run on these draws ends in a failure. `judge` gives undefined to ask for more channels. */
function fails(draws, judge, risk) {
  for (const end of ENDS) {
    const hasFailed = judge({ reports: draws.slice(0, end) }, risk / ENDS.length);
    if (hasFailed !== undefined) return hasFailed;
  }
  return false;
}

/** The real risk is too small to be seen, so one 1,000 times as large shows that the bounds keep their promise. */
function expectCalibrated(name, pool, judge) {
  const { failRisk } = DEFAULT_RULES;
  const random = new Random(1);
  let [real, enlarged] = [0, 0];
  for (let run = 0; run < RUNS; run++) {
    const draws = Array.from({ length: ENDS.at(-1) }, () => pool[random.below(POOL)]);
    enlarged += Number(fails(draws, judge, 1000 * failRisk));
    real += Number(fails(draws, judge, failRisk));
  }
  console.log(`${name}: ${real} of ${RUNS} runs fail, and ${enlarged} at a risk of 2 %`);
  expect(real / RUNS).toBeLessThan(1e-3);
  expect(enlarged).toBeGreaterThan(0);
  expect(enlarged / RUNS).toBeLessThan(1000 * failRisk);
}

describe.each([
  ['condition number', { snrDb: 0 }],
  ['reference', { snrDb: 20 }],
])('the loss of the rule "%s"', (name, parameters) => {
  const pool = poolOf(SOUND[name], parameters);
  const { lossDb } = lossOf({ reports: pool });

  it('does not fail when it is exactly at the limit', () => {
    const atLimit = pool.map(({ best, rateAt }) => {
      const rate = rateAt(lossDb);
      return { best, rateAt: () => rate };
    });
    const outcomes = { failed: true, passed: false };
    expectCalibrated(name, atLimit, (sample, risk) => outcomes[lossStatus(sample, lossDb, risk)]);
  });

  it('lies in its interval 95 times in 100', () => {
    const random = new Random(2);
    const covers = Array.from({ length: 1000 }, () => {
      const reports = Array.from({ length: ENDS[0] }, () => pool[random.below(POOL)]);
      const [low, high] = lossOf({ reports }).lossIntervalDb;
      return Number(low <= lossDb && lossDb <= high);
    });
    console.log(`${name}: ${lossDb.toFixed(2)} dB is covered ${100 * mean(covers)} %`);
    expect(mean(covers)).toBeGreaterThan(0.93);
  });
});

it('does not fail a receiver that keeps exactly half of the gain', () => {
  const everyOther = (question, seed) => (seed % 2 ? SOUND['sum rate'] : BROKEN.random)(question);
  const measured = poolOf(everyOther, { snrDb: 0, streams: 1 });
  const offset = mean(measured.map((each) => each.rate - (each.bestOfRank.rate + each.randomRate()) / 2));
  const pool = measured.map((each) => ({ ...each, rate: each.rate - offset }));
  const outcomes = { no: true, yes: false };
  expectCalibrated('half', pool, (sample, risk) => outcomes[followsChannel(sample, risk)]);
});

describe.each(['lte-downlink', 'nr-uplink', 'nr-type1', 'wifi'])('whole loss checks of %s', (scheme) => {
  const capabilities = { schemes: [scheme], only: { [scheme]: { nt: { max: 8 } } } };
  const run = (receiver, filter, maxLossDb?) =>
    runSuite(receiver, {
      capabilities,
      choice: 'free',
      filters: [`${scheme}/loss/${filter}`],
      seed: 2,
      minChannels: 40,
      maxLossDb,
    });

  it.each([
    ...['condition number', 'covariance', 'noise 6 dB off'].map((name) => [name, 'conforms']),
    ...Object.keys(BROKEN).map((name) => [name, 'does-not-conform']),
  ])('%s: %s', async (name, verdict) => {
    const report = await run(SOUND[name] ?? BROKEN[name], 'follows-channel');
    console.log(`${scheme}, ${name}: keeps ${report.results[0].loss.gainKept.toFixed(2)}`);
    expect(report.verdict).toBe(verdict);
  });

  it.skipIf(scheme === 'wifi')('at 0.3 dB, pass the sum rate and fail a rank from the SNR', async () => {
    expect((await run(SOUND['sum rate'], '*flat-chosen*', 0.3)).verdict).toBe('conforms');
    expect((await run(SOUND['rank from the SNR'], '*flat-chosen*', 0.3)).verdict).toBe('does-not-conform');
  });
});

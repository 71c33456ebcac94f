import { describe, expect, it } from 'vitest';
import { Random } from '../../../worker/link/random.ts';
import { checkCurve } from '../curves/curve-check.ts';
import { operatingSnrDb } from './curve.ts';
import { Excess } from './excess.ts';
import { DEFAULT_RULES } from './rules.ts';
import { allowedExcess, DEFAULT_SAMPLING, stageEnds, THOROUGH_CHANNELS, verdictOnExcess } from './stages.ts';
import { FADE_BITS, SELECTION, selectionSer, serByFade } from './testing/selection.ts';

const RUNS = 2000;
const NOMINAL = 0.05;
const MOST_FAILURES = NOMINAL + 3 * Math.sqrt((NOMINAL * (1 - NOMINAL)) / RUNS);
const THOROUGH = { ...DEFAULT_SAMPLING, minChannels: THOROUGH_CHANNELS };
const SNR_DB = operatingSnrDb(SELECTION);
const reference = serByFade(SNR_DB);

/** An implementation that loses `depthDb` on as many channels as make its curve lose `lossDb`. */
function faulty(lossDb, depthDb) {
  const excessAt = (db) => selectionSer(SNR_DB - db) - selectionSer(SNR_DB);
  return { share: excessAt(lossDb) / excessAt(depthDb), bad: serByFade(SNR_DB - depthDb), depthDb };
}

/** The share of each verdict over seeded runs. */
function measure(label, runs, verdictOf) {
  const counts = { pass: 0, fail: 0, inconclusive: 0 };
  for (let seed = 0; seed < runs; seed++) counts[verdictOf(new Random(seed))]++;
  console.log(label, `of ${runs}:`, JSON.stringify(counts));
  return { pass: counts.pass / runs, fail: counts.fail / runs };
}

describe('the check by precoders', () => {
  function verdicts(lossDb, depthDb, sampling) {
    const { share, bad } = faulty(lossDb, depthDb);
    const allowed = allowedExcess(SELECTION, SNR_DB, sampling);
    return measure(`precoders, ${lossDb} dB as ${depthDb} dB on ${share.toPrecision(2)}`, RUNS, (random) => {
      const excess = new Excess();
      for (const end of stageEnds(sampling)) {
        while (excess.channels < end) {
          const fade = random.uniform() < share ? random.word() >>> (32 - FADE_BITS) : undefined;
          excess.add(
            fade === undefined ? 0 : bad[fade] - reference[fade],
            fade !== undefined && depthDb > sampling.maxLossDb,
          );
        }
        const verdict = verdictOnExcess(excess, allowed, sampling);
        if (verdict !== 'inconclusive') return verdict;
      }
      return 'inconclusive';
    });
  }

  it.for([0.5, 3, 6, Infinity])('at 5 % seldom fails the allowed loss, made of losses of %f dB', (depthDb) => {
    expect(verdicts(0.1, depthDb, { ...THOROUGH, failRisk: NOMINAL }).fail).toBeLessThan(MOST_FAILURES);
  });

  it.for([0.2, 1, 3, 6])('catches 0.2 dB, made of losses of %f dB', (depthDb) => {
    expect(verdicts(0.2, depthDb, THOROUGH).fail).toBeGreaterThanOrEqual(0.99);
  });

  it('seldom passes 0.2 dB made of dead channels, unless the implementation is slow', () => {
    const { share } = faulty(0.2, Infinity);
    expect(verdicts(0.2, Infinity, THOROUGH).pass).toBeLessThan(0.05);
    expect(verdicts(0.2, Infinity, DEFAULT_SAMPLING).pass).toBeCloseTo((1 - share) ** DEFAULT_SAMPLING.minChannels, 1);
  });
});

describe('the check of a curve', () => {
  /** By the gaps between errors. */
  function binomial(random, trials, rate) {
    const scale = 1 / Math.log1p(-rate);
    let errors = -1;
    for (let at = 0; at <= trials; errors++) at += 1 + Math.floor(scale * Math.log(1 - random.uniform()));
    return errors;
  }

  function verdicts({ lossDb, depthDb = lossDb, trials, perFade, declared = perFade, runs = RUNS }, rules) {
    const { share, bad } = lossDb > 0 ? faulty(lossDb, depthDb) : { share: 0 };
    const label = `curve, ${lossDb} dB as ${depthDb} dB, ${trials} trials, ${perFade} a fade (${declared} declared)`;
    return measure(label, runs, (random) => {
      let errors = perFade === 1 ? binomial(random, trials, selectionSer(SNR_DB - lossDb)) : 0;
      for (let done = 0; perFade > 1 && done < trials; done += perFade) {
        const rates = random.uniform() < share ? bad : reference;
        errors += binomial(random, perFade, rates[random.word() >>> (32 - FADE_BITS)]);
      }
      return checkCurve(SELECTION, [{ snrDb: SNR_DB, errors, trials, trialsPerFade: declared }], rules).verdict;
    });
  }
  const nominal = { ...DEFAULT_RULES, failRisk: NOMINAL };

  it.for([
    [1e5, 1],
    [1e5, 100],
    [3e3, 100],
  ])('at 5 % seldom fails the allowed loss, from %i trials at %i a fade', ([trials, perFade]) => {
    expect(verdicts({ lossDb: 0.1, trials, perFade }, nominal).fail).toBeLessThan(MOST_FAILURES);
  });

  it('would fail it too often if shared fades were not allowed for', () => {
    expect(verdicts({ lossDb: 0.1, trials: 1e5, perFade: 100, declared: 1 }, nominal).fail).toBeGreaterThan(
      MOST_FAILURES,
    );
  });

  it.for([
    { lossDb: 0.2, trials: 3e6, perFade: 1, runs: 1000 },
    { lossDb: 0.2, trials: 2e7, perFade: 100, runs: 200 },
    { lossDb: 0.2, depthDb: Infinity, trials: 2e7, perFade: 100, runs: 200 },
  ])('fails 0.2 dB: %j', (scenario) => {
    expect(verdicts(scenario, DEFAULT_RULES).fail).toBeGreaterThanOrEqual(0.99);
  });

  it('rules out the loss that a thin curve has less than once in 20', () => {
    const trials = 20_000;
    const wrong = Array.from({ length: RUNS }, (_, seed) => {
      const errors = binomial(new Random(seed), trials, selectionSer(SNR_DB - 0.3));
      return checkCurve(SELECTION, [{ snrDb: SNR_DB, errors, trials, trialsPerFade: 1 }], DEFAULT_RULES).lossRuledOutDb;
    }).filter((lossDb) => lossDb < 0.3).length;
    console.log(`a true loss of 0.3 dB was ruled out in ${wrong} of ${RUNS}`);
    expect(wrong / RUNS).toBeLessThan(NOMINAL);
  });

  it('passes a right curve from as many trials', () => {
    expect(verdicts({ lossDb: 0, trials: 3e6, perFade: 1, runs: 1000 }, DEFAULT_RULES).pass).toBeGreaterThan(0.99);
  });
});

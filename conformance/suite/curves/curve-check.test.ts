import { describe, expect, it } from 'vitest';
import { DEFAULT_RULES } from '../error-rates/rules.ts';
import { SELECTION, selectionCsv, selectionSer } from '../error-rates/testing/selection.ts';
import { loadTargets } from '../vectors/ser-target.ts';
import { checkCurve } from './curve-check.ts';
import { findTarget } from './find-target.ts';
import { readCurve } from './read-curve.ts';

const read = (text) => readCurve(Buffer.from(text)).rows;
const check = (text, trialsPerFade = 1, rules = {}) =>
  checkCurve(
    SELECTION,
    read(text).map((row) => ({ ...row, trialsPerFade })),
    { ...DEFAULT_RULES, ...rules },
  );

it('says what loss a thin curve does rule out', () => {
  const { verdict, reason, lossRuledOutDb } = check(selectionCsv(0, 2e4));
  expect([verdict, reason]).toEqual([
    'inconclusive',
    expect.stringContaining(`a loss of more than ${lossRuledOutDb} dB`),
  ]);
  expect(check(selectionCsv(0, 2e4), 1, { maxLossDb: 1.5 * lossRuledOutDb }).verdict).toBe('pass');
  expect(check(selectionCsv(0, 2e4), 1, { maxLossDb: lossRuledOutDb - 0.02 }).verdict).toBe('inconclusive');
});

describe('a curve', () => {
  it.for([
    [0, 1e7, 'pass', /within 0.1 dB/],
    [0.05, 1e8, 'pass', /within/],
    [0.2, 1e7, 'fail', /loses more/],
    [-3, 1e4, 'fail', /better.*half its power/],
    [-1.5, 1e5, 'fail', /better.*Es\/N0/],
    [0, 1e3, 'inconclusive', /trials at [\d.]+ dB/],
    [0.1, 1e12, 'inconclusive', /uncertainty/],
  ])('that loses %f dB over %i trials is a %s', ([lossDb, trials, verdict, reason]) => {
    expect(check(selectionCsv(lossDb, trials))).toMatchObject({ verdict, reason: expect.stringMatching(reason) });
  });

  it('gets its loss between the points of the target', () => {
    for (const { lossDb } of check(selectionCsv(0.7, 1e9)).points) expect(lossDb).toBeCloseTo(0.7, 2);
  });

  it.for([1, 100])('is decided by the trials that were asked for, at %i a fade', (perFade) => {
    const { trialsNeeded } = check(selectionCsv(0, 1e4), perFade);
    expect(check(selectionCsv(0, trialsNeeded), perFade).verdict).toBe('pass');
    expect(check(selectionCsv(0, trialsNeeded / 10), perFade).verdict).toBe('inconclusive');
  });

  it('does not pass by a gain, however much loss is allowed', () => {
    expect(check(selectionCsv(-0.5, 1e7), 1, { maxLossDb: 2 }).verdict).toBe('fail');
  });

  it('does not pass on no errors, on low SNRs alone, or with a floor', () => {
    expect(check('snr,errors,trials\n16,0,1000').verdict).toBe('inconclusive');
    expect(check(`${selectionCsv(0, 1e7, [-6])}\n4,7,1000`).verdict).toBe('inconclusive');
    expect(check(`${selectionCsv(0, 1e7)}\n16,100,1000000`).verdict).toBe('fail');
  });

  it('says which points it left open', () => {
    const { verdict, notCovered } = check(selectionCsv(0, 1e7, [3, 14, 30]));
    expect([verdict, notCovered.join()]).toEqual(['pass', expect.stringMatching(/^14 dB: no sign.*30 dB: outside/)]);
    expect(check(selectionCsv(0, 1e7, [-4, 0])).notCovered).toEqual([expect.stringMatching(/below 0.041/)]);
    expect(() => check(selectionCsv(0, 1e7, [30]))).toThrow(/-8 to 18 dB/);
  });

  it('is not failed for the rounding of its rates', () => {
    const printed = (lossDb) => [0, 4, 10, 12, 14].map((snr) => `${snr},${selectionSer(snr - lossDb).toFixed(4)},1e8`);
    expect(check(['snr,ser,trials', ...printed(0)].join('\n')).verdict).toBe('pass');
    expect(check(['snr,ser,trials', ...printed(0.2)].join('\n')).verdict).toBe('fail');
  });

  it.for([
    [3.01, /would fit the target if the noise has the variance N0 in each of its two parts\.$/],
    [-6.02, /would fit the target if each transmit antenna sends Es\.$/],
    [1, /at 0, 3, 4.5, 7 dB\.$/],
  ])('that is off by %f dB is told of the slip that explains it, if any', ([lossDb, reason]) => {
    expect(check(selectionCsv(lossDb, 1e7)).reason).toMatch(reason);
  });
});

it('finds a target by its id, its scheme or its parameters, and refuses another link', () => {
  const targets = loadTargets();
  for (const name of [SELECTION.id, 'SDT']) expect(findTarget(targets, name, { nt: 4 }).stored).toEqual(SELECTION);
  expect(findTarget(targets, undefined, { allocation: 'greedy' }).scheme).toBe('bit-allocation');
  expect(() => findTarget(targets, undefined, {})).toThrow(/Give --target.*wifi\/ser/s);
  expect(() => findTarget(targets, SELECTION.id, { nt: 2 })).toThrow(/nt is 4, not 2/);
  expect(() => findTarget(targets, 'sdt', { nt: 2 }, { nt: 3 })).toThrow(/nt is given as 2 and as 3/);
  expect(() => findTarget(targets, 'sdt', { bots: 3 })).toThrow(/bots/);
  const other = {
    id: 'wifi/ser/1x4+phiBits=4',
    scheme: 'wifi',
    setting: { nr: 1, nt: 4, modulation: 'qpsk', streams: 1, phiBits: 4 },
  };
  expect(findTarget(targets, 'wifi', { nr: 1, phiBits: 4 })).toEqual(other);
  expect(findTarget(targets, other.id)).toEqual(other);
  expect(() => findTarget(targets, 'qeqt')).toThrow(/Did you mean "qegt"/);
});

import { describe, expect, it } from 'vitest';
import { htmlReport } from '../suite/reports/html.ts';
import { junitReport } from '../suite/reports/junit.ts';
import { reportSchema } from '../suite/reports/report.ts';
import { terminalReport } from '../suite/reports/terminal.ts';
import { runOn } from './kit/testing/bench.ts';
import { search } from './kit/testing/parts.ts';
import { expectCaught, MUTANTS } from './testing/all-mutants.ts';

const mutant = (name) => MUTANTS.find((each) => each.name === name);
const summaries = async (implementation) =>
  (await runOn(implementation, 'double')).diagnosis.map((each) => each.summary);

it.each([
  'a level of 2^b left unreduced',
  'a second stream that is wrong, yet orthonormal',
  'one wrong sign in TPMI 19',
  'a fault on tall channels',
  'a conjugate for one combiner',
  'a φ that is not wrapped',
  'an MRT that is EGT',
  'nr-uplink with the two-port table of lte-downlink',
])('catches %s', (name) => expectCaught(mutant(name), 'double'));

describe('the diagnosis of a run', () => {
  const fromOne = mutant("MATLAB's indices");
  const reversed = mutant('the index shifted out from the wrong end');

  it('is in every report', async () => {
    const report = await runOn(fromOne, 'double');
    const sentence = `All ${report.summary.failed} failures fit indices counted from 1.`;
    expect(reportSchema.parse(report).diagnosis).toMatchObject([
      { summary: sentence, failures: report.summary.failed },
    ]);
    for (const text of [terminalReport(report, false), junitReport(report), htmlReport(report)]) {
      expect(text).toContain(sentence);
      expect(text).toContain('Every index starts at 0.');
      expect(text).toContain('indices-from-one');
    }
  });

  it('is in every report when it has only a location', async () => {
    const report = await runOn(mutant('a gain of twice its value'), 'double');
    expect(report.diagnosis).toMatchObject([{ mistakes: [] }]);
    for (const text of [terminalReport(report, false), junitReport(report), htmlReport(report)])
      expect(text).toContain('Only gain is wrong');
  });

  it('says when the answers cannot tell mistakes apart', async () => {
    const [summary] = await summaries(mutant('a receive antenna chosen in place of a transmit antenna'));
    expect(summary).toMatch(/fit a transposed H or Hᴴ in place of H\. These answers cannot tell them apart\.$/);
  });

  it('names a mistake for each scheme that has its own', async () => {
    const answer = (q) => (q.bits === undefined ? fromOne : reversed).answer(q);
    expect(
      (await summaries({ name: 'two', on: ['sdt/feedback', 'grassmannian/precoder'], answer })).sort(
        (a, b) => a.includes('sdt') - b.includes('sdt'),
      ),
    ).toEqual([
      expect.stringMatching(/^All \d+ failures of grassmannian fit indices with their bits reversed\.$/),
      expect.stringMatching(/^All \d+ failures of sdt fit indices counted from 1\.$/),
    ]);
  });

  it('counts the failures that the mistake leaves unexplained', async () => {
    let asked = 0;
    const answer = (q) => (asked++ < 3 ? { feedback: { index: 99 } } : fromOne.answer(q));
    const { summary, diagnosis } = await runOn({ name: 'most', on: ['sdt/feedback'], answer }, 'double');
    expect(diagnosis[0].summary).toBe(
      `${summary.failed - 3} of the ${summary.failed} failures fit indices counted from 1.`,
    );
  });

  it('names no mistake that the passes contradict, although every failure fits it', async () => {
    let asked = 0;
    const answer = (q) => (asked++ % 2 ? search(q) : fromOne.answer(q));
    const { diagnosis } = await runOn({ name: 'half', on: ['sdt/feedback'], answer }, 'double');
    expect(diagnosis).toMatchObject([{ summary: expect.stringContaining('always too high by 1'), mistakes: [] }]);
  });

  it('names no mistake on the strength of one small index', async () => {
    let asked = 0;
    const { summary, diagnosis } = await runOn({ ...fromOne, when: () => asked++ === 0 }, 'double');
    expect([summary.failed, diagnosis]).toEqual([1, []]);
  });
});

describe('a statement of which numbers are wrong', () => {
  const flipped = (value) => (Array.isArray(value) ? value.map(flipped) : value ^ 1);
  const unpacking = async (change) => {
    const answer = (q) => ({ ...q.right(), ...change(q.right()) });
    return (await summaries({ name: 'unpack', on: ['nr-type1/unpack'], answer })).join();
  };

  it('reaches a nested field', async () => {
    const said = await unpacking(({ feedback }) => ({ feedback: { ...feedback, i2: flipped(feedback.i2) } }));
    expect(said).toContain('only feedback.i2 is wrong');
  });

  it('does not call a wrong but legal index illegal', async () => {
    const said = await unpacking(({ feedback }) => ({
      feedback: { ...feedback, i2: flipped(feedback.i2) },
      cqi: [0, 0],
    }));
    expect(said).toContain('the first field at fault is feedback.i2');
    expect(said).not.toContain('illegal');
  });

  it.each([
    ['nothing else', () => ({}), true],
    ['a nested field', ({ feedback }) => ({ feedback: { ...feedback, i2: flipped(feedback.i2) } }), false],
    ['a missing field', () => ({ feedback: undefined }), false],
    ['a later list of another length', ({ subbandCqi }) => ({ subbandCqi: subbandCqi && [[0]] }), false],
  ])('blames cqi alone only if that is true: with %s wrong', async (_, change, isAlone) => {
    const said = await unpacking((right) => ({ cqi: flipped(right.cqi), ...change(right) }));
    expect(said.includes('only cqi is wrong')).toBe(isAlone);
  });
});

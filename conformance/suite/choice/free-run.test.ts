import { describe, expect, it } from 'vitest';
import { runSuite } from '../../library/index.ts';
import { htmlReport } from '../reports/html.ts';
import { junitReport } from '../reports/junit.ts';
import { reportSchema } from '../reports/report.ts';
import { terminalReport } from '../reports/terminal.ts';
import { writeKnownFailures } from '../runner/known-failures.ts';
import { jsonLines, scratchFolder } from '../runner/testing/scratch.ts';
import { loadCases } from '../vectors/load.ts';
import { lossPlots } from './plots.ts';
import { BROKEN, SOUND } from './testing/receivers.ts';

const scratch = scratchFolder();
const FLAT_2X2 = { nr: [2], nt: [2], subcarriers: [] };

function run(receiver, { only = FLAT_2X2, declared = {}, ...options } = {}) {
  const capabilities = { schemes: ['lte-downlink'], operations: ['feedback'], only: { '*': only }, ...declared };
  return runSuite(receiver, {
    capabilities,
    filters: ['lte-downlink'],
    vectorVersion: 1,
    seed: 1,
    choice: 'free',
    ...options,
  });
}

function resultOf({ results }, name) {
  return results.find(({ id }) => id === `lte-downlink/loss/${name}`);
}

function failuresOf({ results }) {
  return results.filter(({ status }) => status === 'failed');
}

describe('a run with a free choice', () => {
  it('passes a rule of its own, and shows its loss in every kind of report', async () => {
    const report = await run(SOUND['rank from the SNR']);
    expect(reportSchema.parse(JSON.parse(JSON.stringify(report)))).toMatchObject({
      verdict: 'conforms',
      choice: 'free',
      seed: 1,
    });
    expect(report.results.some(({ errorRate }) => errorRate)).toBe(false);
    const { lossDb, lossIntervalDb, loss } = resultOf(report, '2x2-flat-chosen-10db');
    expect(lossIntervalDb[0]).toBeGreaterThan(0);
    expect(lossIntervalDb[1]).toBeGreaterThan(lossDb);
    expect(loss.rankAgreement).toBeLessThan(0.9);
    expect(resultOf(report, '2x2-flat-rank1-0db').lossDb).toBe(0);
    const html = htmlReport(report, await lossPlots(report));
    for (const text of [terminalReport(report, false), html, junitReport(report)])
      expect(text).toContain(lossDb.toFixed(2));
    expect(html).toContain('<svg');
  });

  it('measures the loss that a closed form gives', async () => {
    // With one antenna, entry k has the gain (‖h‖² + 2|h₁h₂|cos θₖ)/2. The means of the best of four and of any one
    // are 1 + (π/4)(2√2/π) and 1, and far below 0 dB the rate is proportional to the gain.
    const only = { nr: [1], nt: [2], subcarriers: [], streams: [1], required: ['streams'], snrDb: [-40] };
    const report = await run(() => ({ feedback: { index: 0 } }), {
      only,
      filters: ['lte-downlink/loss'],
      minChannels: 4000,
    });
    const [low, high] = resultOf(report, '1x2-flat-rank1--40db').lossIntervalDb;
    const exactDb = 10 * Math.log10(1 + Math.SQRT1_2);
    expect(high - low).toBeLessThan(0.3);
    expect(Math.abs((low + high) / 2 - exactDb)).toBeLessThan(high - low);
  });

  it.each(Object.keys(BROKEN))('fails a %s receiver as suboptimal', async (name) => {
    const report = await run(BROKEN[name], { filters: ['lte-downlink/loss/follows-channel'] });
    expect(report.results).toMatchObject([
      { id: 'lte-downlink/loss/follows-channel', status: 'failed', kind: 'suboptimal' },
    ]);
  });

  it('measures each variant of the search, so that a fault in one of them shows', async () => {
    const receiver = (question) => (question.request.codebookMode === 2 ? BROKEN.stuck : SOUND['sum rate'])(question);
    const capabilities = { schemes: ['nr-type1'], only: { '*': { nt: [4], streams: [1], required: ['streams'] } } };
    const options = { capabilities, choice: 'free', filters: ['nr-type1/loss/*-0db'], seed: 1, minChannels: 20 };
    expect(failuresOf(await runSuite(receiver, { ...options, maxLossDb: 0.3 }))).toMatchObject([
      { id: 'nr-type1/loss/4x4-codebookMode-2-selective-rank1-0db' },
    ]);
  });

  it('judges the loss only against a limit that is given, the choice of rank included', async () => {
    const options = { maxLossDb: 0.3, filters: ['lte-downlink/loss/*-10db'] };
    expect((await run(SOUND['sum rate'], options)).verdict).toBe('conforms');
    expect(failuresOf(await run(SOUND['rank from the SNR'], options))).toMatchObject([
      { id: 'lte-downlink/loss/2x2-flat-chosen-10db', kind: 'suboptimal' },
    ]);
  });

  it('names an entry that is never used', async () => {
    const report = await run((question) => {
      const { feedback } = SOUND['sum rate'](question);
      return { feedback: feedback.index === 3 ? { ...feedback, index: 0 } : feedback };
    });
    expect(report.unusedEntries).toMatchObject([{ ports: 2, rank: 1, field: 'index', value: 3 }]);
    expect(terminalReport(report, false)).toContain('never reports index 3 at rank 1');
  });

  it('fails an illegal report, and says so where a known failure hides it', async () => {
    const openLoop = ({ request }) => ({ feedback: { index: 0, streams: request.streams ?? 2 } });
    const options = { filters: ['lte-downlink/loss/*rank2-0db'] };
    const report = await run(openLoop, options);
    expect(report.results).toMatchObject([{ status: 'failed', kind: 'illegal' }]);
    expect(writeKnownFailures(report.results, [])).toContain('rank2-0db  # illegal: Channel 0');
    const excused = await run(openLoop, { ...options, knownFailures: ['*/loss/*rank2-0db', '*/loss/*rank2-20db'] });
    expect(excused.verdict).toBe('conforms');
    expect(excused.notes).toEqual(['Known failures that hide an illegal answer: */loss/*rank2-0db.']);
  });

  it('takes the choice from the capabilities, unless it is given', async () => {
    const options = { declared: { choice: 'free' }, filters: ['lte-downlink/feedback'] };
    expect((await run(SOUND['condition number'], { ...options, choice: undefined })).verdict).toBe('conforms');
    const strict = await run(SOUND['condition number'], { ...options, choice: 'reference' });
    expect(new Set(failuresOf(strict).map(({ kind }) => kind))).toEqual(new Set(['suboptimal']));
    expect(strict.notes).toEqual([expect.stringContaining('--choice free')]);
  });

  it('asks only inside the capabilities', async () => {
    const common = { required: ['streams', 'subcarriers'], subcarriers: [5], snrDb: { min: 7, max: 15 }, streams: [2] };
    const only = [2, 4].map((n) => ({ nr: [n], nt: [n], ...common }));
    const asked = new Set();
    const receiver = (question) => {
      const { channel, streams, snrDb } = question.request;
      asked.add(
        [channel.re.length, channel.re[0].length, channel.re[0][0].length, streams, snrDb >= 7 && snrDb <= 15].join(),
      );
      return SOUND.reference(question);
    };
    const report = await run(receiver, { only, maxChannels: 10, channelModel: { model: 'cdl-c' } });
    expect([...asked].sort()).toEqual(['5,2,2,2,true', '5,4,4,2,true']);
    expect(resultOf(report, '4x4-selective-rank2-0db').loss.parameters.snrDb).toBe(7);
  });

  it('finds a setting inside a limit on a field that follows from another', async () => {
    const capabilities = {
      schemes: ['wifi'],
      only: { wifi: { nt: [2], psiBits: [2], streams: [1], subcarriers: [] } },
    };
    const options = { capabilities, choice: 'free', filters: ['wifi/loss/*-0db'], maxChannels: 5 };
    expect((await runSuite(SOUND.reference, options)).results).toMatchObject([
      { loss: { parameters: { phiBits: 4 } } },
    ]);
  });

  it('judges a receiver that declines every setting by the cases that it answers', async () => {
    const stuck = (question) => (question.id.includes('/feedback/') ? BROKEN.stuck(question) : undefined);
    const report = await runSuite(stuck, { choice: 'free', filters: ['lte-downlink'], vectorVersion: 1 });
    expect(failuresOf(report)).toMatchObject([{ id: 'lte-downlink/loss/follows-channel' }]);
  });

  it('judges a file of answers by the cases that it answers', async () => {
    const cases = loadCases().filter(({ id, expected }) => id.startsWith('lte-downlink/feedback') && !expected.error);
    const verdicts = [];
    for (const receiver of [SOUND['condition number'], BROKEN.random]) {
      const answers = scratch.write(jsonLines(cases.map((each) => ({ id: each.id, response: receiver(each) }))));
      verdicts.push(
        (await runSuite({ answers }, { choice: 'free', filters: ['lte-downlink'], vectorVersion: 1 })).verdict,
      );
    }
    expect(verdicts).toEqual(['conforms', 'does-not-conform']);
  });
});

describe('following the channel, on an uplink with eight receive antennas', () => {
  async function findingOf(receiver, only) {
    const capabilities = { schemes: ['nr-uplink'], only: { '*': { nr: [8], nt: [2], subcarriers: [], ...only } } };
    const filters = ['nr-uplink/loss/follows-channel'];
    return (await runSuite(receiver, { capabilities, choice: 'free', filters, seed: 1, maxChannels: 800 })).results[0];
  }
  const oneLayer = { streams: [1], required: ['streams'] };

  it.each([
    ['sign of j', BROKEN.conjugated],
    ['ports are shuffled', () => ({ feedback: { index: 2 } })],
  ])('is not met by keeping to the entries of full power: %s', async (fault, receiver) => {
    expect(await findingOf(receiver, oneLayer)).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining(fault),
    });
  });

  it('is met by a rule that nearly always takes the full rank, and finds all its entries equal', async () => {
    expect((await findingOf(SOUND.reference, { streams: [], criterion: ['capacity'] })).status).toBe('passed');
  });
});

describe('excluded cases', () => {
  const options = { choice: 'reference', only: {}, filters: ['lte-downlink/feedback'] };
  const flagged = loadCases().filter(
    ({ id, flags, since }) => id.startsWith(options.filters[0]) && flags.includes('zero-channel') && !since,
  );

  it('are not asked, and the report lists them', async () => {
    const fussy = (question) => (flagged.some(({ id }) => id === question.id) ? {} : SOUND.reference(question));
    const ids = flagged.map(({ id }) => id);
    expect(failuresOf(await run(fussy, options)).map(({ id }) => id)).toEqual(ids);
    for (const exclusion of [{ excludeFlags: ['zero-channel'] }, { excludes: ids }]) {
      const report = await run(fussy, { ...options, ...exclusion });
      expect(report).toMatchObject({ verdict: 'conforms', excluded: ids });
      expect(report.notCovered[0]).toMatch(/of lte-downlink left out by --exclude/);
    }
    expect(ids.length).toBeGreaterThan(0);
  });

  it('must exist', async () => {
    await expect(run(SOUND.reference, { excludeFlags: ['zero-chanel'] })).rejects.toThrow('zero-channel');
    await expect(run(SOUND.reference, { excludes: ['lte-downlnk'] })).rejects.toThrow(
      '--exclude "lte-downlnk" matches no case',
    );
  });
});

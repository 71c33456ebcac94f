import { describe, expect, it, vi } from 'vitest';
import { findScheme } from '../../../worker/schemes/registry.ts';
import { ask } from '../../../worker/testing/requests.ts';
import { repeatFor } from '../../cli/shared/repeat-command.ts';
import { htmlReport } from '../reports/html.ts';
import { reportSchema } from '../reports/report.ts';
import { examine } from '../run-suite.ts';
import { outsideReason } from '../runner/capabilities.ts';
import { onGrid } from '../vectors/channels.ts';
import { loadTargets } from '../vectors/ser-target.ts';
import { reportPlots } from './plots.ts';

const targets = loadTargets();
const right = ({ scheme, request }, changes) => ask(scheme, 'feedback', { ...request, ...changes });
const times = ({ re, im }, factor) => ({
  re: re.map((row) => [factor * row[0]]),
  im: im.map((row) => [factor * row[0]]),
});
const numberOf = ({ id }) => Number(id.split('/').at(-1));

/** A run of one scheme's checks. `answer` returns a response, or a whole reply. */
async function run(scheme, answer, { capabilities, kind = 'exec', ...options } = {}) {
  const transport = {
    window: 2,
    open: async () => capabilities,
    notes: () => [],
    async ask(question) {
      const response = answer(question);
      return response.kind ? response : { kind: 'response', response };
    },
  };
  const chosen = targets.filter((target) => target.scheme === scheme);
  const selection = { vectorVersion: '1', cases: [], targets: chosen, allIds: [], leftOut: {} };
  const settings = { target: { kind, value: 'mine' }, filters: [], precision: 'double', seed: 5, minChannels: 64 };
  const all = { ...settings, ...options };
  const report = reportSchema.parse(
    await examine(transport, selection, { ...all, repeat: repeatFor(all.target, all) }),
  );
  return { report, ...report.results[0] };
}

/** Turns the best beam of two antennas towards its complement, to lose exactly this much. */
function tilted(question, lossDb) {
  const { precoder, gain } = right(question);
  const { re, im } = question.request.channel;
  const weakest = [re, im].flat(2).reduce((sum, x) => sum + x * x, 0) - gain;
  const sin = Math.sqrt(Math.min(1, (gain * (1 - 10 ** (-lossDb / 10))) / (gain - weakest)));
  const cos = Math.sqrt(1 - sin * sin);
  const [[a, c], [b, d]] = [precoder.re.flat(), precoder.im.flat()];
  return { precoder: { re: [cos * a - sin * c, cos * c + sin * a], im: [cos * b + sin * d, cos * d - sin * b] } };
}

describe('a right implementation', () => {
  // A scheme whose choice is always free has loss checks in their place.
  it.for(targets.filter(({ scheme }) => !findScheme(scheme).freeChoice?.isAlwaysFree))(
    'loses nothing on $id, by its precoder or its feedback alone',
    async ({ scheme }) => {
      const answer = (question) => {
        const { precoder, feedback } = right(question);
        return numberOf(question) % 2 ? { precoder } : { feedback };
      };
      expect(await run(scheme, answer, { minChannels: 12 })).toMatchObject({ status: 'passed', lossDb: 0 });
    },
  );

  it('is asked seeded channels on the grid, of any norm', async () => {
    const entriesAt = async (seed) => {
      const channels = [];
      await run('sdt', (question) => channels.push(question.request.channel) && right(question), { seed });
      return channels.map(({ re, im }) => [re, im].flat(2));
    };
    const entries = await entriesAt(1);
    const norms = entries.map((channel) => Math.hypot(...channel));
    expect(entries.flat().every((x) => x === onGrid(x))).toBe(true);
    expect(Math.max(...norms) / Math.min(...norms)).toBeGreaterThan(2);
    expect(await entriesAt(1)).toEqual(entries);
    expect(await entriesAt(2)).not.toEqual(entries);
  });

  it('is told what so few channels leave open', async () => {
    const { report, errorRate } = await run('sdt', right);
    expect(report).toMatchObject({ verdict: 'conforms', seed: 5, notCovered: [expect.stringContaining('4.6 %')] });
    expect(errorRate.lossIntervalDb[1]).toBeGreaterThan(0.1);
  });
});

describe('by default', () => {
  it('a fast implementation is asked enough channels to rule out a fault on 0.2 % of them', async () => {
    const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
    const { reason, errorRate } = await run('sdt', right, { minChannels: undefined }).finally(() =>
      clock.mockRestore(),
    );
    expect(errorRate.channels).toBe(2048);
    expect(reason).toContain('rules out faults on more than 0.15 % of channels');
  });

  it('a slow one is asked fewer, and told so', async () => {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    const slow = (question) => {
      now += 20;
      return right(question);
    };
    const { reason } = await run('sdt', slow, { minChannels: undefined }).finally(() => clock.mockRestore());
    expect(reason).toMatch(/None of 512 answers.*0\.59 % of channels/);
  });
});

describe('at another setting', () => {
  it.for([
    ['sdt', { nt: [2, 3], nr: [2] }, 'sdt/ser/2x3'],
    ['qegt', { nt: [4], bits: { min: 5 }, combiner: ['egc'] }, 'qegt/ser/2x4+bits=5+combiner=egc'],
    ['codebook', { nt: [5] }, 'codebook/ser/2x5'],
    ['svd', { nr: [1] }, 'svd/ser/1x4'],
    ['nr-uplink', [{ nt: [3] }, { nt: [2], required: ['snrDb'] }], 'nr-uplink/ser/2x2'],
    ['wifi', { nt: [2], subcarriers: [2], required: ['subcarriers'] }, 'wifi/ser/2x2+subcarriers=2'],
  ])('%s declared as %j is checked inside that', async ([scheme, only, id]) => {
    const capabilities = { schemes: [scheme], only: { [scheme]: only } };
    const declaredOnly = (question) =>
      outsideReason(capabilities, question) ? { kind: 'unsupported', message: 'no' } : right(question);
    expect(await run(scheme, declaredOnly, { capabilities, minChannels: 12 })).toMatchObject({ id, status: 'passed' });
  });

  it('a loss is measured on the simulated target, and can be repeated', async () => {
    const options = { capabilities: { only: { mrt: { nr: [2] } } }, maxChannels: 1024 };
    const { status, lossDb, repeat, report } = await run('mrt', (question) => tilted(question, 0.3), options);
    expect([status, repeat]).toEqual(['failed', expect.stringContaining('--filter mrt/ser/2x2 --seed 5')]);
    expect(Math.abs(lossDb - 0.3)).toBeLessThan(0.1);
    expect((await reportPlots(report)).get('mrt/ser/2x2')).toHaveLength(2);
  });
});

describe('a loss', () => {
  it('passes below the limit, and fails above it with its size', async () => {
    expect((await run('mrt', (question) => tilted(question, 0.09))).status).toBe('passed');
    const { status, lossDb, errorRate, repeat } = await run('mrt', (question) => tilted(question, 0.2));
    expect(status).toBe('failed');
    expect(Math.abs(lossDb - 0.2)).toBeLessThan(0.05);
    expect(errorRate.lossIntervalDb[0]).toBeGreaterThanOrEqual(0.1);
    expect(errorRate.lossIntervalDb[0]).toBeLessThan(0.2);
    expect(repeat).toBe('beamcheck run --exec mine --filter mrt/ser/4x2-qpsk --seed 5 --min-channels 64');
    expect((await run('mrt', (question) => tilted(question, 0.2), { maxLossDb: 0.3 })).status).toBe('passed');
  });

  it('on a few channels is inconclusive until there are as many as it names', async () => {
    const answer = (question) => (numberOf(question) % 50 ? right(question) : tilted(question, 1));
    const { report, reason, errorRate } = await run('mrt', answer, { maxLossDb: 0.5, maxChannels: 128 });
    expect([report.verdict, reason]).toEqual(['inconclusive', expect.stringContaining('--max-channels')]);
    expect((await run('mrt', answer, { maxLossDb: 0.5, maxChannels: errorRate.channelsNeeded })).status).toBe('passed');
  });

  it('is plotted in the HTML report', async () => {
    const { report } = await run('sdt', () => ({ feedback: { index: 0 } }));
    expect(htmlReport(report, await reportPlots(report))).toMatch(
      /<figure><svg.*sdt\/ser.*<svg.*Loss \(dB\).*failed.*loses/s,
    );
  });
});

describe('no gain comes from', () => {
  it('more power', async () => {
    const honest = await run('mrt', (question) => tilted(question, 0.5));
    const loud = await run('mrt', (question) => {
      const { re, im } = tilted(question, 0.5).precoder;
      return { precoder: { re: re.map((x) => 2 * x), im: im.map((x) => 2 * x) } };
    });
    expect([loud.status, loud.lossDb]).toEqual(['failed', honest.lossDb]);
  });

  it('less power', async () => {
    expect((await run('qegt', (question) => ({ precoder: times(right(question).precoder, 0.9) }))).status).toBe(
      'failed',
    );
  });

  it.for(['sdt', 'egt', 'qegt', 'bit-allocation', 'grassmannian', 'lte-downlink', 'nr-uplink', 'nr-type1'])(
    'the unconstrained beam in place of %s',
    async (scheme) => {
      const best = ({ request: { channel } }) => ({ precoder: ask('mrt', 'feedback', { channel }).precoder });
      expect(await run(scheme, best)).toMatchObject({ status: 'failed', errorRate: { unusable: 64 } });
    },
  );

  it.for([
    ['qegt', { bits: 8, oversampling: 128 }],
    ['bit-allocation', { bits: 12 }],
    ['wifi', { phiBits: 9, psiBits: 7 }],
  ])('more bits in %s', async ([scheme, changes]) => {
    expect((await run(scheme, (question) => ({ feedback: right(question, changes).feedback }))).status).toBe('failed');
  });

  it.for([{}, { feedback: { index: 9 } }, { kind: 'error', message: 'no' }, { kind: 'unsupported', message: 'no' }])(
    'answering some channels with %j',
    async (bad) => {
      const { status, errorRate } = await run('sdt', (question) =>
        numberOf(question) % 8 === 7 ? bad : right(question),
      );
      expect([status, errorRate.unusable]).toEqual(['failed', errorRate.channels / 8]);
    },
  );

  it('silence', async () => {
    const answer = (question) =>
      numberOf(question) === 9 ? { kind: 'unanswered', message: 'Gone.' } : right(question);
    expect(await run('sdt', answer)).toMatchObject({ status: 'error', reason: expect.stringMatching(/\/9: Gone/) });
  });
});

it('leaves out what is not declared, and what a file cannot answer', async () => {
  const decline = () => ({ kind: 'unsupported', message: 'no' });
  expect((await run('sdt', decline)).status).toBe('unsupported');
  expect((await run('sdt', decline, { capabilities: { schemes: ['sdt'] } })).status).toBe('failed');
  expect((await run('sdt', right, { capabilities: { only: { sdt: { operation: 'precoder' } } } })).status).toBe(
    'unsupported',
  );
  const { report } = await run('sdt', right, { kind: 'answers' });
  expect(report).toMatchObject({ results: [], seed: null, notCovered: [expect.stringContaining('check-curve')] });
});

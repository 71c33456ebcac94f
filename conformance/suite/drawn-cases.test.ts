import { describe, expect, it } from 'vitest';
import { ask } from '../../worker/testing/requests.ts';
import { FORMATS, gatherVectors } from './export/export.ts';
import { runSuite } from './run-suite.ts';
import { channelSize } from './runner/capabilities.ts';
import { storedCases } from './runner/select.ts';
import { jsonLines, scratchFolder } from './runner/testing/scratch.ts';
import { isDrawnId } from './vectors/drawn-ids.ts';

const scratch = scratchFolder();
const right = ({ scheme, operation, request }) => ask(scheme, operation, request);

/** The report, and what the implementation was asked. */
async function run(capabilities, filters, options = {}, answer = right) {
  const asked = [];
  const value = (question) => {
    asked.push({ ...question, ...channelSize(question.request), ...question.request });
    return answer(question);
  };
  const target = { kind: 'function', value, capabilities };
  return { asked, ...(await runSuite({ target, filters, precision: 'double', ...options })) };
}

const only = (scheme, limits, rest) => ({ schemes: [scheme], only: { [scheme]: limits }, ...rest });
const valuesOf = (asked, name) => [...new Set(asked.map((each) => each[name]))].sort();

describe('an implementation of 2 × 2 only', () => {
  const capabilities = only('lte-downlink', { nr: [2], nt: [2] });
  const filters = ['lte-downlink/feedback'];

  it('gets 200 cases inside that, the same on every run and under any filter', async () => {
    const { asked, verdict, notCovered } = await run(capabilities, filters);
    expect([verdict, valuesOf(asked, 'nr'), valuesOf(asked, 'nt')]).toEqual(['conforms', [2], [2]]);
    expect(asked.filter(({ id }) => /\/(space|top-up)/.test(id))).toHaveLength(200);
    expect(notCovered.join()).not.toMatch(/Declared|got/);
    for (const one of [asked.findLast(({ id }) => id.includes('top-up')), asked.at(-1)]) {
      expect((await run(capabilities, [one.id])).asked).toEqual([one]);
    }
  });

  it('meets degenerate channels of its size, which their flags can exclude', async () => {
    const failsOnZero = (question) => (question.request.channel.re.flat().some(Boolean) ? right(question) : {});
    const verdict = async (options) =>
      (await run(only('sdt', { nr: 2, nt: 2 }), ['sdt/feedback'], options, failsOnZero)).verdict;
    expect([await verdict({}), await verdict({ excludeFlags: ['zero-channel'] })]).toEqual([
      'does-not-conform',
      'conforms',
    ]);
  });

  it('shares no drawn id with one of other sizes', async () => {
    const ids = async (limits) =>
      (await run(only('sdt', limits), ['sdt/feedback/*/001'])).asked.map(({ id }) => id).filter(isDrawnId);
    const [first, reordered, other] = [
      await ids({ nr: 2, nt: 2 }),
      await ids({ nt: [2], nr: [2] }),
      await ids({ nr: 2, nt: 4 }),
    ];
    expect([first.length, reordered]).toEqual([1, first]);
    expect(other).not.toEqual(first);
  });
});

describe('fresh cases', () => {
  const fresh = { fresh: { count: 60, seed: 4 } };

  it('reach every number of ports', async () => {
    const { asked } = await run({}, ['nr-type1/feedback/fresh-*'], fresh);
    expect(valuesOf(asked, 'nt')).toEqual([2, 4, 8, 12, 16, 24, 32].sort());
    expect(asked.some(({ nr, nt }) => nr > nt)).toBe(true);
  });

  it('take declared values that the space does not list, each alternative, and required fields', async () => {
    const alternatives = [
      { nr: [5], nt: [2], snrDb: [13], subcarriers: [52], required: ['streams', 'subcarriers'] },
      { nr: [7], nt: [4], snrDb: { min: 21, max: 23 }, subcarriers: [] },
    ];
    const { asked, verdict } = await run(only('nr-uplink', alternatives), ['nr-uplink/feedback/fresh-*'], fresh);
    expect([verdict, asked.length]).toEqual(['conforms', 60]);
    const sizes = asked.map(({ nr, nt, subcarriers }) => `${nr} ${nt} ${subcarriers}`);
    expect([...new Set(sizes)].sort()).toEqual(['5 2 52', '7 4 undefined']);
    expect(valuesOf(asked, 'snrDb')).toEqual(expect.arrayContaining([13, 21, 23]));
  });

  it.for([{ nt: [1e9, 2.5, -1, 'four'] }, { nt: { min: 9, max: 3 } }, { bits: ['six'] }])(
    'are none inside %j',
    async (limits) => {
      const { verdict, notCovered } = await run(only('qegt', limits), ['qegt/feedback'], fresh);
      expect([verdict, notCovered]).toEqual([
        'does-not-conform',
        expect.arrayContaining(['qegt/feedback is declared, but got no case.']),
      ]);
    },
  );
});

it('says which declared values got no case', async () => {
  const capabilities = only('lte-downlink', { nt: [2, 8], nr: { max: 16 }, snrDb: [3] });
  const { notCovered } = await run(capabilities, ['lte-downlink/feedback']);
  expect(notCovered).toContain('Declared, but in no case of lte-downlink/feedback: nt 8; nr above 8.');
});

describe('features', () => {
  const filters = ['nr-type1/feedback/{space*,fresh-*}'];
  const fresh = { fresh: { count: 20, seed: 1 } };
  const limits = { nt: [4] };

  it('are kept from an implementation that lists none, and the report says so', async () => {
    const { asked, notCovered } = await run(only('nr-type1', limits), filters, fresh);
    const released = new Set(
      storedCases(1)
        .filter(({ scheme }) => scheme === 'nr-type1')
        .flatMap(({ request }) => Object.keys(request)),
    );
    expect(asked.flatMap(({ request }) => Object.keys(request)).filter((name) => !released.has(name))).toEqual([]);
    expect(valuesOf(asked, 'criterion')).toEqual(['capacity', 'mse', 'sinr']);
    expect(notCovered.join()).toMatch(/do not list these features: .*rate, two-step/);
  });

  it('are sent one by one, as they are listed', async () => {
    const { asked, notCovered } = await run(only('nr-type1', limits, { features: 'two-step' }), filters, fresh);
    expect([valuesOf(asked, 'search'), valuesOf(asked, 'criterion').includes('rate')]).toEqual([
      ['two-step', undefined],
      false,
    ]);
    expect(notCovered.join()).not.toContain('two-step');
  });
});

describe('a version of the vectors', () => {
  it('can be run alone', async () => {
    const { asked, vectorVersion } = await run({ validatesInput: true }, ['sdt/{feedback,precoder,codebook}'], {
      vectorVersion: 1,
    });
    const released = storedCases(1).filter(({ scheme }) => scheme === 'sdt');
    expect([vectorVersion, valuesOf(asked, 'id')]).toEqual(['1', valuesOf(released, 'id')]);
  });

  it('must exist', () => expect(run({}, ['sdt'], { vectorVersion: 99 })).rejects.toThrow(/no version 99/));

  it('does not fail an implementation for refusing a scheme that it cannot know, unless it lists that', async () => {
    const filters = ['sdt/codebook', 'nr-type2/precoder'];
    const old = (question) => (question.scheme === 'sdt' ? right(question) : Promise.reject(new Error('KeyError')));
    expect((await run({}, filters, {}, old)).verdict).toBe('conforms');
    expect(
      (await run({ schemes: ['sdt', 'nr-type2'] }, ['sdt/codebook', 'nr-type2/precoder/top-up*/000'], {}, old)).verdict,
    ).toBe('does-not-conform');
  });
});

describe('a file of answers', () => {
  const choice = { filters: ['svd/feedback'], precision: 'double', fresh: { count: 4, seed: 2 } };
  const capabilities = only('svd', { nt: [2] });
  const exported = (options) =>
    gatherVectors({ ...choice, ...options }, FORMATS.jsonl, true).cases.map(({ testCase }) => testCase);
  const grade = (cases, hello, options) => {
    const replies = cases.map(({ id, expected }) => ({ id, response: expected }));
    const value = scratch.write(jsonLines([...(hello ? [{ id: 'hello', response: hello }] : []), ...replies]));
    return runSuite({ ...choice, ...options, target: { kind: 'answers', value } });
  };

  it('is graded on all of its export, and may lack none of it', async () => {
    const cases = exported();
    expect(await grade(cases)).toMatchObject({ verdict: 'conforms', notes: [], summary: { passed: cases.length } });
    expect((await grade(cases.filter(({ id }) => !id.endsWith('top-up-v2/007')))).summary.errors).toBe(1);
    const inside = cases.filter(({ request }) => channelSize(request).nt === 2);
    expect(await grade(inside, capabilities)).toMatchObject({
      verdict: 'conforms',
      summary: { passed: inside.length },
    });
  });

  it('may be for an export inside capabilities, which it or the run repeats', async () => {
    const cases = exported({ capabilities });
    expect(cases.length).toBeGreaterThan(200);
    for (const report of [await grade(cases, capabilities), await grade(cases, undefined, { capabilities })]) {
      expect(report).toMatchObject({ verdict: 'conforms', notes: [], summary: { passed: cases.length } });
    }
  });

  it('is told of declared features only if its export lacked them', async () => {
    const declared = only('lte-downlink', { nr: 2, nt: 2 }, { features: 'rate' });
    const options = { filters: ['lte-downlink/feedback/{space*,top-up*/000}'], fresh: undefined };
    const reports = [
      await grade(exported(options), declared, options),
      await grade(exported({ ...options, capabilities: declared }), declared, options),
    ];
    const isTold = ({ verdict, notCovered }) => [verdict, notCovered.join().includes('Give export the --capabilities')];
    expect(reports.map(isTold)).toEqual([
      ['conforms', true],
      ['conforms', false],
    ]);
  });

  it("may be made from the vectors' own files, and is told what it lacks", async () => {
    const cases = storedCases().filter(({ scheme, operation }) => scheme === 'svd' && operation === 'feedback');
    const { verdict, vectorVersion, notCovered } = await grade(cases, undefined, { fresh: undefined });
    expect([verdict, vectorVersion, notCovered.join()]).toEqual([
      'conforms',
      '2',
      expect.stringContaining('The top-up'),
    ]);
  });
});

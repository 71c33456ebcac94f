import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { repeatCommand, repeatFor } from '../cli/shared/repeat-command.ts';
import { reportSchema } from './reports/report.ts';
import { runSuite } from './run-suite.ts';
import { outsideReason, readCapabilities } from './runner/capabilities.ts';
import { casesFor } from './runner/drawing.ts';
import { globMatcher } from './runner/glob.ts';
import { parseKnownFailures, writeKnownFailures } from './runner/known-failures.ts';
import { describeTarget } from './runner/run-target.ts';
import { isInvalidCase, selectCases } from './runner/select.ts';
import { jsonLines, scratchFolder } from './runner/testing/scratch.ts';

const scratch = scratchFolder();
const choice = { filters: ['sdt'], precision: 'double' };
const selection = selectCases(choice);
const valid = selection.cases.filter((testCase) => !isInvalidCase(testCase));
const victim = valid.find(({ operation, expected }) => operation === 'feedback' && expected.margin > 0.05);
const wrongIndex = { response: { feedback: { index: victim.expected.feedback.index === 0 ? 1 : 0 } } };

/** A run on the expected answers, with the victim's reply replaced. */
function run({ reply, capabilities, knownFailures, others = (testCase) => ({ response: testCase.expected }) } = {}) {
  const lines = selection.cases.map((testCase) => ({
    id: testCase.id,
    ...((testCase === victim && reply) || others(testCase)),
  }));
  const value = scratch.write(
    jsonLines([...(capabilities ? [{ id: 'hello', response: capabilities }] : []), ...lines]),
  );
  const target = { kind: 'answers', value };
  return runSuite({ ...choice, target, knownFailures, repeat: repeatFor(target, choice) }, selection);
}
const victimIn = ({ results }) => results.find(({ id }) => id === victim.id);

describe('a run', () => {
  it('conforms on right answers, and says what it did not cover', async () => {
    const report = reportSchema.parse(await run());
    expect(report.summary).toEqual({ passed: valid.length, failed: 0, unsupported: 0, inconclusive: 0, errors: 0 });
    expect(report.verdict).toBe('conforms');
    expect(report.notCovered.join()).toMatch(/outside the filter sdt.*validatesInput/);
  });

  it('gives a failure its reason, evidence, loss and command', async () => {
    const report = await run({ reply: wrongIndex });
    expect(report).toMatchObject({ verdict: 'does-not-conform', summary: { failed: 1 }, notes: [] });
    const { reason, expected, actual, lossDb, repeat } = victimIn(report);
    expect([reason, expected, actual]).not.toContain(undefined);
    expect(lossDb).toBeGreaterThanOrEqual(-10 * Math.log10(1 - victim.expected.margin) - 1e-9);
    expect(repeat).toMatch(new RegExp(`^beamcheck run --answers \\S+ --filter ${victim.id}$`));
  });

  it('points to the precision at which the answers would pass', async () => {
    const response = { ...victim.expected, gain: victim.expected.gain * 1.0001 };
    expect((await run({ reply: { response } })).notes).toEqual([expect.stringContaining('--precision single')]);
  });

  it('lets a case be declined only if it was not declared', async () => {
    const reply = { unsupported: 'not yet' };
    expect(await run({ reply })).toMatchObject({ verdict: 'conforms', summary: { unsupported: 1 } });
    expect(victimIn(await run({ reply, capabilities: { schemes: 'sdt' } })).status).toBe('failed');
    expect(victimIn(await run({ reply: { error: 'no' } })).status).toBe('failed');
  });

  it('does not conform if it graded nothing, or a case went unanswered', async () => {
    const empty = await run({ capabilities: { schemes: ['mrt'] } });
    expect(empty).toMatchObject({ verdict: 'does-not-conform', summary: { passed: 0, unsupported: valid.length } });
    expect(await run({ reply: {} })).toMatchObject({ verdict: 'does-not-conform', summary: { failed: 0, errors: 1 } });
  });

  it('expects refusals from an implementation that says it validates', async () => {
    const capabilities = { validatesInput: true };
    const invalid = selection.cases.length - valid.length;
    expect(invalid).toBeGreaterThan(0);
    expect((await run({ capabilities })).summary.failed).toBe(invalid);
    const others = ({ expected }) => (expected.error ? { error: 'bad' } : { response: expected });
    expect((await run({ capabilities, others })).summary.passed).toBe(selection.cases.length);
  });
});

describe('known failures', () => {
  it('are written, and then excuse those failures', async () => {
    const written = writeKnownFailures((await run({ reply: wrongIndex })).results, []);
    const knownFailures = parseKnownFailures(Buffer.from(written));
    expect(knownFailures).toEqual([victim.id]);
    expect((await run({ reply: wrongIndex, knownFailures })).verdict).toBe('conforms');
  });

  it.for([
    ['sdt/feedback', /Unexpected pass/],
    ['sdt/gone/*', /matches no case/],
  ])('fail the run when %s is stale', async ([pattern, reason]) => {
    const { verdict, staleKnownFailures } = await run({ reply: wrongIndex, knownFailures: [victim.id, pattern] });
    expect([verdict, staleKnownFailures]).toEqual([
      'does-not-conform',
      [{ pattern, reason: expect.stringMatching(reason) }],
    ]);
  });

  it('may lie outside the filter', async () => {
    expect((await run({ knownFailures: ['qegt/*', 'mrt/feedback/fresh-7/001'] })).verdict).toBe('conforms');
  });
});

describe('choosing cases', () => {
  const id = 'qegt/feedback/2x4-mrc/017';
  it.for(['qegt', 'qegt/', 'qegt/*', 'qegt/**', '*/feedback', '**/017', '*mrc*', '{sdt,qegt}', 'qegt/*/2x?-mrc', id])(
    'by %s finds a case',
    (pattern) => expect(globMatcher(pattern)(id)).toBe(true),
  );
  it.for(['egt', 'egt/*', 'qegt/feed', 'qegt/feedback/2x4-mrc/01', 'q.gt', '(qegt'])('by %s does not', (pattern) =>
    expect(globMatcher(pattern)(id)).toBe(false),
  );

  it('refuses a filter that matches nothing', () => {
    expect(() => selectCases({ ...choice, filters: ['sdt', 'qgt'] })).toThrow(/"qgt" matches no case. Did you mean/);
  });

  it('draws a fresh case from its seed and number alone', () => {
    const draw = (count, seed, pattern) => {
      const chosen = { ...choice, filters: [pattern], fresh: { count, seed } };
      return casesFor(selectCases(chosen), {}, chosen).draw();
    };
    const cases = draw(3, 7, 'qegt/*/fresh-*');
    expect(cases.map(({ operation }) => operation).join()).toBe(
      'feedback,feedback,feedback,precoder,precoder,precoder',
    );
    expect(draw(9, 7, cases[2].id)).toEqual([cases[2]]);
    expect(draw(3, 8, 'qegt/*/fresh-*')[0].request).not.toEqual(cases[0].request);
  });
});

describe('capabilities', () => {
  const request = { bits: 4, combiner: 'mrc', phases: [1, 2], channel: { re: [[1, 2, 3]] } };
  it.for([
    [{ '*': { nt: { max: 3 }, nr: 1 }, qegt: { combiner: 'mrc', oversampling: [] }, sdt: { nt: 2 } }, undefined],
    [{ '*': { nt: 2 }, qegt: { nt: [3, 4] } }, undefined],
    [{ '*': { nt: { max: 2 } } }, 'nt 3 is not declared.'],
    [{ qegt: { bits: { min: 5 } } }, 'bits 4 is not declared.'],
    [{ qegt: { operation: ['precoder'] } }, 'operation feedback is not declared.'],
    [{ qegt: { phases: [] } }, 'phases is outside what is declared.'],
  ])('narrowed by %j', ([only, reason]) => {
    const { capabilities } = readCapabilities({ only });
    expect(outsideReason(capabilities, { scheme: 'qegt', operation: 'feedback', request })).toBe(reason);
  });

  it('have slips pointed out', () => {
    const { notes } = readCapabilities({ schemes: ['qeqt'], validateInput: true, only: { sdt: { combiners: 'mrc' } } });
    expect(notes.map((note) => /mean "(.*)"/.exec(note)[1])).toEqual(['validatesInput', 'qegt', 'combiner']);
    expect(() => readCapabilities({ only: { sdt: { nt: { most: 4 } } } })).toThrow(/capabilities.only.sdt.nt/);
  });
});

describe('the command that repeats a case', () => {
  const wordsOf = (command) => {
    const script = `AUTHORIZATION='Bearer new'; beamcheck() { printf '%s\\0' "$@"; }; ${command}`;
    return execFileSync('sh', ['-c', script], { encoding: 'utf8' }).split('\0').slice(0, -1);
  };

  it('survives the shell', () => {
    const value = `python3 "it's mine.py" $HOME \`date\` * \\ ~`;
    const fresh = { count: 5, seed: 9 };
    const command = repeatCommand({ kind: 'exec', value }, { precision: 'single', fresh }, 'sdt/feedback/fresh-9/001');
    const options = '--precision single --fresh 5 --seed 9 --filter sdt/feedback/fresh-9/001'.split(' ');
    expect(wordsOf(command)).toEqual(['run', '--exec', value, ...options]);
  });

  it('holds no token', () => {
    const target = {
      kind: 'url',
      value: 'http://me:old@localhost:1/x?key=old',
      headers: ['Authorization: Bearer old'],
    };
    const words = wordsOf(repeatCommand(target, choice, 'a'));
    expect(words).toEqual([
      'run',
      '--url',
      'http://localhost:1/x',
      '--header',
      'authorization: Bearer new',
      '--filter',
      'a',
    ]);
    expect(describeTarget({ kind: 'exec', value: `API_TOKEN='o ld' ./mine --password old -H "Bearer old"` })).toBe(
      'API_TOKEN=$API_TOKEN ./mine --password $PASSWORD -H "Bearer $TOKEN"',
    );
  });
});

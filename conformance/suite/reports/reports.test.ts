import { describe, expect, it } from 'vitest';
import { Progress } from '../../cli/shared/progress.ts';
import { htmlReport } from './html.ts';
import { junitReport } from './junit.ts';
import { summarise, verdictOf } from './report.ts';
import { terminalReport } from './terminal.ts';
import { hostileReport } from './testing/hostile-report.ts';

const report = hostileReport();
const written = { terminal: terminalReport(report, false), JUnit: junitReport(report), HTML: htmlReport(report) };

describe.for(Object.entries(written))('the %s report', ([, text]) => {
  it('holds no control character and nothing that XML forbids', () => {
    expect(text).toContain('alert(1)');
    expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cs}\u202E\uFFFF]/u);
  });

  it('is stamped, and gives the loss and the gaps', () => {
    for (const fact of ['mine', 'version 41', 'single', '987654', '1.25 dB', 'gap ']) expect(text).toContain(fact);
  });
});

it("keeps an implementation's markup as text", () => {
  for (const text of [written.JUnit, written.HTML]) expect(text).not.toMatch(/<script|<\/script|"'&|\]\]>/);
});

it('shows JUnit a failure when nothing was graded', () => {
  const empty = { ...report, results: [], summary: summarise([]), staleKnownFailures: [] };
  expect(junitReport(empty)).toMatch(/<failure message="[^"]*Nothing was graded/);
});

it('gives JUnit each reason as message and as text, and counts skipped tests only in the suites', () => {
  const findings = [...written.JUnit.matchAll(/<(?:failure|error|skipped) message="([^"]+)"\/?>([^<]*)/g)];
  expect(findings.length).toBeGreaterThan(5);
  for (const [, message, text] of findings) expect(text.slice(0, message.length)).toBe(message);
  expect(written.JUnit).not.toMatch(/<testsuites [^>]*skipped=/);
});

it('is inconclusive only if nothing failed', () => {
  const [passed, failed, , , , inconclusive] = report.results;
  expect(verdictOf([passed, inconclusive], [])).toBe('inconclusive');
  expect(verdictOf([failed, inconclusive], [])).toBe('does-not-conform');
});

it('draws progress on a terminal only, within its width', () => {
  const drawn = (isTTY) => {
    const texts = [];
    new Progress({ isTTY, columns: 41, write: (text) => texts.push(text) }).advance(report.results[1], 5, 10);
    return texts;
  };
  expect(drawn(false)).toEqual([]);
  expect(drawn(true)).toEqual(['\r\x1b[K██████████░░░░░░░░░░ 5/10, 1 not passed ']);
});

import { summarise } from '../report.ts';

export const HOSTILE = '<script>alert(1)</script>"\'&]]>\x1b[2J\x9b\x00\x07\r\n\u202E\uFFFF\uD800 end';

/** A report with markup, escape sequences and invalid characters wherever an implementation or a user can put text. */
export function hostileReport() {
  const evidence = { reason: HOSTILE, field: HOSTILE, expected: 1, actual: { [HOSTILE]: HOSTILE }, repeat: HOSTILE };
  const results = [
    { id: 'sdt/feedback/g/000', status: 'passed' },
    { id: 'sdt/feedback/g/001', status: 'failed', lossDb: 1.25, ...evidence },
    { id: 'sdt/feedback/g/002', status: 'failed', known: true, ...evidence },
    { id: 'sdt/precoder/g/000', status: 'error', reason: HOSTILE },
    { id: 'mrt/feedback/g/000', status: 'unsupported', reason: HOSTILE },
    { id: 'mrt/feedback/g/001', status: 'inconclusive', reason: HOSTILE },
  ];
  return {
    formatVersion: 1,
    beamcheckVersion: '1.2.3',
    vectorVersion: '41',
    startedAt: '2026-01-01T00:00:00.000Z',
    implementation: { name: `mine ${HOSTILE}`, version: HOSTILE, transport: 'exec', target: HOSTILE },
    precision: 'single',
    filters: [HOSTILE],
    fresh: 2,
    seed: 987654,
    verdict: 'does-not-conform',
    summary: summarise(results),
    diagnosis: [{ summary: HOSTILE, failures: 1, mistakes: [{ mistake: HOSTILE, explanation: HOSTILE }] }],
    notCovered: [`gap ${HOSTILE}`],
    notes: [HOSTILE],
    staleKnownFailures: [{ pattern: HOSTILE, reason: HOSTILE }],
    results,
  };
}

// `npm run mutation`: changes the NumPy example mechanically, and counts the changes that the stored vectors catch.

import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { filterMatcher } from '../../conformance/suite/runner/glob.ts';
import { judgeReply } from '../../conformance/suite/runner/judge.ts';
import { isInvalidCase, storedCases } from '../../conformance/suite/runner/select.ts';
import { parseReplyLine } from '../../conformance/suite/transports/reply-line.ts';
import { SCHEMES } from '../../worker/schemes/registry.ts';

type Fate = 'failed' | 'crashed' | 'free' | 'survived';
type Message = { id: string; reply: string } | { mutant: string; line: number; fate: Fate };

const { values: options } = parseArgs({
  options: {
    share: { type: 'string', default: '0.12' },
    seed: { type: 'string', default: '1' },
    // A regular expression for the mutants' names, and filters for the cases.
    only: { type: 'string', default: '' },
    filter: { type: 'string', multiple: true, default: [] },
  },
});

/** The known survivors, by the reason why they are right implementations. */
const reasons: Record<string, string[]> = JSON.parse(
  readFileSync(join(import.meta.dirname, 'equivalent.json'), 'utf8'),
);
const equivalent = new Set(Object.values(reasons).flat());
const isWanted = filterMatcher(options.filter);
const cases = new Map(
  storedCases()
    .filter((each) => !isInvalidCase(each) && isWanted(each.id))
    .map((each) => [each.id, each]),
);

function fails(id: string, line: string): boolean {
  const [testCase, reply] = [cases.get(id), parseReplyLine(`{"id": "${id}", ${line.slice(1)}`)?.reply];
  if (!testCase || !reply) throw new Error(`Cannot read the reply to ${id}.`);
  return judgeReply(testCase, reply, 'double', true).status !== 'passed';
}

const routes: Record<string, Record<string, string>> = {};
for (const { id, scheme, operation, request } of cases.values()) {
  routes[`${scheme}/${operation}`] ??= {};
  routes[`${scheme}/${operation}`][id] = JSON.stringify({ id, scheme, operation, request });
}

const free = SCHEMES.filter(({ freeChoice }) => freeChoice?.isAlwaysFree).map(({ id }) => `${id}/feedback`);

const python = spawn(process.env.BEAMCHECK_PYTHON ?? 'python3', [join(import.meta.dirname, 'trials.py')], {
  stdio: ['pipe', 'pipe', 'inherit'],
  env: { ...process.env, OPENBLAS_NUM_THREADS: '1' },
});
const status = new Promise((resolve) => python.on('close', resolve));
python.stdin.write(
  `${JSON.stringify({ routes, free, share: Number(options.share), seed: Number(options.seed), only: options.only })}\n`,
);

const counts = { failed: 0, crashed: 0, free: 0, equivalent: 0, survived: 0 };
for await (const line of createInterface({ input: python.stdout })) {
  const message: Message = JSON.parse(line);
  if ('id' in message) python.stdin.write(`${fails(message.id, message.reply)}\n`);
  else {
    const fate = message.fate === 'survived' && equivalent.has(message.mutant) ? 'equivalent' : message.fate;
    counts[fate]++;
    if (fate === 'survived') console.log(`Survived, line ${message.line}: ${message.mutant}`);
  }
}
if ((await status) !== 0) throw new Error('The trials ended early.');

const caught = counts.failed + counts.crashed;
console.table(counts);
console.log(`Caught ${caught} of the ${caught + counts.survived} that are not known to be equivalent.`);
process.exitCode = counts.survived > 0 ? 1 : 0;

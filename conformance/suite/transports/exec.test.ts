import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { scratchFolder } from '../runner/testing/scratch.ts';
import { ExecTransport } from './exec.ts';
import { isAlive, questions, repliesOf } from './testing/questions.ts';

const scratch = scratchFolder();
const SHORT_SECONDS = 1.5;

/** A shell implementation that answers `{}`, except in the given arms of a `case` on the id. */
function shell(arms, timeoutSeconds = 60) {
  const script = `ok() { echo "{\\"id\\": \\"$1\\", \\"response\\": {}}"; }
    while read -r line; do id=\${line#*:\\"}; id=\${id%%\\"*}; case $id in ${arms} *) ok $id;; esac; done`;
  return new ExecTransport(script, timeoutSeconds);
}

const OK = { kind: 'response', response: {} };
const fault = (pattern) => ({ kind: 'unanswered', message: expect.stringMatching(pattern) });

describe.concurrent('an implementation behind --exec', () => {
  it('is sent further questions before it has answered, and may answer in any order', async () => {
    expect(await repliesOf(shell('q0) ;; q5) ok q5; ok q0;;'), questions(100))).toEqual(Array(100).fill(OK));
  });

  it.for([
    ['crashes', 'echo "index out of range" >&2; exit 3', /exited with status 3.*index out of range/],
    ['dies of a signal', 'kill -SEGV $$', /crashed with SIGSEGV/],
    ['floods with lines', 'yes', /flooded/],
    ['floods with one line', "yes | tr -d '\\n'", /flooded/],
    ['gives the wrong id', 'ok other', /wrong id, "other"/],
    ['gives no id', `echo '{"response": {}}'`, /has no id/],
    ['prints a Python dict', `echo "{'id': 'q2', 'response': {}}"`, /not one line of valid JSON/],
  ])('loses only the case on which it %s', async ([, action, message]) => {
    expect(await repliesOf(shell(`q2) ${action};;`), questions(5))).toEqual([OK, OK, fault(message), OK, OK]);
  });

  it('is started again after a hang, and its children are ended', async () => {
    const pidFile = scratch.write('');
    const transport = shell(`q1) sleep 600 & echo $! > ${pidFile}; wait;;`, SHORT_SECONDS);
    expect(await repliesOf(transport, questions(3))).toEqual([OK, fault(/Timed out.*hangs/), OK]);
    await vi.waitFor(() => expect(isAlive(Number(readFileSync(pidFile, 'utf8')))).toBe(false), 10_000);
  });

  it.runIf(process.platform === 'linux').for(['timeout 600', 'setsid'])(
    'has a child under %s ended too',
    async (wrapper) => {
      const pidFile = scratch.write('');
      const start = `${wrapper} sh -c 'echo $$ > ${pidFile}; exec sleep 600' &`;
      const transport = shell(`q1) ${start} until test -s ${pidFile}; do :; done; yes;;`);
      expect(await repliesOf(transport, questions(3))).toEqual([OK, fault(/flooded/), OK]);
      await vi.waitFor(() => expect(isAlive(Number(readFileSync(pidFile, 'utf8')))).toBe(false), 10_000);
    },
  );

  it('is not asked thousands of times when it always hangs on one operation', async () => {
    const asked = [...questions(4000), { ...questions(1, 'mrt')[0], id: 'last' }];
    const replies = await repliesOf(shell('q*) sleep 600;;', SHORT_SECONDS), asked);
    expect(replies.filter(({ message }) => /Timed out/.test(message))).toHaveLength(2);
    expect(replies.filter(({ message }) => /Not asked.*sdt\/feedback/.test(message))).toHaveLength(3998);
    expect(replies.at(-1)).toEqual(OK);
  });

  it.for(['q*) exit 1;;', 'hello) printf \'{"id": "hello", "response": {}}\'; exit;;'])(
    'is given up when it takes no question: %s',
    async (arms) => {
      const replies = await repliesOf(shell(arms), questions(500));
      expect(replies[0]).toEqual(fault(/exited/));
      expect(replies[499]).toEqual(fault(/Not asked/));
    },
  );

  it('is told of the cases that it passed over', async () => {
    const replies = await repliesOf(shell('q1|q2) ;;', SHORT_SECONDS), questions(4));
    expect(replies).toEqual([OK, fault(/went on to later/), fault(/went on to later/), OK]);
  });

  it('is told to flush when its replies come only at its end', async () => {
    const script = `while read -r line; do :; done; echo '{"id": "hello", "response": {}}'`;
    await expect(repliesOf(new ExecTransport(script, SHORT_SECONDS), [])).rejects.toThrow(/flush/);
  });

  it('may print debug text, echo its input and repeat a reply, and gets a note', async () => {
    const transport = shell('q0) echo "gain {3}"; echo "$line"; printf "..."; ok q0; ok q0;;');
    expect(await repliesOf(transport, questions(3))).toEqual([OK, OK, OK]);
    expect(transport.notes()).toEqual([expect.stringMatching(/3 lines.*gain \{3\}.*standard error/)]);
  });

  it('cannot run if the command does not exist', async () => {
    const transport = new ExecTransport('no-such-command-here', 60);
    await expect(repliesOf(transport, [])).rejects.toThrow(/status 127.*no-such-command-here/);
  });
});

import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import { atExit } from '../../system/at-exit.ts';
import { killFamily } from './process-family.ts';
import { MAX_REPLY_BYTES, messageOf } from './reply-line.ts';

const STDERR_TAIL = 400;
/** How long a process gets to wind up after its input has ended, and its pipes to drain after it has. */
const GRACE_MS = 1000;
const IS_WINDOWS = process.platform === 'win32';

/** A shell command with lines going in and out. It ends together with everything that it started. */
export class LineProcess {
  onLine: (line: string) => void = () => {};
  /** Resolves with how it ended, such as "exited with status 1". */
  readonly ended: Promise<string>;
  private readonly child: ChildProcessWithoutNullStreams;
  private forget: (() => void) | undefined;
  private partialLine = '';
  private stderrTail = '';
  private cause: string | undefined;

  constructor(command: string) {
    // A child leads its own process group, which Ctrl-C does not reach, so our exit has to end it.
    this.forget = atExit(() => this.kill());
    this.child = spawn(command, { shell: true, detached: !IS_WINDOWS, windowsHide: true });
    const { stdin, stdout, stderr } = this.child;
    // Writing to a process that has gone fails; `ended` tells why it went.
    stdin.on('error', () => {});
    stdout.setEncoding('utf8').on('data', (text: string) => this.receive(text));
    stderr.setEncoding('utf8').on('data', (text: string) => {
      this.stderrTail = (this.stderrTail + text).slice(-STDERR_TAIL);
    });
    this.child.on('exit', () => {
      this.kill();
      setTimeout(() => this.closePipes(), GRACE_MS).unref();
    });
    this.ended = new Promise((resolve) => {
      this.child.on('error', (error) => resolve(`could not start (${error.message})`));
      this.child.on('close', (status, signal) => {
        if (this.partialLine) this.onLine(this.partialLine);
        resolve(this.cause ?? (signal ? `crashed with ${signal}` : `exited with status ${status}`));
      });
    });
  }

  send(message: object): void {
    this.child.stdin.write(`${JSON.stringify(message)}\n`);
  }

  /** A sentence with the end of its standard error, or nothing. */
  lastWords(): string {
    const cut = this.stderrTail.length === STDERR_TAIL ? '…' : '';
    return this.stderrTail.trim() ? ` Its standard error ends: ${cut}${messageOf(this.stderrTail)}` : '';
  }

  /** Ends its input, and kills it if it does not take the hint. */
  async finish(): Promise<void> {
    this.child.stdin.end();
    const timer = setTimeout(() => this.kill(), GRACE_MS);
    await this.ended;
    clearTimeout(timer);
  }

  /** Kills it at once and reads no more. `cause` stands in for how it ended. */
  abandon(cause: string): void {
    this.cause ??= cause;
    this.partialLine = '';
    this.kill();
    this.closePipes();
  }

  kill(): void {
    if (!this.forget) return;
    this.forget();
    this.forget = undefined;
    const { pid } = this.child;
    if (pid === undefined) return;
    if (IS_WINDOWS) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
    else killFamily(pid);
  }

  private closePipes(): void {
    for (const pipe of [this.child.stdin, this.child.stdout, this.child.stderr]) pipe.destroy();
  }

  private receive(text: string): void {
    const lines = text.split('\n');
    lines[0] = this.partialLine + lines[0];
    this.partialLine = lines.pop() ?? '';
    for (const line of lines) if (this.cause === undefined) this.onLine(line);
    if (this.partialLine.length > MAX_REPLY_BYTES) this.abandon('flooded its output with a line that never ends');
  }
}

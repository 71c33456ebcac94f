import { excerpt } from '../../../worker/entry/messages.ts';
import { LineProcess } from './line-process.ts';
import type { Fault } from './patience.ts';
import { parseReplyLine } from './reply-line.ts';
import { HELLO_ID, type Reply, unanswered } from './transport.ts';

/** This much other text between two replies is a flood. */
const MAX_STRAY_CHARACTERS = 4 * 2 ** 20;
/** What a line costs to read, whatever its length. */
const CHARACTERS_PER_LINE = 40;

const FLUSH_ADVICE =
  'The implementation answered only once its input had ended. It must answer each line as it comes, end the reply ' +
  'with a newline and flush its output (Python: print(…, flush=True); C and Octave: fflush(stdout)).';

/** How a message fared. One without a reply stood behind another's fault, and can be sent again. */
export interface Delivery {
  readonly reply?: Reply;
  readonly fault?: Fault;
}

const ENDED_AFTER_GREETING: Delivery = {
  reply: unanswered('The implementation exited after its capabilities. It must go on reading lines.'),
  fault: 'crash',
};

interface Waiting {
  readonly timeoutSeconds: number;
  readonly settle: (delivery: Delivery) => void;
  /** Whether a later message has been answered. */
  overtaken: boolean;
}

/** One life of a process: pairs its lines with the messages under way, and explains why a reply did not come. */
export class Conversation {
  isOver = false;
  readonly ended: Promise<void>;
  private readonly child: LineProcess;
  private readonly onStray: (line: string) => void;
  /** Oldest first. */
  private readonly waiting = new Map<string, Waiting>();
  private sent = 0;
  private lastAnswered: string | undefined;
  private stray = { characters: 0, last: '' };
  private timer: NodeJS.Timeout | undefined;
  private timeOutMessage: string | undefined;

  constructor(command: string, onStray: (line: string) => void) {
    this.onStray = onStray;
    this.child = new LineProcess(command);
    this.child.onLine = (line) => this.read(line);
    this.ended = this.child.ended.then((how) => this.settleTheRest(how));
  }

  /** The time allowed runs from the last reply, so waiting in line costs a message nothing. */
  send(message: { readonly id: string }, timeoutSeconds: number): Promise<Delivery> {
    const isFirstQuestion = this.sent++ === 1;
    // A process that ends between two questions is not blamed, but one that takes none must not be started for ever.
    if (this.isOver) return this.ended.then(() => (isFirstQuestion ? ENDED_AFTER_GREETING : {}));
    return new Promise((settle) => {
      this.waiting.set(message.id, { timeoutSeconds, settle, overtaken: false });
      if (this.waiting.size === 1) this.restartTimer();
      this.child.send(message);
    });
  }

  async finish(): Promise<void> {
    this.isOver = true;
    await this.child.finish();
  }

  private restartTimer(): void {
    clearTimeout(this.timer);
    const [oldest] = this.waiting.values();
    if (!oldest) {
      this.timer = undefined;
      return;
    }
    // If we were the slow one, the reply is in the pipe, and is read before an immediate runs.
    const timer = setTimeout(
      () => setImmediate(() => this.timer === timer && this.timeOut(oldest.timeoutSeconds)),
      1000 * oldest.timeoutSeconds,
    );
    this.timer = timer;
  }

  /** Ending the input tells a process that hangs from one whose reply is stuck in a buffer. */
  private timeOut(seconds: number): void {
    const printed = this.stray.last && ` Its last line of output is not a reply: ${excerpt(this.stray.last, 200)}`;
    this.timeOutMessage = `Timed out: no reply within ${seconds} s. The implementation hangs, or needs a longer --timeout.${printed}`;
    void this.finish();
  }

  private read(line: string): void {
    const parsed = parseReplyLine(line);
    const [oldest] = this.waiting.keys();
    const isRepeat = parsed?.id !== undefined && parsed.id === this.lastAnswered && !this.waiting.has(parsed.id);
    if (!parsed || oldest === undefined || isRepeat) this.skip(line);
    else if (this.timeOutMessage) this.noteLateReply(parsed.id === oldest);
    else if (parsed.id !== undefined && this.waiting.has(parsed.id)) {
      this.lastAnswered = parsed.id === HELLO_ID ? undefined : parsed.id;
      this.deliver(parsed.id, parsed.reply);
    } else {
      const fault = parsed.id === undefined ? 'has no id' : `has the wrong id, "${excerpt(parsed.id, 100)}"`;
      this.deliver(oldest, unanswered(`The reply ${fault}. It must repeat the id of the request.`));
    }
  }

  private noteLateReply(isForOldest: boolean): void {
    if (isForOldest) this.timeOutMessage = `${FLUSH_ADVICE} If it is merely slow, raise --timeout.`;
  }

  private skip(line: string): void {
    this.stray.characters += line.length + CHARACTERS_PER_LINE;
    if (this.stray.characters > MAX_STRAY_CHARACTERS) this.child.abandon('flooded its output with other text');
    if (!line.trim()) return;
    this.stray.last = line;
    this.onStray(line);
  }

  private deliver(id: string, reply: Reply): void {
    for (const [other, waiting] of this.waiting) {
      if (other === id) break;
      waiting.overtaken = true;
    }
    this.waiting.get(id)?.settle({ reply });
    this.waiting.delete(id);
    this.stray = { characters: 0, last: '' };
    this.restartTimer();
  }

  /** The oldest message takes the blame, and so does any that was passed over before a time-out. */
  private settleTheRest(how: string): void {
    this.isOver = true;
    const rest = [...this.waiting.values()];
    this.waiting.clear();
    this.restartTimer();
    const fault = this.timeOutMessage ? 'time-out' : 'crash';
    const message = (this.timeOutMessage ?? `The implementation ${how} before it answered.`) + this.child.lastWords();
    const culprit = fault === 'crash' ? (rest.find(({ overtaken }) => !overtaken) ?? rest[0]) : rest[0];
    for (const waiting of rest) {
      const isSkipped = waiting.overtaken && fault === 'time-out';
      const reply = unanswered(isSkipped ? 'No reply: the implementation went on to later requests.' : message);
      waiting.settle(waiting === culprit ? { reply, fault } : isSkipped ? { reply } : {});
    }
  }
}

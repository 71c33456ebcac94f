import { excerpt, InputError } from '../../../worker/entry/messages.ts';
import { Conversation } from './conversation.ts';
import { Patience } from './patience.ts';
import { HELLO_ID, type Question, type Reply, type Transport, unanswered } from './transport.ts';

const HELLO = { id: HELLO_ID, operation: 'capabilities' };
/** An interpreter may take longer to start than to answer. */
const START_UP_ALLOWANCE = 2;

interface Started {
  readonly conversation: Conversation;
  readonly greeting: Promise<Reply>;
}

/** The line protocol with one process, which is started again after a crash or a time-out. */
export class ExecTransport implements Transport {
  readonly window = 32;
  private readonly command: string;
  private readonly timeoutSeconds: number;
  private readonly patience = new Patience();
  private started: Started | undefined;
  private isClosed = false;
  private strayLines = 0;
  private firstStray = '';

  constructor(command: string, timeoutSeconds: number) {
    this.command = command;
    this.timeoutSeconds = timeoutSeconds;
  }

  async open(): Promise<unknown> {
    const reply = await this.start().greeting;
    if (reply.kind === 'response') return reply.response;
    if (reply.kind === 'unsupported' || reply.kind === 'error') return undefined;
    throw new InputError('exec', `The first request, ${JSON.stringify(HELLO)}, failed. ${reply.message}`);
  }

  async ask(question: Question): Promise<Reply> {
    const { id, scheme, operation, request } = question;
    const message = { id, scheme, operation, request };
    while (!this.isClosed) {
      const refusal = this.patience.refusal(question);
      if (refusal) return refusal;
      const { conversation, greeting } = this.start();
      const greeted = await greeting;
      if (greeted.kind === 'unanswered') return unanswered(`Not asked: a restart failed. ${greeted.message}`);
      const { reply, fault } = await conversation.send(message, this.timeoutSeconds);
      if (fault) this.patience.faulted(question, fault);
      else if (reply && !conversation.isOver) this.patience.answered(question);
      if ((fault || !reply) && this.started?.conversation === conversation) this.started = undefined;
      if (reply) return reply;
    }
    return unanswered('Not asked: the run has ended.');
  }

  notes(): string[] {
    if (this.strayLines === 0) return [];
    const lines =
      this.strayLines === 1 ? '1 line that is not a reply' : `${this.strayLines} lines that are not replies`;
    return [`Ignored ${lines}, starting with "${this.firstStray}". Print debug text to standard error.`];
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.started?.conversation.finish();
  }

  private start(): Started {
    if (this.started) return this.started;
    const conversation = new Conversation(this.command, (line) => {
      if (this.strayLines++ === 0) this.firstStray = excerpt(line.trim(), 100);
    });
    const greeting = conversation
      .send(HELLO, START_UP_ALLOWANCE * this.timeoutSeconds)
      .then(({ reply }) => reply ?? unanswered('The implementation has ended.'));
    this.started = { conversation, greeting };
    return this.started;
  }
}

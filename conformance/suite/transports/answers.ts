import { decodeText } from '../../../worker/entry/formats.ts';
import { excerpt, InputError } from '../../../worker/entry/messages.ts';
import { readUserFile } from '../../system/user-files.ts';
import { counted } from '../reports/wording.ts';
import { readExportedChannelId } from '../vectors/check-ids.ts';
import { unscoped } from '../vectors/drawn-ids.ts';
import { readAnswerTable } from './answer-table.ts';
import { parseLooseJson, parseReplyLine, type ReplyLine } from './reply-line.ts';
import { HELLO_ID, type Question, type Reply, type Transport, unanswered } from './transport.ts';

/** Reply lines, or the same replies as one JSON list, which is what `jsonencode` and `json.dump` make of them. */
function linesOf(text: string): string[] {
  const whole = text.trimStart().startsWith('[') ? parseLooseJson(text) : undefined;
  if (Array.isArray(whole?.value)) return whole.value.map((item) => JSON.stringify(item));
  return text.split(/\r\n?|\n/).filter((line) => line.trim());
}

function readAnswers(bytes: Uint8Array): { lines: ReplyLine[]; notes: string[] } {
  const texts = linesOf(decodeText(bytes));
  const parsed = texts.map(parseReplyLine);
  const lines = parsed.filter((line): line is ReplyLine => line?.id !== undefined);
  if (lines.length === 0 && /^\s*\{/.test(texts[0] ?? '')) {
    throw new InputError(
      'answers',
      'The file holds JSON, but no reply. Write each on one line, as {"id": …, "response": …}.',
    );
  }
  if (lines.length === 0 && texts.length > 0) return readAnswerTable(bytes);
  const stray = texts.filter((_, at) => parsed[at]?.id === undefined);
  const note = `Ignored ${counted(stray.length, 'line')} without a reply, starting with "${excerpt(stray[0] ?? '', 100)}".`;
  return { lines, notes: stray.length > 0 ? [note] : [] };
}

function operationOf(id: string): string {
  return id.split('/', 2).join('/');
}

/** Replies that were written to a file beforehand. */
export class AnswersTransport implements Transport {
  readonly window = 1;
  private readonly replies = new Map<string, Reply>();
  private readonly attempted: Set<string>;
  private readonly fileNotes: string[];

  /** `allIds` are those of every case, selected or not. */
  constructor(path: string, allIds: readonly string[]) {
    const { lines, notes } = readAnswers(readUserFile(path, 'answers'));
    for (const { id = '', reply } of lines) {
      const isAtOdds = this.replies.has(id) && JSON.stringify(this.replies.get(id)) !== JSON.stringify(reply);
      this.replies.set(id, isAtOdds ? unanswered('The file has different answers for this id. Keep one.') : reply);
    }
    this.attempted = new Set([...this.replies.keys()].map(operationOf));
    const known = new Set([HELLO_ID, ...allIds]);
    const unknown = [...this.replies.keys()].filter((id) => !known.has(unscoped(id)) && !readExportedChannelId(id));
    const note = `Ignored ${counted(unknown.length, 'answer')} with an unknown id, starting with "${excerpt(unknown[0] ?? '', 100)}". Fresh cases need the --fresh and --seed of their export.`;
    this.fileNotes = unknown.length > 0 ? [...notes, note] : notes;
  }

  get ids(): string[] {
    return [...this.replies.keys()];
  }

  async open(): Promise<unknown> {
    const hello = this.replies.get(HELLO_ID);
    return hello?.kind === 'response' ? hello.response : undefined;
  }

  /** A file that answers any case of an operation has to answer them all. */
  async ask({ id }: Question): Promise<Reply> {
    const reply = this.replies.get(id);
    if (reply) return reply;
    if (!this.attempted.has(operationOf(id)))
      return { kind: 'unsupported', message: 'The file answers no case of this operation.' };
    return unanswered('The file has no answer for this case. Give run the options that export printed.');
  }

  notes(): string[] {
    return this.fileNotes;
  }

  async close(): Promise<void> {}
}

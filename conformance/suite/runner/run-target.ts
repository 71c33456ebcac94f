import { variableFor } from '../../system/shell.ts';
import { AnswersTransport } from '../transports/answers.ts';
import { ExecTransport } from '../transports/exec.ts';
import { type Answerer, FunctionTransport } from '../transports/function.ts';
import { HttpTransport, parseHeaders, parseServerUrl } from '../transports/http.ts';
import type { Transport } from '../transports/transport.ts';
import type { Selection } from './select.ts';

export const DEFAULT_TIMEOUT_SECONDS = 10;

/** An implementation outside this process: its address, its shell command, or the path of its file of answers. */
export interface ExternalTarget {
  readonly kind: 'url' | 'exec' | 'answers';
  readonly value: string;
  /** `Name: value` lines, for `url`. */
  readonly headers?: readonly string[];
  readonly timeoutSeconds?: number;
}

export interface FunctionTarget {
  readonly kind: 'function';
  readonly value: Answerer;
  readonly capabilities?: unknown;
}

export type Target = ExternalTarget | FunctionTarget;

export function transportTo(target: Target, selection: Pick<Selection, 'allIds'>): Transport {
  if (target.kind === 'function') return new FunctionTransport(target.value, target.capabilities);
  const { kind, value, headers = [], timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = target;
  if (kind === 'url') return new HttpTransport(parseServerUrl(value), parseHeaders(headers), timeoutSeconds);
  return kind === 'exec' ? new ExecTransport(value, timeoutSeconds) : new AnswersTransport(value, selection.allIds);
}

const SECRET_NAME = '(?:token|secret|password|api[-_]?key)';
const SHELL_WORD = String.raw`(?!["']?\$)(?:"[^"]*"|'[^']*'|[^\s"']+)`;
const SECRET_ARGUMENT = new RegExp(
  String.raw`(?<![\w-])(?:([\w-]*${SECRET_NAME})=|(--[\w-]*${SECRET_NAME}) +)${SHELL_WORD}`,
  'gi',
);

/** The target as reports show it. A URL loses its credentials and query; in a command, a secret becomes a variable. */
export function describeTarget({ kind, value }: Target): string {
  if (kind === 'function') return value.name || 'a function';
  if (kind === 'answers') return value;
  if (kind === 'url') {
    const { origin, pathname } = parseServerUrl(value);
    return origin + pathname.replace(/\/$/, '');
  }
  return value
    .replace(SECRET_ARGUMENT, (_, assigned?: string, option?: string) =>
      assigned ? `${assigned}=${variableFor(assigned)}` : `${option} ${variableFor(option ?? '')}`,
    )
    .replace(/\bBearer +[\w.~+/=-]+/g, 'Bearer $$TOKEN');
}

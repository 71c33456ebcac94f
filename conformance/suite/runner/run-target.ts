import { AnswersTransport } from '../transports/answers.ts';
import { ExecTransport } from '../transports/exec.ts';
import { HttpTransport, parseHeaders, parseServerUrl } from '../transports/http.ts';
import type { Transport } from '../transports/transport.ts';
import { FRESH_MARK } from './fresh.ts';
import type { Choice, Selection } from './select.ts';

export const DEFAULT_TIMEOUT_SECONDS = 10;

/** Where the implementation is: the option that names it, and that option's value. */
export interface Target {
  readonly kind: 'url' | 'exec' | 'answers';
  readonly value: string;
  /** `Name: value` lines, for `url`. */
  readonly headers?: readonly string[];
  readonly timeoutSeconds?: number;
}

export function transportTo(target: Target, selection: Selection): Transport {
  const { kind, value, headers = [], timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = target;
  if (kind === 'url') return new HttpTransport(parseServerUrl(value), parseHeaders(headers), timeoutSeconds);
  return kind === 'exec' ? new ExecTransport(value, timeoutSeconds) : new AnswersTransport(value, selection.allIds);
}

function variableFor(name: string): string {
  return `$${name
    .replace(/^[-\d]+/, '')
    .replace(/\W/g, '_')
    .toUpperCase()}`;
}

const SECRET_NAME = '(?:token|secret|password|api[-_]?key)';
const SHELL_WORD = String.raw`(?!["']?\$)(?:"[^"]*"|'[^']*'|[^\s"']+)`;
const SECRET_ARGUMENT = new RegExp(
  String.raw`(?<![\w-])(?:([\w-]*${SECRET_NAME})=|(--[\w-]*${SECRET_NAME}) +)${SHELL_WORD}`,
  'gi',
);

/** The target as reports show it. A URL loses its credentials and query; in a command, a secret becomes a variable. */
export function describeTarget({ kind, value }: Target): string {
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

/** One word for a POSIX shell. */
export function shellQuote(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

export function choiceArguments({ precision, fresh, filters }: Choice): string[] {
  return [
    ...(precision === 'double' ? [] : [`--precision ${precision}`]),
    ...(fresh ? [`--fresh ${fresh.count} --seed ${fresh.seed}`] : []),
    ...filters.map((filter) => `--filter ${shellQuote(filter)}`),
  ];
}

/** The command that runs one case again. A header's value is left to the environment variable of its name. */
export function repeatCommand(target: Target, choice: Choice, id: string): string {
  const headers = Object.keys(parseHeaders(target.headers ?? [])).map(
    (name) => `--header ${shellQuote(`${name}: `)}"${variableFor(name)}"`,
  );
  return [
    `beamcheck run --${target.kind} ${shellQuote(describeTarget(target))}`,
    ...headers,
    ...(target.timeoutSeconds === undefined ? [] : [`--timeout ${target.timeoutSeconds}`]),
    ...choiceArguments({ ...choice, filters: [id], fresh: id.includes(FRESH_MARK) ? choice.fresh : undefined }),
  ].join(' ');
}

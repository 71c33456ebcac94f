// A log of reports, whatever file it came from, and the names that its fields go by.

import { InputError, quoted } from '../../../worker/entry/messages.ts';
import type { Body, Scheme } from '../../../worker/entry/operations.ts';
import { columnPaths, type Step } from '../transports/answer-columns.ts';

/** One row. Its values are as they were written: whoever uses them checks them. */
export interface LoggedReport {
  readonly feedback?: Body;
  readonly precoder?: unknown;
  /** The report as it was sent, for the scheme's `unpack`: strings or lists of 0 and 1. */
  readonly part1?: unknown;
  readonly part2?: unknown;
  /** The SNR of this row's channel. */
  readonly snrDb?: unknown;
}

export interface ReportLog {
  readonly reports: readonly LoggedReport[];
  /** Those of `nr`, `nt` and `subcarriers` that the file states for all its reports. */
  readonly stated: Body;
  readonly warnings: readonly string[];
}

/** What a file gives: rows, the names that found no place in them, and its reader's doubts. */
export interface RawLog {
  readonly rows: readonly Body[];
  readonly stated?: Body;
  readonly ignored?: readonly string[];
  readonly warnings?: readonly string[];
}

export const LOG_FIELD = 'reports';

/** What radios call the fields of the feedback. */
const ALIASES: Readonly<Record<string, string>> = {
  rank: 'streams',
  layers: 'streams',
  numlayers: 'streams',
  noflayers: 'streams',
  tpmi: 'index',
  pmi: 'index',
  codebookindex: 'index',
};

/** Fields of a row that are no part of an answer. `ri` stands apart, since some count it from 0 and some from 1. */
const ROW_FIELDS: Readonly<Record<string, string>> = {
  ri: 'ri',
  snrdb: 'snrDb',
  channel: 'channel',
  part1: 'part1',
  part2: 'part2',
  bits: 'part1',
  uci: 'part1',
};

/** What `beamcheck feedback --output` saves beside the reports. */
const SAVED_BESIDE = /^(?:batch_\d+|formatVersion|scheme|nr|nt|subcarriers|batchShape|warnings|scores.*|)$/;

function plain(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '');
}

/** The standard's `PMI i1,1` is `i11`, and `i2_sb3` is `i2_3`. */
function inOurSpelling(name: string): string {
  return name
    .replace(/^pmi[\s._]*(?=[iq][\s_]?\d)/i, '')
    .replace(/^(i[\s_]?\d),(?=\d)/i, '$1')
    .replace(/[\s._]+(?:sb|subband)[\s_]*(?=\d+$)/i, '_');
}

/** Below a field of the feedback lie only subscripts and complex parts, so `index_valid` is no part of `index`. */
function pathsOf(names: readonly string[], scheme: Scheme): (Step[] | undefined)[] {
  const isWord = (step: Step): boolean => typeof step === 'string' && !/^(?:re|im|real|imag)$/.test(step);
  return columnPaths(names.map(inOurSpelling), scheme).map((path) =>
    path?.[0] === 'feedback' && path.slice(2).some(isWord) ? undefined : path,
  );
}

/** Where each named value goes in a row; undefined for those that a log does not use. */
export function placesOf(names: readonly string[], scheme: Scheme): (Step[] | undefined)[] {
  return pathsOf(names, scheme).map((path, at) => {
    const name = plain(names[at]);
    if (path?.[0] === 'feedback' || path?.[0] === 'precoder') return path;
    if (Object.hasOwn(ALIASES, name)) return columnPaths([ALIASES[name]], scheme)[0];
    const field = Object.hasOwn(ROW_FIELDS, name) ? ROW_FIELDS[name] : undefined;
    return field && (!field.startsWith('part') || scheme.operations?.unpack) ? [field] : undefined;
  });
}

/** The names that a log does not use, but for the other fields of an answer, such as `gain`. */
export function unusedNames(names: readonly string[], scheme: Scheme): string[] {
  const [places, paths] = [placesOf(names, scheme), pathsOf(names, scheme)];
  return names.filter((name, at) => !places[at] && !paths[at] && !SAVED_BESIDE.test(name));
}

/** Two names for one place would let the later hide the earlier. */
export function requireDistinctPlaces(names: readonly string[], places: readonly (Step[] | undefined)[]): void {
  const seen = new Map<string, string>();
  for (const [at, place] of places.entries()) {
    const earlier = place && seen.get(place.join('.'));
    if (earlier) {
      const both =
        earlier === names[at] ? `${quoted(earlier)} twice` : `both ${quoted(earlier)} and ${quoted(names[at])}`;
      const message = `The log has ${both} for ${place.join('.')}. Keep one.`;
      throw new InputError(LOG_FIELD, message);
    }
    if (place) seen.set(place.join('.'), names[at]);
  }
}

/** The field that numbers without a name stand for. Throws where a report needs several. */
export function soleField(scheme: Scheme): string {
  const names = Object.keys(scheme.feedback.shape);
  const [first] = names;
  if ([0, [0]].some((value) => scheme.feedback.safeParse({ [first]: value }).success)) return first;
  throw new InputError(LOG_FIELD, `The log does not name its numbers. Name them ${names.join(', ')}.`);
}

export function statedSizes(valueNamed: (name: string) => unknown): Body {
  const sizes = ['nr', 'nt', 'subcarriers'].map((name) => [name, valueNamed(name)]);
  return Object.fromEntries(sizes.filter(([, value]) => typeof value === 'number'));
}

import { didYouMean, excerpt, InputError } from '../../../worker/entry/messages.ts';
import { SCHEMES } from '../../../worker/entry/operations.ts';
import { LOSS_MARK, withoutLossSetting } from '../reports/loss.ts';
import { readSettingId } from '../vectors/check-ids.ts';

function expandBraces(pattern: string): string[] {
  const braces = /\{([^{}]*)\}/.exec(pattern);
  if (!braces) return [pattern];
  const [before, after] = [pattern.slice(0, braces.index), pattern.slice(braces.index + braces[0].length)];
  return braces[1].split(',').flatMap((choice) => expandBraces(before + choice + after));
}

function sourceOf(pattern: string): string {
  return pattern
    .replace(/\/+$/, '')
    .replace(/[.+^${}()|[\]\\]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*\*\/|\*+/g, (stars) => (stars === '**/' ? '(?:.*/)?' : '.*'));
}

/** `*` is any text, slashes included, `?` one character and `{a,b}` either. A pattern covers all that lies under it. */
export function globMatcher(pattern: string): (id: string) => boolean {
  const expression = new RegExp(`^(?:${expandBraces(pattern).map(sourceOf).join('|')})(?:/|$)`);
  return (id) => expression.test(id);
}

/** With no filter, everything matches. */
export function filterMatcher(filters: readonly string[]): (id: string) => boolean {
  const matchers = filters.map(globMatcher);
  return (id) => matchers.length === 0 || matchers.some((matches) => matches(id));
}

/** The settings of a loss check depend on the capabilities, so a pattern for them need only name their scheme. An error-rate check may be named at any setting. */
export function matchesAnyId(pattern: string, ids: readonly string[]): boolean {
  const lossIds = SCHEMES.flatMap(({ id, freeChoice }) => (freeChoice ? id + LOSS_MARK : []));
  if (SCHEMES.some(({ id }) => id === readSettingId(pattern)?.scheme)) return true;
  return ids.some(globMatcher(pattern)) || lossIds.some(globMatcher(withoutLossSetting(pattern)));
}

/** A filter that matches nothing is a slip, which would otherwise narrow the run unnoticed. */
export function requireFiltersMatch(filters: readonly string[], ids: readonly string[], option = 'filter'): void {
  const idle = filters.find((filter) => !matchesAnyId(filter, ids));
  if (idle === undefined) return;
  const near = ids.find((id) => id.startsWith(`${idle.split('/')[0]}/`)) ?? ids[0];
  const hint = didYouMean(idle, [...new Set(ids.map((id) => id.split('/')[0]))]);
  const message = `--${option} "${excerpt(idle, 100)}" matches no case.${hint} Ids look like ${near}. Quote a pattern with *, or the shell expands it.`;
  throw new InputError(option, message);
}

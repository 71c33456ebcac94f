import { InputError } from '../../../worker/input-error.ts';
import { didYouMean } from '../../../worker/nearest-name.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { excerpt, quoted } from '../../../worker/wording.ts';
import { aligned } from '../reports/wording.ts';
import { globMatcher } from '../runner/glob.ts';
import type { SerTarget } from '../vectors/ser-target.ts';

export function listTargets(targets: readonly SerTarget[]): string {
  return aligned(targets.map(({ id, description }) => ['', id, description])).join('\n');
}

/** The first field that the target does not have at that value. */
function mismatch({ scheme, setting }: SerTarget, fields: Body): string | undefined {
  const own = new Map(Object.entries({ ...setting, scheme }));
  const shown = (value: unknown): string => JSON.stringify(value)?.toLowerCase() ?? 'not set';
  const name = Object.keys(fields).find((each) => shown(own.get(each)) !== shown(fields[each]));
  return name && `${excerpt(name)} is ${excerpt(shown(own.get(name)))}, not ${excerpt(shown(fields[name]))}`;
}

/** The one target that fits an id, a scheme or a pattern, and each set of fields. */
export function findTarget(targets: readonly SerTarget[], name: string | undefined, ...fields: Body[]): SerTarget {
  const refuse = (message: string, choices: readonly SerTarget[]): never => {
    throw new InputError('target', `${message}\n${listTargets(choices)}`);
  };
  const isNamed = globMatcher(name?.trim().toLowerCase() ?? '*');
  const named = targets.filter(({ id }) => isNamed(id));
  if (named.length === 0) {
    const names = targets.flatMap(({ id, scheme }) => [id, scheme]);
    refuse(`There is no target ${quoted(name ?? '')}.${didYouMean(name ?? '', names)} The targets are:`, targets);
  }
  const objection = (target: SerTarget): string | undefined =>
    fields.map((each) => mismatch(target, each)).find(Boolean);
  const fitting = named.filter((target) => !objection(target));
  if (fitting.length === 1) return fitting[0];
  if (fitting.length > 1) return refuse('Give --target with one of these:', fitting);
  const near = named.filter(({ scheme }) => fields.every((each) => (each.scheme ?? scheme) === scheme));
  const choices = near.length > 0 ? near : named;
  const why = choices.length === 1 ? `: in ${choices[0].id}, ${objection(choices[0])}` : '';
  return refuse(`No target has these parameters${why}. The nearest:`, choices);
}

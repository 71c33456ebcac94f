import { didYouMean, excerpt, InputError, quoted } from '../../../worker/entry/messages.ts';
import { type Body, SCHEMES } from '../../../worker/entry/operations.ts';
import { type Link, linkWith, storedLink } from '../error-rates/setting.ts';
import { aligned } from '../reports/wording.ts';
import { globMatcher } from '../runner/glob.ts';
import { readSettingId } from '../vectors/check-ids.ts';
import type { SerTarget } from '../vectors/ser-target.ts';

export function listTargets(targets: readonly SerTarget[]): string {
  return aligned(targets.map(({ id, description }) => ['', id, description])).join('\n');
}

function shown(value: unknown): string {
  return JSON.stringify(value)?.toLowerCase() ?? 'not set';
}

/** The first field that the target does not have at that value. */
function mismatch({ scheme, setting }: SerTarget, fields: Body): string | undefined {
  const own = new Map(Object.entries({ ...setting, scheme }));
  const name = Object.keys(fields).find((each) => shown(own.get(each)) !== shown(fields[each]));
  return name && `${excerpt(name)} is ${excerpt(shown(own.get(name)))}, not ${excerpt(shown(fields[name]))}`;
}

/** The fields of all the sets, which must not contradict each other. */
function together(sets: readonly Body[]): Body {
  const all: Record<string, unknown> = {};
  for (const [name, value] of sets.flatMap((fields) => Object.entries(fields))) {
    if (name in all && shown(all[name]) !== shown(value)) {
      const both = [all[name], value].map((each) => excerpt(shown(each))).join(' and as ');
      throw new InputError(
        name,
        `${excerpt(name)} is given as ${both}. The target, the options and the file must agree.`,
      );
    }
    all[name] ??= value;
  }
  return all;
}

/** The stored target that fits an id, a scheme or a pattern, and each set of fields; or else the scheme's link with them. */
export function findTarget(targets: readonly SerTarget[], name: string | undefined, ...fields: Body[]): Link {
  const refuse = (message: string, choices: readonly SerTarget[]): never => {
    throw new InputError('target', `${message}\n${listTargets(choices)}`);
  };
  const spelled = readSettingId(name?.trim() ?? '');
  const pattern = spelled?.scheme ?? name?.trim().toLowerCase() ?? '*';
  const sets = spelled ? [spelled.changes, ...fields] : fields;
  const isNamed = globMatcher(pattern);
  const named = targets.filter(({ id }) => isNamed(id));
  const { scheme = SCHEMES.find(({ id }) => id === pattern)?.id, ...changes } = together(sets);
  if (named.length === 0 && scheme !== pattern) {
    const names = targets.flatMap(({ id, scheme }) => [id, scheme]);
    refuse(`There is no target ${quoted(name ?? '')}.${didYouMean(name ?? '', names)} The targets are:`, targets);
  }
  const objection = (target: SerTarget): string | undefined => sets.map((each) => mismatch(target, each)).find(Boolean);
  const fitting = named.filter((target) => !objection(target));
  if (fitting.length === 1) return storedLink(fitting[0]);
  if (fitting.length > 1) return refuse('Give --target with one of these:', fitting);
  if (typeof scheme === 'string' && (name === undefined || scheme === pattern)) return linkWith(scheme, changes);
  const why = named.length === 1 ? `: in ${named[0].id}, ${objection(named[0])}` : '';
  return refuse(
    `No such target has these parameters${why}. For any other setting, give --target its scheme alone.`,
    named,
  );
}

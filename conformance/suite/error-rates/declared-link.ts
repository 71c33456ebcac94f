// Finds a link inside an implementation's capabilities, as near as may be to a stored target's.

import { InputError } from '../../../worker/entry/messages.ts';
import { Random } from '../../../worker/entry/numerics.ts';
import { type Body, drawFrom, findScheme, givenParameters, toJson } from '../../../worker/entry/operations.ts';
import { type Alternative, alternativesOf, type Capabilities, isAllowed, type Limit } from '../runner/capabilities.ts';
import { DeclaredSpace } from '../runner/narrowing.ts';
import { planJob } from '../simulation/job.ts';
import { isMeasurable, requestFields } from './loss-meter.ts';
import { type Link, linkWith } from './setting.ts';

/** Of each field's declared values, and of settings drawn from the scheme's space. */
const VALUES_TRIED = 3;
const DRAWS_TRIED = 50;
const MOST_COMBINATIONS = 100;

/** For a field that must be given, and of which nothing else is said. */
const USUAL_VALUES: Body = { subcarriers: 8, streams: 1 };

function nearestFirst(limit: Limit, wanted: unknown): unknown[] {
  const values = Array.isArray(limit) ? limit : [limit.min, limit.max].filter((end) => end !== undefined);
  const distance = (value: unknown): number => Math.abs(Number(value) - Number(wanted)) || 0;
  // One antenna leaves nothing to choose, so the larger of two equally near values comes first.
  return values.toSorted((a, b) => distance(a) - distance(b) || Number(b) - Number(a) || 0).slice(0, VALUES_TRIED);
}

/** Each combination of declared values for the fields that lie outside. */
function* leastChanges({ scheme, setting }: Link, { limits, required }: Alternative): Generator<Body> {
  const plan = planJob({ scheme, request: setting });
  const current: Body = { ...toJson(plan.parameters[0]), ...plan.size };
  let combinations: Body[] = [{}];
  for (const name of new Set([...Object.keys(limits), ...required].filter((each) => each !== 'snrDb'))) {
    const limit = Object.hasOwn(limits, name) ? limits[name] : undefined;
    const wanted = current[name] ?? (required.includes(name) ? USUAL_VALUES[name] : undefined);
    if (wanted === undefined && !required.includes(name)) continue;
    const isDeclared = wanted !== undefined && (!limit || isAllowed(wanted, limit));
    if (isDeclared && current[name] !== undefined) continue;
    const values = isDeclared || !limit ? [wanted] : nearestFirst(limit, wanted);
    combinations = combinations
      .flatMap((changes) => values.map((value) => ({ ...changes, [name]: value })))
      .slice(0, MOST_COMBINATIONS);
  }
  yield* combinations;
}

/** Where one field drags others along, such as the number of bits with the antennas. */
function* drawnChanges(space: DeclaredSpace): Generator<Body> {
  const random = new Random(0);
  for (let k = 0; space.scheme.space && k < DRAWS_TRIED; k++) {
    const setting = drawFrom(space.scheme.space, random, space.bounds(random))?.drawn;
    if (!setting) continue;
    const { nr, nt, subcarriers } = setting;
    const fields = Object.entries({ ...givenParameters(setting), nr, nt, subcarriers, snrDb: undefined });
    yield Object.fromEntries(fields.filter(([, value]) => value !== undefined && typeof value !== 'object'));
  }
}

function isInside({ scheme, setting }: Link, space: DeclaredSpace): boolean {
  const plan = planJob({ scheme, request: setting });
  // The SNR is known only once the target is, so here any will do.
  const { snrDb: _, ...fields } = requestFields(plan);
  const snrsDb = [undefined, -10, 0, 10, 20];
  return isMeasurable(plan) && snrsDb.some((snrDb) => space.holds('feedback', { ...fields, ...plan.size, snrDb }));
}

/** The link itself if it is declared or if nothing is, and otherwise the nearest that is. */
export function declaredLink(link: Link, capabilities: Capabilities): Link {
  const space = new DeclaredSpace(findScheme(link.scheme), capabilities);
  if (!capabilities.only || !space.serves('feedback') || isInside(link, space)) return link;
  const sources = [
    ...alternativesOf(capabilities, link.scheme).map((each) => leastChanges(link, each)),
    drawnChanges(space),
  ];
  for (const source of sources) {
    for (const changes of source) {
      try {
        const other = linkWith(link.scheme, changes);
        if (isInside(other, space)) return other;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
  }
  return link;
}

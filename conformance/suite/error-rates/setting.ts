// The link of an error-rate check: a stored target's, or that with some fields changed.

import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../../worker/entry/messages.ts';
import { type Body, findScheme } from '../../../worker/entry/operations.ts';
import { Simulation } from '../../../worker/entry/simulation.ts';
import { planJob } from '../simulation/job.ts';
import { settingId } from '../vectors/check-ids.ts';
import { expectedOf } from '../vectors/complete.ts';
import { loadTargets, type SerTarget } from '../vectors/ser-target.ts';

export interface Link {
  readonly id: string;
  readonly scheme: string;
  /** The fields of a `simulate` request that define it. */
  readonly setting: Body;
  /** Without one, the target has to be simulated. */
  readonly stored?: SerTarget;
}

/** They say how a link is simulated, not what it is. A target is of an uncoded link. */
const NO_PART_OF_A_LINK = ['snrDb', 'engine', 'seed', 'first', 'count', 'symbolsPerChannel', 'integrateNorm', 'coded'];

let stored: SerTarget[] | undefined;

export function storedLink(target: SerTarget): Link {
  return { id: target.id, scheme: target.scheme, setting: target.setting, stored: target };
}

function baseOf(scheme: string): Body {
  stored ??= loadTargets();
  const { parameters, ...size } = findScheme(scheme).samples[0];
  const { snrDb: _, ...setting } = stored.find((target) => target.scheme === scheme)?.setting ?? {
    ...size,
    ...parameters,
  };
  return setting;
}

/** What stands in for a field of the stored target that does not suit the changes: by default, nothing. */
function replacementFor(field: string, { nt, streams }: Body): unknown {
  if (field === 'streams' && Number(streams) > 1) return 1;
  return field === 'codewords'
    ? expectedOf(findScheme('qegt'), 'codebook', { nt, bits: Math.ceil(Math.log2(Number(nt))) + 1 }).codewords
    : undefined;
}

function objectionTo(scheme: string, setting: Body): InputError | undefined {
  try {
    new Simulation(planJob({ scheme, request: { ...setting, snrDb: [0] } }));
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Fields that are not changed stay those of the scheme's stored target, where they still work. Throws an `InputError`. */
export function linkWith(scheme: string, changes: Body): Link {
  const foreign = NO_PART_OF_A_LINK.find((name) => name in changes);
  if (foreign) throw new InputError(foreign, `${foreign} is no part of a target's setting. Leave it out.`);
  const base = baseOf(scheme);
  let setting = { ...base, ...changes };
  const first = objectionTo(scheme, setting);
  const tried = new Set([...Object.keys(changes), 'nr', 'nt']);
  for (let objection = first; objection; objection = objectionTo(scheme, setting)) {
    const { field } = objection;
    if (!(field in base) || tried.has(field)) throw first;
    tried.add(field);
    const { [field]: _, ...rest } = setting;
    const replacement = replacementFor(field, setting);
    setting = replacement === undefined ? rest : { ...rest, [field]: replacement };
  }
  const differing = Object.entries(changes).filter(([name, value]) => !isDeepStrictEqual(base[name], value));
  const id = settingId(scheme, { ...Object.fromEntries(differing.sort()), nr: setting.nr, nt: setting.nt });
  return { id, scheme, setting };
}

/** Such as "nr 1, nt 3, modulation bpsk". */
export function describeSetting(setting: Body): string {
  return Object.entries(setting)
    .map(([name, value]) => `${name} ${typeof value === 'object' ? 'as given' : value}`)
    .join(', ');
}

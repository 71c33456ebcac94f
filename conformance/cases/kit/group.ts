import type { Random } from '../../../worker/link/random.ts';
import type { Body } from '../../../worker/operations/context.ts';
import type { Case } from '../../suite/vectors/format.ts';

export interface Draft {
  readonly request: Body;
  /** Fields of the answer that are known without the reference. Required for `paper` and `analytic` cases. */
  readonly known?: Body;
  /** How finely `known` is known; by default 1e-9, and relative above 1. */
  readonly knownTo?: number;
  /** Makes this an invalid case, with its one fault in this field. */
  readonly invalidField?: string;
  /** Added to the group's. */
  readonly flags?: readonly string[];
}

/** Cases that are there for one reason. Their ids are scheme/operation/name/000, 001, …. A released group is closed. */
export interface Group {
  readonly scheme: string;
  readonly operation: string;
  readonly name: string;
  readonly origin: Case['origin'];
  readonly flags: readonly string[];
  /** By default, all. */
  readonly precisions?: Case['precisions'];
  /** Stop after this many cases, so that `drafts` may be endless. Drafts that make no fair case are passed over. */
  readonly count?: number;
  /** `random` is seeded by the group's id. */
  drafts(random: Random): Iterable<Draft>;
}

/** The groups of one design file. */
export interface CaseSet {
  /** The flags that this set introduces, each with the mistake it exposes. */
  readonly flags?: Readonly<Record<string, string>>;
  readonly groups: readonly Group[];
}

export function* forever(draw: () => Draft): Iterable<Draft> {
  for (;;) yield draw();
}

/** One group of invalid requests, each given as the field at fault and the request. */
export function invalidGroup(scheme: string, operation: string, faults: readonly (readonly [string, Body])[]): Group {
  const drafts = (): Draft[] => faults.map(([invalidField, request]) => ({ invalidField, request }));
  return { scheme, operation, name: 'invalid', origin: 'analytic', flags: ['invalid'], drafts };
}

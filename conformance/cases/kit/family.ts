import type { Body } from '../../../worker/operations/context.ts';
import type { CaseSet } from './group.ts';

/** What an error-rate target is made from. A name starts with Nr × Nt. */
export interface TargetDraft {
  readonly id: string;
  readonly description: string;
  readonly setting: Body;
  /** Channels to simulate. */
  readonly count: number;
}

/** What a family's folder gives the suite. Its wrong implementations lie beside, in testing/mutants.ts. */
export interface Family {
  readonly caseSets: readonly CaseSet[];
  readonly targets: readonly TargetDraft[];
}

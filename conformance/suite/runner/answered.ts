// Holds a file of answers to the cases that were exported for it, which its ids give away.

import type { Scheme } from '../../../worker/entry/operations.ts';
import { DRAWN_SINCE, FRESH_MARK, isDrawnId, scopeOfId } from '../vectors/drawn-ids.ts';
import { versionOf } from '../vectors/format.ts';
import type { Capabilities } from './capabilities.ts';
import { DeclaredSpace } from './narrowing.ts';
import { storedCases } from './select.ts';

export class Answered {
  /** The first version of the vectors that has all the cases answered. */
  readonly version: number;
  /** False for a file that was made from the vectors' own files, which lack the top-up. */
  readonly hasTopUp: boolean;
  private readonly scopes: ReadonlySet<string>;
  private readonly features: ReadonlySet<string>;

  constructor(ids: readonly string[]) {
    const answered = new Set(ids);
    const stored = storedCases().filter(({ id }) => answered.has(id));
    const drawn = ids.filter(isDrawnId);
    this.version = Math.max(drawn.length > 0 ? DRAWN_SINCE : 1, ...new Set(stored.map(versionOf)));
    this.hasTopUp = drawn.some((id) => !id.includes(FRESH_MARK));
    this.scopes = new Set(drawn.map((id) => `${id.split('/')[0]} ${scopeOfId(id)}`));
    this.features = new Set(stored.flatMap(({ features = [] }) => features));
  }

  /** An export has the cases of a feature only if it was told of it, and then its drawn cases have a scope. */
  lacks(scheme: string, feature: string): boolean {
    return (
      !this.features.has(feature) &&
      ![...this.scopes].some((scope) => scope.startsWith(`${scheme} `) && scope !== `${scheme} `)
    );
  }

  /** The file's own capabilities bound the drawn cases only if the export was given them too. */
  spaceOf(scheme: Scheme, capabilities: Capabilities): DeclaredSpace {
    const declared = new DeclaredSpace(scheme, capabilities);
    const isUnbounded = this.scopes.has(`${scheme.id} `) && !this.scopes.has(`${scheme.id} ${declared.scope}`);
    return isUnbounded ? new DeclaredSpace(scheme, { schemes: capabilities.schemes }) : declared;
  }
}

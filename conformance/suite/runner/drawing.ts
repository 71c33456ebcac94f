// The second half of choosing cases, once the capabilities are known.

import { counted } from '../reports/wording.ts';
import { DRAWN_SINCE, unscoped } from '../vectors/drawn-ids.ts';
import type { Case } from '../vectors/format.ts';
import type { Answered } from './answered.ts';
import type { Capabilities } from './capabilities.ts';
import { describeUndeclared } from './coverage.ts';
import { drawCases, drawFollowUps, drawnIds } from './drawn.ts';
import type { Exclusions } from './exclusions.ts';
import { undeclaredFeatures } from './features.ts';
import { filterMatcher } from './glob.ts';
import { DeclaredSpace } from './narrowing.ts';
import { type Choice, type Selection, schemesOf, storedCases } from './select.ts';

/** What need not be drawn. */
export interface Spared {
  /** For a route such as qegt/feedback, which the implementation has turned out to lack. */
  isLacking?(route: string): boolean;
  isExcluded?(id: string): boolean;
  /** Spares all that a plain run asks, and draws the top-up on from its end. */
  readonly isFollowUp?: boolean;
}

export interface Chosen {
  /** The stored ones. */
  readonly cases: readonly Case[];
  draw(spared?: Spared): Case[];
  /** Sentences on what was left out. */
  readonly notCovered: readonly string[];
}

/** The selection's cases that use no undeclared feature. */
export function storedFor({ cases }: Selection, capabilities: Capabilities): Chosen {
  return {
    cases: cases.filter((testCase) => undeclaredFeatures(capabilities, testCase).length === 0),
    draw: () => [],
    notCovered: describeUndeclared(capabilities, cases),
  };
}

function drawInside(
  capabilities: Capabilities,
  { filters, fresh }: Choice,
  version: number,
  { isLacking = () => false, isExcluded, isFollowUp }: Spared,
  answered?: Answered,
): Case[] {
  if (isFollowUp && answered) return [];
  const passesFilters = filterMatcher(filters);
  const options = {
    fresh,
    withTopUp: answered?.hasTopUp ?? true,
    stored: storedCases(version),
    isLacking,
    isWanted: (id: string) => passesFilters(id) && !isExcluded?.(id),
  };
  const mayBeWanted = filterMatcher(filters.map(unscoped));
  return schemesOf(version)
    .filter((scheme) => drawnIds(scheme, fresh).some(mayBeWanted))
    .map((scheme) => answered?.spaceOf(scheme, capabilities) ?? new DeclaredSpace(scheme, capabilities))
    .flatMap((declared) => (isFollowUp ? drawFollowUps : drawCases)(declared, options));
}

/** The stored cases and the drawn ones. A file of answers is not asked for what its export cannot have held. */
export function casesFor(
  selection: Selection,
  capabilities: Capabilities,
  choice: Choice,
  answered?: Answered,
): Chosen {
  const stored = storedFor(selection, capabilities);
  const version = Number(selection.vectorVersion);
  if (version < DRAWN_SINCE) return stored;
  const exported = stored.cases.filter(
    ({ scheme, features = [] }) => !features.some((feature) => answered?.lacks(scheme, feature)),
  );
  const unexported = stored.cases.length - exported.length;
  return {
    cases: exported,
    draw: (spared = {}) => drawInside(capabilities, choice, version, spared, answered),
    notCovered: [
      ...stored.notCovered,
      ...(unexported > 0
        ? [
            `${counted(unexported, 'case')} of features that the file answers nothing of. Give export the --capabilities.`,
          ]
        : []),
      ...(answered && !answered.hasTopUp ? ['The top-up, of which the file answers nothing. An export has it.'] : []),
    ],
  };
}

export function without(exclusions: Exclusions, { cases, draw, notCovered }: Chosen): Chosen {
  const isExcluded = (id: string): boolean => !exclusions.keeps({ id });
  return {
    cases: exclusions.filter(cases),
    draw: (spared) => exclusions.filter(draw({ ...spared, isExcluded })),
    notCovered,
  };
}

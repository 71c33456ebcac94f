// Narrows a scheme's space to what an implementation declares.

import { createHash } from 'node:crypto';
import type { Random } from '../../../worker/entry/numerics.ts';
import {
  type AxisValue,
  type Bounds,
  type Feature,
  featuresOf,
  givenParameters,
  type Scheme,
  type Setting,
} from '../../../worker/entry/operations.ts';
import {
  type Alternative,
  alternativesOf,
  type Capabilities,
  isAllowed,
  type Limit,
  outsideReason,
} from './capabilities.ts';

/** A declared size beyond these is no case's. */
const LARGEST_SIZES: Readonly<Record<string, number>> = { nr: 64, nt: 64, subcarriers: 4096 };

/** Declared values that the space does not list: all of a list, and a range's ends unless they lie further out. */
function unlisted(limit: Limit, listed: readonly AxisValue[]): AxisValue[] {
  if (Array.isArray(limit)) return limit.filter((value) => !listed.includes(value));
  const numbers = listed.filter((value) => typeof value === 'number');
  const ends = [limit.min, limit.max].filter((end) => end !== undefined).filter((end) => !numbers.includes(end));
  if (!numbers.some((value) => isAllowed(value, limit))) return ends;
  return ends.filter((end) => end > Math.min(...numbers) && end < Math.max(...numbers));
}

function narrowed({ limits, required }: Alternative, axis: string, listed: readonly AxisValue[]): AxisValue[] {
  const limit = Object.hasOwn(limits, axis) ? limits[axis] : undefined;
  const isKept = (value: AxisValue): boolean =>
    value === undefined ? !required.includes(axis) : !limit || isAllowed(value, limit);
  const isPossible = (value: AxisValue): boolean =>
    axis in LARGEST_SIZES
      ? Number.isInteger(value) && Number(value) >= 1 && Number(value) <= LARGEST_SIZES[axis]
      : listed.some((known) => typeof known === typeof value);
  return [...listed, ...(limit ? unlisted(limit, listed).filter(isPossible) : [])].filter(isKept);
}

/** One scheme, as far as an implementation declares it. */
export class DeclaredSpace {
  readonly scheme: Scheme;
  readonly capabilities: Capabilities;
  /** Tells apart the ids of cases that are drawn inside other limits. Empty if there are none. */
  readonly scope: string;
  readonly isLimited: boolean;
  private readonly alternatives: readonly Alternative[];
  private readonly features: readonly Feature[];

  constructor(scheme: Scheme, capabilities: Capabilities) {
    this.scheme = scheme;
    this.capabilities = capabilities;
    this.alternatives = alternativesOf(capabilities, scheme.id);
    this.features = featuresOf(scheme).filter((feature) => capabilities.features?.includes(feature));
    const limits = this.alternatives.map(({ limits, required }) => [...Object.entries(limits).sort(), ...required]);
    const digest = createHash('sha256').update(JSON.stringify([limits, this.features]));
    this.isLimited = limits.flat().length > 0;
    this.scope = this.isLimited || this.features.length > 0 ? digest.digest('hex').slice(0, 6) : '';
  }

  /** Whether any request for the operation can lie inside. */
  serves(operation: string): boolean {
    const { schemes, operations } = this.capabilities;
    const isListed = (schemes?.includes(this.scheme.id) ?? true) && (operations?.includes(operation) ?? true);
    return (
      isListed && this.alternatives.some(({ limits }) => !limits.operation || isAllowed(operation, limits.operation))
    );
  }

  /** The bounds of one of the alternatives. */
  bounds(random: Random): Required<Bounds> {
    return this.everyBounds()[random.below(this.alternatives.length)];
  }

  everyBounds(): Required<Bounds>[] {
    const { features } = this;
    return this.alternatives.map((each) => ({ features, narrow: (axis, listed) => narrowed(each, axis, listed) }));
  }

  holds(operation: string, request: Readonly<Record<string, unknown>>): boolean {
    return outsideReason(this.capabilities, { scheme: this.scheme.id, operation, request }) === undefined;
  }

  /** A first test, which spares drawing a channel. Defaults may still put the whole request outside. */
  mayHold(operation: string, setting: Setting): boolean {
    const { nr, nt, subcarriers } = setting;
    return this.holds(operation, { ...givenParameters(setting), nr, nt, subcarriers });
  }
}

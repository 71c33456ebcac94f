// How a scheme describes the settings that it serves. Vectors, fresh cases and property tests are drawn from that.

import type { Random } from '../link/random.ts';
import type { Stack } from '../math/matrix.ts';
import type { Feature } from './features.ts';

/** Undefined stands for a field that is left out. */
export type AxisValue = string | number | boolean | undefined;

export interface Draw {
  /**
   * One of `values`, which may depend on earlier picks. The vectors cover every pair of values that can occur together.
   * An axis that has the name of a request field is narrowed to what an implementation declares for that field, and
   * may then give a declared value that is not listed.
   */
  pick<const Value extends AxisValue>(axis: string, values: readonly Value[]): Value;
  /** Whether the setting may use the feature. What is drawn without features must not change when one is added. */
  has(feature: Feature): boolean;
  /** For what is drawn rather than listed, such as a codebook or a bitmap. */
  readonly random: Random;
}

/** All of a request but its channel or feedback. Parameters that are undefined are left out. */
export interface Setting {
  readonly nr: number;
  readonly nt: number;
  readonly subcarriers?: number;
  readonly parameters: Readonly<Record<string, unknown>>;
  /** The scheme's own kind of channel, one page a subcarrier. By default the suite picks among its kinds. */
  channel?(random: Random): Stack;
}

/** Draws one setting. A setting that the scheme refuses is passed over, so rare conflicts need no care here. */
export type Space = (draw: Draw) => Setting;

/** What bounds a draw. */
export interface Bounds {
  readonly features?: readonly Feature[];
  /** The values that an axis may take instead of those listed. */
  narrow?(axis: string, values: readonly AxisValue[]): readonly AxisValue[];
}

export type Picks = Readonly<Record<string, AxisValue>>;

/** The part of a space in which the receiver searches one table. */
export interface TableSearch {
  /** What names the table. */
  readonly picks: Picks;
  /** The rest of the setting, as far as an implementation declares it. */
  readonly preferred: Picks;
  /** The feature without which the space lacks the table. */
  readonly feature?: Feature;
  /** The feedback to aim at; by default, every entry of the codebook. */
  reports?(): Readonly<Record<string, unknown>>[];
  /** Cases for each entry; by default 1. */
  readonly rounds?: number;
}

/** What the space draws and the value of each axis, or undefined if an axis had no value left. */
export function drawFrom<Drawn>(
  space: (draw: Draw) => Drawn,
  random: Random,
  { features = [], narrow }: Bounds = {},
): { drawn: Drawn; picks: Picks } | undefined {
  const picks: Record<string, AxisValue> = {};
  let isEmpty = false;
  function pick<Value extends AxisValue>(axis: string, listed: readonly Value[]): Value {
    const values = narrow?.(axis, listed) ?? listed;
    isEmpty ||= values.length === 0;
    picks[axis] = values.length > 0 ? values[random.below(values.length)] : listed[0];
    return picks[axis] as Value;
  }
  const drawn = space({ pick, has: (feature) => features.includes(feature), random });
  return isEmpty ? undefined : { drawn, picks };
}

/** The parameters that a setting gives. */
export function givenParameters({ parameters }: Setting): Record<string, unknown> {
  return Object.fromEntries(Object.entries(parameters).filter(([, value]) => value !== undefined));
}

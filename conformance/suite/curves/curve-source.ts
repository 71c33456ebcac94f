import { InputError } from '../../../worker/entry/messages.ts';
import type { Body } from '../../../worker/entry/operations.ts';

export type Role = 'snrDb' | 'errors' | 'trials' | 'rate' | 'channels' | 'symbolsPerChannel';
export type Columns = Partial<Record<Role, number>>;

/** A curve's file, whatever its format. */
export interface Source {
  readonly columns: Columns;
  readonly rows: readonly SourceRow[];
  /** What the file says about its link. */
  readonly stated: Body;
  readonly warnings: string[];
}

export interface SourceRow {
  /** Such as "Line 3". */
  readonly place: string;
  /** A rate comes as a share of 1, also where the file has a percentage. */
  cell(column: number): number;
}

export const NAME_THE_COLUMNS = 'or name its columns with --columns snrDb,errors,trials';

export function refuse(message: string): never {
  throw new InputError('file', message);
}

export function requireWidth(names: readonly string[], width: number): void {
  if (names.length !== width) refuse(`--columns names ${names.length} columns, but the file has ${width}.`);
}

export function namesPercent(name: string): boolean {
  return /%|percent|pct/i.test(name);
}

/** Without the stray last digit that a division would leave. */
export function fromPercent(value: number): number {
  return Number((value / 100).toPrecision(15));
}

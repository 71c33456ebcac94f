// The whole numbers in a scheme's feedback, and how many values each can take.

import { jsonSchemaOf } from '../../operations/json-schema.ts';
import type { Level, Scheme, Trial, Values } from '../../scheme-kit/scheme.ts';
import { referenceFeedback } from './trial.ts';

/** A number in nested lists, and its position along each axis. */
export interface Leaf {
  readonly value: number;
  readonly path: readonly number[];
}

/** In a longer field, numbers at the same place of the innermost lists are taken to have the same range. */
const MOST_PROBED = 64;

const LARGEST_COUNT = 2 ** 32;

export function leavesOf(value: unknown, path: readonly number[] = []): Leaf[] {
  if (typeof value === 'number') return [{ value, path }];
  // No feedback has more axes, and a wrong answer may have any number of them.
  return Array.isArray(value) && path.length < 4 ? value.flatMap((each, k) => leavesOf(each, [...path, k])) : [];
}

/** `at` counts the numbers as `leavesOf` lists them. */
export function mapLeaves(value: unknown, change: (value: number, at: number) => number): unknown {
  let at = 0;
  const visit = (each: unknown, depth: number): unknown => {
    if (typeof each === 'number') return change(each, at++);
    return Array.isArray(each) && depth < 4 ? each.map((entry) => visit(entry, depth + 1)) : each;
  };
  return visit(value, 0);
}

const fieldsByScheme = new WeakMap<Scheme, string[]>();

/** The fields that hold indices or quantiser levels. The rank is none of them. */
export function levelFields(scheme: Scheme): string[] {
  const { feedback, mixedField } = scheme;
  if (mixedField) return [mixedField.name];
  const isWhole = (name: string): boolean =>
    JSON.stringify(jsonSchemaOf(feedback.shape[name], 'input')).includes('"integer"');
  const fields =
    fieldsByScheme.get(scheme) ?? Object.keys(feedback.shape).filter((name) => name !== 'streams' && isWhole(name));
  fieldsByScheme.set(scheme, fields);
  return fields;
}

/** The feedback in play, in the form in which the reference writes it. */
export function spelledFeedback(trial: Trial): Values | undefined {
  return trial.feedback && { ...trial.feedback, ...trial.scheme.mixedField?.spelledOut(trial) };
}

/** The least number above `legal` that is refused. Ranges are mostly powers of two, so those are tried first. */
function firstRefused(legal: number, isLegal: (value: number) => boolean): number {
  let [low, high] = [legal, 2 ** Math.ceil(Math.log2(legal + 1))];
  while (high < LARGEST_COUNT && isLegal(high)) [low, high] = [high, 2 * high];
  for (let next = high - 1; high - low > 1; next = Math.floor((low + high) / 2)) {
    if (isLegal(next)) low = next;
    else high = next;
  }
  return high;
}

/** Asks the transmitter, by changing one number of a legal feedback. So it needs to know nothing of the scheme. */
function probedLevels(trial: Trial, field: string): (at: number) => Level {
  const legal = (trial.operation === 'precoder' ? trial.feedback : referenceFeedback(trial)) ?? {};
  const leaves = leavesOf(legal[field]);
  const last = leaves.at(-1)?.path ?? [];
  const period = leaves.length <= MOST_PROBED ? leaves.length : last.length > 1 ? last[last.length - 1] + 1 : 1;
  const known: Level[] = [];
  return (position) => {
    if (leaves.length === 0) return { count: 1 };
    const at = position % period;
    const isLegal = (value: number): boolean => {
      // A PMI beside the index would contradict any other index.
      const others = { ...legal, ...(field === 'index' && { pmi: undefined }) };
      const changed = mapLeaves(legal[field], (own, k) => (k === at ? value : own));
      return trial.precoderOf({ ...others, [field]: changed }) !== undefined;
    };
    known[at] ??= { count: firstRefused(leaves[at].value, isLegal) };
    return known[at];
  };
}

const levelsByTrial = new WeakMap<Trial, Map<string, (at: number) => Level>>();

/** What the numbers of a field stand for, in the order of `leavesOf`. */
export function levelsOf(trial: Trial, field: string): (at: number) => Level {
  const byField = levelsByTrial.get(trial) ?? new Map<string, (at: number) => Level>();
  levelsByTrial.set(trial, byField);
  const known = byField.get(field);
  if (known) return known;
  const { mixedField } = trial.scheme;
  const row = mixedField?.name === field ? mixedField.levels(trial) : undefined;
  const levels = row ? (at: number): Level => row[at % row.length] ?? { count: 1 } : probedLevels(trial, field);
  byField.set(field, levels);
  return levels;
}

import { createHash } from 'node:crypto';
import { isRecord, MAX_AXES } from '../../worker/formats/json/json-array.ts';
import { Random } from '../../worker/link/random.ts';
import { InputError } from '../../worker/messages/input-error.ts';
import { evaluate } from '../../worker/operations/evaluate.ts';
import { DEFAULT_LIMITS } from '../../worker/operations/limits.ts';
import { featuresUsed } from '../../worker/scheme-kit/features.ts';
import { PRECISIONS } from '../../worker/scheme-kit/tolerance.ts';
import { findScheme } from '../../worker/schemes/registry.ts';
import { completeRequest, expectedOf } from '../suite/vectors/complete.ts';
import type { Case } from '../suite/vectors/format.ts';
import type { Draft, Group } from './kit/group.ts';

/** The path of the first part of `known` that `actual` does not match. Further keys of `actual` are ignored. */
export function firstDifference(known: unknown, actual: unknown, within: number, path = ''): string | undefined {
  if (typeof known === 'number' && typeof actual === 'number') {
    return Math.abs(known - actual) <= within * Math.max(1, Math.abs(known))
      ? undefined
      : `${path}: ${actual}, not ${known}`;
  }
  const isList = Array.isArray(known);
  if (
    typeof known !== 'object' ||
    !known ||
    typeof actual !== 'object' ||
    !actual ||
    (isList && known.length !== (actual as unknown[]).length)
  ) {
    return known === actual ? undefined : `${path}: ${JSON.stringify(actual)}, not ${JSON.stringify(known)}`;
  }
  const parts = Object.entries(known);
  return parts
    .map(([key, part]) => firstDifference(part, Reflect.get(actual, key), within, `${path}/${key}`))
    .find(Boolean);
}

/** Twelve digits are far finer than any tolerance. In a complex array, what lies far below the rest is rounding noise. */
function rounded(value: unknown, noise = 0): unknown {
  if (typeof value === 'number') {
    return Math.abs(value) < noise ? 0 : Number.isSafeInteger(value) ? value : Number(value.toPrecision(12));
  }
  if (Array.isArray(value)) return value.map((item) => rounded(item, noise));
  if (!isRecord(value)) return value;
  const entries = 're' in value ? [value.re, value.im].flat(MAX_AXES) : [];
  const largest = entries.reduce((most: number, entry) => Math.max(most, Math.abs(Number(entry))), 0);
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, rounded(item, 1e-14 * largest)]));
}

function fieldAtFault({ scheme, operation }: Group, { request }: Draft): string | undefined {
  try {
    evaluate(findScheme(scheme), operation, request, { limits: DEFAULT_LIMITS });
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.field;
    throw error;
  }
}

function content(group: Group, draft: Draft, id: string): Pick<Case, 'request' | 'expected'> | undefined {
  if (draft.invalidField !== undefined) {
    const field = fieldAtFault(group, draft);
    if (field !== draft.invalidField) throw new Error(`${id}: the fault is in ${field}, not in ${draft.invalidField}.`);
    return { request: draft.request, expected: { error: { field } } };
  }
  const scheme = findScheme(group.scheme);
  const request = completeRequest(scheme, group.operation, draft.request);
  if (!request) return undefined;
  const expected = expectedOf(scheme, group.operation, request);
  if (group.origin !== 'generated' && !draft.known)
    throw new Error(`${id}: an ${group.origin} case needs a known answer.`);
  const difference = draft.known && firstDifference(draft.known, expected, draft.knownTo ?? 1e-9);
  if (difference) throw new Error(`${id}: the reference disagrees with the known answer at ${difference}.`);
  return { request, expected: rounded(expected) as Case['expected'] };
}

/** The group's cases. Throws if the reference disagrees with an answer that is known beforehand. */
export function buildGroup(group: Group): Case[] {
  const { scheme, operation, origin, precisions = [...PRECISIONS] } = group;
  const prefix = `${scheme}/${operation}/${group.name}`;
  const cases: Case[] = [];
  for (const draft of group.drafts(new Random(createHash('sha256').update(prefix).digest().readUInt32BE()))) {
    const id = `${prefix}/${String(cases.length).padStart(3, '0')}`;
    const built = content(group, draft, id);
    const flags = [...new Set([...group.flags, ...(draft.flags ?? [])])];
    if (!built) continue;
    const features = featuresUsed(findScheme(scheme), operation, built.request);
    cases.push({
      id,
      scheme,
      operation,
      ...built,
      precisions,
      origin,
      flags,
      ...(features.length > 0 && { features }),
    });
    if (cases.length === group.count) break;
  }
  return cases;
}

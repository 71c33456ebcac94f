// A JSON document as a file's variables.

import type { ComplexArray } from '../../math/complex-array.ts';
import { once } from '../../math/once.ts';
import type { Budget } from '../core/budget.ts';
import { parseComplex } from '../core/number.ts';
import type { ComplexForm } from '../core/pairs.ts';
import { type Stored, TEXT } from '../core/stored.ts';
import { isRecord, readJsonArray } from './json-array.ts';

type ReadNumbers = (value: unknown) => ComplexArray;

/** Describes a JSON document as a file's variables: an object is a struct, and a list of objects a cell array. */
export function openJson(document: unknown, complex: ComplexForm | undefined, budget: Budget): Stored {
  // The warning of a real matrix is not JSON's own: it is given for every format.
  const read: ReadNumbers = (value) =>
    readJsonArray(value, 'channel', { pairs: complex === 'pairs', unpaired: !!complex }).array;
  return isRecord(document) || Array.isArray(document) ? describe(document, read, budget) : TEXT;
}

function describe(value: unknown, read: ReadNumbers, budget: Budget): Stored {
  budget.spendEntries(1);
  const parts = isRecord(value) ? asParts(value) : undefined;
  const shape: number[] = [];
  let first = parts ? parts.re : value;
  for (; Array.isArray(first); first = first[0]) shape.push(first.length);
  if (parts || !isRecord(first)) {
    if (typeof first === 'boolean' && !parts) return { kind: 'other', description: 'true or false' };
    if (value === null) return { kind: 'other', description: 'null' };
    if (typeof value === 'string' && !parseComplex(value)) return TEXT;
    // Whether a last axis of two is (re, im) is settled as it is read.
    return { kind: 'numbers', shape, complex: true, read: () => read(parts ?? value) };
  }
  if (Array.isArray(value)) {
    return {
      kind: 'cells',
      shape: [value.length],
      items: once(() => value.map((item) => describe(item, read, budget))),
    };
  }
  const fields = Object.entries(first);
  return {
    kind: 'structs',
    shape: [],
    items: once(() => [new Map(fields.map(([name, item]) => [name, describe(item, read, budget)]))]),
  };
}

/** `{re, im}`, or `{real, imag}` as Python's attributes suggest, and nothing else. */
function asParts(record: Record<string, unknown>): { re: unknown; im?: unknown } | undefined {
  const keys = Object.keys(record).sort().join();
  if (keys === 'imag,real') return { re: record.real, im: record.imag };
  return keys === 'im,re' || keys === 're' ? { re: record.re, im: record.im } : undefined;
}

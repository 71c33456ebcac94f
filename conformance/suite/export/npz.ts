import { type NumpyValue, writeNpz } from '../../../worker/entry/formats.ts';
import type { Field, Parameter } from './fields.ts';
import type { Format } from './format.ts';
import { allFields, type CaseSet } from './sets.ts';

function isInt32(value: number): boolean {
  return (value | 0) === value;
}

function arrayOf({ kind, shape, re, im }: Field): NumpyValue {
  if (kind === 'complex') return { shape, re, im };
  return { shape, re: kind === 'integer' && re.every(isInt32) ? Int32Array.from(re) : re };
}

function scalars(parameters: Readonly<Record<string, Parameter>>): [string, NumpyValue][] {
  return Object.entries(parameters).map(([name, value]) => {
    if (typeof value === 'string') return [name, value];
    return [name, isInt32(Number(value)) ? { shape: [], re: Int32Array.of(Number(value)) } : Number(value)];
  });
}

function membersOf(set: CaseSet): [string, NumpyValue][] {
  const { name, scheme, operation, ids, parameters } = set;
  const members: [string, NumpyValue][] = [
    ['ids', ids],
    ...scalars({ scheme, operation, ...parameters }),
    ...allFields(set).map((field): [string, NumpyValue] => [field.path.join('.'), arrayOf(field)]),
  ];
  return members.map(([member, value]) => [`${name}/${member}`, value]);
}

export const npz: Format = {
  extension: '.npz',
  file: ({ stamp, sets }) =>
    writeNpz({ ...stamp, sets: sets.map(({ name }) => name), ...Object.fromEntries(sets.flatMap(membersOf)) }),
  codebook: ({ stamp, scheme, parameters, codewords }) =>
    writeNpz({ ...stamp, scheme, ...Object.fromEntries(scalars(parameters)), codewords: arrayOf(codewords) }),
};

import { type MatFields, type MatValue, type NumericArray, writeMat } from '../../../worker/entry/formats.ts';
import { permuteAxes } from '../../../worker/entry/numerics.ts';
import { groupBy } from '../reports/wording.ts';
import type { Field, Parameter } from './fields.ts';
import type { Format } from './format.ts';
import type { CaseSet } from './sets.ts';

/** MATLAB's pages come last: [case][subcarrier][Nr][Nt] becomes Nr × Nt × subcarrier × case. */
function pagesLast(field: Field): NumericArray {
  const axes = [...field.shape.keys()];
  const inner = axes.slice(Math.max(1, axes.length - 2));
  const { shape, re, im } = permuteAxes(field, [...inner, ...axes.slice(0, axes.length - inner.length).reverse()]);
  return { shape: shape.length === 1 ? [1, ...shape] : shape, re, ...(field.kind === 'complex' && { im }) };
}

function scalars(parameters: Readonly<Record<string, Parameter>>): MatFields {
  return Object.fromEntries(
    Object.entries(parameters).map(([name, value]) => [name, typeof value === 'boolean' ? Number(value) : value]),
  );
}

function nested(fields: readonly Field[], depth = 0): MatFields {
  const entries = [...groupBy(fields, ({ path }) => path[depth])].map(([name, group]): [string, MatValue] => [
    name,
    group[0].path.length === depth + 1 ? pagesLast(group[0]) : { struct: nested(group, depth + 1) },
  ]);
  return Object.fromEntries(entries);
}

function structOf({ name, scheme, operation, ids, parameters, inputs, expected }: CaseSet): MatFields {
  const request = { struct: { ...scalars(parameters), ...nested(inputs) } };
  return {
    name,
    scheme,
    operation,
    ids,
    request,
    ...(expected.length > 0 && { expected: { struct: nested(expected) } }),
  };
}

export const mat: Format = {
  extension: '.mat',
  file: ({ stamp, sets }) => writeMat({ ...stamp, sets: { struct: sets.map(structOf) } }),
  codebook: ({ stamp, scheme, parameters, codewords }) =>
    writeMat({ ...stamp, scheme, parameters: { struct: scalars(parameters) }, codewords: pagesLast(codewords) }),
};

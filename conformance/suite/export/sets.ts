import { groupBy } from '../reports/wording.ts';
import type { Field, FlatCase, Parameter } from './fields.ts';

/** Cases of one operation, shape and parameter set. Each field's first axis runs over them. */
export interface CaseSet {
  /** An identifier in C, Verilog and MATLAB. */
  readonly name: string;
  readonly scheme: string;
  readonly operation: string;
  readonly ids: readonly string[];
  readonly parameters: Readonly<Record<string, Parameter>>;
  readonly inputs: readonly Field[];
  readonly expected: readonly Field[];
}

/** The one list whose length differs within a set. It is padded with −1. */
const RAGGED = 'acceptable';

/** MATLAB's names end at 63 characters. */
const LONGEST_STEM = 58;

export function identifier(text: string): string {
  return text.replace(/[^A-Za-z0-9]+/g, '_');
}

/** The numbers that one case has in a stacked field. */
export function entriesPerCase({ re, shape }: Field): number {
  return re.length / shape[0];
}

/** The fields under one roof, those of the answer with `expected` before their paths. */
export function allFields({ inputs, expected }: CaseSet): Field[] {
  return [...inputs, ...expected.map((field) => ({ ...field, path: ['expected', ...field.path] }))];
}

function keyOf({ testCase, parameters, inputs, expected }: FlatCase): string {
  const layout = (fields: readonly Field[]): unknown =>
    fields.map(({ path, kind, shape }) => [path, kind, path[0] === RAGGED || shape].join(' ')).sort();
  const settings = Object.entries(parameters).sort();
  return JSON.stringify([testCase.scheme, testCase.operation, settings, layout(inputs), layout(expected)]);
}

function stack(fieldsByCase: readonly (readonly Field[])[]): Field[] {
  return [...groupBy(fieldsByCase.flat(), ({ path }) => path.join()).values()].map((fields) => {
    const widest = fields.reduce((a, b) => (b.re.length > a.re.length ? b : a));
    const length = widest.re.length;
    const re = new Float64Array(fields.length * length).fill(-1);
    const im = new Float64Array(re.length);
    for (const [at, field] of fields.entries()) {
      re.set(field.re, at * length);
      im.set(field.im, at * length);
    }
    return { ...widest, shape: [fields.length, ...widest.shape], re, im };
  });
}

/** A set is named after its first case's group, with a number if that name is taken. */
export function stackCases(cases: readonly FlatCase[]): CaseSet[] {
  const taken = new Set<string>();
  return [...groupBy(cases, keyOf).values()].map((group) => {
    const [{ testCase, parameters }] = group;
    const stem = identifier(testCase.id.replace(/\/[^/]*$/, ''))
      .toLowerCase()
      .slice(0, LONGEST_STEM);
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}_${number}`;
    taken.add(name);
    return {
      name,
      scheme: testCase.scheme,
      operation: testCase.operation,
      ids: group.map((each) => each.testCase.id),
      parameters,
      inputs: stack(group.map(({ inputs }) => inputs)),
      expected: stack(group.map(({ expected }) => expected)),
    };
  });
}

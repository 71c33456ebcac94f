import { describeShape } from '../../../worker/entry/numerics.ts';
import type { Field } from './fields.ts';
import { toFixedPoint } from './fixed-point.ts';
import { describeValues, type Format, inRows } from './format.ts';
import { allFields, type CaseSet, entriesPerCase, identifier } from './sets.ts';

/** Two's complement. The least number stands for null. */
function hexOf(value: number, bits: number): string {
  const word = BigInt.asUintN(bits, BigInt(Number.isNaN(value) ? -(2 ** (bits - 1)) : value));
  return word.toString(16).padStart(bits / 4, '0');
}

/** One word a line, under a comment with each case's label. */
function memoryOf(field: Field, labels: readonly string[], title: string): string {
  const { kind, path, shape, re, im } = field;
  const bits = kind === 'integer' || path[0] === 'expected' ? 32 : 16;
  const words = Array.from(re, (value, entry) => {
    if (kind === 'integer') return hexOf(value, bits);
    return hexOf(toFixedPoint(value), bits) + (kind === 'complex' ? hexOf(toFixedPoint(im[entry]), bits) : '');
  });
  const number = kind === 'integer' ? 'a 32-bit integer' : `Q${bits - 13}.12`;
  const layout = `${describeShape(shape)}, row-major; a word is ${kind === 'complex' ? `{re, im}, each ${number}` : number}`;
  const cases = inRows(words, entriesPerCase(field)).map((row, at) => `// ${labels[at]}\n${row.join('\n')}\n`);
  return `// ${title}\n// ${layout}\n${cases.join('')}`;
}

function constantsOf(set: CaseSet): string {
  const lengths = allFields(set).map((field) => [`${field.path.join('_')}_words`, entriesPerCase(field)]);
  const constants = [['cases', set.ids.length], ...Object.entries(set.parameters), ...lengths];
  const literal = (value: unknown): string => JSON.stringify(typeof value === 'boolean' ? Number(value) : value);
  return constants
    .map(([name, value]) => `localparam ${identifier(`${set.name} ${name}`).toUpperCase()} = ${literal(value)};\n`)
    .join('');
}

function filesOf(set: CaseSet): [string, string][] {
  const title = describeValues({ scheme: set.scheme, operation: set.operation, ...set.parameters });
  return [
    [`${set.name}.ids.txt`, `${set.ids.join('\n')}\n`],
    ...allFields(set).map((field): [string, string] => [
      `${set.name}.${field.path.join('.')}.hex`,
      memoryOf(field, set.ids, title),
    ]),
  ];
}

/** For Verilog's `$readmemh`. */
export const hex: Format = {
  extension: '.hex',
  isFixedPoint: true,
  folder: ({ stamp, sets }) => ({
    'vectors.vh': [`// beamcheck vectors: ${describeValues(stamp)}\n`, ...sets.map(constantsOf)].join('\n'),
    ...Object.fromEntries(sets.flatMap(filesOf)),
  }),
  codebook({ stamp, scheme, parameters, codewords }) {
    const labels = Array.from({ length: codewords.shape[0] }, (_, index) => `codeword ${index}`);
    return memoryOf(codewords, labels, `beamcheck codebook: ${describeValues({ scheme, ...parameters, ...stamp })}`);
  },
};

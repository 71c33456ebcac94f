import { type CsvCell, toComplexJson, writeCsv } from '../../../worker/entry/formats.ts';
import { InputError } from '../../../worker/entry/messages.ts';
import { subscriptsOf } from '../../../worker/entry/numerics.ts';
import type { Field, FlatCase } from './fields.ts';
import type { Format } from './format.ts';
import { allFields, type CaseSet, entriesPerCase } from './sets.ts';

/** A spreadsheet holds no more. */
const MOST_COLUMNS = 16_384;

type Column = readonly [name: string, cellAt: (row: number) => CsvCell];

/** Named as an answer table names them: `channel.re[0][1]`. */
function columnsOf(field: Field): Column[] {
  const length = entriesPerCase(field);
  const parts = field.kind === 'complex' ? { '.re': field.re, '.im': field.im } : { '': field.re };
  return Object.entries(parts).flatMap(([suffix, values]) =>
    Array.from({ length }, (_, entry): Column => {
      const subscripts = subscriptsOf(entry, field.shape.slice(1)).map((subscript) => `[${subscript}]`);
      return [field.path.join('.') + suffix + subscripts.join(''), (row) => values[row * length + entry]];
    }),
  );
}

function tableOf(sets: readonly CaseSet[]): string {
  const columnsBySet = sets.map(
    (set) =>
      new Map([
        ['id', (row) => set.ids[row]] satisfies Column,
        ...Object.entries(set.parameters).map(([name, value]): Column => [name, () => value]),
        ...allFields(set).flatMap(columnsOf),
      ]),
  );
  const header = [...new Set(columnsBySet.flatMap((columns) => [...columns.keys()]))];
  if (sets.length > 1 && header.length > MOST_COLUMNS) {
    const message = `One table would have ${header.length} columns. Narrow --filter, or give --output a folder.`;
    throw new InputError('output', message);
  }
  const rows = sets.flatMap(({ ids }, at) =>
    ids.map((_, row) => header.map((name) => columnsBySet[at].get(name)?.(row))),
  );
  return writeCsv([header, ...rows]);
}

export const csv: Format = {
  extension: '.csv',
  file: ({ sets }) => tableOf(sets),
  folder: ({ sets }) => Object.fromEntries(sets.map((set) => [`${set.name}.csv`, tableOf([set])])),
  codebook({ codewords }) {
    const columns: Column[] = [['index', (row) => row], ...columnsOf({ ...codewords, path: ['codeword'] })];
    const rows = Array.from({ length: codewords.shape[0] }, (_, row) => columns.map(([, cellAt]) => cellAt(row)));
    return writeCsv([columns.map(([name]) => name), ...rows]);
  },
};

function requestLine({ testCase, expected: answer }: FlatCase): string {
  const { id, scheme, operation, request, expected } = testCase;
  return `${JSON.stringify({ id, scheme, operation, request, ...(answer.length > 0 && { expected }) })}\n`;
}

/** The lines that `--exec` would send. */
export const jsonl: Format = {
  extension: '.jsonl',
  file: ({ cases }) => cases.map(requestLine).join(''),
  codebook: ({ stamp, scheme, parameters, codewords }) =>
    `${JSON.stringify({ ...stamp, scheme, ...parameters, codewords: toComplexJson(codewords) })}\n`,
};

import { groupBy } from '../reports/wording.ts';
import type { Field, Parameter } from './fields.ts';
import { FRACTION_BITS, toFixedPoint } from './fixed-point.ts';
import { describeValues, type ExportedCodebook, type Format, inRows, type Vectors } from './format.ts';
import { allFields, type CaseSet, entriesPerCase, identifier } from './sets.ts';

const MOST_IN_A_ROW = 32;

/** Shared by every exported header, so that several can be included together. */
const PREAMBLE = `#include <math.h>
#include <stdint.h>

#ifndef BEAMCHECK_FRACTION_BITS
#define BEAMCHECK_FRACTION_BITS ${FRACTION_BITS}

#ifdef __GNUC__
#define BEAMCHECK_DATA static const __attribute__((unused))
#else
#define BEAMCHECK_DATA static const
#endif

/* Entry k of case c is re[c * length + k], in row-major order. im is NULL for a real array, and re for an absent one. */
typedef struct { const int16_t *re, *im; int length, shape[4]; } beamcheck_q12;
typedef struct { const double *re, *im; int length, shape[4]; } beamcheck_doubles;
typedef struct { const int32_t *values; int length, shape[4]; } beamcheck_integers;
#endif`;

interface Member {
  readonly name: string;
  readonly type: string;
  readonly value: string;
  /** The arrays to which `value` points. */
  readonly data?: string;
}

function header(guard: string, comment: string, parts: readonly string[]): string {
  return `${[`/* ${comment} */\n#ifndef ${guard}\n#define ${guard}`, PREAMBLE, ...parts, '#endif'].join('\n\n')}\n`;
}

function arrayDefinition(type: string, name: string, items: readonly (string | number)[], rowLength: number): string {
  const rows = inRows(items, Math.min(MOST_IN_A_ROW, rowLength > 1 ? rowLength : MOST_IN_A_ROW));
  return `BEAMCHECK_DATA ${type} ${name}[] = {\n${rows.map((row) => `  ${row.join(', ')},\n`).join('')}};`;
}

function doubleLiteral(value: number): string {
  if (Number.isNaN(value)) return 'NAN';
  return Math.abs(value) < 2 ** 31 ? String(value) : value.toExponential();
}

/** Inputs are Q3.12. Expected values stay doubles, to be compared with a tolerance. */
function fieldMember(setName: string, field: Field): Member {
  const name = identifier(field.path.join('.'));
  const [type, element, literal] =
    field.kind === 'integer'
      ? ['beamcheck_integers', 'int32_t', (value: number) => (Number.isNaN(value) ? 'INT32_MIN' : value)]
      : field.path[0] === 'expected'
        ? ['beamcheck_doubles', 'double', doubleLiteral]
        : ['beamcheck_q12', 'int16_t', toFixedPoint];
  const length = entriesPerCase(field);
  const parts = field.kind === 'complex' ? [field.re, field.im] : [field.re];
  const symbols = parts.map((_, part) => `${setName}_${name}_${part ? 'im' : 're'}`);
  const data = parts.map((part, at) =>
    arrayDefinition(element, symbols[at], [...part].map<string | number>(literal), length),
  );
  const pointers = field.kind === 'real' ? [...symbols, 0] : symbols;
  const value = `{${pointers.join(', ')}, ${length}, {${field.shape.slice(1, 5).join(', ') || 0}}}`;
  return { name, type, value, data: data.join('\n') };
}

function parameterMember([name, value]: [string, Parameter]): Member {
  if (typeof value === 'string') return { name, type: 'const char *', value: JSON.stringify(value) };
  const number = Number(value);
  return { name, type: (number | 0) === number ? 'int' : 'double', value: doubleLiteral(number) };
}

function membersOf(set: CaseSet): Member[] {
  const ids = set.ids.map((id) => `\n  ${JSON.stringify(id)},`).join('');
  return [
    { name: 'count', type: 'int', value: String(set.ids.length) },
    {
      name: 'ids',
      type: 'const char *const *',
      value: `${set.name}_ids`,
      data: `BEAMCHECK_DATA char *const ${set.name}_ids[] = {${ids}\n};`,
    },
    ...Object.entries(set.parameters).map(parameterMember),
    ...allFields(set).map((field) => fieldMember(set.name, field)),
  ];
}

function isNumber({ type }: Member): boolean {
  return type === 'int' || type === 'double';
}

/** A number that some sets lack gets a flag. A name that has several types gets the type as a suffix. */
function reconciled(membersBySet: readonly Member[][]): Member[][] {
  const byName = groupBy(membersBySet.flat(), ({ name }) => name);
  const reconcile = (member: Member): Member[] => {
    const namesakes = byName.get(member.name) ?? [];
    if (!isNumber(member)) {
      const isAlone = namesakes.every(({ type }) => type === member.type);
      const suffix = member.type.startsWith('beamcheck_') ? member.type.slice('beamcheck_'.length) : 'text';
      return [isAlone ? member : { ...member, name: `${member.name}_${suffix}` }];
    }
    const type = namesakes.some((each) => each.type === 'double') ? 'double' : 'int';
    const isEverywhere = namesakes.filter(isNumber).length === membersBySet.length;
    return [{ ...member, type }, ...(isEverywhere ? [] : [{ name: `has_${member.name}`, type: 'int', value: '1' }])];
  };
  return membersBySet.map((members) => members.flatMap(reconcile));
}

/** One struct type and one table for an operation of a scheme. */
function operationTable([table, sets]: [string, CaseSet[]]): string {
  const membersBySet = reconciled(sets.map(membersOf));
  const types = new Map(membersBySet.flat().map(({ name, type }) => [name, type]));
  const declarations = [...types].map(([name, type]) => `  ${type}${type.endsWith('*') ? '' : ' '}${name};\n`);
  // C++ benches, such as Verilator's, need the members in the order of their declaration.
  const order = [...types.keys()];
  const rows = membersBySet.map((members) => {
    const sorted = members.toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
    return `  {${sorted.map(({ name, value }) => `.${name} = ${value}`).join(',\n   ')}},\n`;
  });
  return [
    ...membersBySet.flat().flatMap(({ data }) => data ?? []),
    `\ntypedef struct {\n${declarations.join('')}} ${table}_set;\n`,
    `#define ${table.toUpperCase()}_SETS ${sets.length}`,
    `BEAMCHECK_DATA ${table}_set ${table}[] = {\n${rows.join('')}};`,
  ].join('\n');
}

function vectorsHeader({ stamp, sets }: Vectors): string {
  const tables = groupBy(sets, ({ scheme, operation }) => identifier(`beamcheck ${scheme} ${operation}`));
  const guard = `${[...tables.keys()][0].toUpperCase()}_H`;
  return header(guard, `beamcheck vectors: ${describeValues(stamp)}`, [...tables].map(operationTable));
}

function codebookHeader({ stamp, scheme, parameters, codewords }: ExportedCodebook): string {
  const name = identifier(`${scheme} codewords`);
  const [size, nt, streams] = codewords.shape;
  const definitions = (['re', 'im'] as const).map((part) => {
    const rows = inRows([...codewords[part]].map(toFixedPoint), streams).map((row) => `{${row.join(', ')}}`);
    const words = inRows(rows, nt).map((word) => `  {${word.join(', ')}},\n`);
    return `BEAMCHECK_DATA int16_t ${name}_${part}[${size}][${nt}][${streams}] = {\n${words.join('')}};`;
  });
  const comment = `beamcheck codebook in Q3.12, as [index][Nt][Ns]: ${describeValues({ scheme, ...parameters, ...stamp })}`;
  return header(`${name.toUpperCase()}_H`, comment, definitions);
}

export const cHeader: Format = { extension: '.h', isFixedPoint: true, file: vectorsHeader, codebook: codebookHeader };

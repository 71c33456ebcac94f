import { isRecord } from '../../formats/json/json-array.ts';
import type { Size } from './answers.ts';

function withMinus(text: string): string {
  return text.replace(/^-(?=[0.]*$)/, '').replaceAll('-', '−');
}

export function fixed(value: number, decimals: number): string {
  return withMinus(value.toFixed(decimals));
}

/** Four significant digits, with whole numbers left whole. */
export function significant(value: number): string {
  const rounded = Number.isSafeInteger(value) ? value : Number(value.toPrecision(4));
  return withMinus(rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : `${rounded}`);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most)}…` : text;
}

export function describeSize({ nr, nt, subcarriers }: Size): string {
  return `Nr ${nr} × Nt ${nt}${subcarriers ? `, ${counted(subcarriers, 'subcarrier')}` : ''}`;
}

/** An entry of a channel, which may be of any size. */
export function describeEntry(re: number, im: number): string {
  return `${significant(re)}${im < 0 ? '−' : '+'}${significant(Math.abs(im))}j`;
}

function describeComplex(re: unknown, im: unknown): string {
  if (Array.isArray(re) && Array.isArray(im)) {
    return re.map((part, k) => describeComplex(part, im[k])).join(re[0]?.length > 1 ? '; ' : ', ');
  }
  return `${fixed(Number(re), 3)}${Number(im) < 0 ? '−' : '+'}${fixed(Math.abs(Number(im)), 3)}j`;
}

/** Any JSON value on one line, for the eye. */
export function describeValue(value: unknown): string {
  if (typeof value === 'number') return significant(value);
  if (Array.isArray(value)) {
    const items = value.map((item) =>
      item && typeof item === 'object' ? `(${describeValue(item)})` : describeValue(item),
    );
    return items.join(', ') || 'none';
  }
  if (!isRecord(value)) return `${value ?? 'none'}`;
  if ('re' in value && 'im' in value) return describeComplex(value.re, value.im);
  return Object.entries(value)
    .map(([name, field]) => `${name} ${describeValue(field)}`)
    .join(', ');
}

const LONGEST_INLINE = 60;

/** JSON with one field a line. Short objects and all lists stay on theirs. */
export function jsonLines(fields: object, indent = ''): string {
  const lines = Object.entries(fields).map(([name, value]) => {
    const inline = JSON.stringify(value);
    const text = isRecord(value) && inline.length > LONGEST_INLINE ? jsonLines(value, `${indent}  `) : inline;
    return `${indent}  ${JSON.stringify(name)}: ${text}`;
  });
  return `{\n${lines.join(',\n')}\n${indent}}`;
}

// Arrays as C, C++, Armadillo, Julia, R and OpenAirInterface write them. Each is respelled in MATLAB's or Python's way,
// which the other text readers take.

import { InputError } from '../../input-error.ts';
import { MAX_AXES } from '../json/json-array.ts';

export interface Respelled {
  readonly text: string;
  /** The shape that the text declares, which the numbers must then have. */
  readonly shape?: readonly number[];
}

/** A dialect shows within this many characters. */
const HEAD_LENGTH = 4096;
const REAL = String.raw`[+-]?(?:(?:\d{1,99}(?:\.\d{0,99})?|\.\d{1,99})(?:e[+-]?\d{1,4})?|nan|inf)`;
const STREAMED = new RegExp(String.raw`(?<!\w)\( {0,40}(${REAL}) {0,40}, {0,40}(${REAL}) {0,40}\)`, 'gi');
const TIMES_UNIT = new RegExp(String.raw`([+-]) {0,9}1?[ij] ?\* ?\( ?(${REAL}) ?\)`, 'gi');

export function respell(content: string): Respelled {
  const head = content.slice(0, HEAD_LENGTH);
  for (const dialect of [fromC, fromArmadillo, fromJulia, fromR, fromOpenAirInterface]) {
    const respelled = dialect(content, head);
    if (respelled) return { ...respelled, text: withPlainNumbers(respelled.text) };
  }
  return { text: withPlainNumbers(content) };
}

/** `(re,im)` of C++ and Fortran, and `a + j*(b)`. */
function withPlainNumbers(text: string): string {
  const signed = (sign: string, size: string): string =>
    `${(sign === '-') === size.startsWith('-') ? '+' : '-'}${size.replace(/^[+-]/, '')}i`;
  const plain = holdsOtherPairs(text.slice(0, HEAD_LENGTH))
    ? text
    : text.replace(STREAMED, (_, re, im) => re + signed('+', im));
  return plain.replace(TIMES_UNIT, (_, sign, im) => signed(sign, im).replace(/^./, '$& '));
}

/** Among decimal commas `(4,5)` is a spreadsheet's negative, and alone before a value it is the value's subscripts. */
function holdsOtherPairs(head: string): boolean {
  const marked = head.replace(/^ *\(\d+, ?\d+\)/gm, '@').replace(STREAMED, '§');
  return (
    /;[ "]*-?\d+,\d|\d,\d+[ "]*[;\t]/.test(marked) ||
    /^@[^§\n]*\d[^§\n]*\n/m.test(`${marked}${head.length < HEAD_LENGTH ? '\n' : ''}`)
  );
}

function lengthsIn(text: string): number[] {
  return (text.match(/\d+/g) ?? []).map(Number);
}

/** Keeps the line ends of what is taken out. */
function blank(text: string): string {
  return text.replace(/[^\n]+/g, '');
}

/** An initialiser in braces, with or without its declaration, comments and `#include` lines. */
function fromC(text: string, head: string): Respelled | undefined {
  if (!head.includes('{')) return undefined;
  const code = text.replace(/\/\*[\s\S]*?(?:\*\/|$)|\/\/.*|(?<![^\n])#[a-z].*/g, blank);
  const [, declaration, first] = /^([^{}"]*)\{[\s{]*([^"]{0,60})/.exec(code.slice(0, HEAD_LENGTH)) ?? [];
  if (!first) return undefined;
  const opensWithNumber = /^(?:[-+.\d(]|I\b|[\w:]+(?:<\w+>)?[({])/.test(first);
  const isDeclared = /\]\s*=?\s*$/.test(declaration);
  if (!isDeclared && !(opensWithNumber && /(?:^|=|[\w>] \w+)$/.test(declaration.trim()))) return undefined;
  const body = code
    .slice(declaration.length)
    .replace(/(?<![\w:])[\w:]{1,40}(?:<\w+>)?(?=\( *[-+.\d]{1,40}[^(),]{0,20},)/g, '')
    .replace(/(?<![\w:])[\w:]{1,40}<\w+>\{([^{}]{1,200})\}/g, '($1)')
    .replace(/(?<=[\d.]i?)[fl]\b|(?<=[\d.])[fl](?=i\b)/gi, '')
    .replace(/\b(?:_Complex_)?I ?\* ?(?=[\d.])/g, 'j')
    .replace(/(?: ?\* ?| )?(?<![a-z])(?:_Complex_)?I\b/g, 'i')
    .replaceAll('{', '[')
    .replaceAll('}', ']')
    .replace(/\s+/g, ' ')
    .replace(/ ?([-+]) ?/g, '$1');
  const lengths = /(?:\[\d+\]){1,8}(?=\s*=?\s*$)/.exec(declaration)?.[0] ?? '';
  return { text: body, ...(lengths && !declaration.includes(`]${lengths}`) && { shape: lengthsIn(lengths) }) };
}

/** `arma_ascii`: a line that names the type, the size, and the rows of each slice. */
function fromArmadillo(text: string, head: string): Respelled | undefined {
  const header = /^\s*ARMA_(?:MAT|CUB)_TXT_\w+ *\n *(\d+ +\d+(?: +\d+)?) *\n/.exec(head);
  if (!header) return undefined;
  const [rows, columns, slices = 1] = lengthsIn(header[1]);
  const body = blank(header[0]) + text.slice(header[0].length);
  if (slices === 1) return { text: body, shape: [rows, columns] };
  const lines = body.split('\n').filter((line) => line.trim());
  const paged = lines.map((line, index) => (index % rows === 0 ? `(:,:,${index / rows + 1}) =\n${line}` : line));
  return { text: paged.join('\n'), shape: [rows, columns, slices] };
}

/** The prompt's `2×4 Matrix{ComplexF64}:`, or `ComplexF64[a b; c d]` from `println`, with `;;;` between pages. */
function fromJulia(text: string, head: string): Respelled | undefined {
  const shown = /^(\d+(?:×\d+)*)(?:-element)? [A-Za-z.]{1,40}[{(].{0,200}:[ \t]*$/m.exec(head);
  const printed = /^\s*(?:\w+ = )?(?:Complex(?:F\d+|\{\w+\})|Float\d+|Int\d+)(?=\[)/.exec(head);
  if (!shown && !printed && !/^\s*\[[^[\]]*;;;/.test(head) && !/^\s*\[[^[\]]*\dim\b/.test(head)) return undefined;
  if (/[⋮…⋱]/.test(text)) throw refusal('The print leaves entries out (…). Print it with println, or save it as .npy.');
  const start = shown ? shown.index + shown[0].length : (printed?.[0].length ?? 0);
  const body = blank(text.slice(0, start)) + text.slice(start).replace(/(?<=\d)f(?=-?\d)/g, 'e');
  if (shown) {
    const paged = body.replace(/^\[:, :((?:, \d+){1,8})\] =/gm, (_, pages) => `(:,:,${lengthsIn(pages)}) =`);
    return { text: paged, shape: lengthsIn(shown[1]) };
  }
  if (body.includes(';;;;')) throw refusal('The print has more than three axes. Save the array as .npy.');
  if (!body.includes(';;;')) return { text: body };
  if (!body.trimEnd().endsWith(']')) throw refusal('The bracket does not close. Paste the whole array.');
  const pages = body.trim().slice(1, -1).split(';;;');
  return { text: pages.map((page, index) => `(:,:,${index + 1}) =\n${page.replaceAll(';', '\n')}`).join('\n') };
}

/** `[,1]` above the columns, `[1,]` before the rows and `, , 1` above the pages; `[1]` before each line of a vector. */
function fromR(text: string, head: string): Respelled | undefined {
  const isVector = /^(?:>.*\n|\n)* {0,9}\[1\] +[-\d]/.test(head);
  if (!isVector && !/^ {0,200}\[,1\]/m.test(head)) return undefined;
  const body = text.replace(/^>.*/gm, '');
  if (isVector) return { text: `[${body.replace(/^ {0,9}\[\d+\]/gm, '').replaceAll('\n', ' ')}]` };
  const columns = (line: string): string => `Columns ${lengthsIn(line)[0]} through ${lengthsIn(line).at(-1)}`;
  return {
    text: body
      .replace(/^ *\[,\d+\].*/gm, columns)
      .replace(/^ *\[\d+,\]/gm, '')
      .replace(new RegExp(String.raw`^, (?:, \d+){1,${MAX_AXES}} *$`, 'gm'), (line) => `(:,:,${lengthsIn(line)}) =`),
  };
}

/** `name = [a + j*(b)`, an entry a line. It is a buffer, and so a flat list rather than a column of receive antennas. */
function fromOpenAirInterface(text: string, head: string): Respelled | undefined {
  if (!/^\s*\w+ ?= ?\[\s*[-\d.e+]{1,40} ?\+ ?j\*\([-\d.e+]{1,40}\) *\n/.test(head)) return undefined;
  return { text: text.replace(/\) *\n/g, '), ') };
}

function refusal(message: string): InputError {
  return new InputError('channel', message);
}

// Arrays as C, C++, Armadillo, Julia, R and OpenAirInterface write them. Each is respelled in MATLAB's or Python's way,
// which the other text readers take.

import { InputError } from '../../messages/input-error.ts';
import type { Budget } from '../core/budget.ts';

export interface Respelled {
  readonly text: string;
  /** The shape that the text declares, which the numbers must then have. */
  readonly shape?: readonly number[];
  /** Whether it is in brackets for sure, even if its first entry is no number. */
  readonly isBracketed?: boolean;
}

/** How to respell a whole text; undefined if its head is not in that language. */
type Dialect = ((text: string) => Respelled) | undefined;

/** A dialect shows within this many characters. */
const HEAD_LENGTH = 4096;
const REAL = String.raw`[+-]?(?:(?:\d{1,99}(?:\.\d{0,99})?|\.\d{1,99})(?:e[+-]?\d{1,4})?|nan|inf)`;
const STREAMED = new RegExp(String.raw`(?<!\w)\( {0,40}(${REAL}) {0,40}, {0,40}\+?(${REAL}) {0,40}\)`, 'gi');
const TIMES_UNIT = new RegExp(String.raw`([+-]) {0,9}1?[ij] ?\* ?\( ?(${REAL}) ?\)`, 'gi');

/** Respelling copies the text a few times, and keeps a record of each mark that it replaces. */
const COPIES = 3;
const MARKS = /[-+*/({[;fI]/g;
const MARK_BYTES = 48;
const PIECE_LENGTH = 1 << 14;

export function respell(content: string, budget: Budget): Respelled {
  const head = content.slice(0, HEAD_LENGTH);
  const dialect = [fromC, fromArmadillo, fromJulia, fromR, fromOpenAirInterface]
    .map((from) => from(head))
    .find(Boolean);
  if (!dialect && content.search(STREAMED) < 0 && content.search(TIMES_UNIT) < 0) return { text: content };
  budget.spendBytes(COPIES * content.length);
  for (const _ of content.matchAll(MARKS)) budget.spendBytes(MARK_BYTES);
  const respelled = dialect?.(content) ?? { text: content };
  return { ...respelled, text: withPlainNumbers(respelled.text) };
}

/** `(re,im)` of C++ and Fortran, and `a + j*(b)`. */
function withPlainNumbers(text: string): string {
  const hasOtherPairs = holdsOtherPairs(text.slice(0, HEAD_LENGTH));
  const signed = (_: string, sign: string, im: string): string =>
    `${(sign === '-') === im.startsWith('-') ? '+' : '-'} ${im.replace(/^[+-]/, '')}i`;
  // `1+-2i` is a number too.
  return inPieces(text, (piece) =>
    (hasOtherPairs ? piece : piece.replace(STREAMED, '$1+$2i')).replace(TIMES_UNIT, signed),
  );
}

/** `replace` keeps a record of every match, at ten times the text's size, so a long text is cut after closing brackets. */
function inPieces(text: string, change: (piece: string) => string): string {
  const closing = /[)}]/g;
  const pieces: string[] = [];
  for (let start = 0; start < text.length; ) {
    closing.lastIndex = start + PIECE_LENGTH;
    const end = closing.test(text) ? closing.lastIndex : text.length;
    pieces.push(change(text.slice(start, end)));
    start = end;
  }
  return pieces.join('');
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

/** Keeps the line ends, so that a message's line numbers hold. */
function withoutStart(text: string, length: number): string {
  return text.slice(0, length).replace(/[^\n]+/g, '') + text.slice(length);
}

function withoutComments(code: string): string {
  return code.replace(/\/\*[\s\S]*?(?:\*\/|$)|\/\/.*|(?<![^\n])#[a-z].*/g, ' ');
}

/** An initialiser in braces, with or without its declaration, comments and `#include` lines. */
function fromC(head: string): Dialect {
  const [, declaration, first] = /^([^{}"]*)\{[\s{]*([^"]{0,60})/.exec(withoutComments(head)) ?? [];
  if (!first) return undefined;
  const opensWithNumber = /^(?:[-+.\d(]|I\b|[\w:]+(?:<\w+>)?[({])/.test(first);
  const isDeclared = /\]\s*=?\s*$/.test(declaration);
  if (!isDeclared && !(opensWithNumber && /(?:^|=|[\w>] \w+)$/.test(declaration.trim()))) return undefined;
  const lengths = /(?:\[\d+\]){1,8}(?=\s*=?\s*$)/.exec(declaration)?.[0];
  return (text) => ({
    text: inPieces(withoutComments(text).slice(declaration.length), bracesAsBrackets),
    isBracketed: true,
    shape: lengths && !declaration.includes(`]${lengths}`) ? lengthsIn(lengths) : undefined,
  });
}

function bracesAsBrackets(code: string): string {
  return (
    code
      // Constructors, such as CMPLX(1, 2) and std::complex<float>{1, 2}, become (1, 2).
      .replace(/\b[A-Za-z_][\w:]{0,40}(?:<\w+>)?(?=\( *[-+.\d]{1,40}[^(),]{0,20},)/g, '')
      .replace(/\b[A-Za-z_][\w:]{0,40}<\w+>\{([^{}]{1,200})\}/g, '($1)')
      // The suffixes of 1.5f and 1.5if, and then the unit before or after its number.
      .replace(/(?<=[\d.]i?)[fl]\b|(?<=[\d.])[fl](?=i\b)/gi, '')
      .replace(/\b(?:_Complex_)?I ?\* ?(?=[\d.])/g, 'j')
      .replace(/(?: ?\* ?| )?(?<![a-z])(?:_Complex_)?I\b/g, 'i')
      .replaceAll('{', '[')
      .replaceAll('}', ']')
      // Only commas separate entries.
      .replace(/\s{2,}|[\n\t]/g, ' ')
      .replace(/ ([-+]) ?|([-+]) /g, '$1$2')
  );
}

/** `arma_ascii`: a line that names the type, the size, and the rows of each slice. `print` heads a cube's slices. */
function fromArmadillo(head: string): Dialect {
  const firstSlice = head.search(/^\[cube slice:? 0\]/m);
  if (firstSlice >= 0) {
    const page = (_: string, slice: string): string => `(:,:,${Number(slice) + 1}) =`;
    return (text) => ({ text: withoutStart(text, firstSlice).replace(/^\[cube slice:? (\d+)\]/gm, page) });
  }
  const header = /^\s*ARMA_(?:MAT|CUB)_TXT_\w+ *\n *(\d+ +\d+(?: +\d+)?) *\n/.exec(head);
  if (!header) return undefined;
  const [rows, columns, slices = 1] = lengthsIn(header[1]);
  return (text) => {
    const body = withoutStart(text, header[0].length);
    if (slices === 1) return { text: body, shape: [rows, columns] };
    const lines = body.split('\n').filter((line) => line.trim());
    const paged = lines.map((line, index) => (index % rows === 0 ? `(:,:,${index / rows + 1}) =\n${line}` : line));
    return { text: paged.join('\n'), shape: [rows, columns, slices] };
  };
}

/** The prompt's `2×4 Matrix{ComplexF64}:`, or `ComplexF64[a b; c d]` from `println`, with `;;;` between pages. */
function fromJulia(head: string): Dialect {
  const shown = /^(\d+(?:×\d+)*)(?:-element)? [A-Za-z.]{1,40}[{(].{0,200}:[ \t]*$/m.exec(head);
  const printed = /^\s*(?:\w+ = )?(?:Complex(?:F\d+|\{\w+\})|Float\d+|Int\d+)(?=\[)/.exec(head);
  if (!shown && !printed && !/^\s*\[[^[\]]*(?:;;;|\dim\b)/.test(head)) return undefined;
  return (text) => {
    if (/[⋮…⋱]/.test(text))
      throw refusal('The print leaves entries out (…). Print it with println, or save it as .npy.');
    const start = shown ? shown.index + shown[0].length : (printed?.[0].length ?? 0);
    const body = withoutStart(text, start).replace(/(?<=\d)f(?=-?\d)/g, 'e');
    if (shown) {
      const paged = body.replace(/^\[:, :((?:, \d+){1,8})\] =/gm, (_, pages) => `(:,:,${lengthsIn(pages)}) =`);
      return { text: paged, shape: lengthsIn(shown[1]) };
    }
    if (body.includes(';;;;')) throw refusal('The print has more than three axes. Save the array as .npy.');
    if (!body.includes(';;;')) return { text: body };
    if (!body.trimEnd().endsWith(']')) throw refusal('The bracket does not close. Paste the whole array.');
    const pages = body.trim().slice(1, -1).split(';;;');
    return { text: pages.map((page, index) => `(:,:,${index + 1}) =\n${page.replaceAll(';', '\n')}`).join('\n') };
  };
}

/** `[,1]` above the columns, `[1,]` before the rows and `, , 1` above the pages; `[1]` before each line of a vector. */
function fromR(head: string): Dialect {
  if (/^(?:>.*\n|\n)* {0,9}\[1\] +[-\d]/.test(head)) {
    return (text) => ({ text: `[${text.replace(/^>.*|^ {0,9}\[\d+\]/gm, '').replaceAll('\n', ' ')}]` });
  }
  if (!/^ {0,200}\[,1\]/m.test(head)) return undefined;
  const columns = (line: string): string => `Columns ${lengthsIn(line)[0]} through ${lengthsIn(line).at(-1)}`;
  return (text) => ({
    text: text
      .replace(/^ *\[,\d+\].*/gm, columns)
      .replace(/^>.*|^ *\[\d+,\]/gm, '')
      .replace(/^, (?:, \d+){1,8} *$/gm, (line) => `(:,:,${lengthsIn(line)}) =`),
  });
}

/** `name = [a + j*(b)`, an entry a line. It is a buffer, and so a flat list rather than a column of receive antennas. */
function fromOpenAirInterface(head: string): Dialect {
  if (!/^\s*\w+ ?= ?\[\s*[-\d.e+]{1,40} ?\+ ?j\*\([-\d.e+]{1,40}\) *\n/.test(head)) return undefined;
  return (text) => ({ text: text.replace(/\) *\n/g, '), ') });
}

function refusal(message: string): InputError {
  return new InputError('channel', message);
}

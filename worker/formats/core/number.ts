// A real or complex number in text.

export type ComplexNumber = readonly [re: number, im: number];

const MAGNITUDE = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?|inf(?:inity)?|nan`;
/** `2i`, `2*j`, Julia's `2im`, the engineer's `j2`, or the unit alone. */
const IMAGINARY = String.raw`(${MAGNITUDE}) ?\*? ?(?:im|[ij])|[ij](?: ?\*? ?(${MAGNITUDE}))?`;
// Older versions of NumPy's savetxt write a negative imaginary part as `+-`.
const COMPLEX = new RegExp(`^(?:([+-]?) ?(${MAGNITUDE}) ?(?=[+-]|$))?(?:(\\+ ?-|[+-]?) ?(${IMAGINARY}))?$`);
const DIGITS = String.raw`\d+(?:\.\d+)?(?:[eE][+-]?\d+)?`;
/** As programs write nearly every number, which spares it the general way. */
const PLAIN = new RegExp(String.raw`^\(?(-?${DIGITS})\+?((?<=\+)${DIGITS}|-${DIGITS})[ij]\)?$`);
export const PLAIN_REAL = new RegExp(`^-?${DIGITS}$`);
const LONGEST_NUMBER = 200;

/**
 * A real or complex number as MATLAB, NumPy, Excel or a person writes it; undefined for any other text.
 * `NaN` and `Inf` are numbers here, so that the caller can say that they are not finite.
 */
export function parseComplex(text: string): ComplexNumber | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  if (PLAIN_REAL.test(text)) return [Number(text), 0];
  const plain = PLAIN.exec(text);
  if (plain && text.startsWith('(') === text.endsWith(')')) return [Number(plain[1]), Number(plain[2])];
  const match = COMPLEX.exec(normalise(text));
  if (!match) return undefined;
  const [, reSign, re, imSign, imaginary, beforeUnit, afterUnit] = match;
  if (re === undefined && imaginary === undefined) return undefined;
  return [
    re === undefined ? 0 : signedValue(reSign, re),
    imaginary === undefined ? 0 : signedValue(imSign, beforeUnit ?? afterUnit ?? '1'),
  ];
}

function normalise(text: string): string {
  const plain = text.toLowerCase().replace(/[−–]/g, '-').replace(/\s+/g, ' ').trim();
  // Python brackets a complex number. A real one in brackets may be a spreadsheet's negative, and is refused.
  return /^\(.*[ij].*\)$/.test(plain) ? plain.slice(1, -1).trim() : plain;
}

function signedValue(sign: string, magnitude: string): number {
  const value = magnitude.startsWith('inf') ? Number.POSITIVE_INFINITY : Number(magnitude.replace('d', 'e'));
  return sign.endsWith('-') ? -value : value;
}

const IMAGINARY_AHEAD = String.raw`(?=(?:(?:\d+,\d+|[\d.]+)(?:e[+-]?\d+)?|inf|nan)\*?[ij]|[ij]\b|[ij]\*?[\d.])`;
const SPACED_SIGN = new RegExp(String.raw`(?<=[\d.]|inf|nan) *([+-]) +${IMAGINARY_AHEAD}`, 'gi');
const ATTACHED_SIGN = new RegExp(String.raw`(?<=[\d.]|inf|nan) +([+-])${IMAGINARY_AHEAD}`, 'gi');
/** Signs that real parts are padded: an explicit plus (`1 +2i`), or an entry in NumPy's style (`1.+2.j`). */
const PADDED_PARTS = /[\d.] +\+[\d.]+(?:e[+-]?\d+)?[ij]|\d\.\d*(?:e[+-]\d+)?[+-]\d+\.\d*(?:e[+-]\d+)?j(?!\))/;

/**
 * Removes the spaces inside complex numbers, so that spaces can separate entries. As in MATLAB, `1 - 2i` is one entry
 * and `1 -2i` is two, unless the text shows that it pads its real parts, as NumPy does.
 */
export function closeUpComplex(text: string): string {
  const closed = text.replace(SPACED_SIGN, '$1');
  return PADDED_PARTS.test(text) ? closed.replace(ATTACHED_SIGN, '$1') : closed;
}

// Names that stand for a part of a complex number, such as h1_re, Im(H) and Q0.

export type Part = 're' | 'im' | 'magnitude' | 'phase';

export interface PartName {
  part: Part;
  /** The rest of the name, which the two parts of one number share. */
  stem: string;
}

const PART_WORDS: readonly (readonly [Part, RegExp])[] = [
  ['re', /^(?:re|real|realteil)$/],
  ['im', /^(?:im|imag|imaginary|imaginärteil)$/],
  ['magnitude', /^(?:abs|mag|magnitude|amp|amplitude)$/],
  ['phase', /^(?:phase|angle|ang|arg)$/],
];

/** The lower-case words and numbers of a name: `h1Re`, `Re(h1)` and `H1_RE` all hold h, 1 and re. */
export function wordsOf(name: string): string[] {
  const spaced = name
    .slice(0, 200)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase();
  return spaced.match(/\p{L}+|\d+/gu) ?? [];
}

/** Which part of a complex number each column or variable is named for, if any. */
export function findParts(names: readonly string[]): (PartName | undefined)[] {
  const words = names.map((name) => wordsOf(name).flatMap(splitGlued));
  const spelled = words.map((parts) => partOf(parts, PART_WORDS));
  if (spelled.some((name) => name?.part === 'im')) return spelled;
  // Single letters count only in pairs: `i` alone is as likely an index.
  for (const [re, im] of [
    [/^i$/, /^q$/],
    [/^r$/, /^i$/],
  ]) {
    const lettered = words.map((parts) =>
      partOf(parts, [
        ['re', re],
        ['im', im],
      ]),
    );
    if (['re', 'im'].every((part) => lettered.some((name) => name?.part === part))) return lettered;
  }
  return spelled;
}

/** `Hre` and `imH`. */
function splitGlued(word: string): string[] {
  return /^(h)(re|real|im|imag|r|i)$|^(re|real|im|imag)(h)$/.exec(word)?.slice(1).filter(Boolean) ?? [word];
}

function partOf(words: string[], patterns: typeof PART_WORDS): PartName | undefined {
  for (const [part, pattern] of patterns) {
    const position = words.findIndex((word) => pattern.test(word));
    if (position >= 0)
      return { part, stem: words.filter((word, index) => index !== position && word !== 'part').join(' ') };
  }
  return undefined;
}

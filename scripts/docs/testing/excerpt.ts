// Compares the output that a page shows with what a snippet printed.

const onOneLine = (text: string): string => ` ${text.replace(/\s+/g, ' ').trim()} `;

/**
 * The first piece of `shown` that was not printed in its turn, if there is one. A page may start and stop anywhere,
 * wrap long lines, and write `…` for what it leaves out in between.
 */
export function missingFrom(printed: string, shown: string): string | undefined {
  let rest = onOneLine(printed);
  // A piece keeps the spaces at its ends, so that 0.5 is not found in 10.52.
  for (const piece of onOneLine(shown).split('…')) {
    const start = rest.indexOf(piece);
    if (start < 0) return piece.trim();
    rest = rest.slice(start + piece.trimEnd().length);
  }
  return undefined;
}

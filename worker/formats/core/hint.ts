// Options inside messages. They are written as a query string, which the command turns into its flags.

export type Hint = Readonly<Record<string, string | number | readonly (string | number)[]>>;

const ESCAPED = /[^\w.,:{}()[\]/-]|[.,]$/gu;

/** Options that can be pasted into a URL, such as `nr=2&nt=4`. */
export function hint(options: Hint): string {
  const encode = (character: string): string =>
    [...new TextEncoder().encode(character)].map((byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');
  return Object.entries(options)
    .map(([name, value]) => `${name}=${String(value).replace(ESCAPED, encode)}`)
    .join('&');
}

/** A message as its plain text and its hints, in order. Quoted text is the user's own, and holds no hint. */
export function splitAtHints(message: string, names: readonly string[]): (string | URLSearchParams)[] {
  const option = String.raw`(?:${names.join('|')})=[\w%.,:{}()[\]/-]*[\w{}()[\]/-]`;
  return message
    .split(new RegExp(`("[^"]*"|(?<= )${option}(?:&${option})*)`))
    .map((piece, at) => (at % 2 === 0 || piece.startsWith('"') ? piece : new URLSearchParams(piece)));
}

/** Rewrites each option of each hint in `message`. */
export function respellHints(
  message: string,
  names: readonly string[],
  spell: (name: string, value: string) => string,
): string {
  return splitAtHints(message, names)
    .map((piece) => (typeof piece === 'string' ? piece : [...piece].map((option) => spell(...option)).join(' ')))
    .join('');
}

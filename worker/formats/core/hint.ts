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

/** Rewrites each option of each hint in `message`. Quoted text is the user's own, and stays. */
export function respellHints(
  message: string,
  names: readonly string[],
  spell: (name: string, value: string) => string,
): string {
  const option = String.raw`(?:${names.join('|')})=[\w%.,:{}()[\]/-]*[\w{}()[\]/-]`;
  return message.replace(new RegExp(`"[^"]*"|(?<= )${option}(?:&${option})*`, 'g'), (found) =>
    found.startsWith('"')
      ? found
      : [...new URLSearchParams(found)].map(([name, value]) => spell(name, value)).join(' '),
  );
}

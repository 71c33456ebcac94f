// Words for the commands that reports and files show.

/** One word for a POSIX shell. */
export function shellQuote(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

/** The environment variable that stands for a secret, such as `$API_TOKEN` for `--api-token`. */
export function variableFor(name: string): string {
  return `$${name
    .replace(/^[-\d]+/, '')
    .replace(/\W/g, '_')
    .toUpperCase()}`;
}

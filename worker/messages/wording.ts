const LONGEST_EXCERPT = 40;
const LONGEST_LIST = 12;

/** Someone's text, shortened and without control characters, so that it is safe in a message or a terminal. */
export function excerpt(text: string, longest: number = LONGEST_EXCERPT): string {
  const shown = text.slice(0, longest).replace(/[\p{Cc}\p{Cf}]/gu, '\uFFFD');
  return text.length > longest ? `${shown}…` : shown;
}

export function quoted(text: string): string {
  return `"${excerpt(text)}"`;
}

export function shortList(items: readonly string[]): string {
  const shown = items.slice(0, LONGEST_LIST).join(', ');
  return items.length > LONGEST_LIST ? `${shown} and ${items.length - LONGEST_LIST} more` : shown;
}

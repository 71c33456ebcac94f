// The ids of the cases that are drawn at run time. An id says all that its case depends on, so it never changes meaning.

/** The version of the set that began to draw from the schemes' spaces. */
export const DRAWN_SINCE = 2;

/** The part of an id that marks a fresh case; the seed follows. */
export const FRESH_MARK = '/fresh-';

const DRAWN_GROUP = /\/(fresh-\d+|top-up|table-\d+)-v\d+(-[0-9a-f]{6})?(?=\/|$)/;

/** `scope` is empty, or the digest of the capabilities that bound the draw. */
export function drawnId(route: string, group: string, scope: string, number: number): string {
  return `${route}/${group}-v${DRAWN_SINCE}${scope && `-${scope}`}/${String(number).padStart(3, '0')}`;
}

export function isDrawnId(id: string): boolean {
  return DRAWN_GROUP.test(id);
}

export function scopeOfId(id: string): string {
  return DRAWN_GROUP.exec(id)?.[2]?.slice(1) ?? '';
}

/** What can be known of an id or filter before any capabilities are: it loses its scope, and a table's its number. */
export function unscoped(id: string): string {
  return id.replace(DRAWN_GROUP, `/$1-v${DRAWN_SINCE}`).replace(/(\/table-[^/]*\/)[\d?]+$/, '$1000');
}

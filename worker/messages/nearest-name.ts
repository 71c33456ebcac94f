/** Levenshtein's distance. */
function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, k) => k);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(previous[j + 1] + 1, row[j] + 1, previous[j] + (a[i] === b[j] ? 0 : 1)));
    }
    previous = row;
  }
  return previous[b.length];
}

function folded(name: string): string {
  return name.slice(0, 64).toLowerCase().replace(/[-_ ]/g, '');
}

function distance(given: string, known: string): number {
  // 4qam is no slip for 64qam.
  if (/^\d/.test(given) && Number.parseInt(given, 10) !== Number.parseInt(known, 10)) return Number.POSITIVE_INFINITY;
  const edits = editDistance(given, known);
  if (given.length <= 2 || known.length <= 2) return edits;
  // A name cut short is likelier than any slip: snr is snrDb, not nr.
  if (known.startsWith(given)) return edits / (edits + 1);
  return known.includes(given) || given.includes(known) ? Math.min(edits, 1.5) : edits;
}

/** ` Did you mean "…"?` with the nearest of `names`, or nothing if none is near. */
export function didYouMean(name: string, names: readonly string[]): string {
  const given = folded(name);
  const distances = names.map((candidate) => distance(given, folded(candidate)));
  const least = Math.min(...distances);
  const nearest = names[distances.indexOf(least)];
  // Two edits turn any very short name into any other.
  const isNear = least <= Math.max(2, given.length / 2) && least < Math.max(given.length, nearest.length);
  return isNear ? ` Did you mean "${nearest}"?` : '';
}

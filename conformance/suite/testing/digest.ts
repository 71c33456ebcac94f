import { createHash } from 'node:crypto';

function canonical(_, value) {
  if (typeof value === 'number') return Number(value.toFixed(6)) + 0;
  return value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
}

/** Of cases' ids and requests, whatever the order of their fields and the last digits of their numbers. */
export function digestOf(cases) {
  const text = JSON.stringify(
    cases.map(({ id, request }) => [id, request]),
    canonical,
  );
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

import { expect, it } from 'vitest';
import { Random } from '../../../link/random.ts';
import { conditionsText, separate } from './separate.ts';

const NAMES = ['a', 'b', 'c', 'd', 'e', 'f'];
const families = [NAMES.map((name) => ({ name, read: (item) => item[name] }))];

function drawItems(random, count) {
  return Array.from({ length: count }, () =>
    Object.fromEntries(NAMES.map((name, k) => [name, random.below(2 + 3 * k)])),
  );
}

function statementOn(items, isMarked, isTelling = () => true) {
  const marks = items.map(isMarked);
  const [marked, others] = [true, false].map((side) => items.filter((_, k) => marks[k] === side));
  const separation = marked.length > 0 && separate({ marked, others, families, isTelling });
  return separation ? conditionsText(separation, 'when').split(', or when ').sort().join(', or when ') : undefined;
}

it.each([
  ['c = 3', ({ c }) => c === 3],
  ['f ≥ 12', ({ f }) => f >= 12],
  ['d = 2 or 7', ({ d }) => d === 2 || d === 7],
  ['e ≤ 3 and a = 1', ({ a, e }) => a === 1 && e <= 3],
  ['b = 4, or when f = 0', ({ b, f }) => b === 4 || f === 0],
])('finds %s, also where only half of such items are marked', (text, holds) => {
  const random = new Random(1);
  const items = drawItems(random, 600);
  expect(statementOn(items, holds)).toBe(text);
  expect(statementOn(items, (item) => holds(item) && random.below(2) === 0)).toBe(text);
});

it('gives no alternatives that are mostly unmarked', () => {
  const random = new Random(4);
  const isMarked = ({ a, b }) => (a === 1 || b > 1) && random.below(6) === 0;
  expect(statementOn(drawItems(random, 3000), isMarked)).toBeUndefined();
});

it('takes no evidence from items that could not have been marked', () => {
  const items = drawItems(new Random(2), 300);
  expect(
    statementOn(
      items,
      ({ b }) => b > 0,
      ({ b }) => b > 0,
    ),
  ).toBeUndefined();
});

it('finds a statement in marks that fall at random less than once in 512 times', () => {
  const random = new Random(3);
  const found = Array.from({ length: 400 }, (_, k) =>
    statementOn(drawItems(random, 60), () => random.uniform() < [0.05, 0.2, 0.6, 0.9][k % 4]),
  );
  // At the bound, more than 4 in 400 would come about once in 1,000 runs.
  expect(found.filter(Boolean).length).toBeLessThanOrEqual(4);
});

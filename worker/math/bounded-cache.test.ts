import { expect, it } from 'vitest';
import { BoundedCache, CACHE_BYTES } from './bounded-cache.ts';

/** Caches in which two values of two letters fit, and the keys that they had to build. */
function caches(count) {
  const built = [];
  const getters = Array.from({ length: count }, () => {
    const cache = new BoundedCache((value) => (value.length * CACHE_BYTES) / 5);
    return (key) => expect(cache.get(key, () => built.push(key) && key)).toBe(key);
  });
  return [built, ...getters];
}

it('drops the least recently used values, and none for one that is too heavy to keep', () => {
  const [built, get] = caches(1);
  for (const key of ['aa', 'bb', 'aa', 'cc', 'aa', 'bb', 'heavier', 'heavier', 'aa']) get(key);
  expect(built).toEqual(['aa', 'bb', 'cc', 'bb', 'heavier', 'heavier']);
});

it('shares its budget with the other caches, but not its keys', () => {
  const [built, one, other] = caches(2);
  one('aa');
  other('aa');
  other('bb');
  one('aa');
  expect(built).toEqual(['aa', 'aa', 'bb', 'aa']);
});

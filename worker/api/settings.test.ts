import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../operations/limits.ts';
import { variableOf } from './settings.ts';

it('has every limit in the manual, with its variable and its default', () => {
  const page = readFileSync(new URL('../../docs/reference/limits.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| `(MAX_\w+)` \| (\w+)/gm)].map(([, variable, value]) => [variable, Number(value)]);
  expect(rows).toEqual(Object.entries(DEFAULT_LIMITS).map(([name, value]) => [variableOf(name), value]));
});

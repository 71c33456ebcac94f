import { expect, it } from 'vitest';
import { missingFrom } from './testing/excerpt.ts';
import { PAGES } from './testing/pages.ts';

const PRINTED = 'Read 50 channels\n\n  loss   10.52 dB\nConforms in 3.1 s\n';

it.each(['loss 10.52\ndB', 'Read 50 channels\n…\nConforms in … s', 'Read … channels … 10.5… dB'])(
  'finds the excerpt %j',
  (shown) => expect(missingFrom(PRINTED, shown)).toBeUndefined(),
);

it.each([
  ['loss 10.5', 'loss 10.5'],
  ['0.52 dB', '0.52 dB'],
  ['Read 50 channels\nConforms', 'Read 50 channels Conforms'],
  ['Conforms\n…\nRead', 'Read'],
])('does not find %j', (shown, missing) => expect(missingFrom(PRINTED, shown)).toBe(missing));

it('has checked output in every guide', () => {
  const guides = PAGES.filter(({ path }) => path.startsWith('docs/guides/'));
  const showsOutput = ({ blocks }) => blocks.some(({ language }) => language === 'output');
  expect(guides.filter((guide) => !showsOutput(guide)).map(({ path }) => path)).toEqual([]);
});

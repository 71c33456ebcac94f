// Nothing that the page shows or sends may be left over from earlier inputs.

import { expect, test } from 'vitest';
import { settled } from './testing/browser.ts';
import { useSite } from './testing/site.ts';

const site = useSite();

test('curves are marked while the schemes, the size or the settings differ from those they were drawn for', async () => {
  const page = await site.open('/#qegt');
  const state = async (): Promise<unknown[]> => {
    await settled(page);
    return [await page.textContent('#simulation-status'), await page.locator('#curves.stale').count()];
  };
  const stale = ['These curves are for earlier inputs.', 1];
  await page.fill('#simulation-count', '10');
  await page.click('#run');
  await page.getByText('Done.').waitFor();
  for (const [field, other, same] of [
    ['#parameter-bits', '3', '4'],
    ['#simulation-count', '20', '10'],
    ['#channel', '1 2 3 4', '1 2 3 4\n5 6 7 8'],
  ]) {
    await page.fill(field, other);
    expect(await state()).toEqual(stale);
    await page.fill(field, same);
    expect(await state()).toEqual(['Done.', 0]);
  }
  await page.click('[aria-label="Remove sdt"]');
  expect(await state()).toEqual(stale);
});

test('the legend says how curves differ, and leaves out the parameters that the simulation overrode', async () => {
  const page = await site.open('/#mean-feedback');
  await page.getByText('more parameters').click();
  await page.selectOption('#parameter-modulation', '16qam');
  await settled(page);
  await page.fill('#simulation-count', '2');
  await page.click('#run');
  await page.getByText('Done.').waitFor();
  expect(await page.locator('.legend .hint').allTextContents()).toEqual([' QPSK', ' QPSK', ' QPSK']);
  await page.selectOption('#simulation-modulation', 'bpsk');
  await page.click('#run');
  await page.getByText('Done.').waitFor();
  expect(await page.textContent('.legend small')).toBe('rho 0.6');
  expect(await page.textContent('#curves > .hint')).toContain('BPSK');
});

test("a sample's axes do not pass to the text pasted over it, but axes that were typed do", async () => {
  const page = await site.open('/#sdt');
  await page.getByText('Draw random channels').click();
  await page.fill('#draw-count', '5');
  await page.press('#draw-count', 'Enter');
  await page.fill('#channel', 'H(:,:,1) =\n\n  1 2 3 4\n  5 6 7 8\n\nH(:,:,2) =\n\n  1 2 3 4\n  5 6 7 9');
  await settled(page);
  expect(await page.textContent('#size')).toBe('2 channels of Nr 2 × Nt 4');
  await page.click('#take-example');
  await page.getByText('How to read the array').click();
  await page.fill('#reading-axes', 'tx,rx');
  await page.fill('#channel', '1 2 3\n4 5 6');
  await settled(page);
  expect(await page.textContent('#size')).toBe('Nr 3 × Nt 2');
});

test('the scheme follows the address', async () => {
  const page = await site.open('/#sdt');
  await page.goto(site.url('/#egt'));
  await page.locator('#figures').getByText('phases').waitFor();
  expect(await page.inputValue('#scheme')).toBe('egt');
});

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { feedback, listSchemes, simulate } from '../../conformance/library/index.ts';
import { writeMat } from '../formats/mat/write-mat.ts';
import { settled, shownAnswer, texts, type, verdictOn } from './testing/browser.ts';
import { LANGUAGES, runSnippet } from './testing/run-snippet.ts';
import { useSite } from './testing/site.ts';

const site = useSite();

/** Three 1 × 3 channels in MATLAB's order. In channel k, antenna 2 − k is the strongest. */
const BATCH = writeMat({
  H: { shape: [1, 3, 3], re: Float64Array.of(1, 1, 4, 1, 3, 1, 2, 1, 1), im: new Float64Array(9) },
});

test('every scheme answers its example, verifies it and simulates, within the width of a phone', async () => {
  const page = await site.open('/', { viewport: { width: 360, height: 740 }, colorScheme: 'dark' });
  await type(page, { '#simulation-count': '2', '#simulation-snrDb': '0, 5' });
  for (const name of ['sdt', 'mrt', 'egt']) await page.click(`[aria-label="Remove ${name}"]`);
  for (const { id, example } of listSchemes()) {
    await page.selectOption('#scheme', id);
    await settled(page);
    const { feedbackBits, gain } = feedback(id, example);
    const shown = await shownAnswer(page);
    expect([id, shown.scheme, shown.feedbackBits]).toEqual([id, id, feedbackBits]);
    expect([shown.gain].flat()[0]).toBeCloseTo([gain].flat()[0], 9);
    expect(await page.locator('.weights tbody tr').count()).toBe(shown.nt);
    expect((await texts(page, '#losses .number'))[1]).toMatch(/^\d+\.\d\d$/);
    await page.click('#take-reference');
    expect(await verdictOn(page)).toMatch(/^Pass/);
    await page.click('#run');
    await page.locator('#progress').waitFor({ state: 'hidden' });
    expect([id, await page.locator('#curves circle').count()]).toEqual([id, 2]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  }
});

test('a pasted channel gives the phasors, gains and losses of its closed form', async () => {
  const page = await site.open('/#qegt');
  // The codewords are [1, jᵏ]/√2 in some order, and h = [1, −j] gives them the gains 2, 1, 1 and 0.
  await type(page, { '#parameter-bits': '2', '#channel': 'H =\n\n   1.0000 + 0.0000i   0.0000 - 1.0000i' });
  expect(await texts(page, '#figures dd')).toEqual(['2', '2', '23.01 dB']);
  expect(await texts(page, '.weights td')).toEqual(['0', '0.707', '0.0°', '1', '0.707', '90.0°']);
  const gains = (await texts(page, '.bar title')).map((title) => Number(title.split(': ')[1].replace('−', '-')));
  expect(gains.map((gain) => Math.round(gain * 1e9) / 1e9).sort()).toEqual([0, 1, 1, 2]);
  expect(await texts(page, '.bar.winner title')).toEqual(['index 2: 2']);
  expect(await texts(page, '#losses td:nth-child(3)')).toEqual(['0.00', '3.01', '0.00', '0.00']);
});

test('a dropped file is stepped through by keyboard, and each channel is verified as itself', async () => {
  const page = await site.open('/#sdt');
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(bytes)], '<b>lab.mat'));
    return transfer;
  }, Array.from(BATCH));
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  await page.locator('#size').getByText('3 channels of Nr 1 × Nt 3').waitFor();
  await page.fill('#response', '{"feedback": {"index": 1}}');
  for (const [index, gain] of [
    [2, 4],
    [1, 9],
    [0, 16],
  ]) {
    await settled(page);
    expect(await texts(page, '.bar.winner title')).toEqual([`index ${index}: ${gain}`]);
    expect(await shownAnswer(page)).toMatchObject({ feedback: { index }, gain });
    expect(await verdictOn(page)).toMatch(index === 1 ? /^Pass/ : /^Fail/);
    await page.getByLabel('Channel slider').press('ArrowRight');
  }
});

test('a codebook too long for a URL still meets a file, in its own axis order', async () => {
  // The codewords do not fit the example's channel.
  site.allowRefusals();
  const page = await site.open('/#codebook');
  const codewords = [[1, 0, 0], [0, 1, 0], [0, 0, 1], ...Array(1000).fill([1, -1, 0])];
  await page.fill('#parameter-codewords', JSON.stringify(codewords));
  await page.setInputFiles('#file', { name: 'H.mat', mimeType: 'text/plain', buffer: Buffer.from(BATCH) });
  await page.locator('#size').getByText('3 channels of Nr 1 × Nt 3').waitFor();
  await settled(page);
  expect(await shownAnswer(page)).toMatchObject({ feedback: { index: 2 }, gain: 4 });
  expect(await texts(page, '#scores text.winner')).toEqual(['2']);
});

test('drawn channels have the size asked for, and a rank that the receiver chose has its scores', async () => {
  // The second scheme does not fit the first one's channel.
  site.allowRefusals();
  const page = await site.open('/#nr-uplink');
  await type(page, { '#parameter-streams': '' });
  expect(await page.textContent('#scores:visible figcaption')).toMatch(/with streams \d/);
  await page.getByText('Draw random channels').click();
  for (const [scheme, nt, count, size] of [
    ['mrt', '1', '1', 'Nr 2 × Nt 1'],
    ['ofdm-clustering', '4', '5', '5 channels of Nr 2 × Nt 4, 32 subcarriers'],
  ]) {
    await page.selectOption('#scheme', scheme);
    await page.fill('#draw-nt', nt);
    await page.fill('#draw-count', count);
    await page.press('#draw-count', 'Enter');
    await settled(page);
    expect([await page.textContent('#size'), await page.textContent('#warnings')]).toEqual([size, '']);
  }
});

test('a wrong answer gets its diagnosis, and the verdict goes when the request changes', async () => {
  const page = await site.open('/#qegt');
  const conjugated = feedback('qegt', { bits: 2, channel: [['1', '1j']] }).feedback;
  await type(page, {
    '#parameter-bits': '2',
    '#channel': '1 -1j',
    '#response': JSON.stringify({ feedback: conjugated }),
  });
  expect(await verdictOn(page)).toMatch(/^Fail.*Diagnosis.*conjugate/);
  await type(page, { '#channel': '1 1j' });
  expect(await page.locator('.verdict').count()).toBe(0);
});

test('problems and warnings show at their fields, as text', async () => {
  site.allowRefusals();
  const page = await site.open('/#qegt');
  const invalid = (): Promise<string[]> => page.locator('[aria-invalid]').evaluateAll((all) => all.map(({ id }) => id));
  await type(page, { '#parameter-bits': '99' });
  expect(await invalid()).toEqual(['parameter-bits']);
  expect(await page.textContent('#parameter-bits-problem')).toContain('at most 18');
  await type(page, { '#parameter-bits': '2', '#channel': '{"bits": 3, "channel": [[1, 2, 3]]}' });
  expect(await page.textContent('#parameter-bits-problem')).toContain('The pasted request has another bits');
  await type(page, { '#parameter-bits': '2', '#channel': '[["1", "<img src=x>"]]' });
  expect(await invalid()).toEqual(['channel']);
  expect(await page.textContent('#channel-problem')).toContain('<img src=x>');
  await type(page, { '#channel': '[1, 2, 3]' });
  expect([await invalid(), await page.textContent('#warnings')]).toEqual([[], expect.stringContaining('flat list')]);
  await page.fill('#response', '{"feedback": ');
  await page.click('#verify .primary');
  await page.fill('#simulation-snrDb', '0, 500');
  await page.click('#run');
  await page.locator('#progress').waitFor({ state: 'hidden' });
  expect(await invalid()).toEqual(['response', 'simulation-snrDb']);
});

test('shards merge to the counts of one run, and a long run can be cancelled', async () => {
  const page = await site.open('/#sdt');
  await page.selectOption('#simulation-engine', 'monte-carlo');
  await type(page, { '#simulation-snrDb': '-5, 0', '#simulation-count': '999' });
  await page.click('#run');
  await page.getByText('Done.').waitFor();
  const { points } = simulate('sdt', { nr: 2, nt: 4, snrDb: [-5, 0], count: 999, engine: 'monte-carlo' });
  expect(await texts(page, '#curves tbody td:nth-child(2)')).toEqual(points.map(({ ser }) => ser.toExponential(2)));

  await page.fill('#simulation-count', '1000000000');
  await page.click('#run');
  await page.locator('#progress:not([value="0"])').waitFor();
  await page.getByRole('button', { name: 'Cancel' }).click();
  expect(await page.textContent('#simulation-status')).toMatch(/^Cancelled/);
  const later: string[] = [];
  page.on('request', (request) => later.push(request.url()));
  await type(page, { '#channel': '1 2' });
  expect(later.filter((url) => url.endsWith('/simulate'))).toEqual([]);
});

test('every snippet gets the answer that the page shows, for text and for a file', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'beamcheck-page-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const page = await site.open('/#qegt', { permissions: ['clipboard-read', 'clipboard-write'] });
  const answers = async (): Promise<unknown[]> => {
    const all = [];
    for (const language of LANGUAGES) {
      await page.getByLabel(language, { exact: true }).check();
      await page.click('#copy');
      await page.getByText('Copied').waitFor();
      all.push(await runSnippet(language, await page.evaluate('navigator.clipboard.readText()'), folder));
    }
    return all;
  };
  expect(await answers()).toEqual(Array(3).fill(await shownAnswer(page)));
  // A string of bits must keep its leading zeros. These allow only beam 1.
  await page.selectOption('#scheme', 'nr-type1');
  await page.getByText('more parameters').click();
  await type(page, { '#parameter-subsetRestriction': '00000010' });
  expect(await shownAnswer(page)).toMatchObject({ feedback: { i11: 1 } });
  expect(await answers()).toEqual(Array(3).fill(await shownAnswer(page)));
  await page.selectOption('#scheme', 'qegt');
  writeFileSync(join(folder, "Bob's run.mat"), BATCH);
  await page.setInputFiles('#file', join(folder, "Bob's run.mat"));
  await page.locator('#size').getByText('3 channels').waitFor();
  expect((await answers()).map(({ results }) => results[0])).toEqual(Array(3).fill(await shownAnswer(page)));
});

async function openFile(page: Page, name: string, bytes: Uint8Array | string): Promise<void> {
  await page.setInputFiles('#file', { name, mimeType: 'text/plain', buffer: Buffer.from(bytes) });
  await page.locator(`#channel[placeholder^=${JSON.stringify(name)}]`).waitFor();
  await settled(page);
}

async function press(page: Page, name: string): Promise<void> {
  await page.getByRole('button', { name, exact: true }).click();
  await settled(page);
}

test('a file shows how it was read, and its hints, variables and axes can be followed', async () => {
  site.allowRefusals();
  const page = await site.open('/#sdt', { viewport: { width: 360, height: 740 } });
  // The 5G Toolbox's 12 subcarriers × 14 symbols × 2 × 4. Each entry is its own place in C's order, plus j.
  const re = Float64Array.from({ length: 12 * 14 * 2 * 4 }, (_, k) => k - 3);
  const hest = { shape: [12, 14, 2, 4], re, im: re.map(() => 1) };
  const noise = { shape: [2, 2], re: Float64Array.of(1, 2, 3, -4), im: Float64Array.of(0, 0, 0, 1) };
  await openFile(page, '<i>slot.mat', writeMat({ hest, noise }));
  await press(page, 'variable=hest');
  expect(await page.textContent('#as-read-facts')).toMatch(/^<i>slot.mat \(mat\) · 8 channels of Nr 12 × Nt 14/);
  await press(page, 'layout=5g-toolbox');
  expect([await page.textContent('#size'), await page.textContent('#warnings')]).toEqual([
    '168 channels of Nr 2 × Nt 4',
    '',
  ]);
  expect((await texts(page, '#first-entries td')).slice(0, 5)).toEqual(['−3+1j', '−2+1j', '−1+1j', '0+1j', '1+1j']);
  expect(await page.textContent('#snippet')).toContain('layout=5g-toolbox');
  await page.focus('#axis-2');
  await page.selectOption('#axis-2', 'tx');
  await settled(page);
  expect(await texts(page, '#axes .option')).toEqual(['axes=subcarrier,batch,tx,rx ×', 'variable=hest ×']);
  expect(await page.textContent('#size')).toBe('168 channels of Nr 4 × Nt 2');
  expect(await page.locator('#axis-2:focus').count()).toBe(1);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  await press(page, 'Remove axes=subcarrier,batch,tx,rx');
  await page.selectOption('#variable', 'noise');
  await settled(page);
  expect(await page.textContent('#size')).toBe('Nr 2 × Nt 2');

  await openFile(page, 'two.s2p', '# GHz S RI R 50\n1 0 0 3 4 1 0 0 0\n2 0 0 0 2 1 0 0 0\n');
  await page.click('#channel-problem button');
  await settled(page);
  expect(await shownAnswer(page)).toMatchObject({ gain: 25 });
});

test('the axes shown are those that the scheme read, also where it refuses the channel', async () => {
  site.allowRefusals();
  const page = await site.open('/#ofdm-clustering');
  const axes = (): Promise<string[]> => texts(page, '.axis option:checked');
  await type(page, { '#channel': JSON.stringify(Array(8).fill([['1j', 2, 3, 4]])) });
  expect(await axes()).toEqual(['subcarrier', 'rx', 'tx']);
  await page.selectOption('#scheme', 'nr-type1');
  await type(page, { '#parameter-streams': '1', '#channel': '1j 2 3' });
  expect([await axes(), await page.textContent('#channel-problem')]).toEqual([
    ['rx', 'tx'],
    expect.stringContaining('3'),
  ]);
});

test('an NR scheme marks the beam of a plane wave, and tells a report that loses from an illegal one', async () => {
  const page = await site.open('/#nr-type1');
  await page.getByText('more parameters').click();
  // On both polarisations of a 2 × 2 panel, the conjugate of v(2, 4) = [1, −1, j, −j].
  await type(page, { '#parameter-streams': '1', '#channel': '1 -1 -1j 1j 1 -1 -1j 1j' });
  await type(page, { '#parameter-n2': '2' });
  expect(await texts(page, '#beams li')).toEqual(['(2, 4) gain 4, column 0']);
  expect(await texts(page, '#beams .cell[fill-opacity="1.000"] title')).toEqual(['(2, 4): 4']);
  expect(await page.locator('#beams .ring').boundingBox()).toMatchObject({
    x: expect.closeTo((await page.locator('.cell[fill-opacity="1.000"]').boundingBox()).x, -1),
    y: expect.closeTo((await page.locator('.cell[fill-opacity="1.000"]').boundingBox()).y, -1),
  });
  // A quarter turn between the polarisations halves the gain.
  await page.fill('#response', 'i11=2 i12=4 i2=1');
  expect(await verdictOn(page)).toMatch(/^Fail.*LegalYes/);
  await page.selectOption('#choice', 'free');
  expect(await verdictOn(page)).toMatch(/^Pass.*Loss3\.01 dB$/);
  await page.fill('#response', 'i11\ti12\ti2\n2\t4\t4');
  expect(await verdictOn(page)).toMatch(/^Fail.*i2.*LegalNo/);
});

test('every curve is simulated on the chosen model, with the antennas of the scheme that has a panel', async () => {
  const page = await site.open('/#nr-type1');
  await page.getByText('more parameters').click();
  await type(page, { '#channel': '1 2 3 4 5 6 7 8j\n1 2 3 4j 5 6 7 8' });
  await type(page, { '#parameter-n2': '2', '#simulation-count': '20', '#simulation-snrDb': '0' });
  await page.selectOption('#simulation-model', 'cdl-c');
  await page.click('#run');
  await page.getByText('Done.').waitFor();
  const run = { nr: 2, nt: 8, n1: 2, n2: 2, model: 'cdl-c', snrDb: [0], count: 20 };
  const results = [
    simulate('nr-type1', { ...run, streams: 2 }),
    ...['sdt', 'mrt', 'egt'].map((id) => simulate(id, run)),
  ];
  expect(await texts(page, '#curves tbody td')).toEqual(results.map(({ points }) => points[0].ser.toExponential(2)));
  expect(await page.textContent('#curves > .hint')).toContain('cdl-c');
});

test('the links to the clients lead to them', async () => {
  const page = await site.open();
  const links = await page.locator('a[download]').evaluateAll((all) => all.map(({ href }) => href));
  expect(await Promise.all(links.map(async (url) => (await fetch(url)).status))).toEqual([200, 200]);
});

test('Tab reaches every control, and each has a name', async () => {
  const page = await site.open();
  const controls = page.locator(':is(a, button, input:not([type=radio]), :checked, select, textarea, summary):visible');
  await page.evaluate("addEventListener('focusin', ({ target }) => { target.dataset.reached = ''; })");
  for (let presses = (await controls.count()) + 3; presses > 0; presses--) await page.keyboard.press('Tab');
  expect(await controls.and(page.locator(':not([data-reached])')).count()).toBe(0);
  const tree = await page.locator('body').ariaSnapshot();
  expect(tree).toContain('spinbutton "bits"');
  expect(tree).not.toMatch(/- (button|textbox|combobox|spinbutton|radio|slider|link)(:| \[|$)/m);
});

test('a 401 asks for the token, which no snippet shows', async () => {
  site.allowRefusals();
  const page = await site.open();
  await page.route('**/v1/**', (route) =>
    route.request().headers().authorization === 'Bearer s3cret' ? route.continue() : route.fulfill({ status: 401 }),
  );
  await page.reload();
  await page.locator('#token:focus').fill('wrong');
  await page.keyboard.press('Enter');
  await page.getByText('The server refused that token.').waitFor();
  await page.locator('#token:focus').fill('s3cret');
  await page.keyboard.press('Enter');
  await settled(page);
  expect(await page.textContent('#snippet')).toMatch(/Bearer \$BEAMCHECK_TOKEN/);
});

test('the API reference sends its example to this server, and to no other', async () => {
  const page = await site.open('/docs#tag/service/POST/v1/compare');
  await page.getByRole('button', { name: /Test Request.*\/v1\/compare/ }).click();
  const answered = page.waitForResponse(site.url('/v1/compare'));
  await page.getByRole('button', { name: /Send/ }).first().click();
  expect(await (await answered).json()).toMatchObject({ nr: 2, nt: 4 });
  expect(await page.getByText(/Ask AI|MCP/).count()).toBe(0);
});

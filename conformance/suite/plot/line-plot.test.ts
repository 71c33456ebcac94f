import { DOMParser } from 'linkedom';
import { expect, test } from 'vitest';
import { linePlot } from './line-plot.ts';

const axes = { title: 'Rates', xLabel: 'SNR', yLabel: 'SER', yScale: 'log' };

async function draw(plot) {
  const text = await linePlot({ ...axes, ...plot });
  expect(text).not.toMatch(/NaN|Infinity|undefined/);
  return new DOMParser().parseFromString(text, 'image/svg+xml');
}

test('decades are evenly spaced, and a rate of zero is left out', async () => {
  const points = [1e-1, 1e-2, 1e-3, 0].map((y, x) => ({ x, y, interval: [0, 2 * y] }));
  const svg = await draw({ series: [{ label: 'a', points }] });
  const corners = svg.querySelector('[aria-label=line] path').getAttribute('d').slice(1).split('L');
  expect(corners.map((corner) => Math.round(corner.split(',')[1]))).toEqual([36, 216, 396]);
  expect(svg.querySelector('[aria-label="y-axis tick label"]').textContent).toBe('10⁻¹10⁻²10⁻³');
});

test('labels stay text, and a plot without points is still drawn', async () => {
  const label = '</text><script>"&\u0000';
  const svg = await draw({
    title: label,
    yLabel: label,
    series: [label, 'b'].map((each) => ({ label: each, points: [] })),
  });
  expect(svg.querySelector('script')).toBeNull();
  expect(svg.documentElement.textContent).toContain('</text><script>"&\uFFFD');
});

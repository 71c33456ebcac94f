import { expect, it } from 'vitest';
import { SCHEMES } from '../../worker/schemes/registry.ts';
import { OPERATING_SER, operatingSnrDb, serAt } from '../suite/error-rates/curve.ts';
import { DEFAULT_RULES } from '../suite/error-rates/rules.ts';
import { SELECTION, selectionSer, serByFade } from '../suite/error-rates/testing/selection.ts';
import { loadTargets } from '../suite/vectors/ser-target.ts';
import { TARGET_DRAFTS } from './registry.ts';

const targets = loadTargets();

it('gives every scheme a target, and few enough in all for a run to fail by chance under once in 1,000', () => {
  expect(SCHEMES.filter(({ id }) => !targets.some((target) => target.id.startsWith(`${id}/ser/`)))).toEqual([]);
  expect(targets.length * DEFAULT_RULES.failRisk).toBeLessThan(1e-3);
});

it('holds the settings that the script names', () => {
  const settings = (list) => Object.fromEntries(list.map(({ id, setting }) => [id, setting]));
  expect(settings(targets)).toEqual(settings(TARGET_DRAFTS));
});

it.for(targets)('knows $id at its operating point to better than the allowed loss', (target) => {
  const snrDb = operatingSnrDb(target);
  expect(serAt(target, snrDb) / OPERATING_SER).toBeCloseTo(1, 0);
  expect(serAt(target, snrDb, ({ serInterval }) => serInterval[1])).toBeLessThan(serAt(target, snrDb - 0.07));
});

it('meets the closed form of selection, at its points and between them', () => {
  for (let snrDb = -8; snrDb <= 18; snrDb += 0.5) {
    expect(Math.abs(serAt(SELECTION, snrDb) / selectionSer(snrDb) - 1)).toBeLessThan(0.002);
  }
});

it('bounds how the errors of selection cluster, E[e²]/E[e]', () => {
  for (const { snrDb, serAfterError } of SELECTION.points.filter((_, k) => k % 3 === 0)) {
    const rates = serByFade(snrDb);
    const exact = rates.reduce((sum, rate) => sum + rate * rate, 0) / rates.reduce((sum, rate) => sum + rate);
    expect(serAfterError).toBeGreaterThan(exact);
  }
});

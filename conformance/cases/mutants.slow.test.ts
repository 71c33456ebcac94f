import { describe, expect, it } from 'vitest';
import { operationsOf } from '../../worker/operations/evaluate.ts';
import { SCHEMES } from '../../worker/schemes/registry.ts';
import { runOn } from './kit/testing/bench.ts';
import { expectCaught, MUTANTS } from './testing/all-mutants.ts';
import { GUESSERS, RIGHT_VARIANTS } from './testing/variants.ts';

const named = (implementations) => implementations.map((each) => [each.name, each]);

it('has a mutant for every scheme and for every kind of operation', () => {
  const routes = MUTANTS.flatMap(({ on }) => on.map((route) => route.split('/')));
  expect(SCHEMES.map(({ id }) => id).filter((id) => !routes.some(([scheme]) => scheme === id))).toEqual([]);
  expect(SCHEMES.flatMap(operationsOf).filter((name) => !routes.some(([, each]) => each === name))).toEqual([]);
});

describe.each(['double', 'fixed16'])('at %s', (precision) => {
  it.each(named(MUTANTS))('catches %s', (_, mutant) => expectCaught(mutant, precision));

  it.each(named(GUESSERS))('has no diagnosis for %s', async (_, guesser) => {
    expect(await runOn(guesser, precision)).toMatchObject({ verdict: 'does-not-conform', diagnosis: [] });
  });
});

it.each(named(RIGHT_VARIANTS))('passes %s', async (_, variant) => {
  const { verdict, results } = await runOn(variant, variant.precision ?? 'double');
  expect(results.filter(({ status }) => status !== 'passed')).toEqual([]);
  expect(verdict).toBe('conforms');
});

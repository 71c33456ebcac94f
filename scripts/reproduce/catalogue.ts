import { InputError } from '../../worker/messages/input-error.ts';
import { CHAO } from './experiments/chao.ts';
import { CHAO_COSTS } from './experiments/chao-costs.ts';
import { diversityBound } from './experiments/diversity-bound.ts';
import { diversitySlope } from './experiments/diversity-slope.ts';
import { DUTTA } from './experiments/dutta.ts';
import { LOVE_HEATH } from './experiments/love-heath.ts';
import { YANG } from './experiments/yang.ts';
import { ZHOU_ERROR_RATES } from './experiments/zhou-error-rates.ts';
import { ZHOU_FEEDBACK } from './experiments/zhou-feedback.ts';
import type { Experiment } from './kit/experiment.ts';

export const EXPERIMENTS: readonly Experiment[] = [
  ...LOVE_HEATH,
  ...CHAO,
  ...CHAO_COSTS,
  ...ZHOU_ERROR_RATES,
  ...ZHOU_FEEDBACK,
  ...DUTTA,
  ...YANG,
  diversityBound,
  diversitySlope,
];

/** A word is an experiment's name, or its start up to a hyphen. No words select all. */
export function selectExperiments(words: readonly string[]): Experiment[] {
  const fits = ({ name }: Experiment, word: string): boolean => `${name}-`.startsWith(`${word}-`);
  const unknown = words.find((word) => !EXPERIMENTS.some((experiment) => fits(experiment, word)));
  if (unknown !== undefined) {
    const names = EXPERIMENTS.map(({ name }) => name).join(', ');
    throw new InputError('NAME', `There is no experiment ${JSON.stringify(unknown)}. Choose from ${names}.`);
  }
  return EXPERIMENTS.filter((experiment) => words.length === 0 || words.some((word) => fits(experiment, word)));
}

// Misreadings of the Type II clauses that a diagnosis names. Published programs have the last two.
import { numbersIn, regradeFeedback, regradeNumbers } from '../../scheme-kit/replay-mistakes.ts';
import type { Mistake, Trial } from '../../scheme-kit/scheme.ts';
import { inRows } from './index-arrays.ts';
import { binomial } from './subsets.ts';
import { resolutionsOf } from './type2-report.ts';

/** One array of the feedback in play, in row-major order. */
function entriesOf({ feedback }: Trial, name: string): number[] | undefined {
  return numbersIn([feedback?.[name]].flat(3));
}

/** L, from the parameters of Type II or from a row of enhanced Type II's bitmap. */
function beamsOf({ parameters, feedback }: Trial): number {
  if (typeof parameters.beams === 'number') return parameters.beams;
  let row = feedback?.i17;
  while (Array.isArray(row) && Array.isArray(row[0])) row = row[0];
  return Array.isArray(row) ? row.length / 2 : 0;
}

export const REVERSED_SUBSETS: Mistake = {
  id: 'reversed-subsets',
  name: 'the subsets of beams numbered from the other end',
  advice: 'i12 = 0 stands for the last L beams, and the highest i12 for beams 0 to L − 1.',
  fits(trial) {
    const count = binomial((trial.size?.nt ?? 0) / 2, beamsOf(trial));
    // A report without its precoder is legal under either numbering.
    if (count < 2 || !trial.response.precoder) return undefined;
    return regradeNumbers(trial, ['i12'], (index) => count - 1 - index);
  },
};

export const COARSE_PHASES: Mistake = {
  id: 'coarse-phases',
  name: 'weak coefficients in QPSK without subbandAmplitude',
  advice: 'Without subbandAmplitude, every coefficient that is not zero has pskSize phases.',
  fits(trial) {
    const { pskSize, subbandAmplitude } = trial.parameters;
    const [i13, i14, i21] = ['i13', 'i14', 'i21'].map((name) => entriesOf(trial, name));
    if (pskSize !== 8 || subbandAmplitude || !i13?.length || !i14 || !i21 || !trial.response.precoder) return undefined;
    const setting = { beams: beamsOf(trial), pskSize, subbandAmplitude: true };
    const each = inRows(i14, 2 * setting.beams).flatMap((amplitudes, l) => resolutionsOf(setting, i13[l], amplitudes));
    const meant = i21.map((phase, at) => (each[at % each.length]?.phaseCount === 4 ? (2 * phase) % 8 : phase));
    const rows = inRows(meant, 2 * setting.beams);
    return regradeFeedback(trial, { i21: trial.size?.subcarriers ? inRows(rows, i13.length) : rows });
  },
};

export const STRONGEST_AS_POSITION: Mistake = {
  id: 'strongest-as-position',
  name: 'a position in i18 at rank 1',
  advice: 'At rank 1, i18 counts only the coefficients that are present in the first row of i17.',
  fits(trial) {
    const [i17, i18] = [entriesOf(trial, 'i17'), entriesOf(trial, 'i18')];
    if (trial.operation !== 'feedback' || !i17 || i18?.length !== 1) return undefined;
    return i17[i18[0]] === 1 && regradeFeedback(trial, { i18: [i17.slice(0, i18[0]).filter(Boolean).length] });
  },
};

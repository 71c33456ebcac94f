import { InputError, quoted } from '../../../worker/entry/messages.ts';
import { parseTypedValue } from '../../../worker/entry/operations.ts';
import { MOST_POINTS } from '../../../worker/entry/simulation.ts';

function expand(text: string): number[] {
  const numbers = text.split(':').map(parseTypedValue);
  if (numbers.length > 3 || !numbers.every((number) => typeof number === 'number')) {
    throw new InputError('snrDb', `--snr-db cannot read ${quoted(text)}. Give 0,5,10 or FROM:STEP:TO, such as 0:2:20.`);
  }
  const [from, step, to] = numbers.length === 3 ? numbers : [numbers[0], 1, numbers[numbers.length - 1]];
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  // FROM:TO:STEP, as Python writes it, usually gives one point.
  if (!(count >= (numbers.length === 3 && from !== to ? 2 : 1) && count <= MOST_POINTS)) {
    const message = `--snr-db ${quoted(text)} must give 2 to ${MOST_POINTS} points. The order is FROM:STEP:TO, such as 0:2:20.`;
    throw new InputError('snrDb', message);
  }
  return Array.from({ length: count }, (_, k) => Number((from + k * step).toFixed(10)) + 0);
}

/** Numbers and MATLAB's ranges, between commas: `-4:2:10,15,20`. */
export function parseSnrList(text: string): number[] {
  return text
    .replace(/^\[(.*)\]$/, '$1')
    .split(',')
    .flatMap(expand);
}

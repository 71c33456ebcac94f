import { InputError } from '../../input-error.ts';

/** The number as an answer may hold it: never NaN or Infinity, and 0 for −0. */
export function requireFinite(value: number): number {
  if (Number.isFinite(value)) return value + 0;
  throw new InputError(
    'body',
    'A result overflows a double. Bring the channel and the parameters nearer to a scale of 1.',
  );
}

import { InputError } from '../../messages/input-error.ts';

/** x − x is 0 unless x is NaN or infinite. */
export function areFinite(values: Float64Array): boolean {
  for (let k = 0; k < values.length; k++) if (values[k] - values[k] !== 0) return false;
  return true;
}

export function overflow(): InputError {
  const message = 'A result overflows a double. Bring the channel and the parameters nearer to a scale of 1.';
  return new InputError('body', message);
}

/** The number as an answer may hold it: never NaN or Infinity, and 0 for −0. */
export function requireFinite(value: number): number {
  if (Number.isFinite(value)) return value + 0;
  throw overflow();
}

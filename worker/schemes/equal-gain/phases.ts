import { z } from 'zod';
import { argument } from '../../math/angle.ts';
import { type Matrix, readPage, type Stack, zeros } from '../../math/matrix.ts';
import { radiansField, requireLength } from '../../scheme-kit/fields.ts';

/** Beyond a million radians a double no longer holds an angle to the tie of 1e-9. */
export const phasesField = radiansField(z.number().min(-1e6).max(1e6));

export function requirePhaseCount(list: readonly number[], nt: number, field: string): void {
  requireLength(list, nt - 1, field, 'one for each antenna after the first');
}

/** (1, e^{jθ₁}, …)/√Nt. */
export function equalGainVector(phases: readonly number[]): Matrix {
  const w = zeros(phases.length + 1, 1);
  const modulus = Math.sqrt(1 / w.rows);
  w.re[0] = modulus;
  for (let k = 1; k < w.rows; k++) {
    w.re[k] = modulus * Math.cos(phases[k - 1]);
    w.im[k] = modulus * Math.sin(phases[k - 1]);
  }
  return w;
}

/** The phases of entries 1 … Nt − 1 against entry 0. */
export function relativePhases({ rows, re, im }: Matrix): number[] {
  const phases: number[] = [];
  for (let k = 1; k < rows; k++) phases.push(argument(re[k] * re[0] + im[k] * im[0], im[k] * re[0] - re[k] * im[0]));
  return phases;
}

/** `relativePhases` of every page, one a row. */
export function phaseColumns(beams: Stack): { shape: number[]; re: Float64Array } {
  const count = beams.rows - 1;
  const re = new Float64Array(beams.pages * count);
  const w = zeros(beams.rows, 1);
  for (let k = 0; k < beams.pages; k++) re.set(relativePhases(readPage(beams, k, w)), k * count);
  return { shape: [beams.pages, count], re };
}

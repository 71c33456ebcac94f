import { argument } from '../../math/angle.ts';
import { NEGLIGIBLE_ENTRY } from '../../math/columns.ts';
import { copyOf, type Matrix, zeros } from '../../math/matrix.ts';
import { angleOfLevel, type Layout, type Slot } from './angles.ts';

/** Multiplies `count` entries, `stride` apart, by cos + j·sin. */
function turn({ re, im }: Matrix, first: number, stride: number, count: number, cos: number, sin: number): void {
  for (let k = first; k < first + count * stride; k += stride) {
    const x = re[k];
    re[k] = x * cos - im[k] * sin;
    im[k] = x * sin + im[k] * cos;
  }
}

/** Multiplies V from the left by the slot's factor: a phase on one row, or the rotation Gᵀ of two. −sin undoes it. */
function applyFactor(V: Matrix, { kind, row, column }: Slot, cos: number, sin: number): void {
  const { re, im, cols } = V;
  if (kind === 'phi') {
    turn(V, row * cols, 1, cols, cos, sin);
    return;
  }
  for (let upper = column * cols, lower = row * cols; lower < (row + 1) * cols; upper++, lower++) {
    const x = re[upper];
    const y = im[upper];
    re[upper] = cos * x - sin * re[lower];
    im[upper] = cos * y - sin * im[lower];
    re[lower] = sin * x + cos * re[lower];
    im[lower] = sin * y + cos * im[lower];
  }
}

/** V = Πᵢ [Dᵢ(φ) · Πₗ Gₗᵢᵀ(ψ)] · Ĩ of IEEE 802.11-2020, 19.3.12.3.6. Its last row is real and not negative. */
export function compose(layout: Layout, angles: ArrayLike<number>, V = zeros(layout.nt, layout.streams)): Matrix {
  setToIdentity(V);
  for (let k = layout.slots.length - 1; k >= 0; k--) {
    applyFactor(V, layout.slots[k], Math.cos(angles[k]), Math.sin(angles[k]));
  }
  return V;
}

/** `compose` for the levels from `first` on, with their sines and cosines looked up. */
export function levelComposer({ slots }: Layout): (levels: Int32Array, first: number, V: Matrix) => Matrix {
  // The first slot is a φ. Every ψ has its step, and fewer levels.
  const angles = new Float64Array(slots.length && 2 ** slots[0].bits).map((_, level) => angleOfLevel(slots[0], level));
  const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
  return (levels, first, V) => {
    setToIdentity(V);
    for (let k = slots.length - 1; k >= 0; k--) {
      applyFactor(V, slots[k], cosines[levels[first + k]], sines[levels[first + k]]);
    }
    return V;
  };
}

function setToIdentity({ cols, re, im }: Matrix): void {
  for (let k = 0; k < re.length; k++) re[k] = im[k] = 0;
  for (let c = 0; c < cols; c++) re[c * cols + c] = 1;
}

function magnitudeAt({ re, im }: Matrix, k: number): number {
  const magnitude = Math.sqrt(re[k] * re[k] + im[k] * im[k]);
  return magnitude > NEGLIGIBLE_ENTRY ? magnitude : 0;
}

/** The standard makes the last row real once, at the start. That does not last if a column lies on the last antenna. */
function makeLastEntryReal(V: Matrix, column: number): void {
  const last = (V.rows - 1) * V.cols + column;
  const magnitude = magnitudeAt(V, last);
  if (magnitude > 0) turn(V, column, V.cols, V.rows, V.re[last] / magnitude, -V.im[last] / magnitude);
}

/** May replace an angle before its factor is taken out. */
type Settle = (slot: Slot, radians: number) => number;

/** `decompose` without allocating: it fills `angles`, and uses V up. */
export function decomposeInPlace({ slots }: Layout, V: Matrix, angles: Float64Array, settle?: Settle): void {
  for (let k = 0; k < slots.length; k++) {
    const slot = slots[k];
    const { kind, row, column } = slot;
    if (row === column) makeLastEntryReal(V, column);
    const entry = row * V.cols + column;
    const magnitude = magnitudeAt(V, entry);
    // The angle is that of the point (x, y).
    const x = kind === 'phi' ? V.re[entry] : magnitudeAt(V, column * V.cols + column);
    const y = kind === 'phi' ? V.im[entry] : magnitude;
    angles[k] = magnitude > 0 ? argument(x, y) : 0;
    if (settle) {
      angles[k] = settle(slot, angles[k]);
      applyFactor(V, slot, Math.cos(angles[k]), -Math.sin(angles[k]));
    } else if (magnitude > 0) {
      const toUnit = 1 / Math.sqrt(x * x + y * y);
      applyFactor(V, slot, x * toUnit, -y * toUnit);
    }
  }
}

/** The angles that `compose` turns back into these orthonormal columns, up to a phase on each. */
export function decompose(layout: Layout, columns: Matrix, settle?: Settle): number[] {
  const angles = new Float64Array(layout.slots.length);
  decomposeInPlace(layout, copyOf(columns), angles, settle);
  return Array.from(angles);
}

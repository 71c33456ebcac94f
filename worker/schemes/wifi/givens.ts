import { argument } from '../../math/angle.ts';
import { NEGLIGIBLE_ENTRY } from '../../math/columns.ts';
import { copyOf, type Matrix, zeros } from '../../math/matrix.ts';
import type { Layout, Slot } from './angles.ts';

/** Multiplies `count` entries, `stride` apart, by e^{j·radians}. */
function turn({ re, im }: Matrix, first: number, stride: number, count: number, radians: number): void {
  const cos = Math.cos(radians);
  const sin = Math.sin(radians);
  for (let k = first; k < first + count * stride; k += stride) {
    const x = re[k];
    re[k] = x * cos - im[k] * sin;
    im[k] = x * sin + im[k] * cos;
  }
}

/** Multiplies V from the left by the slot's factor: a phase on one row, or the rotation Gᵀ of two. −radians undoes it. */
function applyFactor(V: Matrix, { kind, row, column }: Slot, radians: number): void {
  const { re, im, cols } = V;
  if (kind === 'phi') {
    turn(V, row * cols, 1, cols, radians);
    return;
  }
  const cos = Math.cos(radians);
  const sin = Math.sin(radians);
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
  V.re.fill(0);
  V.im.fill(0);
  for (let c = 0; c < V.cols; c++) V.re[c * V.cols + c] = 1;
  for (let k = layout.slots.length - 1; k >= 0; k--) applyFactor(V, layout.slots[k], angles[k]);
  return V;
}

function magnitudeAt({ re, im }: Matrix, k: number): number {
  const magnitude = Math.sqrt(re[k] * re[k] + im[k] * im[k]);
  return magnitude > NEGLIGIBLE_ENTRY ? magnitude : 0;
}

function phaseAt(V: Matrix, k: number): number {
  return magnitudeAt(V, k) > 0 ? argument(V.re[k], V.im[k]) : 0;
}

/**
 * The angles that `compose` turns back into these orthonormal columns, up to a phase on each. `settle` may replace an
 * angle before its factor is taken out.
 */
export function decompose(
  { slots }: Layout,
  columns: Matrix,
  settle: (slot: Slot, radians: number) => number = (_, radians) => radians,
): number[] {
  const V = copyOf(columns);
  const { rows, cols } = V;
  return slots.map((slot) => {
    const { kind, row, column } = slot;
    // The standard makes the last row real once, at the start. That does not last if a column lies on the last antenna.
    if (row === column) turn(V, column, cols, rows, -phaseAt(V, (rows - 1) * cols + column));
    const entry = row * cols + column;
    const exact =
      kind === 'phi' ? phaseAt(V, entry) : Math.atan2(magnitudeAt(V, entry), magnitudeAt(V, column * cols + column));
    const radians = settle(slot, exact);
    applyFactor(V, slot, -radians);
    return radians;
  });
}

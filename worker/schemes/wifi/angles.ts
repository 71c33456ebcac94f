import { TWO_PI } from '../../math/angle.ts';
import { PHASE_TIE } from '../../math/ties.ts';

/** One angle of a report. The standard counts from 1, so its φ₂₁ has row 1 and column 0 here. */
export interface Slot {
  readonly kind: 'phi' | 'psi';
  readonly row: number;
  readonly column: number;
  readonly bits: number;
  /** The width of a level, in radians. The levels of φ cover [0, 2π), and those of ψ [0, π/2]. */
  readonly step: number;
}

/** What one subcarrier reports. */
export interface Layout {
  readonly nt: number;
  readonly streams: number;
  /** In the standard's order: column by column, every φ and then every ψ. */
  readonly slots: readonly Slot[];
  /** Of all slots together. */
  readonly bits: number;
}

export function layoutOf(nt: number, streams: number, phiBits: number, psiBits: number): Layout {
  const slots: Slot[] = [];
  for (let column = 0; column < streams; column++) {
    for (let row = column; row < nt - 1; row++) {
      slots.push({ kind: 'phi', row, column, bits: phiBits, step: TWO_PI / 2 ** phiBits });
    }
    for (let row = column + 1; row < nt; row++) {
      slots.push({ kind: 'psi', row, column, bits: psiBits, step: Math.PI / 2 / 2 ** psiBits });
    }
  }
  return { nt, streams, slots, bits: (slots.length / 2) * (phiBits + psiBits) };
}

/** The report's first `streams` columns, which the later angles do not affect. */
export function leadingLayout({ nt, slots: all }: Layout, streams: number): Layout {
  const slots = all.filter(({ column }) => column < streams);
  return { nt, streams, slots, bits: slots.reduce((sum, { bits }) => sum + bits, 0) };
}

/** As the standard writes it, such as `psi32`. */
export function slotName({ kind, row, column }: Slot): string {
  return `${kind}${row + 1}${column + 1}`;
}

export function angleOfLevel({ step }: Slot, level: number): number {
  return (level + 0.5) * step;
}

/** The nearest level. Halves round up, so φ = 0 takes level 0. */
export function levelOfAngle({ kind, bits, step }: Slot, radians: number): number {
  const level = Math.floor((radians + PHASE_TIE) / step);
  return kind === 'phi' ? level % (1 << bits) : Math.min(level, (1 << bits) - 1);
}

export function anglesOfLevels({ slots }: Layout, levels: readonly number[]): number[] {
  return slots.map((slot, k) => angleOfLevel(slot, levels[k]));
}

export function levelsOfAngles({ slots }: Layout, angles: readonly number[]): number[] {
  return slots.map((slot, k) => levelOfAngle(slot, angles[k]));
}

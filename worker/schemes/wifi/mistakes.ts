import { turnColumns } from '../../math/columns.ts';
import { columns, page } from '../../math/matrix.ts';
import { rightSingularSystem } from '../../math/singular.ts';
import {
  FLOOR_FOR_ROUND,
  INDICES_FROM_ONE,
  isComplexArray,
  numbersIn,
  REVERSED_BITS,
  regradeFeedback,
  reverseBits,
  SWAPPED_FIELDS,
} from '../../scheme-kit/replay-mistakes.ts';
import type { Fit, Mistake, MixedField, Trial, Values } from '../../scheme-kit/scheme.ts';
import { type Layout, layoutOf, levelOfAngle, type Slot } from './angles.ts';
import { decompose } from './givens.ts';
import { byteCount, unpack } from './packing.ts';

function layoutIn({ size, parameters: { streams, phiBits, psiBits } }: Trial): Layout {
  return layoutOf(size?.nt ?? 1, Number(streams), Number(phiBits), Number(psiBits));
}

/** The feedback's `angles`, one list a subcarrier, if each list has the right length. */
function rowsIn({ feedback }: Trial, { slots }: Layout): number[][] | undefined {
  const angles = feedback?.angles;
  const rows = (Array.isArray(angles) && Array.isArray(angles[0]) ? angles : [angles]).map(numbersIn);
  return rows.every((row): row is number[] => row?.length === slots.length) ? rows : undefined;
}

/** The bytes are left out: they may be packed from the wrong levels or from the right ones. */
function asFeedback({ size }: Trial, rows: readonly number[][]): Values {
  return { angles: rows.length === 1 && size?.subcarriers === undefined ? rows[0] : rows, bytes: undefined };
}

function regradeRows(trial: Trial, rows: readonly number[][]): Fit {
  return regradeFeedback(trial, asFeedback(trial, rows));
}

function rowByRow(meant: (row: readonly number[], slots: readonly Slot[]) => number[]): Mistake['fits'] {
  return (trial) => {
    const layout = layoutIn(trial);
    const rows = rowsIn(trial, layout)?.map((row) => meant(row, layout.slots));
    return rows && regradeRows(trial, rows);
  };
}

/** `rank` sorts the standard's slots into the order in which the mistaken code lists them. */
function listedBy(name: string, rank: (slot: Slot) => number): Mistake {
  const fits = rowByRow((row, slots) => {
    const theirs = slots.toSorted((a, b) => rank(a) - rank(b));
    return slots.map((slot) => row[theirs.indexOf(slot)]);
  });
  return { ...SWAPPED_FIELDS, name, fits };
}

/** For a quantiser that takes the level of an angle this many steps away. */
function quantisedWithOffset(steps: number): Mistake['fits'] {
  return (trial) => {
    const layout = layoutIn(trial);
    const { channel } = trial.request;
    const given = rowsIn(trial, layout);
    if (!isComplexArray(channel) || !given) return undefined;
    const [cols, rows, pages = 1] = channel.shape.toReversed();
    const isQuantised = (levels: readonly number[], k: number): boolean => {
      const { vectors } = rightSingularSystem(page({ ...channel, pages, rows, cols }, k));
      const angles = decompose(layout, turnColumns(columns(vectors, 0, layout.streams)));
      return layout.slots.every((slot, at) => {
        const moved = (slack: number): number => angles[at] + steps * slot.step + slack;
        const onRange = (radians: number): number =>
          slot.kind === 'phi' ? radians + 2 * Math.PI : Math.max(0, radians);
        return [-1, 0, 1].some(
          (sign) => levelOfAngle(slot, onRange(moved(sign * trial.tolerance.entry))) === levels[at],
        );
      });
    };
    return given.length === pages && given.every(isQuantised);
  };
}

function fitsMostSignificantFirst(trial: Trial): Fit {
  const layout = layoutIn(trial);
  const bytes = numbersIn(trial.feedback?.bytes);
  const count = trial.size?.subcarriers ?? 1;
  if (bytes?.length !== byteCount(layout, count)) return undefined;
  const stream = bytes.map((byte) => reverseBits(byte, 8));
  const rows = unpack(layout, stream, count).map((row) =>
    row.map((level, k) => reverseBits(level, layout.slots[k].bits)),
  );
  return regradeRows(trial, rows);
}

export const WIFI_ANGLES: MixedField = {
  name: 'angles',
  kinds: ['φ', 'ψ'],
  spelledOut(trial) {
    const [layout, count] = [layoutIn(trial), trial.size?.subcarriers ?? 1];
    const bytes = numbersIn(trial.feedback?.bytes);
    const rows = rowsIn(trial, layout) ?? (bytes?.length === byteCount(layout, count) && unpack(layout, bytes, count));
    return rows ? asFeedback(trial, rows) : undefined;
  },
  levels: (trial) =>
    layoutIn(trial).slots.map(({ kind, bits, column }) => ({
      count: 2 ** bits,
      stream: column,
      ...(kind === 'phi' ? { kind: 'φ', upperHalf: 'lies past π' } : { kind: 'ψ', upperHalf: 'lies past π/4' }),
    })),
};

const isPsi = ({ kind }: Slot): number => Number(kind === 'psi');

export const WIFI_MISTAKES: readonly Mistake[] = [
  { ...INDICES_FROM_ONE, fits: rowByRow((row) => row.map((level) => level - 1)) },
  { ...REVERSED_BITS, fits: rowByRow((row, slots) => row.map((level, k) => reverseBits(level, slots[k].bits))) },
  {
    id: REVERSED_BITS.id,
    name: 'bytes packed most significant bit first',
    advice: 'Each angle is packed least significant bit first, into bytes that fill from their lowest bit.',
    fits: fitsMostSignificantFirst,
  },
  listedBy('each ψ listed before the φ of its column', (slot) => 2 * slot.column - isPsi(slot)),
  listedBy('the φ of all columns listed before any ψ', isPsi),
  { ...FLOOR_FOR_ROUND, fits: quantisedWithOffset(-0.5) },
  {
    id: 'no-half-step',
    name: 'levels without their half step',
    advice: 'Level k stands for (k + ½) steps, so the nearest level is ⌊angle/step⌋, not round(angle/step).',
    fits: quantisedWithOffset(0.5),
  },
];

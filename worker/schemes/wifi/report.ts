import { z } from 'zod';
import { setPage, zeroStack, zeros } from '../../math/matrix.ts';
import { InputError } from '../../messages/input-error.ts';
import { requireIndex, requireLength } from '../../scheme-kit/fields.ts';
import type { Precoder } from '../../scheme-kit/scheme.ts';
import { anglesOfLevels, type Layout, slotName } from './angles.ts';
import { wholeFieldDoubt } from './frame-sizes.ts';
import { compose } from './givens.ts';
import { byteCount, pack, unpack } from './packing.ts';

/** Bounds a report whose length is not stated beforehand. A 320 MHz channel has this many subcarriers. */
const MOST_SUBCARRIERS = 4096;

export const wifiFeedback = z.object({
  angles: z
    .array(
      z.union([z.int(), z.array(z.int())], { error: 'It must be a whole number, or a list of them for a subcarrier.' }),
    )
    .optional()
    .describe("The quantiser indices in the standard's order; over subcarriers, one such list for each"),
  bytes: z.array(z.int().min(0).max(255)).optional().describe('The same indices, packed as in a frame'),
});
export type WifiFeedback = z.infer<typeof wifiFeedback>;

/** A report's quantiser indices. */
interface Levels {
  /** One list a subcarrier. */
  readonly rows: readonly (readonly number[])[];
  /** False for a single matrix, which has no subcarrier axis. */
  readonly isWideband: boolean;
}

function requireBounded(subcarriers: number, field: string): number {
  if (subcarriers <= MOST_SUBCARRIERS) return subcarriers;
  const message = `${field} holds ${subcarriers} subcarriers, but a report has at most ${MOST_SUBCARRIERS}.`;
  throw new InputError(field, message, 'too-large');
}

function checkedRow(row: number | readonly number[], layout: Layout, field: string): readonly number[] {
  const { nt, streams, slots } = layout;
  const levels = [row].flat();
  requireLength(levels, slots.length, field, `the angles of ${nt} antennas and ${streams} streams`);
  for (const [k, level] of levels.entries()) requireIndex(level, 2 ** slots[k].bits, `${field}[${k}]`);
  return levels;
}

function readAngles(angles: (number | number[])[], layout: Layout, subcarriers: number | undefined): Levels {
  const field = 'feedback.angles';
  // MATLAB writes a matrix of one row as a flat list.
  if (angles.every((entry) => typeof entry === 'number') && (subcarriers ?? 1) === 1) {
    return { rows: [checkedRow(angles, layout, field)], isWideband: subcarriers !== undefined };
  }
  requireLength(angles, subcarriers ?? requireBounded(angles.length, field), field, 'one list for each subcarrier');
  return { rows: angles.map((row, k) => checkedRow(row, layout, `${field}[${k}]`)), isWideband: true };
}

/** The number of subcarriers that fills exactly this many bytes, or undefined for a single matrix. */
function subcarriersFilling(length: number, layout: Layout): number | undefined {
  if (length <= byteCount(layout, 1) || layout.bits === 0) return undefined;
  const count = Math.floor((8 * length) / layout.bits);
  if (byteCount(layout, count - 1) < length) return requireBounded(count, 'feedback.bytes');
  const doubt = `${length} bytes hold ${count - 1} or ${count} subcarriers of ${layout.bits} bits`;
  throw new InputError(
    'subcarriers',
    `subcarriers is missing: ${doubt}. ${wholeFieldDoubt(layout, length) ?? ''}`.trimEnd(),
  );
}

function readBytes(bytes: readonly number[], layout: Layout, subcarriers: number | undefined): Levels {
  const count = subcarriers ?? 1;
  const what = `for ${count} × ${layout.bits} bits of angles, without the SNR bytes in front of them`;
  requireLength(bytes, byteCount(layout, count), 'feedback.bytes', what);
  return { rows: unpack(layout, bytes, count), isWideband: subcarriers !== undefined };
}

function requireAgreement(stated: Levels, packed: Levels, { slots }: Layout): void {
  for (const [subcarrier, row] of stated.rows.entries()) {
    const k = row.findIndex((level, at) => level !== packed.rows[subcarrier][at]);
    if (k < 0) continue;
    const where = `${slotName(slots[k])}${stated.isWideband ? ` on subcarrier ${subcarrier}` : ''}`;
    const fault = `${where} is ${packed.rows[subcarrier][k]} in feedback.bytes, but ${row[k]} in feedback.angles`;
    throw new InputError('feedback.bytes', `${fault}. Pack the least significant bit first, or give only one of them.`);
  }
}

/** From the angles, the bytes, or both if they agree. Without `subcarriers`, the report's own size decides. */
export function readLevels({ angles, bytes }: WifiFeedback, layout: Layout, subcarriers: number | undefined): Levels {
  if (!angles) {
    if (bytes) return readBytes(bytes, layout, subcarriers ?? subcarriersFilling(bytes.length, layout));
    throw new InputError('feedback', 'feedback has neither angles nor bytes. Give one of them.');
  }
  const levels = readAngles(angles, layout, subcarriers);
  if (bytes) requireAgreement(levels, readBytes(bytes, layout, levels.rows.length), layout);
  return levels;
}

export function writeLevels({ rows, isWideband }: Levels, layout: Layout): Required<WifiFeedback> {
  return { angles: isWideband ? rows.map((row) => [...row]) : [...rows[0]], bytes: pack(layout, rows) };
}

export function precoderOf({ rows, isWideband }: Levels, layout: Layout): Precoder {
  if (!isWideband) return compose(layout, anglesOfLevels(layout, rows[0]));
  const precoders = zeroStack(rows.length, layout.nt, layout.streams);
  const V = zeros(layout.nt, layout.streams);
  for (const [k, row] of rows.entries()) setPage(precoders, k, compose(layout, anglesOfLevels(layout, row), V));
  return precoders;
}

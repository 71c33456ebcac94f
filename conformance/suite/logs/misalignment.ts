// Finds a log whose reports belong to other channels than the ones beside them.

import { NOMINAL_SNR_DB, rateCurve, snrDbFor } from '../../../worker/entry/grading.ts';
import { asStack, atSafeScale, conjugate, energy, fromDb, page, type Stack } from '../../../worker/entry/numerics.ts';
import type { Precoder } from '../../../worker/entry/operations.ts';
import { mean, meanBounds } from '../choice/mean-bounds.ts';
import { counted } from '../reports/wording.ts';

const SHIFTS = [-1, 1, -2, 2, -3, 3];
/** "Far better" is by this share of the rate, and beyond chance at this risk. */
const LEAST_RISE = 0.02;
const RISK = 1e-3;
/** They are spread over the whole log. */
const MOST_ROWS = 400;
const FEWEST_ROWS_IN_PLACE = 5;

interface Reading {
  /** Ends "The reports fit far better …". */
  readonly finding: string;
  channelFor(row: number): Stack | undefined;
}

function rateOn(channel: Stack, precoder: Precoder): number {
  const H = atSafeScale(channel);
  const power = 1 / (energy(page(asStack(precoder), 0)) || 1);
  return rateCurve(H, precoder, power)(fromDb(snrDbFor(H, NOMINAL_SNR_DB)));
}

function shifted(shift: number, channels: readonly Stack[]): Reading {
  const rows = Math.abs(shift) === 1 ? 'one row' : counted(Math.abs(shift), 'row');
  const [side, sign] = shift < 0 ? ['earlier', '−'] : ['later', '+'];
  return {
    finding: `the channels ${rows} ${side}: report k seems to belong to channel k ${sign} ${Math.abs(shift)}. Shift one of the logs.`,
    channelFor: (row) => channels[row + shift],
  };
}

interface Rise {
  readonly row: number;
  /** Of the report's rate, under another reading. */
  readonly rise: number;
}

/** The tail with the largest sum. A row that one file lost leaves those before it in place. */
function bestTail(rises: readonly Rise[]): readonly Rise[] {
  let [start, largest, sum] = [rises.length, 0, 0];
  for (let at = rises.length - 1; at >= 0; at--) {
    sum += rises[at].rise;
    if (sum > largest) [start, largest] = [at, sum];
  }
  return rises.slice(start);
}

/** A note, if another reading of the channels explains the reports. A row without a precoder is passed over. */
export function misalignmentNotes(
  channels: readonly Stack[],
  precoderOf: (row: number) => Precoder | undefined,
): string[] {
  const stride = Math.ceil(channels.length / MOST_ROWS);
  const rows = channels.flatMap((channel, row) => {
    const precoder = row % stride === 0 ? precoderOf(row) : undefined;
    return precoder ? { row, precoder, rate: rateOn(channel, precoder) } : [];
  });
  const leastRise = LEAST_RISE * mean(rows.map(({ rate }) => rate));
  function isFar(part: readonly Rise[], risk: number): boolean {
    const values = part.map(({ rise }) => rise);
    return mean(values) > leastRise && meanBounds(values, risk)[0] > 0;
  }
  const readings: Reading[] = [
    ...SHIFTS.map((shift) => shifted(shift, channels)),
    {
      finding: 'the conjugates of the channels. Check the sign of j, in the device and in the file of channels.',
      channelFor: (row) => conjugate(channels[row]),
    },
  ];
  const better = readings.flatMap(({ finding, channelFor }) => {
    const rises = rows.flatMap(({ row, precoder, rate }) => {
      const channel = channelFor(row);
      return channel ? { row, rise: rateOn(channel, precoder) - rate } : [];
    });
    const tail = bestTail(rises);
    const total = tail.reduce((sum, { rise }) => sum + rise, 0);
    // The tail was picked from so many, which share the risk.
    if (rises.length - tail.length >= FEWEST_ROWS_IN_PLACE && isFar(tail, RISK / rises.length))
      return { total, note: `From about row ${tail[0].row} on, the reports fit far better to ${finding}` };
    return isFar(rises, RISK) ? { total, note: `The reports fit far better to ${finding}` } : [];
  });
  const [best] = better.sort((a, b) => b.total - a.total);
  return best ? [best.note] : [];
}

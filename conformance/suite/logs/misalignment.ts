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
const MOST_ROWS = 400;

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

/** A note, if another reading of the channels explains the reports. A row without a precoder is passed over. */
export function misalignmentNotes(channels: readonly Stack[], precoders: readonly (Precoder | undefined)[]): string[] {
  const rows = precoders.flatMap((precoder, row) => (precoder ? [{ precoder, row }] : [])).slice(0, MOST_ROWS);
  const rates = rows.map(({ precoder, row }) => rateOn(channels[row], precoder));
  const readings: Reading[] = [
    ...SHIFTS.map((shift) => shifted(shift, channels)),
    {
      finding: 'the conjugates of the channels. Check the sign of j, in the device and in the file of channels.',
      channelFor: (row) => conjugate(channels[row]),
    },
  ];
  const better = readings.flatMap(({ finding, channelFor }) => {
    const rises = rows.flatMap(({ precoder, row }, at) => {
      const channel = channelFor(row);
      return channel ? rateOn(channel, precoder) - rates[at] : [];
    });
    const isFar = mean(rises) > LEAST_RISE * mean(rates) && meanBounds(rises, RISK)[0] > 0;
    return isFar ? [{ finding, rise: mean(rises) }] : [];
  });
  const [best] = better.sort((a, b) => b.rise - a.rise);
  return best ? [`The reports fit far better to ${best.finding}`] : [];
}

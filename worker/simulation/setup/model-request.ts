// The fields that choose a channel model, in `simulate` and wherever else channels are drawn.

import { z } from 'zod';
import { COEFFICIENTS } from '../../link/channel-models/correlation.ts';
import {
  type Antennas,
  ARRAYS,
  type ChannelSpec,
  CORRELATIONS,
  isCdl,
  isTdl,
  MODELS,
  type ModelName,
  STEERINGS,
} from '../../link/channel-models/spec.ts';
import { InputError } from '../../messages/input-error.ts';

/** Table I of Yang, Ko and Lee. */
export const DEFAULT_OFDM = { subcarriers: 2048, subcarrierSpacingHz: 48_800, delaySpreadSeconds: 167e-9 };

/** NR's usual spacing, and TR 38.901's nominal delay spread. */
const DEFAULT_NR = { subcarrierSpacingHz: 30_000, delaySpreadSeconds: 100e-9 };
const DEFAULT_SLOT_SECONDS = 1e-3;

/** Periods of the Doppler shift in one channel. The cost of a slot grows with them. */
const MOST_DOPPLER_PERIODS = 10_000;

export const modelFields = z.object({
  model: z.enum(MODELS).optional().describe('The channel model: rayleigh, or exponential on subcarriers'),
  subcarriers: z.int().min(1).optional().describe(`The OFDM channel's width: ${DEFAULT_OFDM.subcarriers}`),
  subcarrierSpacingHz: z.number().min(1).max(1e9).optional().describe('48800, or 30000 in the TDL and CDL models'),
  delaySpreadSeconds: z.number().min(0).max(1e-3).optional().describe('The rms delay spread: 167e-9, or 100e-9 in CDL'),
  array: z
    .enum(ARRAYS)
    .optional()
    .describe('The antennas at both ends: ula, or cross-polarised where there is a panel'),
  n1: z.int().min(1).optional().describe('Columns of the cross-polarised transmit panel'),
  n2: z.int().min(1).optional().describe('Its rows'),
  correlation: z.enum(CORRELATIONS).optional().describe('Between antennas, as in TS 38.101-4: low means none'),
  steering: z
    .enum(STEERINGS)
    .optional()
    .describe("Points a correlated channel in random directions, as 3GPP's PMI tests do"),
  slots: z
    .int()
    .min(1)
    .max(1e6)
    .optional()
    .describe('Moments in each channel. simulate chooses in the first and sends in the last'),
  slotSeconds: z.number().positive().max(1e3).optional().describe('The time from one slot to the next: 1e-3'),
  dopplerHz: z.number().min(0).max(1e6).optional().describe('The largest Doppler shift: 0'),
});
export type ModelFields = z.infer<typeof modelFields>;

export interface ModelSize {
  readonly nr: number;
  readonly nt: number;
  readonly subcarriers?: number;
  /** The transmit panel of a scheme that has one, which is then the default. */
  readonly panel?: { readonly n1: number; readonly n2: number };
}

function refuseUnused(model: ModelName, fields: ModelFields): void {
  const refuse = (field: keyof ModelFields, why: string): void => {
    if (fields[field] !== undefined) throw new InputError(field, `${field} does not apply: ${why}.`);
  };
  if (model === 'rayleigh') {
    for (const field of ['subcarrierSpacingHz', 'delaySpreadSeconds'] as const) {
      refuse(field, 'the subcarriers of rayleigh are independent. Use the model exponential');
    }
  }
  if (isTdl(model)) refuse('delaySpreadSeconds', `${model} has its own. Leave it out, or use a CDL model`);
  for (const field of isCdl(model) ? (['correlation', 'steering'] as const) : []) {
    refuse(field, `the angles of the rays decide that in ${model}. Leave it out`);
  }
  for (const field of fields.slots === undefined ? (['dopplerHz', 'slotSeconds'] as const) : []) {
    refuse(field, 'the channel has only one slot. Give slots too, such as 2');
  }
  for (const field of fields.array === 'ula' ? (['n1', 'n2'] as const) : []) {
    refuse(field, 'a ula is one line of nt antennas. Use the array cross-polarised');
  }
}

function readAntennas(model: ModelName, fields: ModelFields, { nr, nt, panel }: ModelSize): Antennas {
  const isSpatial = isCdl(model) || (fields.correlation ?? fields.steering) !== undefined;
  const hasPanel = (fields.n1 ?? fields.n2) !== undefined || (panel !== undefined && isSpatial);
  const { array = hasPanel ? 'cross-polarised' : 'ula' } = fields;
  if (array === 'ula') return { array, nr, nt, n1: nt, n2: 1 };
  if (nr > 1 && nr % 2 === 1) {
    throw new InputError(
      'nr',
      `Cross-polarised antennas come in pairs, so nr must be even or 1, not ${nr}. Or use the array ula.`,
    );
  }
  if (panel) return { array, nr, nt, ...panel };
  const n2 = fields.n2 ?? Math.max(1, Math.floor(nt / 2 / (fields.n1 ?? nt)));
  const n1 = fields.n1 ?? Math.max(1, Math.floor(nt / 2 / n2));
  if (2 * n1 * n2 === nt) return { array, nr, nt, n1, n2 };
  const field = (['n1', 'n2'] as const).find((name) => fields[name] !== undefined) ?? 'nt';
  throw new InputError(
    field,
    `A cross-polarised panel of ${n1} × ${n2} has 2·n1·n2 = ${2 * n1 * n2} antennas, but nt is ${nt}.`,
  );
}

/** Fills in the defaults. Throws an `InputError` for a field that the model would ignore, or that cannot work. */
export function readModel(model: ModelName, fields: ModelFields, size: ModelSize): ChannelSpec {
  refuseUnused(model, fields);
  const antennas = readAntennas(model, fields, size);
  const defaults = model === 'exponential' ? DEFAULT_OFDM : DEFAULT_NR;
  const { subcarrierSpacingHz = defaults.subcarrierSpacingHz, delaySpreadSeconds = defaults.delaySpreadSeconds } =
    fields;
  const {
    correlation = 'low',
    steering = 'none',
    dopplerHz = 0,
    slots = 1,
    slotSeconds = DEFAULT_SLOT_SECONDS,
  } = fields;
  if (!COEFFICIENTS[antennas.array][correlation]) {
    throw new InputError(
      'correlation',
      `A cross-polarised array has no ${correlation}. Use low, medium or high, or the array ula.`,
    );
  }
  if (dopplerHz * slotSeconds * (slots - 1) > MOST_DOPPLER_PERIODS) {
    const message = `The slots span more than ${MOST_DOPPLER_PERIODS} periods of the Doppler shift. Use fewer, and more channels.`;
    throw new InputError('slots', message);
  }
  const timesSeconds = Array.from({ length: slots }, (_, slot) => slot * slotSeconds);
  const band = { subcarriers: size.subcarriers ?? 1, subcarrierSpacingHz, delaySpreadSeconds };
  return { model, ...antennas, ...band, correlation, steering, dopplerHz, timesSeconds };
}

// The channels of one setting of a loss check.

import { createHash } from 'node:crypto';
import { fromDb, page, type Stack, scaled, stackOf } from '../../../worker/entry/numerics.ts';
import { type ModelFields, readModel, seededChannels } from '../../../worker/entry/simulation.ts';
import { onGrid } from '../vectors/channels.ts';
import type { LossSetting } from './settings.ts';

export const MODEL_OPTIONS = {
  model: true,
  array: true,
  correlation: true,
  steering: true,
  subcarrierSpacingHz: true,
  delaySpreadSeconds: true,
} as const;
export type ModelOptions = Pick<ModelFields, keyof typeof MODEL_OPTIONS>;

/** Twelve resource blocks at 30 kHz. With this spread the band's ends are correlated by 0.37. */
const BAND_HZ = 4.32e6;
const DELAY_SPREAD_SECONDS = 100e-9;
const CHANNELS_A_SETTING = 2 ** 24;

/** Every setting has channels of its own, whichever others are run. */
export function firstChannelOf({ id }: LossSetting): number {
  return createHash('sha256').update(id).digest().readUIntBE(0, 3) * CHANNELS_A_SETTING;
}

/** The setting's channel n under the seed. */
export function channelsOf(setting: LossSetting, options: ModelOptions, seed: number): (number: number) => Stack {
  const { size, isSelective, snrDb, fields } = setting;
  const { model = 'exponential' } = options;
  const { nr, nt, subcarriers = 1 } = size;
  const band = {
    subcarrierSpacingHz: options.subcarrierSpacingHz ?? (model === 'rayleigh' ? undefined : BAND_HZ / subcarriers),
    delaySpreadSeconds: options.delaySpreadSeconds ?? (model === 'exponential' ? DELAY_SPREAD_SECONDS : undefined),
  };
  const [n1, n2] = [Number(fields.n1), Number(fields.n2)];
  const panel = 2 * n1 * n2 === nt ? { n1, n2 } : undefined;
  const spec = readModel(model, { ...options, ...band }, { nr, nt, subcarriers: isSelective ? subcarriers : 1, panel });
  const draw = seededChannels(spec, seed);
  const first = firstChannelOf(setting);
  const scale = Math.sqrt(fromDb(snrDb - Number(fields.snrDb ?? snrDb)));
  return (number) => {
    const drawn = draw(first + number);
    const pages = isSelective ? drawn : stackOf(Array.from({ length: subcarriers }, () => page(drawn, 0)));
    return scaled({ ...pages, re: pages.re.map(onGrid), im: pages.im.map(onGrid) }, scale);
  };
}

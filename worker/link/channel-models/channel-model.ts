// Builds each model from its parts.

import { zeroStack } from '../../math/matrix.ts';
import { OfdmChannel } from '../ofdm-channel.ts';
import { cdlProfile, cdlTaps } from './cdl.ts';
import { CDL_TABLES, RAY_OFFSETS } from './cdl-tables.ts';
import { correlator, withSteering } from './correlation.ts';
import { frequencyResponse, TDL_PROFILES } from './delay-line.ts';
import { toneCount, withDoppler } from './doppler.ts';
import { type ChannelSpec, type DrawChannel, isCdl, isTdl } from './spec.ts';

function independent({ nr, nt }: ChannelSpec, pages: number): DrawChannel {
  const out = zeroStack(pages, nr, nt);
  return (random) => random.fillComplexNormal(out);
}

/** Taps or subcarriers that are independent between antennas get Doppler, correlation and steering. */
function fading(spec: ChannelSpec, pages: number, drawOnce: DrawChannel): DrawChannel {
  const drawInTime = withDoppler(spec, pages, drawOnce);
  const correlate = correlator(spec);
  return withSteering(spec, pages, (random) => correlate(drawInTime(random)));
}

export function channelModel(spec: ChannelSpec): DrawChannel {
  const { model, subcarriers, nr, nt } = spec;
  if (model === 'rayleigh') return fading(spec, subcarriers, independent(spec, subcarriers));
  if (model === 'exponential') {
    const ofdm = new OfdmChannel(spec, nr, nt);
    return fading(spec, subcarriers, (random) => ofdm.draw(random));
  }
  const profile = isCdl(model) ? cdlProfile(CDL_TABLES[model], spec.delaySpreadSeconds) : TDL_PROFILES[model];
  const taps = profile.powersDb.length;
  const drawTaps = isCdl(model) ? cdlTaps(spec, CDL_TABLES[model]) : fading(spec, taps, independent(spec, taps));
  const respond = frequencyResponse(spec, profile);
  return (random) => respond(drawTaps(random));
}

/** The matrices that a model holds for one moment: its subcarriers and its taps. */
export function pagesHeld({ model, subcarriers }: ChannelSpec): number {
  if (isCdl(model)) return subcarriers + CDL_TABLES[model].clusters.length;
  return subcarriers + (isTdl(model) ? TDL_PROFILES[model].powersDb.length : 0);
}

/** Multiply-adds for one entry of a matrix that is drawn at random. */
const ENTRY_DRAW = 60;
const SINE_AND_COSINE = 60;

/** Rough multiply-adds for one channel. */
export function drawingCost(spec: ChannelSpec): number {
  const { model, nr, nt, subcarriers, timesSeconds, correlation, steering } = spec;
  const times = timesSeconds.length;
  const taps = pagesHeld(spec) - subcarriers;
  const response = 4 * times * subcarriers * taps * nr * nt;
  if (isCdl(model)) {
    return (
      response + taps * RAY_OFFSETS.length * (nr * nt * (12 + 4 * times) + SINE_AND_COSINE * (nr + nt + times + 16))
    );
  }
  const pages = taps || subcarriers;
  const draws = model === 'exponential' ? 2 * Math.max(subcarriers, 256) : pages;
  const inTime = toneCount(spec) * (ENTRY_DRAW * draws + (times > 1 ? 4 * times * pages : 0));
  const inSpace = correlation === 'low' ? 0 : 2 * times * pages * (nr + nt);
  return response + nr * nt * (inTime + inSpace) * (steering === 'two-clusters' ? 2 : 1);
}

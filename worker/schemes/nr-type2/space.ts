// The settings from which the vectors and fresh cases of the two Type II schemes are drawn.
import type { Draw, Setting, Space } from '../../scheme-kit/space.ts';
import { PANELS, portsOf } from '../3gpp/type1-panels.ts';

/** `subbands` lists how many the band may have; undefined stands for a request without subcarriers. */
function sharedSetting({ pick }: Draw, mostStreams: number, subbands: readonly (number | undefined)[]): Setting {
  const nt = pick('nt', [4, 8, 12, 16, 24, 32]);
  const portSelection = pick('portSelection', [undefined, true]);
  const rows = PANELS.filter((panel) => portsOf(panel) === nt).map(({ n2 }) => n2);
  const basis = portSelection
    ? { portSelection, portSelectionSamplingSize: pick('portSelectionSamplingSize', [1, 2, 3, 4]) }
    : { n2: pick('n2', rows) };
  const nr = pick('nr', [1, 2, 4]);
  const ranks = [1, 2, 3, 4].slice(0, Math.min(nr, mostStreams));
  const streams = pick('streams', [undefined, ...ranks]);
  const snrDb = pick('snrDb', streams === undefined ? [0, 15] : [undefined, 15]);
  const subcarriers = pick('subcarriers', subbands);
  const subbandSize = subcarriers === undefined ? undefined : pick('subbandSize', [undefined, 2]);
  return { nr, nt, subcarriers, parameters: { ...basis, streams, snrDb, subbandSize } };
}

export const type2Space: Space = (draw) => {
  const { parameters, ...size } = sharedSetting(draw, 2, [undefined, 1, 3]);
  const beams = draw.pick('beams', size.nt === 4 ? [2] : [2, 3, 4]);
  const pskSize = draw.pick('pskSize', [4, 8]);
  const subbandAmplitude = draw.pick('subbandAmplitude', [false, true]);
  return { ...size, parameters: { ...parameters, beams, pskSize, subbandAmplitude } };
};

export const etype2Space: Space = (draw) => {
  const { parameters, ...size } = sharedSetting(draw, 4, [undefined, 3, 9, 21]);
  const combinations = size.nt === 4 ? 2 : size.nt === 32 ? 8 : 6;
  const paramCombination = draw.pick('paramCombination', [1, 2, 3, 4, 5, 6, 7, 8].slice(0, combinations));
  const pmiSubbandsPerCqiSubband = draw.pick('pmiSubbandsPerCqiSubband', [1, 2]);
  return { ...size, parameters: { ...parameters, paramCombination, pmiSubbandsPerCqiSubband } };
};

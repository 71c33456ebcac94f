// The settings from which the vectors and fresh cases of the two Type II schemes are drawn.
import type { Draw, Setting, Space } from '../../scheme-kit/space.ts';
import { PANELS, type Panel, portsOf } from '../3gpp/type1-panels.ts';

/** In one receive antenna's row of the channel, over all subcarriers. */
const MOST_ENTRIES = 100;

/** `bands` are numbers of subcarriers, or undefined for none. The wider ones go with fewer ports, to keep cases small. */
function sharedSetting({ pick }: Draw, mostStreams: number, bands: readonly (number | undefined)[]): Setting {
  const nt = pick('nt', [4, 8, 12, 16, 24, 32]);
  const portSelection = pick('portSelection', [undefined, true]);
  function pickPanel(): Panel {
    const n2 = pick(
      'n2',
      PANELS.filter((panel) => portsOf(panel) === nt).map((panel) => panel.n2),
    );
    return { n1: pick('n1', [nt / 2 / n2]), n2 };
  }
  const basis = portSelection
    ? { portSelection, portSelectionSamplingSize: pick('portSelectionSamplingSize', [1, 2, 3, 4]) }
    : pickPanel();
  const nr = pick('nr', [1, 2, 4]);
  const ranks = [1, 2, 3, 4].slice(0, Math.min(nr, mostStreams));
  const streams = pick('streams', [undefined, ...ranks]);
  const snrDb = pick('snrDb', streams === undefined ? [0, 15] : [undefined, 15]);
  const subcarriers = pick(
    'subcarriers',
    bands.filter((count = 1) => count * nt <= MOST_ENTRIES),
  );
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

// Legal reports drawn at random. They reach index values, ties and empty polarisations that no search would choose.
import type { Random } from '../../../worker/link/random.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { basisOf, basisParameters } from '../../../worker/schemes/nr-type2/basis.ts';
import {
  type Etype2Layer,
  type Etype2Sizes,
  windowCount,
  windowTaps,
  writeEtype2,
} from '../../../worker/schemes/nr-type2/etype2-report.ts';
import { etype2Sizes } from '../../../worker/schemes/nr-type2/nr-etype2.ts';
import {
  resolutionsOf,
  type Type2Layer,
  type Type2Setting,
  writeType2,
} from '../../../worker/schemes/nr-type2/type2-report.ts';

/** A `precoder` request without its feedback. */
export interface Configuration extends Body {
  readonly nt: number;
  readonly streams: number;
  readonly subcarriers?: number;
  readonly subbandSize?: number;
}
export type Type2Configuration = Configuration & Omit<Type2Setting, 'subbands'>;
export type Etype2Configuration = Configuration & { paramCombination: number; pmiSubbandsPerCqiSubband?: number };

function listOf<T>(length: number, make: (at: number) => T): T[] {
  return Array.from({ length }, (_, at) => make(at));
}

/** `count` of the values, in their order. */
function someOf(random: Random, values: readonly number[], count: number): number[] {
  let wanted = count;
  return values.filter((_, at) => random.below(values.length - at) < wanted && wanted-- > 0);
}

function subbandsOf({ subcarriers, subbandSize = 1 }: Configuration): number | undefined {
  return subcarriers && Math.ceil(subcarriers / subbandSize);
}

/** The last value of each index comes up often, since a range that is too short shows only there. */
function randomBasis(random: Random, configuration: Configuration, beams: number): Body {
  const { counts } = basisOf(basisParameters.parse(configuration), configuration.nt, beams);
  return Object.fromEntries(counts.map(([name, count]) => [name, random.below(4) ? random.below(count) : count - 1]));
}

/** `levels` are the wideband amplitudes to draw from. Few of them give ties. */
export function randomType2(random: Random, configuration: Type2Configuration, levels = listOf(8, (k) => k)): Body {
  const setting = { ...configuration, subbands: subbandsOf(configuration) };
  const width = 2 * setting.beams;
  function layer(): Type2Layer {
    const strongest = random.below(width);
    const amplitudes = listOf(width, (i) => (i === strongest ? 7 : levels[random.below(levels.length)]));
    const resolutions = resolutionsOf(setting, strongest, amplitudes);
    const each = listOf(width * (setting.subbands ?? 1), (at) => resolutions[at % width]);
    const phases = each.map(({ phaseCount }) => random.below(phaseCount));
    const boosts = each.map(({ hasSubbandAmplitude }) => (hasSubbandAmplitude ? random.below(2) : 1));
    return { strongest, amplitudes, phases, boosts };
  }
  const { streams, beams } = configuration;
  return { streams, ...randomBasis(random, configuration, beams), ...writeType2(setting, listOf(streams, layer)) };
}

function randomLayer(random: Random, sizes: Etype2Sizes, i15: number, count: number): Etype2Layer {
  const { beams, tapCount } = sizes;
  const places = listOf(2 * beams * tapCount, (at) => at);
  const strongest = random.below(2 * beams);
  const others = someOf(random, places.toSpliced(strongest, 1), count - 1);
  return {
    taps: [0, ...someOf(random, windowTaps(sizes, i15), tapCount - 1)],
    strongest,
    references: listOf(2, (side) => (side === Math.floor(strongest / beams) ? 15 : 1 + random.below(15))),
    present: places.map((at) => Number(at === strongest || others.includes(at))),
    amplitudes: places.map((at) => (at === strongest ? 7 : others.includes(at) ? random.below(8) : 0)),
    phases: places.map((at) => (others.includes(at) ? random.below(16) : 0)),
  };
}

/** The report uses its whole budget of coefficients. Rarely, its taps cancel in a subband, which makes it illegal. */
export function randomEtype2(random: Random, configuration: Etype2Configuration, i15?: number): Body {
  const { paramCombination, pmiSubbandsPerCqiSubband = 1, streams } = configuration;
  const sizes = etype2Sizes(paramCombination, pmiSubbandsPerCqiSubband, subbandsOf(configuration) ?? 1, streams);
  const window = i15 ?? random.below(windowCount(sizes));
  const layers = listOf(streams, (l) =>
    randomLayer(random, sizes, window, Math.min(sizes.budget, Math.floor((2 * sizes.budget + l) / streams))),
  );
  return { streams, ...randomBasis(random, configuration, sizes.beams), ...writeEtype2(sizes, window, layers) };
}

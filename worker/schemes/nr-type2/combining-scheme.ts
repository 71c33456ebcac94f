// All of a Type II scheme but its names, its own fields and its coefficients.
import { z } from 'zod';
import { eigenmodesCost } from '../../link/eigenmodes.ts';
import { required } from '../../scheme-kit/fields.ts';
import type { ChannelSize, Cost, Scheme, TransmitterSize } from '../../scheme-kit/scheme.ts';
import { checkTableEntry } from '../3gpp/judge-table.ts';
import { rankField } from '../3gpp/receiver.ts';
import { findPanel } from '../3gpp/type1-panels.ts';
import { basisFeedback, basisParameters, MOST_CANDIDATES, requireType2Ports } from './basis.ts';
import type { Combining } from './combining.ts';
import { rankParameters, ranksTried, requireRankParameters } from './ranks.ts';
import { combiningDetails, combiningReceiver, type Details, legalReports } from './receiver.ts';
import { type Configuration, decode, type Feedback, onSubcarriers } from './transmitter.ts';

export const sharedParameters = z.object({
  ...rankParameters.shape,
  ...basisParameters.shape,
  subbandSize: z.int().min(1).optional().describe('Subcarriers that share one precoder; by default 1'),
});
type SharedParameters = z.infer<typeof sharedParameters>;

export const sharedFeedback = z.object({ streams: rankField.optional().describe('The rank'), ...basisFeedback.shape });

type SharedPart =
  | 'wideband'
  | 'details'
  | 'impliesSubcarriers'
  | 'defaults'
  | 'cost'
  | 'link'
  | 'transmitter'
  | 'receiver'
  | 'freeChoice';

/** What a subcarrier costs apart from its eigenvectors and rates: its page of the channel and of the answer. */
const SUBCARRIER_COST = 3000;

function costOf(
  { combining, given, subbandSize }: Configuration<unknown>,
  { nr, nt, subcarriers = 1 }: ChannelSize,
): Cost {
  // The transmitter asks too, with Nr = 1, so this bounds the ranks without refusing any.
  const most = given.streams ?? Math.min(nr, combining.mostStreams, given.maxStreams ?? nr);
  const layers = given.streams ?? (most * (most + 1)) / 2;
  const { dictionary, size } = combining.basis;
  const subbands = Math.ceil(subcarriers / subbandSize);
  const eigenvectors = eigenmodesCost(nr * Math.min(subbandSize, subcarriers), nt) + most * nt ** 2;
  const projections = 8 * (MOST_CANDIDATES + 1) * size * nt * layers;
  return {
    setup: 100 * dictionary.re.length,
    perChannel:
      subcarriers * (SUBCARRIER_COST + eigenmodesCost(nr, nt) + 8 * layers * nr * nt) +
      subbands * (eigenvectors + projections) +
      2 * most * dictionary.re.length * nt +
      MOST_CANDIDATES * layers * combining.layerCost,
  };
}

/**
 * `combiningOf` gets the number of subbands, or undefined without subcarriers, and throws an `InputError` for what its
 * codebook lacks.
 */
export function combiningScheme<Parameters extends SharedParameters, Indices>(
  combiningOf: (given: Parameters, size: TransmitterSize, subbands?: number) => Combining<Indices>,
): Pick<Scheme<Parameters, Feedback<Indices>, Details>, SharedPart> {
  function configure(given: Parameters, size: TransmitterSize): Configuration<Indices> {
    const { subcarriers } = size;
    const { subbandSize = 1 } = given;
    requireType2Ports(size.nt);
    if (given.subbandSize !== undefined) required(subcarriers, 'subcarriers', 'subbandSize divides them into subbands');
    const combining = combiningOf(given, size, subcarriers && Math.ceil(subcarriers / subbandSize));
    requireRankParameters(combining, given);
    return { combining, given, subcarriers, subbandSize };
  }
  return {
    wideband: 'optional',
    details: combiningDetails,
    impliesSubcarriers: ({ subbandSize }) => subbandSize !== undefined,
    defaults(given, { nt, subcarriers }) {
      requireType2Ports(nt);
      const panel = given.portSelection ? {} : findPanel(given, nt);
      return { ...panel, ...(subcarriers !== undefined && { subbandSize: 1 }) } as Partial<Parameters>;
    },
    cost: (given, size) => costOf(configure(given, size), size),
    link(given, size) {
      const ranks = ranksTried(configure(given, size).combining, given, size);
      if (Math.max(...ranks) === 1 && size.subcarriers === undefined) return { kind: 'beam', combiner: 'mrc' };
      return { kind: 'streams', power: 'as-returned', usesSnr: ranks.length > 1 };
    },
    transmitter(given, size) {
      const configuration = configure(given, size);
      return {
        precoder: (feedback) => onSubcarriers(decode(configuration, feedback).subbands, configuration),
        checkPrecoder: checkTableEntry,
      };
    },
    receiver: (given, size) => combiningReceiver(configure(given, size), size),
    freeChoice: {
      isAlwaysFree: true,
      variants: [
        ['portSelection', true],
        ['beams', 4],
        ['pskSize', 8],
        ['subbandAmplitude', true],
        ['pmiSubbandsPerCqiSubband', 2],
      ],
      reports: (given, size) => legalReports(configure(given, size), size),
    },
  };
}

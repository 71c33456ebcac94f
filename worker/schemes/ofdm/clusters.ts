import { z } from 'zod';
import { InputError } from '../../messages/input-error.ts';
import {
  required,
  requireIndex,
  requireLength,
  requireStreamsFit,
  snrDbField,
  streamsField,
} from '../../scheme-kit/fields.ts';
import { Rejection, rejectionOf } from '../../scheme-kit/judging/rejection.ts';
import type { LinkModel } from '../../scheme-kit/link-model.ts';
import type { ChannelSize, TransmitterSize } from '../../scheme-kit/scheme.ts';
import { criterionField, gainObjective, type Objective, streamObjective } from '../../scheme-kit/search/objective.ts';

/** The parameters that the three OFDM schemes share. */
export const ofdmFields = z.object({
  clusterSize: z.int().min(1).max(4096).default(8).describe('K, the subcarriers in a cluster; the last may have fewer'),
  streams: streamsField.optional().describe('Ns, the columns of each precoder; by default min(Nr, Nt − 1, 2)'),
  criterion: criterionField.default('capacity'),
  snrDb: snrDbField.optional(),
});
export type OfdmParameters = z.infer<typeof ofdmFields>;

export const indicesField = z.array(z.int().min(0)).describe("Each cluster's codeword, counted from 0");

export const OFDM_LINK: LinkModel = { kind: 'streams', power: 'split', usesSnr: true };

/** Two clusters of a 2 × 4 channel, for the schemes' examples. */
export const OFDM_EXAMPLE = {
  clusterSize: 2,
  snrDb: 8,
  channel: {
    re: [0, 0.125, 0.25, 0.5].map((drift) => [
      [0.5 + drift, -1.25, 0.25 - drift, 1],
      [-0.75, 0.5 - drift, 1, 0.25 + drift],
    ]),
    im: [0, 0.125, 0.25, 0.5].map((drift) => [
      [0.25, 0.5 + drift, -1, 0.75 - drift],
      [1 - drift, -0.25, 0.5 + drift, -0.5],
    ]),
  },
};

export interface Clusters {
  readonly subcarriers: number;
  /** K. */
  readonly size: number;
  /** M. */
  readonly count: number;
}

export function clustersOf({ clusterSize }: OfdmParameters, size: TransmitterSize): Clusters {
  const subcarriers = required(size.subcarriers, 'subcarriers', 'the indices do not tell how long the last cluster is');
  return { subcarriers, size: clusterSize, count: Math.ceil(subcarriers / clusterSize) };
}

/** One past the cluster's last subcarrier. */
export function clusterEnd({ subcarriers, size }: Clusters, cluster: number): number {
  return Math.min(subcarriers, (cluster + 1) * size);
}

export function streamDefault({ nr, nt }: TransmitterSize): Pick<OfdmParameters, 'streams'> {
  return nr === undefined && nt > 2 ? {} : { streams: Math.max(1, Math.min(nr ?? 1, nt - 1, 2)) };
}

export function streamsOf({ streams: given }: OfdmParameters, size: TransmitterSize): number {
  if (size.nt === 1) throw new InputError('nt', 'With Nt = 1 there is nothing to quantise. Check which axis is Nt.');
  const streams = required(given, 'streams', 'give it, or give nr for its default, min(Nr, Nt − 1, 2)');
  requireStreamsFit(streams, size);
  if (streams < size.nt) return streams;
  const message = `With streams = Nt = ${size.nt} all precoders span the same space. Use at most ${size.nt - 1}.`;
  throw new InputError('streams', message);
}

/** The score of one subcarrier. Both criteria rank single beams by their gain, so one stream needs no SNR. */
export function subcarrierObjective(given: OfdmParameters, size: ChannelSize): Objective {
  const { criterion, snrDb } = given;
  const streams = streamsOf(given, size);
  if (streams === 1 && snrDb === undefined) return gainObjective('mrc');
  return streamObjective(criterion, required(snrDb, 'snrDb', `${criterion} depends on the SNR`), size.nr, streams);
}

/** `choices(position)` is the number of values that the entry may take. */
export function requireIndices(
  list: readonly number[],
  length: number,
  field: string,
  what: string,
  choices: (position: number) => number,
): void {
  requireLength(list, length, field, what);
  for (const [position, index] of list.entries()) requireIndex(index, choices(position), `${field}[${position}]`);
}

export function requireClusterIndices(
  indices: readonly number[],
  { subcarriers, size, count }: Clusters,
  choices: (cluster: number) => number,
): void {
  const what = `one for each cluster of ${size} among ${subcarriers} subcarriers`;
  requireIndices(indices, count, 'feedback.indices', what, choices);
}

/** Runs a check on one cluster, and names the cluster if it fails. */
export function inCluster(cluster: number, check: () => void): void {
  const rejection = rejectionOf(check);
  if (rejection) throw new Rejection(rejection.field, `Cluster ${cluster}: ${rejection.reason}`, rejection.evidence);
}

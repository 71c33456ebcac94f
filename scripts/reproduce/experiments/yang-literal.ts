import { type Job, planJob } from '../../../conformance/suite/simulation/job.ts';
import { adjoint, page, type Stack, scaled, zeros } from '../../../worker/math/matrix.ts';
import { bestIndex } from '../../../worker/math/ties.ts';
import { storedCodebook } from '../../../worker/scheme-kit/stored-codebooks.ts';
import { scoreCandidates } from '../../../worker/schemes/ofdm/choose-steps.ts';
import { clustersOf, ofdmFields, subcarrierObjective } from '../../../worker/schemes/ofdm/clusters.ts';
import { Tracker } from '../../../worker/schemes/ofdm/tracker.ts';

/**
 * Yang, Ko and Lee's (10) as printed: the receiver builds its candidates on the true channel of the subcarrier before,
 * while the transmitter can only build on its estimate, by (12).
 */
export function literalPrecoders(job: Job, bits: number, rho: number): (channel: Stack) => Stack {
  const { parameters, size } = planJob(job);
  const given = ofdmFields.parse(parameters[0]);
  const codewords = storedCodebook('stiefel', size.nt, size.nr, bits);
  const clusters = clustersOf(given, size);
  const design = { firstCodewords: codewords, codewords, clusters, streams: size.nr, tracksBeam: false };
  const [receiver, transmitter] = [new Tracker(design, rho), new Tracker(design, rho)];
  const objective = subcarrierObjective(given, size);
  const [F, scores] = [zeros(size.nt, size.nr), new Float64Array(codewords.pages)];

  function indexOf(channel: Stack, cluster: number): number {
    const before = cluster > 0 ? page(channel, cluster * clusters.size - 1) : undefined;
    receiver.stepFrom(before && scaled(adjoint(before), 1 / Math.sqrt(size.nt)));
    const H = objective.prepare(page(channel, cluster * clusters.size));
    return bestIndex(scoreCandidates(receiver, objective, H, F, scores));
  }

  return (channel) => transmitter.precoders(transmitter.walk((_, cluster) => indexOf(channel, cluster)));
}

import { z } from 'zod';
import { combinedGain, receiveWeights } from '../../link/combiner.ts';
import { circularDistance, levelAngle, nearestLevel, wrapAngle } from '../../math/angle.ts';
import { asList, type Matrix } from '../../math/matrix.ts';
import { atSafeScale } from '../../math/scale.ts';
import { InputError } from '../../messages/input-error.ts';
import { beamBatch } from '../../scheme-kit/batch.ts';
import { receiveWeightsField, required, requireIndex, requireSomethingToQuantise } from '../../scheme-kit/fields.ts';
import { checkEqual, checkEqualGain, checkReceiveWeights } from '../../scheme-kit/judging/checks.ts';
import { Rejection, rejectionOf } from '../../scheme-kit/judging/rejection.ts';
import { checkPrecoderShape } from '../../scheme-kit/judging/same-precoder.ts';
import { spend } from '../../scheme-kit/judging/work-meter.ts';
import { type Answer, type ChannelSize, defineScheme, type Receiver } from '../../scheme-kit/scheme.ts';
import { CHAO, EXAMPLE_CHANNEL } from '../../scheme-kit/sources.ts';
import type { Tolerance } from '../../scheme-kit/tolerance.ts';
import { judgeOptimum } from '../equal-gain/judge-optimum.ts';
import { EqualGainOptimiser, optimiserCost } from '../equal-gain/optimiser.ts';
import { equalGainVector, phasesField, relativePhases, requirePhaseCount } from '../equal-gain/phases.ts';
import { ALLOCATIONS, allocationCount, greedyAllocation, sideBitsOf, uniformAllocation } from './allocations.ts';
import { ExhaustiveSearch } from './exhaustive.ts';
import { isWellDetermined, otherOptima } from './ideal-phases.ts';
import { BIT_ALLOCATION_MISTAKES } from './mistakes.ts';
import { replayAllocation } from './replay.ts';
import { bitAllocationSpace } from './space.ts';

const parameters = z.object({
  bits: z.int().min(0).max(256).describe('Feedback bits in all, shared among the Nt − 1 phases'),
  allocation: z.enum(ALLOCATIONS).default('greedy').describe('How the bits are shared'),
  phases: phasesField.optional().describe('The Nt − 1 phases to quantise, in radians; by default those of egt'),
});
type Parameters = z.infer<typeof parameters>;

const feedback = z.object({
  bitsPerPhase: z.array(z.int().min(0)).optional().describe('Bits for each phase; uniform may leave it out'),
  levels: z.array(z.number().meta({ type: 'integer' })).describe('The whole number n of each phase 2πn/2^b'),
});
type Feedback = z.infer<typeof feedback>;

const details = z.object({
  sideBits: z.int().describe('Further bits that tell the transmitter the allocation'),
  idealPhases: phasesField.describe('The phases before quantisation'),
  receiveWeights: receiveWeightsField,
});
type Details = z.infer<typeof details>;

function allocationIn({ bitsPerPhase }: Feedback, { allocation, bits }: Parameters, nt: number): number[] {
  const field = 'feedback.bitsPerPhase';
  const uniform = allocation === 'uniform' ? uniformAllocation(nt - 1, bits) : undefined;
  const given = required(bitsPerPhase ?? uniform, field, 'the levels mean nothing without it');
  requirePhaseCount(given, nt, field);
  const total = given.reduce((sum, b) => sum + b, 0);
  if (total !== bits) throw new InputError(field, `${field} adds up to ${total}, but it must add up to bits, ${bits}.`);
  if (uniform && uniform.join() !== given.join()) {
    throw new InputError(
      field,
      `The uniform allocation of ${bits} bits is ${uniform.join(', ')}, not ${given.join(', ')}.`,
    );
  }
  return given;
}

function phasesIn(report: Feedback, given: Parameters, nt: number): number[] {
  const bitsPerPhase = allocationIn(report, given, nt);
  requirePhaseCount(report.levels, nt, 'feedback.levels');
  return report.levels.map((level, k) => {
    requireIndex(level, 2 ** bitsPerPhase[k], `feedback.levels[${k}]`);
    return levelAngle(level, bitsPerPhase[k]);
  });
}

function allocationCost({ bits, allocation }: Parameters, nt: number): number {
  // Branch and bound usually visits a small part of the allocations, but nothing guarantees it.
  const search = allocation === 'exhaustive' ? 4 * nt * Number(allocationCount(nt - 1, bits)) + 120 * nt ** 3 : 0;
  return 50 * bits * nt + search;
}

function createReceiver(given: Parameters, { nr, nt }: ChannelSize): Receiver<Feedback, Details> {
  const { bits, allocation } = given;
  requireSomethingToQuantise(bits, nt);
  if (given.phases) requirePhaseCount(given.phases, nt, 'phases');
  const givenPhases = given.phases?.map(wrapAngle);
  const sideBits = sideBitsOf(allocation, nt - 1, bits);
  const optimiser = new EqualGainOptimiser(nr, nt, 'mrc');
  const search = allocation === 'exhaustive' ? new ExhaustiveSearch(nt, bits) : undefined;

  const idealPhasesOf = (H: Matrix): number[] => givenPhases ?? relativePhases(optimiser.solve(H, 'global'));

  function quantise(H: Matrix, phases: readonly number[]): Required<Feedback> & { precoder: Matrix } {
    const bitsPerPhase =
      search?.find(H, phases) ??
      (allocation === 'greedy' ? greedyAllocation(phases, bits) : uniformAllocation(nt - 1, bits));
    const levels = phases.map((phase, k) => nearestLevel(phase, bitsPerPhase[k]));
    return { bitsPerPhase, levels, precoder: equalGainVector(levels.map((n, k) => levelAngle(n, bitsPerPhase[k]))) };
  }

  /** The phases that the answer says it quantised, once they are found to be the request's or an optimum. */
  function acceptIdealPhases(H: Matrix, claimed: readonly number[], tolerance: Tolerance): number[] {
    requirePhaseCount(claimed, nt, 'idealPhases');
    const isWrong = givenPhases
      ? claimed.some((phase, k) => circularDistance(phase, givenPhases[k]) > tolerance.entry)
      : rejectionOf(() => judgeOptimum(optimiser, H, 'global', { weights: equalGainVector(claimed) }, tolerance));
    if (!isWrong) return givenPhases ?? claimed.map(wrapAngle);
    const reason = `idealPhases are not ${givenPhases ? 'the phases of the request' : 'an optimum of egt'}.`;
    throw new Rejection('idealPhases', reason, { expected: idealPhasesOf(H), actual: claimed });
  }

  function judgeQuantisation(H: Matrix, answer: Answer<Feedback, Details>, tolerance: Tolerance): number {
    const quantised = answer.feedback
      ? { phases: phasesIn(answer.feedback, given, nt), bitsPerPhase: allocationIn(answer.feedback, given, nt) }
      : { phases: relativePhases(answer.precoder) };
    const replay = (ideal: readonly number[]): number => replayAllocation(H, ideal, given, quantised, tolerance);
    if (answer.details.idealPhases) return replay(acceptIdealPhases(H, answer.details.idealPhases, tolerance));
    const ours = idealPhasesOf(H);
    const passes = (ideal: readonly number[]): boolean => !rejectionOf(() => replay(ideal));
    if (givenPhases || passes(ours)) return replay(ours);
    const others = otherOptima(optimiser, H, answer.precoder, tolerance);
    spend(others.length * allocationCost(given, nt));
    return replay(others.find(passes) ?? ours);
  }

  return {
    gain: (channel, w) => combinedGain(channel, w, 'mrc'),
    batch: beamBatch({ nr, nt }, 'mrc', (H) => quantise(H, idealPhasesOf(H)).precoder),
    report(channel) {
      const H = atSafeScale(channel);
      const idealPhases = idealPhasesOf(H);
      const { precoder, ...report } = quantise(H, idealPhases);
      const weights = asList(receiveWeights(H, precoder, 'mrc'));
      return {
        feedback: report,
        feedbackBits: bits,
        precoder,
        details: { sideBits, idealPhases, receiveWeights: weights },
      };
    },
    pinCase(channel) {
      const H = atSafeScale(channel);
      if (givenPhases || isWellDetermined(H, optimiser.solve(H, 'global'))) return {};
      return { phases: idealPhasesOf(H).map((phase) => Math.floor(phase * 4096) / 4096) };
    },
    judge(channel, answer, tolerance) {
      checkPrecoderShape([nt, 1], answer.precoder);
      checkEqualGain('precoder', answer.precoder, tolerance);
      const lossDb = judgeQuantisation(atSafeScale(channel), answer, tolerance);
      checkEqual('feedbackBits', bits, answer.feedbackBits);
      checkEqual('sideBits', sideBits, answer.details.sideBits);
      checkReceiveWeights(channel, answer.precoder, 'mrc', answer.details.receiveWeights, tolerance);
      return lossDb;
    },
  };
}

export const bitAllocation = defineScheme({
  id: 'bit-allocation',
  title: 'Equal gain with bit allocation',
  summary: 'The equal-gain phases, each rounded to its own share of the bits.',
  source: CHAO,
  parameters,
  feedback,
  details,
  mistakes: BIT_ALLOCATION_MISTAKES,
  example: { bits: 6, channel: EXAMPLE_CHANNEL },
  space: bitAllocationSpace,
  samples: ALLOCATIONS.flatMap((allocation) => [
    { nr: 1, nt: 4, parameters: { bits: 5, allocation } },
    { nr: 2, nt: 4, parameters: { bits: 7, allocation } },
    { nr: 2, nt: 6, parameters: { bits: 8, allocation } },
  ]),

  cost(given, { nr, nt }) {
    const own = allocationCost(given, nt);
    if (given.phases) return { setup: 0, perChannel: own };
    const { perChannel, perRandomChannel } = optimiserCost(nr, nt, 'mrc', 'global');
    return { setup: 0, perChannel: own + perChannel, perRandomChannel: own + perRandomChannel };
  },
  link: () => ({ kind: 'beam', combiner: 'mrc' }),
  transmitter(given, { nt }) {
    requireSomethingToQuantise(given.bits, nt);
    return { precoder: (report) => equalGainVector(phasesIn(report, given, nt)) };
  },
  receiver: createReceiver,
});

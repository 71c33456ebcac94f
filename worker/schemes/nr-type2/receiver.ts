// The receiver of both Type II codebooks, and what it demands of someone else's report.
import { z } from 'zod';
import { fromDb } from '../../link/decibels.ts';
import { eigenmodesOfEach, sgcsOf, sgcsUncertainty } from '../../link/eigenmodes.ts';
import { StreamMeter } from '../../link/stream-meter.ts';
import { page, type Stack, zeroStack } from '../../math/matrix.ts';
import { bestIndex } from '../../math/ties.ts';
import { required } from '../../scheme-kit/fields.ts';
import { checkEqual, checkWithin } from '../../scheme-kit/judging/checks.ts';
import { Rejection, rejectionOf } from '../../scheme-kit/judging/rejection.ts';
import type { ChannelSize, LegalReports, Precoder, Receiver } from '../../scheme-kit/scheme.ts';
import { requireFiniteSnr } from '../../scheme-kit/search/objective.ts';
import type { Tolerance } from '../../scheme-kit/tolerance.ts';
import { checkTableEntry, failureOfStandard } from '../3gpp/judge-table.ts';
import { gainOf, standardDetails } from '../3gpp/receiver.ts';
import { bitsFor, layers } from '../3gpp/standard.ts';
import { ranksTried } from './ranks.ts';
import { type Found, search, subbandEigenvectors } from './search.ts';
import { type Configuration, decode, type Feedback, onSubcarriers } from './transmitter.ts';

export const combiningDetails = standardDetails.extend({
  sgcs: z.number().describe("The squared generalised cosine similarity of the layers to the channel's eigenvectors"),
});
export type Details = z.infer<typeof combiningDetails>;

/** The MMSE receiver's sum rate in nats and each layer's SINR, as means over the subcarriers. */
function measure(channel: Stack, W: Stack, subbandSize: number, snrDb: number): { rate: number; sinr: number[] } {
  const snr = fromDb(snrDb);
  const meter = new StreamMeter(requireFiniteSnr(channel, snr).rows, W.cols);
  const sinr = new Array<number>(W.cols).fill(0);
  let rate = 0;
  for (let k = 0; k < channel.pages; k++) {
    meter.load(page(channel, k), W, snr, Math.floor(k / subbandSize));
    for (let layer = 0; layer < W.cols; layer++) {
      const value = meter.streamSinr(layer);
      sinr[layer] += value / channel.pages;
      rate += Math.log1p(value) / channel.pages;
    }
  }
  return { rate, sinr };
}

function sgcsOn(channel: Stack, W: Stack, subbandSize: number): number {
  return sgcsOf(eigenmodesOfEach(channel), (k) => page(W, Math.floor(k / subbandSize)));
}

export function legalReports<Indices>(
  configuration: Configuration<Indices>,
  size: ChannelSize,
): LegalReports<Feedback<Indices>, Details> {
  const { combining, given, subbandSize } = configuration;
  const ranks = ranksTried(combining, given, size);
  const best = (channel: Stack, rank: number, width = subbandSize): Feedback<Indices> =>
    search(combining, subbandEigenvectors(channel, width, rank), [rank])[0].feedback;

  /** No table lists the precoders, so only that of the reference's own report can be recognised. */
  function recognise(channel: Stack, precoder: Precoder, tolerance: Tolerance): Feedback<Indices> {
    const feedback = best(channel, precoder.cols);
    const expected = onSubcarriers(decode(configuration, feedback).subbands, configuration);
    if (!rejectionOf(() => checkTableEntry(expected, precoder, tolerance))) return feedback;
    throw new Rejection(
      'feedback',
      'The answer needs feedback: add the indices of your report. The precoder may well be right, but no table lists those of Type II, so it cannot be judged alone.',
    );
  }

  return {
    ranks,
    best: (channel, rank) => best(channel, rank),
    random(rank, random) {
      const subbands = Math.ceil((size.subcarriers ?? 1) / subbandSize);
      return best(random.fillComplexNormal(zeroStack(subbands, rank, size.nt)), rank, 1);
    },
    check(channel, { precoder, details, ...answer }, tolerance) {
      const rank = precoder.cols;
      if (!ranks.includes(rank)) {
        const detail = `the answer has ${layers(rank)}, but the request allows ${ranks.join(' or ')}`;
        throw failureOfStandard(answer.feedback ? 'feedback.streams' : 'precoder', detail);
      }
      const feedback = answer.feedback ?? recognise(channel, precoder, tolerance);
      const { subbands, bits } = decode(configuration, feedback);
      checkEqual('feedbackBits', bits + bitsFor(ranks.length), answer.feedbackBits);
      if (details.sgcs !== undefined) {
        const sgcs = sgcsOn(channel, subbands, subbandSize);
        checkWithin('sgcs', sgcs, details.sgcs, sgcsUncertainty(channel, rank, tolerance.entry));
      }
      return feedback;
    },
  };
}

export function combiningReceiver<Indices>(
  configuration: Configuration<Indices>,
  size: ChannelSize,
): Receiver<Feedback<Indices>, Details> {
  const { combining, given, subbandSize } = configuration;
  const { snrDb } = given;
  const { ranks, check } = legalReports(configuration, size);
  if (ranks.length > 1) required(snrDb, 'snrDb', 'the choice of the rank depends on it. Give it, or set streams');

  function choose(channel: Stack): Found<Indices> & Pick<Details, 'sinr'> {
    const found = search(combining, subbandEigenvectors(channel, subbandSize, Math.max(...ranks)), ranks);
    if (snrDb === undefined) return found[0];
    const measures = found.map(({ subbands }) => measure(channel, subbands, subbandSize, snrDb));
    const winner = bestIndex(measures.map(({ rate }) => rate));
    return { ...found[winner], sinr: measures[winner].sinr };
  }

  return {
    gain: gainOf,
    report(channel) {
      const { feedback, subbands, bits, sinr } = choose(channel);
      const precoder = onSubcarriers(subbands, configuration);
      const details = { ...(sinr && { sinr }), sgcs: sgcsOn(channel, subbands, subbandSize) };
      return { feedback, feedbackBits: bits + bitsFor(ranks.length), precoder, details };
    },
    judge(channel, answer, tolerance) {
      check(channel, answer, tolerance);
      return 0;
    },
  };
}

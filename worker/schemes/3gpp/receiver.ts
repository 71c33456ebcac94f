import { z } from 'zod';
import { precoderGain } from '../../link/combiner.ts';
import { fromDb } from '../../link/decibels.ts';
import { page, type Stack } from '../../math/matrix.ts';
import { atSafeScale } from '../../math/scale.ts';
import { required, requireLength, requireStreamsFit, snrDbField, streamsField } from '../../scheme-kit/fields.ts';
import { checkEqual, checkWithin } from '../../scheme-kit/judging/checks.ts';
import type { ChannelSize, Gain, Precoder, Receiver } from '../../scheme-kit/scheme.ts';
import { requireFiniteSnr } from '../../scheme-kit/search/objective.ts';
import type { Tolerance } from '../../scheme-kit/tolerance.ts';
import { type Rule, standardBatch } from './batch.ts';
import { judgeChoice } from './judge-choice.ts';
import { legalChoices, reportBits } from './judge-legality.ts';
import { ranksOf } from './ranks.ts';
import { CRITERIA, Scorer } from './scorer.ts';
import { bestOfRank, bestRank, tiesWith, type Winner } from './search.ts';
import type { Ranked, Standard } from './standard.ts';
import { precoderOf } from './transmitter.ts';

export const rankField = streamsField.max(4);

export const selectionFields = z.object({
  streams: rankField.optional().describe('The rank; left out, the receiver chooses it'),
  criterion: z
    .enum(CRITERIA)
    .default('sinr')
    .describe(
      "Choose for the most capacity, or for a linear MMSE receiver's highest mean SINR, least error or highest sum rate",
    ),
  snrDb: snrDbField.optional(),
});
export type Selection = z.infer<typeof selectionFields>;

export const standardDetails = z.object({
  sinr: z.array(z.number()).optional().describe("With snrDb: each layer's linear SINR, averaged over the subcarriers"),
});
export type StandardDetails = z.infer<typeof standardDetails>;

/** For one layer, the mean SINR is a multiple of the gain, and on one subcarrier every criterion rises with it. */
export function dependsOnSnr(ranks: readonly number[], { criterion }: Selection, size: ChannelSize): boolean {
  return Math.max(...ranks) > 1 || (criterion !== 'sinr' && (size.subcarriers ?? 1) > 1);
}

export function gainOf(channel: Stack, precoder: Precoder): Gain {
  if (!('pages' in precoder)) return precoderGain(channel, precoder);
  return Array.from({ length: channel.pages }, (_, k) => precoderGain(page(channel, k), page(precoder, k)));
}

/** Judged relative to 1 + SINR, which is what a receiver computes. */
export function checkSinrs(expected: readonly number[], actual: readonly number[], tolerance: Tolerance): void {
  requireLength(actual, expected.length, 'sinr', 'one a layer');
  for (const [k, sinr] of expected.entries()) checkWithin(`sinr[${k}]`, sinr, actual[k], tolerance.entry * (1 + sinr));
}

export function standardReceiver<Feedback extends Ranked>(
  standard: Standard<Feedback>,
  selection: Selection,
  size: ChannelSize,
): Receiver<Feedback, StandardDetails> {
  const { snrDb, streams } = selection;
  const ranks = ranksOf(standard, selection, size);
  if (streams !== undefined) requireStreamsFit(streams, size);
  if (dependsOnSnr(ranks, selection, size)) {
    const choice = ranks.length > 1 ? 'rank depends on it. Give it, or set streams to 1' : 'codeword depends on it';
    required(snrDb, 'snrDb', `the choice of the ${choice}`);
  }
  // Without an SNR the score is the gain, which is the SINR at 0 dB.
  const criterion = snrDb === undefined ? 'sinr' : selection.criterion;
  const snr = fromDb(snrDb ?? 0);

  const prepare: Rule['prepare'] = (H) => (snrDb === undefined ? atSafeScale(H) : requireFiniteSnr(H, snr));

  function search(channel: Stack): Winner[] {
    const H = prepare(channel);
    return ranks.map((rank) =>
      bestOfRank(new Scorer(standard.table(rank), H, snr, standard.subbandSize), criterion, standard.search),
    );
  }

  const allowed = { standard, ranks, streams, size };
  const hasOneIndex = ranks.length === 1 && standard.table(ranks[0]).groupSize === 1;
  let batch: Receiver['batch'];
  // Most receivers never see a batch, so its workspace waits for the first.
  const lazyBatch: Receiver['batch'] = (channels) => {
    batch ??= standardBatch(allowed, { criterion, snr, hasSinrs: snrDb !== undefined, prepare });
    return batch(channels);
  };
  return {
    gain: gainOf,
    batch: size.subcarriers === undefined ? lazyBatch : undefined,
    scores: hasOneIndex ? (channel) => search(channel)[0].groupScores : undefined,
    report(channel) {
      const best = bestRank(search(channel), criterion);
      return {
        feedback: standard.feedback(best),
        feedbackBits: reportBits(allowed, best),
        precoder: precoderOf(standard, best, size.subcarriers),
        details: snrDb === undefined ? {} : { sinr: best.scorer.layerSinrs(best.entries) },
      };
    },
    judge(channel, answer, tolerance) {
      const [first] = legalChoices(allowed, answer, tolerance);
      const winners = search(channel);
      const own = winners[ranks.indexOf(first.streams)];
      // Reports with one precoder score alike, but the first of two steps may find only one of them.
      const readings = own.search === 'two-step' ? [...legalChoices(allowed, answer, tolerance)] : [];
      const choice = readings.find(({ entries }) => tiesWith(own, criterion, entries, tolerance)) ?? first;
      const fields = answer.feedback
        ? { rank: 'feedback.streams', indices: 'feedback' }
        : { rank: 'precoder', indices: 'precoder' };
      const lossDb = judgeChoice(choice, { criterion, winners, fields, feedback: standard.feedback }, tolerance);
      checkEqual('feedbackBits', reportBits(allowed, choice), answer.feedbackBits);
      if (snrDb !== undefined && answer.details.sinr) {
        checkSinrs(own.scorer.layerSinrs(choice.entries), answer.details.sinr, tolerance);
      }
      return lossDb;
    },
  };
}

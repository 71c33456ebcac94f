// The 3GPP schemes' side of a free choice.

import { fromDb } from '../../link/decibels.ts';
import type { Random } from '../../link/random.ts';
import { checkEqual } from '../../scheme-kit/judging/checks.ts';
import type { LegalReports } from '../../scheme-kit/scheme.ts';
import { type Allowed, legalChoices, reportBits } from './judge-legality.ts';
import { Scorer } from './scorer.ts';
import { bestOfRank } from './search.ts';
import { isReportable, type Ranked, type Table } from './standard.ts';

/** A reportable entry, and for each further subband one of the same group. */
function randomEntries(table: Table, subbands: number, random: Random): number[] {
  const { codewords, groupSize } = table;
  const draw = (first: number, count: number): number => {
    for (;;) {
      const entry = first + random.below(count);
      if (isReportable(table, entry)) return entry;
    }
  };
  const entry = draw(0, codewords.pages);
  return [entry, ...Array.from({ length: subbands - 1 }, () => draw(entry - (entry % groupSize), groupSize))];
}

export function legalReports<Feedback extends Ranked>(allowed: Allowed<Feedback>): LegalReports<Feedback> {
  const { standard, ranks } = allowed;
  const { subcarriers = 1 } = allowed.size;
  const subbands = Math.ceil(subcarriers / (standard.subbandSize ?? subcarriers));
  return {
    ranks,
    // `sinr` is left alone: it is the receiver's own estimate, as its noise power is.
    check(_, answer, tolerance) {
      const [choice] = legalChoices(allowed, answer, tolerance);
      checkEqual('feedbackBits', reportBits(allowed, choice), answer.feedbackBits);
      return standard.feedback(choice);
    },
    best: (channel, rank, snrDb) =>
      standard.feedback(
        bestOfRank(new Scorer(standard.table(rank), channel, fromDb(snrDb), standard.subbandSize), 'rate'),
      ),
    random: (streams, random) =>
      standard.feedback({ streams, entries: randomEntries(standard.table(streams), subbands, random) }),
  };
}

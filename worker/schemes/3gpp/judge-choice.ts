import { brief, Rejection } from '../../scheme-kit/judging/rejection.ts';
import { spend } from '../../scheme-kit/judging/work-meter.ts';
import { snrRiseDb } from '../../scheme-kit/search/objective.ts';
import { isGoodEnough, type Tolerance } from '../../scheme-kit/tolerance.ts';
import { type Criterion, type Measure, rankMeasure } from './scorer.ts';
import { bestRank, scoreMembers, tiesWith, type Winner } from './search.ts';
import { type Choice, layers } from './standard.ts';

/** What a valid choice is held against. */
interface Contest {
  readonly criterion: Criterion;
  /** One for each rank that may be chosen. */
  readonly winners: readonly Winner[];
  /** The field of the answer that states its rank, and the one that states its indices. */
  readonly fields: { readonly rank: string; readonly indices: string };
  feedback(choice: Choice): unknown;
}

interface Range {
  readonly least: number;
  readonly most: number;
}

/** The rates of one group, over the members that tie for the best in each subband. */
function groupRates({ scorer }: Winner, criterion: Criterion, group: number, tolerance: Tolerance): Range {
  const first = group * scorer.table.groupSize;
  spend(2 * scorer.table.groupSize * scorer.entryCost);
  let [least, most] = [0, 0];
  for (let subband = 0; subband < scorer.subbands; subband++) {
    const scores = scoreMembers(scorer, criterion, group, subband);
    const best = Math.max(...scores);
    const rates = [...scores.keys()]
      .filter((member) => isGoodEnough(scores[member], best, tolerance))
      .map((member) => scorer.share(rankMeasure(criterion), subband, first + member));
    least += Math.min(...rates);
    most += Math.max(...rates);
  }
  return { least, most };
}

/** Codewords that tie under the criterion may differ in rate, so a rank's rate depends on how the tie was broken. */
function rankRates(winner: Winner, criterion: Criterion, tolerance: Tolerance): Range {
  const ranges = [...winner.groupScores.keys()]
    .filter((group) => isGoodEnough(winner.groupScores[group], winner.score, tolerance))
    .map((group) => groupRates(winner, criterion, group, tolerance));
  return { least: Math.min(...ranges.map(({ least }) => least)), most: Math.max(...ranges.map(({ most }) => most)) };
}

/** Whether some way of breaking the ties leads to this rank. */
function canWin(own: Winner, { criterion, winners }: Contest, tolerance: Tolerance): boolean {
  const { most } = rankRates(own, criterion, tolerance);
  return winners.every(
    (rival) => rival === own || isGoodEnough(most, rankRates(rival, criterion, tolerance).least, tolerance),
  );
}

function lossText(lossDb: number): string {
  return Number.isFinite(lossDb) ? `a loss of ${brief(lossDb, 3)} dB` : 'a loss that no rise in SNR makes up for';
}

/** Returns the loss in dB of a choice that is as good as the best. The choice is valid under the standard. */
export function judgeChoice(choice: Choice, contest: Contest, tolerance: Tolerance): number {
  const { criterion, winners, fields } = contest;
  const own = winners[choice.streams - winners[0].streams];
  const best = bestRank(winners, criterion);
  const lossAgainst = ({ scorer, entries }: Winner, measure: Measure): number =>
    snrRiseDb((factor) => own.scorer.score(measure, choice.entries, factor), scorer.score(measure, entries));
  const rejection = (field: string, better: Winner, lossDb: number, detail: string): Rejection =>
    new Rejection(
      field,
      `A valid but other choice, with ${lossText(lossDb)} under criterion ${criterion}: ${detail}.`,
      {
        expected: contest.feedback(better),
        actual: contest.feedback(choice),
        lossDb,
      },
    );

  const rankLossDb = own === best || canWin(own, contest, tolerance) ? 0 : lossAgainst(best, rankMeasure(criterion));
  if (rankLossDb > 0) {
    throw rejection(fields.rank, best, rankLossDb, `the rate is higher with ${layers(best.streams)}`);
  }
  const lossDb = lossAgainst(own, criterion);
  if (tiesWith(own, criterion, choice.entries, tolerance)) return lossDb;
  const detail = own.search === 'joint' ? 'has a better entry' : 'gives another entry in a two-step search';
  throw rejection(fields.indices, own, lossDb, `the table for ${layers(own.streams)} ${detail}`);
}

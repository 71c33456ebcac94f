import { brief, Rejection } from '../../scheme-kit/judging/rejection.ts';
import { spend } from '../../scheme-kit/judging/work-meter.ts';
import { snrRiseDb } from '../../scheme-kit/search/objective.ts';
import { isGoodEnough, type Tolerance } from '../../scheme-kit/tolerance.ts';
import { type Criterion, type Measure, rankMeasure } from './scorer.ts';
import { bestRank, tiesWith, type Winner } from './search.ts';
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

/**
 * Codewords that tie under the criterion may differ in rate, so a rank's rate depends on how the ties were broken:
 * among the groups, and among a group's members in each subband.
 */
function rankRates({ scorer, groupScores, score }: Winner, criterion: Criterion, tolerance: Tolerance): Range {
  const { groupSize } = scorer.table;
  const groups = [...groupScores.keys()].filter((group) => isGoodEnough(groupScores[group], score, tolerance));
  const [least, most] = [new Float64Array(groups.length), new Float64Array(groups.length)];
  const rateSweep = criterion === rankMeasure(criterion) ? undefined : scorer.sweep('rate');
  spend((rateSweep ? 2 : 1) * scorer.sweepCost);
  for (const scores of scorer.sweep(criterion)) {
    const rates = rateSweep?.next().value ?? scores;
    for (let k = 0; k < groups.length; k++) {
      const [first, end] = [groups[k] * groupSize, (groups[k] + 1) * groupSize];
      let best = first;
      for (let entry = first + 1; entry < end; entry++) if (scores[entry] > scores[best]) best = entry;
      let [low, high] = [rates[best], rates[best]];
      for (let entry = first; entry < end; entry++) {
        if (!isGoodEnough(scores[entry], scores[best], tolerance)) continue;
        low = Math.min(low, rates[entry]);
        high = Math.max(high, rates[entry]);
      }
      least[k] += low;
      most[k] += high;
    }
  }
  return { least: least.reduce((a, b) => Math.min(a, b)), most: most.reduce((a, b) => Math.max(a, b)) };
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
  const own = winners[winners.findIndex(({ streams }) => streams === choice.streams)];
  const best = bestRank(winners, criterion);
  const ownScore = (measure: Measure, snrFactor: number): number => {
    spend(own.scorer.scoreCost);
    return own.scorer.score(measure, choice.entries, snrFactor);
  };
  const lossAgainst = ({ scorer, entries }: Winner, measure: Measure): number =>
    snrRiseDb((factor) => ownScore(measure, factor), scorer.score(measure, entries));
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

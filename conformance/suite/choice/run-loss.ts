// The part of a run that judges a free choice. It takes the place of those schemes' error-rate checks.

import {
  ChoiceMeter,
  type ChoiceRule,
  isJudgedFree,
  type Precision,
  readLegalAnswer,
  TOLERANCES,
} from '../../../worker/entry/grading.ts';
import { type Body, channelAt, LOCAL_LIMITS, planFeedback, type Scheme } from '../../../worker/entry/operations.ts';
import type { RunOptions } from '../error-rates/run-checks.ts';
import { followId, LOSS_MARK, withoutLossSetting } from '../reports/loss.ts';
import { needsAttention } from '../reports/report.ts';
import type { Exclusions } from '../runner/exclusions.ts';
import { randomSeed } from '../runner/fresh.ts';
import { filterMatcher } from '../runner/glob.ts';
import { DeclaredSpace } from '../runner/narrowing.ts';
import type { Implementation, Outcome } from '../runner/run-cases.ts';
import { isInvalidCase } from '../runner/select.ts';
import type { ModelOptions } from './channels.ts';
import { LossCheck } from './check-loss.ts';
import type { LossFindings } from './findings.ts';
import { type GivenReport, judgeGivenReports } from './given-reports.ts';

export interface FreeChoiceOptions {
  /** By default what the capabilities say, or else `reference`. */
  readonly choice?: ChoiceRule;
  readonly channelModel?: ModelOptions;
  /** The command that runs one loss check again. */
  repeatLoss?(id: string, seed: number): string;
  /** The same run with a free choice, as a command. */
  readonly freeCommand?: string;
}

export interface LossOutcome extends LossFindings {
  /** Undefined if no channel was drawn. */
  readonly seed?: number;
  readonly notCovered: string[];
}

function receiverCases(outcomes: readonly Outcome[], { id }: Scheme): Outcome[] {
  return outcomes.filter(
    ({ testCase }) => testCase.scheme === id && testCase.operation === 'feedback' && !isInvalidCase(testCase),
  );
}

/** The legal answers, but for those whose rates would dwarf all others. */
function givenReports(scheme: Scheme, cases: readonly Outcome[], precision: Precision): GivenReport[] {
  return cases.flatMap(({ testCase: { request, flags }, reply, result }) => {
    if (result.status !== 'passed' || reply?.kind !== 'response' || flags.includes('scale')) return [];
    const plan = planFeedback(scheme, request, { limits: LOCAL_LIMITS });
    const [meter, channel] = [new ChoiceMeter(plan), channelAt(plan.channels, 0)];
    const answer = readLegalAnswer(meter, channel, reply.response as Body, TOLERANCES[precision]);
    return { meter, channel, answer, snrDb: plan.parameters.snrDb as number | undefined };
  });
}

/** Plans the checks, and gives the function that runs them once the cases have been asked. */
export function planLoss(
  schemes: readonly Scheme[],
  implementation: Implementation,
  exclusions: Exclusions,
  options: RunOptions & FreeChoiceOptions,
): (outcomes: readonly Outcome[]) => Promise<LossOutcome> {
  const { capabilities } = implementation;
  const { choice = 'reference' } = capabilities;
  const seed = options.fresh?.seed ?? options.seed ?? randomSeed();
  const [isFiltered, mayBeFiltered] = [options.filters, options.filters.map(withoutLossSetting)].map(filterMatcher);
  const isWanted = (id: string): boolean => isFiltered(id) && exclusions.keeps({ id });
  const spaces = schemes
    .filter((scheme) => isJudgedFree(scheme, choice))
    .map((scheme) => new DeclaredSpace(scheme, capabilities))
    .filter((space) => space.serves('feedback'));
  const isAsked = options.target.kind !== 'answers';
  const checks = spaces
    .filter(({ scheme }) => isAsked && mayBeFiltered(scheme.id + LOSS_MARK))
    .map((space) => new LossCheck(space, isWanted, { ...options, choice, seed }));

  async function judge(scheme: Scheme, cases: readonly Outcome[]): Promise<LossOutcome> {
    const checked = await checks.find((check) => check.scheme === scheme)?.run(implementation);
    if (checked?.results.some(({ status }) => status !== 'unsupported')) return { ...checked, seed, notCovered: [] };
    // Where no setting can be asked, the cases that were answered still tell a rule from chance.
    const given = isWanted(followId(scheme.id)) ? givenReports(scheme, cases, options.precision) : [];
    const { results, unusedEntries } = judgeGivenReports(scheme, 'answers', given, options.maxLossDb);
    const advice = isAsked
      ? 'it declined every setting. Declare its capabilities'
      : 'a file of answers cannot be asked. Use beamcheck channels and verify';
    const gap =
      given.length > 0
        ? `The loss of ${scheme.id} by setting: ${advice}.`
        : `The loss of ${scheme.id}: its reports were only checked for legality.`;
    return {
      results: results.filter(({ id }) => isWanted(id)),
      unusedEntries,
      notCovered: cases.length > 0 ? [gap] : [],
    };
  }

  return async (outcomes) => {
    const findings: LossOutcome[] = [];
    for (const { scheme } of spaces) {
      const cases = receiverCases(outcomes, scheme).filter(({ reply }) => reply);
      const isDeclined = cases.length > 0 && cases.every(({ result }) => result.status === 'unsupported');
      if (!isDeclined) findings.push(await judge(scheme, cases));
    }
    const results = findings
      .flatMap((found) => found.results)
      .map((result) =>
        needsAttention(result) ? { ...result, repeat: options.repeatLoss?.(result.id, seed) } : result,
      );
    const isMissed =
      choice === 'reference' && results.length === 0 && options.filters.some((filter) => filter.includes(LOSS_MARK));
    return {
      results,
      unusedEntries: findings.flatMap((found) => found.unusedEntries),
      seed: findings.find((found) => found.seed !== undefined)?.seed,
      notCovered: [
        ...findings.flatMap((found) => found.notCovered),
        ...(isMissed ? ['The loss checks, which need --choice free.'] : []),
      ],
    };
  };
}

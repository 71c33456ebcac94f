import type { NumericArray } from '../formats/core/numeric-array.ts';
import type { NumpyValue } from '../formats/numpy/write-numpy.ts';
import { ResultColumns } from '../formats/result-columns.ts';
import { asArray } from '../math/matrix.ts';
import type { Body } from './context.ts';
import { type FeedbackPlan, feedbackResult } from './feedback.ts';
import { numbersIn, requireAnswerFits, requireResultFits } from './limits.ts';

type Columns = Record<string, NumpyValue>;

const FORMAT_VERSION = 1;
/** A number's 8 bytes exist five times while they are gathered and packed. */
const PACKING_BYTES = 40;
/** Each place in a result has a column of its own, which weighs as much as this many numbers of JSON. */
const NUMBERS_PER_PLACE = 8;

/** What a saved set of columns says about itself. */
export function columnLabels({ scheme, channels }: FeedbackPlan): Record<string, string | number> {
  return { formatVersion: FORMAT_VERSION, scheme: scheme.id, ...channels.size };
}

function mainResult(plan: FeedbackPlan, index: number): Body {
  const { feedback, feedbackBits, gain, precoder, scores } = feedbackResult(plan, index);
  return { feedback, feedbackBits, gain, precoder, scores };
}

function oneByOne(plan: FeedbackPlan): Columns {
  const columns = new ResultColumns(plan.channels.batchShape);
  for (let index = 0; index < plan.channels.count; index++) columns.add(mainResult(plan, index));
  return columns.arrays(false);
}

/** Undefined unless the scheme can answer the whole batch as columns. */
function allAtOnce({ receiver, channels, withScores }: FeedbackPlan, feedbackBits: unknown): Columns | undefined {
  const report = withScores || channels.size.subcarriers ? undefined : receiver.batch?.(channels.matrices);
  if (!report?.feedback || report.ranks) return undefined;
  const shaped = (column: NumericArray): NumericArray => ({
    ...column,
    shape: [...channels.batchShape, ...column.shape.slice(1)],
  });
  const shape = [channels.count];
  return {
    ...Object.fromEntries(
      Object.entries(report.feedback()).map(([name, column]) => [`feedback_${name}`, shaped(column)]),
    ),
    ...(typeof feedbackBits === 'number' && {
      feedbackBits: shaped({ shape, re: new Float64Array(channels.count).fill(feedbackBits) }),
    }),
    gain: shaped({ shape, re: report.gains }),
    precoder: shaped(asArray(report.precoders)),
  };
}

/** The feedback, its size, the gain and the precoder, each as one array with the batch's axes in front. */
export function feedbackColumns(plan: FeedbackPlan): Columns {
  const { channels, limits } = plan;
  const first = mainResult(plan, 0);
  const numbers = numbersIn(first);
  requireResultFits(numbers, { ...limits, resultBytes: limits.resultBytes / NUMBERS_PER_PLACE });
  requireAnswerFits(8 * numbers, channels.count, Math.floor((8 * limits.parsedBytes) / PACKING_BYTES));
  const warnings = plan.warnings.length > 0 && { warnings: plan.warnings };
  return { ...columnLabels(plan), ...warnings, ...(allAtOnce(plan, first.feedbackBits) ?? oneByOne(plan)) };
}

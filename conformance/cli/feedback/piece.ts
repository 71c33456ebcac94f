// Computes one run of a file's channels. This file is also what each thread of the pool runs.
import { type FieldColumns, ResultColumns } from '../../../worker/entry/formats.ts';
import { InputError } from '../../../worker/entry/messages.ts';
import {
  type Body,
  type FeedbackWork,
  feedbackResult,
  fillColumns,
  findScheme,
  isWanted,
  LOCAL_LIMITS,
  type Parameters,
  type Receiver,
  toJson,
} from '../../../worker/entry/operations.ts';

/** What is wanted of a run of channels. */
export interface Forms {
  readonly columns: boolean;
  /** The column `gain`, if no other. */
  readonly gains: boolean;
  readonly text: boolean;
  /** How many of its first results are wanted as objects. */
  readonly shown: number;
}

export const NO_FORMS: Forms = { columns: false, gains: false, text: false, shown: 0 };

export interface Piece {
  readonly count: number;
  readonly columns: FieldColumns;
  /** The results as JSON, with commas between them. */
  readonly text: string;
  readonly shown: readonly Body[];
}

export function computePiece(work: FeedbackWork, forms: Forms): Piece {
  const { count } = work.channels;
  const columns = new ResultColumns([count]);
  const known: Body[] = [];
  if (forms.columns || (forms.gains && forms.shown > 0)) {
    fillColumns(work, columns, (result, index) => {
      if (index < forms.shown) known[index] = toJson(result);
    });
  } else if (forms.gains && isWanted(work, 'gain'))
    fillColumns({ ...work, fields: ['gain'], withScores: false }, columns);
  const resultAt = (index: number): Body => known[index] ?? feedbackResult(work, index);
  const shown = Array.from({ length: Math.min(forms.shown, count) }, (_, index) => resultAt(index));
  const texts = Array.from({ length: forms.text ? count : 0 }, (_, index) => JSON.stringify(resultAt(index)));
  return { count, columns: columns.fields, text: texts.join(','), shown };
}

/** A piece of work as plain data. All tasks of one pool have the same scheme and parameters. */
export interface Task extends Omit<FeedbackWork, 'receiver' | 'limits'> {
  readonly scheme: string;
  readonly parameters: Parameters;
  readonly forms: Forms;
}

/** An error loses its class between threads, so a refusal comes back as data. */
export type Outcome = Piece | { readonly refusal: Pick<InputError, 'field' | 'message' | 'kind'> };

let receiver: Receiver | undefined;

export default function runTask({ scheme, parameters, forms, ...work }: Task): Outcome {
  try {
    receiver ??= findScheme(scheme).receiver(parameters, work.channels.size);
    return computePiece({ ...work, receiver, limits: LOCAL_LIMITS }, forms);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: { field: error.field, message: error.message, kind: error.kind } };
  }
}

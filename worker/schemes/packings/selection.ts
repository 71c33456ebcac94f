import { z } from 'zod';
import { InputError } from '../../messages/input-error.ts';
import { combinerField, required, requireStreamsFit, snrDbField } from '../../scheme-kit/fields.ts';
import type { LinkModel } from '../../scheme-kit/link-model.ts';
import type { ChannelSize } from '../../scheme-kit/scheme.ts';
import { criterionField, gainObjective, type Objective, streamObjective } from '../../scheme-kit/search/objective.ts';

/** A codeword is chosen by `combiner`, or by `criterion` at `snrDb`. */
export const selectionFields = z.object({
  combiner: combinerField.optional(),
  criterion: criterionField.optional(),
  snrDb: snrDbField.optional(),
});
export type Selection = z.infer<typeof selectionFields>;

export function selectionDefaults({ combiner, criterion, snrDb }: Selection, streams: number): Selection {
  if (combiner !== undefined || criterion !== undefined) return {};
  return streams === 1 && snrDb === undefined ? { combiner: 'mrc' } : { criterion: 'capacity' };
}

export function selectionObjective(selection: Selection, streams: number, size: ChannelSize, field: string): Objective {
  const { combiner, criterion = 'capacity', snrDb } = selection;
  requireStreamsFit(streams, size, field);
  if (combiner === undefined) {
    return streamObjective(criterion, required(snrDb, 'snrDb', `${criterion} depends on the SNR`), size.nr, streams);
  }
  if (streams > 1) {
    throw new InputError('combiner', `combiner is for one stream. For ${streams}, give criterion and snrDb instead.`);
  }
  if (selection.criterion !== undefined || snrDb !== undefined) {
    throw new InputError('combiner', 'Give either combiner, or criterion and snrDb, but not both.');
  }
  return gainObjective(combiner);
}

export function selectionLink({ combiner }: Selection, isNormalised = true): LinkModel {
  if (combiner === undefined) return { kind: 'streams', power: 'split', usesSnr: true };
  return isNormalised ? { kind: 'beam', combiner } : { kind: 'beam', combiner, power: 'as-returned' };
}

import { z } from 'zod';
import type { Mistake, Scheme } from '../../scheme-kit/scheme.ts';
import { ANSWER_MISTAKES } from './answer-mistakes.ts';
import { CHANNEL_MISTAKES } from './channel-mistakes.ts';
import { levelMistakes } from './level-mistakes.ts';
import { otherSchemeMistakes } from './other-scheme.ts';
import { PORT_ORDER, SNR_MISTAKES, settingMistakes } from './parameter-mistakes.ts';
import { SKIPPED_CODEWORDS } from './table-entry.ts';

export const suspectSchema = z.object({
  mistake: z.string().describe("The mistake's id"),
  explanation: z.string().describe('What it is, and where to look'),
});
export type Suspect = z.infer<typeof suspectSchema>;

export function suspectOf({ id, name, advice }: Mistake): Suspect {
  return { mistake: id, explanation: `Suspect ${name}. ${advice}` };
}

/** The scheme's own mistakes, then those that apply to any request or answer with the fields that they concern. */
export function knownMistakes(scheme: Scheme, operation: string): Mistake[] {
  return [
    ...(scheme.mistakes ?? []),
    ...CHANNEL_MISTAKES,
    ...ANSWER_MISTAKES,
    ...SKIPPED_CODEWORDS,
    ...SNR_MISTAKES,
    PORT_ORDER,
    ...settingMistakes(scheme, operation),
    ...otherSchemeMistakes(scheme),
    ...levelMistakes(scheme),
  ];
}

/** Of mistakes that fit the same answers, those that no other says better. */
export function bestSaid(mistakes: readonly Mistake[]): Mistake[] {
  return mistakes.filter((mistake) => !mistakes.some((rival) => rival !== mistake && mistake.yieldsTo?.(rival)));
}

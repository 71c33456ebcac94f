import { z } from 'zod';
import type { Mistake, Scheme } from '../../scheme-kit/scheme.ts';
import { ANSWER_MISTAKES } from './answer-mistakes.ts';
import { CHANNEL_MISTAKES } from './channel-mistakes.ts';
import { SNR_MISTAKES, settingMistakes } from './parameter-mistakes.ts';
import { LAST_CODEWORD_SKIPPED } from './table-entry.ts';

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
    LAST_CODEWORD_SKIPPED,
    ...SNR_MISTAKES,
    ...settingMistakes(scheme, operation),
  ];
}

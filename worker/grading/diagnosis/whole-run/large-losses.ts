// Where every legal report passes, code that misreads an index shows only as a loss in the settings that use it.

import { settingFamilies } from './case-properties.ts';
import type { Sample } from './sample.ts';
import { conditionsText, separate, tally } from './separate.ts';

/** The lowest that sets some settings apart is told. */
const LOSSES_DB = [0.25, 1, 4];

/** `passed` are the legal reports of one scheme. */
export function largeLosses(passed: readonly Sample[]): string | undefined {
  for (const limitDb of LOSSES_DB) {
    const isLarge = ({ lossDb }: Sample): boolean => (lossDb ?? 0) > limitDb;
    const [marked, others] = [passed.filter(isLarge), passed.filter((sample) => !isLarge(sample))];
    if (marked.length === 0) return undefined;
    const separation = separate({ marked, others, families: settingFamilies(passed), isTelling: () => true }, false);
    // Any search loses much now and then.
    if (!separation || separation.inside.length > 4 * marked.length) continue;
    const where = `${conditionsText(separation, '')} ${tally(marked, separation)}`;
    return `Its legal reports lose more than ${limitDb} dB only when ${where}. If you do not expect that, answer precoder too: it shows whether the indices mean what you intend.`;
  }
  return undefined;
}

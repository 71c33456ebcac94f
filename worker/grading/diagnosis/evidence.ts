// The guard against chance.

import type { Trial } from '../../scheme-kit/scheme.ts';

/** Random wrong answers then fit one mistake once in 16,384 runs, and some 40 mistakes have a bearing. */
const LEAST_EVIDENCE_BITS = 14;

/** A precoder is often one of a few codewords; other results that match do not do so by chance. */
const PRECODER_EVIDENCE_BITS = 7;

/** −log₂ of the chance that a wrong answer, drawn at random, is one particular answer. */
export function evidenceBits({ operation, response, reference }: Trial): number {
  if (Object.keys(response).length === 0) return 0;
  if (operation === 'precoder') return PRECODER_EVIDENCE_BITS;
  const { feedbackBits } = operation === 'feedback' ? reference() : {};
  if (typeof feedbackBits !== 'number') return LEAST_EVIDENCE_BITS;
  return Math.min(LEAST_EVIDENCE_BITS, Math.log2(Math.max(2, 2 ** feedbackBits - 1)));
}

export function isBeyondChance<Item>(items: readonly Item[], bitsOf: (item: Item) => number): boolean {
  let bits = 0;
  return items.some((item) => {
    bits += bitsOf(item);
    return bits >= LEAST_EVIDENCE_BITS;
  });
}

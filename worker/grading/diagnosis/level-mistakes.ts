// Mistakes in writing one field of the feedback, whatever the scheme: its origin, range, wrapping and bit order.

import {
  INDICES_FROM_ONE,
  REVERSED_BITS,
  regradeFeedback,
  regradeNumbers,
  reverseBits,
  SWAPPED_FIELDS,
} from '../../scheme-kit/replay-mistakes.ts';
import type { Fit, Mistake, Scheme, Trial } from '../../scheme-kit/scheme.ts';
import { leavesOf, levelFields, levelsOf, mapLeaves, spelledFeedback } from './levels.ts';
import { referenceFeedback } from './trial.ts';

interface Slip {
  readonly id: string;
  /** Follows the name of the field. */
  readonly name: string;
  readonly advice: string;
  /** What code with the slip means by the number that it wrote. `right` is the reference's number. */
  meant(given: number, count: number, right?: number): number;
  /** It shows only at the ends of the range and cannot be undone without `right`, so only in a receiver. */
  readonly isAtEdge?: boolean;
  /** Ids of mistakes that say the same more exactly. */
  readonly betterSaidBy?: readonly string[];
}

const CIRCLE = 'A phase goes round: take its level mod 2^b.';
const ENDS = 'A level that is no phase stops at 0 and at 2^b − 1.';

const CONJUGATES = ['conjugated-channel', 'conjugated-codebook', 'conjugated-precoder', 'dft-sign'];

/** With fewer values, a number at one end that belongs at the other is merely wrong. */
const LEAST_COUNT_AT_EDGE = 4;

const SLIPS: readonly Slip[] = [
  { ...INDICES_FROM_ONE, name: 'counted from 1', meant: (given) => given - 1 },
  {
    ...REVERSED_BITS,
    name: 'with its bits reversed',
    meant: (given, count) => reverseBits(given, Math.ceil(Math.log2(count))),
    betterSaidBy: ['borrowed-numbering'],
  },
  {
    id: 'gray-coded',
    name: 'in a Gray code',
    advice: 'Indices and levels are plain binary numbers.',
    meant: (given) => [1, 2, 4, 8, 16].reduce((number, shift) => number ^ (number >> shift), given),
  },
  {
    id: 'reversed-levels',
    name: 'counted from the other end',
    advice: 'Check the order of the table or the direction of the quantiser.',
    meant: (given, count) => count - 1 - given,
    betterSaidBy: CONJUGATES,
  },
  {
    id: 'rotation-sign',
    name: 'counted the other way round the circle',
    advice: 'Level k stands for e^{+j2πk/N}. Look for a conjugate, or a difference taken in the other order.',
    meant: (given, count) => (given > 0 && given < count ? count - given : given),
    betterSaidBy: CONJUGATES,
  },
  {
    id: 'unreduced-level',
    name: 'left at 2^b where it should be 0',
    advice: `A phase just below 2π rounds to level 2^b. ${CIRCLE}`,
    meant: (given, count) => (given === count ? 0 : given),
    isAtEdge: true,
  },
  {
    id: 'no-wrap',
    name: 'not wrapped into its range',
    advice: `atan2 returns −π to π, and a difference of phases −2π to 2π. ${CIRCLE}`,
    meant: (given, count) => ((given % count) + count) % count,
    isAtEdge: true,
    betterSaidBy: ['unreduced-level'],
  },
  {
    id: 'clamped-phase',
    name: 'clamped where it should wrap',
    advice: `A negative level must not become 0, nor 2^b become 2^b − 1. ${CIRCLE}`,
    meant: (given, count, right = given) =>
      (given === 0 && right >= count / 2) || (given === count - 1 && right === 0) ? right : given,
    isAtEdge: true,
    betterSaidBy: ['wrapped-level'],
  },
  {
    id: 'no-clamp',
    name: 'not clamped to its range',
    advice: `The very end of the range gives level 2^b. ${ENDS}`,
    // Under a free choice any number in range passes, so only the right one speaks for this slip.
    meant: (given, count, right) => (Math.max(0, Math.min(given, count - 1)) === right ? right : given),
    isAtEdge: true,
  },
  {
    id: 'wrapped-level',
    name: 'at 0 where it should be at its highest level',
    advice: `Look for a mask or a mod 2^b that turns level 2^b into 0. ${ENDS}`,
    meant: (given, count, right = given) => (given === 0 && right === count - 1 ? right : given),
    isAtEdge: true,
  },
];

function levelMistake(slip: Slip, field: string, kind: string | undefined): Mistake & { readonly kind?: string } {
  /** The field as it was meant, and log₂ of the number of ways in which the numbers that change could be wrong. */
  function undone(trial: Trial): { meant: unknown; bits: number } | undefined {
    const given = spelledFeedback(trial)?.[field];
    if (given === undefined || (slip.isAtEdge && trial.operation !== 'feedback')) return undefined;
    const right = slip.isAtEdge ? leavesOf(referenceFeedback(trial)?.[field]) : [];
    const levels = levelsOf(trial, field);
    let bits = 0;
    const meant = mapLeaves(given, (value, at) => {
      const { count, kind: own } = levels(at);
      const isInside = value >= 0 && value < count;
      const isTooCoarse = slip.isAtEdge && isInside && (count < LEAST_COUNT_AT_EDGE || trial.hasPassed);
      const number = (kind ?? own) !== own || isTooCoarse ? value : slip.meant(value, count, right[at]?.value);
      if (number !== value) bits += Math.log2(Math.max(2, count));
      return number;
    });
    return { meant, bits };
  }
  function fits(trial: Trial): Fit {
    if (slip.isAtEdge && trial.hasPassed) return undefined;
    const change = undone(trial);
    if (!change) return undefined;
    if (change.bits === 0) return trial.hasPassed;
    return regradeFeedback(trial, { ...spelledFeedback(trial), [field]: change.meant });
  }
  return {
    id: slip.id,
    name: `${kind ?? field} ${slip.name}`,
    advice: slip.advice,
    kind,
    fits,
    evidenceBits: (trial) => undone(trial)?.bits,
    // The scheme's own mistake comes first, then that of one kind of number, then that of the whole field.
    yieldsTo: (rival) =>
      rival.id === slip.id
        ? !('kind' in rival) || (kind === undefined && rival.kind !== undefined)
        : (slip.betterSaidBy?.includes(rival.id) ?? false),
  };
}

const RANK_FROM_ZERO: Mistake = {
  id: 'rank-from-zero',
  name: 'a rank counted from 0',
  advice: 'streams is the number of layers. The RI that is sent over the air is one less.',
  fits: (trial) => regradeNumbers(trial, ['streams'], (rank) => rank + 1),
};

function exchanged(first: string, second: string): Mistake {
  return {
    ...SWAPPED_FIELDS,
    name: `${first} and ${second} exchanged`,
    fits(trial) {
      const { [first]: a, [second]: b } = trial.feedback ?? {};
      return a === undefined || b === undefined ? undefined : regradeFeedback(trial, { [first]: b, [second]: a });
    },
  };
}

export function levelMistakes(scheme: Scheme): Mistake[] {
  const kinds = [undefined, ...(scheme.mixedField?.kinds ?? [])];
  const slips = levelFields(scheme).flatMap((field) =>
    kinds.flatMap((kind) => SLIPS.map((slip) => levelMistake(slip, field, kind))),
  );
  const fields = levelFields(scheme);
  return [RANK_FROM_ZERO, ...fields.slice(1).map((field, k) => exchanged(fields[k], field)), ...slips];
}

// Which ranks a request lets the receiver try.
import { InputError } from '../../messages/input-error.ts';
import type { ChannelSize } from '../../scheme-kit/scheme.ts';
import { layers, type Ranked, type Standard } from './standard.ts';

export function allowedRanksOf({ allowedRanks, mostStreams }: Standard<Ranked>): readonly number[] {
  return allowedRanks ?? Array.from({ length: mostStreams }, (_, k) => k + 1);
}

/** The ranks that may be tried, as far as can be told without building their tables. There may be none. */
export function candidateRanks(standard: Standard<Ranked>, { streams }: Ranked, { nr }: ChannelSize): number[] {
  const highest = Math.min(nr, standard.maxStreams ?? nr);
  return streams === undefined ? allowedRanksOf(standard).filter((rank) => rank <= highest) : [streams];
}

/** The ranks that the receiver tries, in rising order. Throws an `InputError` if the restrictions leave none. */
export function ranksOf(standard: Standard<Ranked>, request: Ranked, size: ChannelSize): number[] {
  const candidates = candidateRanks(standard, request, size);
  if (candidates.length === 0) {
    const bounds = `Nr = ${size.nr} and maxStreams = ${standard.maxStreams}`;
    throw new InputError('allowedRanks', `allowedRanks leaves no rank to choose: none is within both ${bounds}.`);
  }
  const ranks = candidates.filter((rank) => standard.table(rank).barred?.includes(0) ?? true);
  if (ranks.length > 0) return ranks;
  const tried = candidates.length === 1 ? layers(candidates[0]) : `${candidates.join(' or ')} layers`;
  const message = `subsetRestriction bars every entry of ${tried}. A report needs a 1 for each of its beams.`;
  throw new InputError('subsetRestriction', message);
}

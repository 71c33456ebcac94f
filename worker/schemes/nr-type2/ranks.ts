// Which ranks a Type II report may have, and which a receiver tries.
import { z } from 'zod';
import { InputError } from '../../messages/input-error.ts';
import { requireStreamsFit } from '../../scheme-kit/fields.ts';
import type { ChannelSize } from '../../scheme-kit/scheme.ts';
import { selectionFields } from '../3gpp/receiver.ts';
import { requireRank } from '../3gpp/standard.ts';
import { readAllowedRanks, restrictionFields } from '../3gpp/type1-standard.ts';
import type { Combining } from './combining.ts';

export const rankParameters = z.object({
  ...selectionFields.omit({ criterion: true }).shape,
  ...restrictionFields.omit({ subsetRestriction: true }).shape,
});
export type RankParameters = z.infer<typeof rankParameters>;

type RankTable = Pick<Combining<unknown>, 'mostStreams' | 'rankLimit'>;

export function requireRankParameters({ mostStreams }: RankTable, { streams, allowedRanks }: RankParameters): void {
  if (allowedRanks) readAllowedRanks(allowedRanks, mostStreams);
  if (streams !== undefined) requireRank(streams, { mostStreams, allowedRanks }, 'streams');
}

/** In rising order, and never none. */
export function ranksTried({ mostStreams, rankLimit }: RankTable, given: RankParameters, size: ChannelSize): number[] {
  const { streams, maxStreams = mostStreams, allowedRanks } = given;
  const highest = Math.min(mostStreams, rankLimit?.streams ?? mostStreams);
  if (streams !== undefined) {
    requireStreamsFit(streams, size);
    if (streams <= highest) return [streams];
    throw new InputError('streams', `streams is ${streams}, but ${rankLimit?.reason}.`);
  }
  const most = Math.min(highest, maxStreams, size.nr);
  const ranks = Array.from({ length: most }, (_, k) => k + 1).filter((rank) => allowedRanks?.includes(rank) ?? true);
  if (ranks.length > 0) return ranks;
  const bound = most === size.nr ? `Nr is ${most}` : most === maxStreams ? `maxStreams is ${most}` : rankLimit?.reason;
  throw new InputError('allowedRanks', `allowedRanks leaves no rank to choose, since ${bound}.`);
}

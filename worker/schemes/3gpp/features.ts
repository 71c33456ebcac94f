// What the 3GPP schemes gained after their first vectors. Only an implementation that declares one is asked for it.
import { InputError } from '../../messages/input-error.ts';
import type { FeatureUses } from '../../scheme-kit/features.ts';
import type { Values } from '../../scheme-kit/scheme.ts';
import { unpack } from './uci-coder.ts';
import { unpackFields } from './uci-fields.ts';

export const SELECTION_FEATURES: FeatureUses = { rate: { isUsedBy: ({ criterion }) => criterion === 'rate' } };

const TYPE1_SEARCH: FeatureUses = { ...SELECTION_FEATURES, 'two-step': { parameters: ['search'] } };
const RESTRICTIONS = ['allowedRanks', 'subsetRestriction'];

export const MULTIPANEL_FEATURES: FeatureUses = {
  ...TYPE1_SEARCH,
  restrictions: { parameters: [...RESTRICTIONS, 'maxStreams'] },
};

/** The rank that a request's feedback or bits report, if they can be read. */
function reportedRank(request: Values): unknown {
  const { feedback } = request;
  if (typeof feedback === 'object' && feedback !== null && 'streams' in feedback) return feedback.streams;
  const bits = request.part1 === undefined ? undefined : unpackFields.safeParse(request).data;
  try {
    return bits && unpack(bits).feedback.streams;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function namesHighRank(request: Values): boolean {
  return [request.streams, request.allowedRanks, reportedRank(request)].flat().some((rank) => Number(rank) > 4);
}

export const TYPE1_FEATURES: FeatureUses = {
  ...TYPE1_SEARCH,
  restrictions: { parameters: RESTRICTIONS, isUsedBy: ({ maxStreams }) => Number(maxStreams) < 4 },
  'high-ranks': { parameters: ['maxStreams'], isUsedBy: namesHighRank },
  uci: { operations: ['pack', 'unpack'] },
};

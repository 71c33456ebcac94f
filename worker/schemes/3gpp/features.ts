// What the 3GPP schemes gained after their first vectors. Only an implementation that declares one is asked for it.
import type { FeatureUses } from '../../scheme-kit/features.ts';
import type { Values } from '../../scheme-kit/scheme.ts';

export const SELECTION_FEATURES: FeatureUses = { rate: { isUsedBy: ({ criterion }) => criterion === 'rate' } };

export const MULTIPANEL_FEATURES: FeatureUses = {
  ...SELECTION_FEATURES,
  'two-step': { parameters: ['search'] },
  restrictions: { parameters: ['allowedRanks', 'subsetRestriction'] },
};

function namesHighRank({ streams, feedback, allowedRanks }: Values): boolean {
  const reported = typeof feedback === 'object' && feedback !== null && 'streams' in feedback && feedback.streams;
  return [streams, reported, allowedRanks].flat().some((rank) => Number(rank) > 4);
}

export const TYPE1_FEATURES: FeatureUses = {
  ...MULTIPANEL_FEATURES,
  'high-ranks': { parameters: ['maxStreams'], isUsedBy: namesHighRank },
};

import { MODULATIONS } from '../../link/modulation.ts';
import { pickSize, upTo } from '../../scheme-kit/common-axes.ts';
import type { Draw, Space } from '../../scheme-kit/space.ts';

function pickTrust({ pick }: Draw): Record<string, number> {
  const given = pick('trust', ['rho', 'doppler', 'errorVariance']);
  if (given === 'errorVariance') return { errorVariance: pick('errorVariance', [0, 0.0625, 0.5, 3]) };
  const channelVariance = pick('channelVariance', [1, 0.25, 2]);
  if (given === 'rho') return { channelVariance, rho: pick('rho', [-0.75, 0.25, 0.625, 0.9375]) };
  // Their products lie on both sides of the first zero of J₀.
  return {
    channelVariance,
    dopplerHz: pick('dopplerHz', [30, 120, 290]),
    delaySeconds: pick('delaySeconds', [0.0005, 0.002]),
  };
}

export const meanFeedbackSpace: Space = (draw) => {
  const { pick } = draw;
  const { nr, nt } = pickSize(draw);
  const parameters = {
    ...pickTrust(draw),
    snrDb: pick('snrDb', [-5, 0, 6.5, 12, 20, 30]),
    modulation: pick('modulation', MODULATIONS),
    directions: pick('directions', upTo(nt)),
    loading: pick('loading', ['nakagami', 'ricean', 'equal']),
  };
  return { nr, nt, parameters };
};

import { CONSTELLATIONS, MODULATIONS, type Modulation } from '../../link/modulation.ts';
import { orthogonalDesign } from '../../link/space-time.ts';
import { drawMatrix, pickMessage, pickSize, upTo } from '../../scheme-kit/common-axes.ts';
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

function pickCode({ pick, random }: Draw): {
  nt: number;
  directions: number;
  blocks: number;
  code: { modulation: Modulation; precoder: unknown };
} {
  const nt = pick('nt', [1, 2, 3, 4, 8]);
  const directions = pick('directions', upTo(nt));
  const code = {
    modulation: pick('modulation', MODULATIONS),
    precoder: drawMatrix(random, nt, directions, 1 / (nt * directions)),
  };
  return { nt, directions, blocks: pick('blocks', directions > 4 ? [1, 2] : [1, 2, 5]), code };
}

export const encodeSpace: Space = (draw) => {
  const { nt, directions, blocks, code } = pickCode(draw);
  const message = pickMessage(
    draw,
    blocks * orthogonalDesign(directions).symbols,
    CONSTELLATIONS[code.modulation].size,
  );
  return { nr: 1, nt, parameters: { ...code, nt, directions, ...message } };
};

/** What is received is noise alone, so that the estimates fall all over the constellation and beyond it. */
export const detectSpace: Space = (draw) => {
  const { nt, directions, blocks, code } = pickCode(draw);
  const nr = draw.pick('nr', [1, 2, 5]);
  const channel = drawMatrix(draw.random, nr, nt, 1);
  const received = drawMatrix(draw.random, nr, blocks * orthogonalDesign(directions).slots, 0.8 * nr);
  return { nr, nt, parameters: { ...code, nt, directions, channel, received } };
};

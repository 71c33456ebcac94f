import { pickSize } from '../../scheme-kit/common-axes.ts';
import type { Space } from '../../scheme-kit/space.ts';

export const bitAllocationSpace: Space = (draw) => {
  const { pick, random } = draw;
  const size = pickSize(draw, [2, 3, 4, 5, 6, 8]);
  const allocation = pick('allocation', ['greedy', 'uniform', 'exhaustive']);
  // Trying every allocation of many bits among many phases takes a plain implementation too long.
  const many = allocation !== 'exhaustive' || size.nt <= 4 ? [11, 14] : [];
  const bits = pick('bits', [0, 1, 2, 3, 5, 8, ...many]);
  const drawPhase = (): number => Math.floor(2 * Math.PI * 4096 * random.uniform()) / 4096;
  const phases = pick('hasPhases', [false, true]) ? Array.from({ length: size.nt - 1 }, drawPhase) : undefined;
  return { ...size, parameters: { bits, allocation, phases } };
};

import { isComplexArray, regradeNumbers } from '../../scheme-kit/replay-mistakes.ts';
import type { Mistake } from '../../scheme-kit/scheme.ts';
import { estimateRho } from './rho.ts';

export const DIFFERENTIAL_MISTAKES: readonly Mistake[] = [
  {
    id: 'rho-per-subcarrier',
    name: 'ρ estimated between neighbouring subcarriers',
    advice: 'ρ is the correlation across one cluster: between subcarriers k and k − clusterSize.',
    fits({ request: { channel }, parameters, regrade }) {
      if (!isComplexArray(channel) || parameters.rho !== undefined) return undefined;
      const [pages, rows, cols] = channel.shape;
      return regrade({ request: { rho: estimateRho({ ...channel, pages, rows, cols }, 1) } });
    },
  },
];

export const INTERPOLATION_MISTAKES: readonly Mistake[] = [
  {
    id: 'rotation-sign',
    name: 'rotations in the other direction',
    advice: 'The next codeword is turned by e^{+j2πq/2^phaseBits}.',
    fits(trial) {
      const count = 2 ** Number(trial.parameters.phaseBits);
      return regradeNumbers(trial, ['rotations'], (q) => (count - q) % count);
    },
  },
];

// J₀ far from 0, where its power series cancels and a fixed quadrature runs out of nodes.

import type { CaseSet } from '../kit/group.ts';

/** The Doppler frequency, and J₀(2πfτ) for τ = 1/8 s as SciPy gives it. */
const CORRELATIONS = [
  [33, 0.156708588094],
  [321, 0.05025070095583],
  [1601, 0.02250087647743],
  [16002, 0.005032656734131],
];

export const caseSet: CaseSet = {
  groups: [
    {
      scheme: 'mean-feedback',
      operation: 'feedback',
      name: '1x2-long-delay',
      origin: 'analytic',
      flags: ['feedback-quality', 'scale'],
      precisions: ['double'],
      drafts: () =>
        CORRELATIONS.map(([dopplerHz, rho]) => ({
          request: { dopplerHz, delaySeconds: 0.125, snrDb: 10, channel: { re: [[1, -0.5]], im: [[0.25, 1]] } },
          known: { feedback: { mean: { re: [[rho, -0.5 * rho]] } } },
        })),
    },
  ],
};

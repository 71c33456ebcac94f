// Cases that each catch one wrong implementation which the other cases let through, or catch only by luck.

import { narrowGapGroup } from '../kit/exposing-groups.ts';
import type { CaseSet, Group } from '../kit/group.ts';

const scaledWeights: Group = {
  scheme: 'mrt',
  operation: 'precoder',
  name: 'scaled-weights',
  origin: 'analytic',
  flags: ['transmitter'],
  drafts: () =>
    [0.25, 1.25].map((scale) => ({
      request: { nt: 2, feedback: { weights: { re: [[3 * scale], [0]], im: [[0], [-4 * scale]] } } },
      known: { precoder: { re: [[0.6], [0]], im: [[0], [-0.8]] } },
    })),
};

/** Phases cannot be taken against antenna 0. The gain is (Σ|hₙ|)²/Nt = 64/4. */
const deadFirstAntenna: Group = {
  scheme: 'egt',
  operation: 'feedback',
  name: '1x4-dead-first-antenna',
  origin: 'analytic',
  flags: ['complex', 'zero-column'],
  drafts: () =>
    ['mrc', 'egc'].map((combiner) => ({
      request: { combiner, channel: { re: [[0, 3, -2, 0]], im: [[0, -4, 0, 1]] } },
      known: { gain: 16 },
    })),
};

export const caseSet: CaseSet = { groups: [narrowGapGroup('mrt', 1, {}), scaledWeights, deadFirstAntenna] };

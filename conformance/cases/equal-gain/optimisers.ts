import { COMBINERS, type Combiner, combinedGain } from '../../../worker/link/combiner.ts';
import type { Random } from '../../../worker/link/random.ts';
import { argument } from '../../../worker/math/angle.ts';
import { adjoint, copyOf, energy, type Matrix, multiply, zeros } from '../../../worker/math/matrix.ts';
import { rightSingularSystem } from '../../../worker/math/singular.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { EXAMPLE_CHANNEL } from '../../../worker/scheme-kit/sources.ts';
import { EqualGainOptimiser } from '../../../worker/schemes/equal-gain/optimiser.ts';
import { gridJson } from '../../suite/vectors/channels.ts';
import { coarseMatrix } from '../../suite/vectors/degenerate.ts';
import { answerOf, degenerateGroup, precoderGroup, randomGroup, scaleGroups } from '../kit/drafts.ts';
import { channelOf, hasCloseSingularValues, SIZES } from '../kit/eigenvector-drafts.ts';
import { type CaseSet, type Draft, forever, type Group, invalidGroup } from '../kit/group.ts';
import { collected, magnitudes, siftedGroup, sum } from '../kit/search-drafts.ts';

const WIDE = SIZES[0];
const channel = EXAMPLE_CHANNEL;

/** H = uvᴴ, on which every optimum has a closed form. */
function rankOneGroup(scheme: string, combiner: Combiner, known: (u: Matrix, v: Matrix) => Body): Group {
  const draw = (random: Random): Draft => {
    const [u, v] = [coarseMatrix(random, 3, 1), coarseMatrix(random, 4, 1)];
    return { request: { combiner, channel: gridJson(multiply(u, adjoint(v))) }, known: known(u, v) };
  };
  const drafts = (random: Random): Iterable<Draft> => forever(() => draw(random));
  const flags = ['rank-deficient', 'complex'];
  return {
    scheme,
    operation: 'feedback',
    name: `3x4-${combiner}-rank-one`,
    origin: 'analytic',
    flags,
    count: 4,
    drafts,
  };
}

function cophased(v: Matrix): number[] {
  const turned = multiply(v, adjoint({ rows: 1, cols: 1, re: v.re, im: v.im }));
  return Array.from(turned.re, (re, k) => argument(re, turned.im[k])).slice(1);
}

function cyclicMisses(scheme: string): (request: Body) => boolean {
  const gainBy = (request: Body, method: string): number =>
    Number(answerOf(scheme, 'feedback', { ...request, method }).gain);
  return (request) => gainBy(request, 'cyclic') < 0.985 * gainBy(request, 'global');
}

/** After 30 plain steps the cyclic method still gains more in one step than `double` allows. */
function convergesSlowly(combiner: Combiner): (request: Body) => boolean {
  return (request) => {
    const H = channelOf(request);
    const optimiser = new EqualGainOptimiser(H.rows, H.cols, combiner);
    let w = rightSingularSystem(H, 1).vectors;
    for (let step = 0; step < 30; step++) w = copyOf(optimiser.stepFrom(H, w));
    return combinedGain(H, optimiser.stepFrom(H, w), combiner) > (1 + 1e-6) * combinedGain(H, w, combiner);
  };
}

function oneAntennaGroups(scheme: string): Group[] {
  return COMBINERS.flatMap((combiner) => [
    randomGroup(scheme, combiner, { nr: 1, nt: 4 }, { combiner }, 3, ['one-antenna']),
    randomGroup(scheme, combiner, { nr: 3, nt: 1 }, { combiner }, 1, ['one-antenna']),
  ]);
}

function commonGroups(scheme: string): Group[] {
  return [
    ...COMBINERS.flatMap((combiner) => [
      ...SIZES.map((size) => randomGroup(scheme, combiner, size, { combiner }, 6)),
      degenerateGroup(scheme, combiner, { nr: 3, nt: 4 }, { combiner }),
      ...scaleGroups(scheme, combiner, WIDE, { combiner }),
    ]),
    ...oneAntennaGroups(scheme),
    ...SIZES.map((size) => precoderGroup(scheme, 'weights', size, {}, 3)),
  ];
}

const mrtGroups: Group[] = [
  ...commonGroups('mrt'),
  ...COMBINERS.map((combiner) =>
    rankOneGroup('mrt', combiner, (u, v) => ({ gain: collected(u, combiner) * energy(v) })),
  ),
  randomGroup('mrt', 'egc-cyclic', { nr: 4, nt: 3 }, { combiner: 'egc', method: 'cyclic' }, 8),
  siftedGroup(
    'mrt',
    'egc',
    { nr: 6, nt: 3 },
    { combiner: 'egc' },
    { flag: 'local-maximum', count: 4, keep: cyclicMisses('mrt') },
  ),
  siftedGroup(
    'mrt',
    'mrc',
    { nr: 3, nt: 4 },
    {},
    { flag: 'slow-convergence', count: 8, keep: hasCloseSingularValues(1) },
  ),
  invalidGroup('mrt', 'feedback', [
    ['combiner', { combiner: 'zf', channel }],
    ['channel', { combiner: 'mrc' }],
    ['channel.re[1]', { combiner: 'mrc', channel: { re: [[1, 2], [3]] } }],
    ['channel.im', { combiner: 'mrc', channel: { re: [[1, 2, 3]], im: [[1, 2]] } }],
    ['channel.re[0][1]', { combiner: 'mrc', channel: { re: [[1, null]], im: [[0, 0]] } }],
    ['channel.re', { combiner: 'mrc', channel: { re: [], im: [] } }],
  ]),
  invalidGroup('mrt', 'precoder', [
    ['feedback.weights', { combiner: 'mrc', nt: 3, feedback: { weights: { re: [[1], [0]], im: [[0], [0]] } } }],
    ['feedback.weights', { combiner: 'mrc', nt: 2, feedback: { weights: { re: [[0], [0]], im: [[0], [0]] } } }],
  ]),
];

/** One receive antenna, h = (1, e^{−jθ}, …) to within the grid, with θ just either side of 0 and of π. */
function seamDrafts(): Draft[] {
  return [1, 3, 40].map((steps) => {
    const small = steps / 4096;
    const angle = Math.atan(small);
    const H = { re: [[1, 1, 1, -1, -1]], im: [[0, -small, small, small, -small]] };
    const phases = [angle, 2 * Math.PI - angle, Math.PI + angle, Math.PI - angle];
    return { request: { channel: H }, known: { feedback: { phases }, certified: true } };
  });
}

const egtGroups: Group[] = [
  ...commonGroups('egt'),
  ...COMBINERS.map((combiner) =>
    rankOneGroup('egt', combiner, (u, v) => ({
      feedback: { phases: cophased(v) },
      gain: (collected(u, combiner) * sum(magnitudes(v)) ** 2) / v.rows,
    })),
  ),
  ...(['mrc', 'egc'] as const).flatMap((combiner) => [
    ...[WIDE, SIZES[3]].map((size) =>
      randomGroup('egt', `${combiner}-cyclic`, size, { combiner, method: 'cyclic' }, 6),
    ),
    degenerateGroup('egt', `${combiner}-cyclic`, { nr: 3, nt: 4 }, { combiner, method: 'cyclic' }),
    siftedGroup(
      'egt',
      combiner,
      { nr: 3, nt: combiner === 'mrc' ? 6 : 3 },
      { combiner },
      { flag: 'local-maximum', count: 8, keep: cyclicMisses('egt') },
    ),
    ...['cyclic', 'global'].map((method) =>
      siftedGroup(
        'egt',
        `${combiner}-${method}`,
        { nr: 3, nt: 4 },
        { combiner, method },
        { flag: 'slow-convergence', count: 5, keep: convergesSlowly(combiner) },
      ),
    ),
  ]),
  {
    scheme: 'egt',
    operation: 'feedback',
    name: '1x5-seam',
    origin: 'analytic',
    flags: ['phase-wrap'],
    drafts: seamDrafts,
  },
  {
    scheme: 'egt',
    operation: 'feedback',
    name: '3x3-real-saddle',
    origin: 'analytic',
    flags: ['real-channel', 'local-maximum', 'tie'],
    // HᴴH = 3I − 11ᵀ, so the optimum is orthogonal to (1, 1, 1): the cube roots of unity, which no real iteration finds.
    drafts: () => [
      {
        request: {
          channel: {
            re: [
              [1, -1, 0],
              [0, 1, -1],
              [-1, 0, 1],
            ],
            im: gridJson(zeros(3, 3)).im,
          },
        },
        known: { gain: 3 },
      },
    ],
  },
  invalidGroup('egt', 'feedback', [
    ['method', { combiner: 'mrc', method: 'newton', channel }],
    ['bits', { combiner: 'mrc', method: 'global', bits: 2, channel }],
  ]),
  invalidGroup('egt', 'precoder', [
    ['feedback.phases', { combiner: 'mrc', method: 'global', nt: 4, feedback: { phases: [0, 1] } }],
  ]),
];

export const caseSet: CaseSet = {
  flags: {
    'local-maximum': 'The cyclic method stops short of a certified optimum: exposes a global method without restarts.',
    'slow-convergence': 'Iterations converge slowly here: exposes a fixed, small number of steps.',
    'phase-wrap': 'Phases lie either side of 0 and 2π: exposes errors and levels that do not wrap around the circle.',
  },
  groups: [...mrtGroups, ...egtGroups],
};

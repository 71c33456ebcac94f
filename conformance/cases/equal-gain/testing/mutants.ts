import { receiveWeights } from '../../../worker/link/combiner.ts';
import { orthonormalised, withNorm } from '../../../worker/math/columns.ts';
import { adjoint, columns, conjugate, gram, identity, multiply, scaled } from '../../../worker/math/matrix.ts';
import { atSafeScale } from '../../../worker/math/scale.ts';
import { rightSingularSystem } from '../../../worker/math/singular.ts';
import {
  allocate,
  aroundCircle,
  feedbackOnly,
  isProcedure,
  mapEntries,
  matrixOf,
  precoderOnly,
  renumbered,
} from './parts.ts';

const isMrc = ({ combiner }) => combiner === 'mrc';
const vectorsOf = (H) => rightSingularSystem(H).vectors;

/** The columns of A that `source` names. */
function pickColumns(A, count, source) {
  const entry = (row, column) => row * A.cols + source(column);
  return mapEntries(identity(A.rows, count), (_, __, r, c) => [A.re[entry(r, c)], A.im[entry(r, c)]]);
}

function phasesOnly(w) {
  const polar = (phase) => [Math.cos(phase) / Math.sqrt(w.rows), Math.sin(phase) / Math.sqrt(w.rows)];
  return mapEntries(w, (re, im) => polar(Math.atan2(im, re)));
}

function cyclic({ H: channel, combiner }, steps) {
  const H = atSafeScale(channel);
  let w = phasesOnly(columns(vectorsOf(H), 0, 1));
  for (let step = 0; step < steps; step++) w = phasesOnly(multiply(adjoint(H), receiveWeights(H, w, combiner)));
  return { precoder: w };
}

function powerIteration({ H, nt }, steps) {
  const G = gram(atSafeScale(H));
  let w = withNorm(mapEntries(identity(nt, 1), (_, __, row) => [Math.cos(row * row + 1), Math.sin(row * row + 1)]));
  for (let step = 0; step < steps; step++) w = withNorm(multiply(G, w)) ?? w;
  return { precoder: w };
}

/** mrt, egt, svd and bit-allocation. */
export const OPTIMISER_MUTANTS = [
  {
    name: 'the first column of an ascending eig',
    on: ['mrt/feedback'],
    when: isMrc,
    answer: (q) => ({ precoder: columns(vectorsOf(q.H), q.nt - 1, 1) }),
    mistake: 'weakest-eigenvector',
  },
  {
    name: 'the last columns of a thin SVD',
    on: ['svd/feedback'],
    answer: (q) => ({ precoder: pickColumns(vectorsOf(q.H), q.streams, (c) => Math.min(q.nr, q.nt) - 1 - c) }),
    mistake: 'weakest-eigenvector',
    says: 'thin SVD',
  },
  {
    name: "rows of NumPy's Vh taken for V",
    on: ['svd/feedback'],
    answer: (q) => ({ precoder: conjugate(columns(vectorsOf(q.H), 0, q.streams)) }),
    mistake: 'conjugated-precoder',
  },
  {
    name: 'U for V',
    on: ['mrt/feedback'],
    when: isMrc,
    answer: (q) => ({ precoder: columns(vectorsOf(adjoint(q.H)), 0, 1) }),
    mistake: 'adjoint-channel',
  },
  {
    name: 'a second stream that is wrong, yet orthonormal',
    on: ['svd/feedback'],
    answer(q) {
      const V = columns(vectorsOf(q.H), 0, q.streams);
      return { precoder: orthonormalised(mapEntries(V, (re, im, _, column) => [re, column === 1 ? -im : im])) };
    },
  },
  {
    name: 'all streams sharing a norm of 1',
    on: ['svd/feedback', 'svd/precoder'],
    answer: (q) => ({ precoder: scaled(matrixOf(q.right().precoder), 1 / Math.sqrt(q.streams)) }),
    mistake: 'wrong-norm',
  },
  {
    name: 'a power iteration stopped after 10 steps',
    on: ['mrt/feedback'],
    when: isMrc,
    answer: (q) => powerIteration(q, 10),
  },
  {
    name: 'a power iteration stopped after 200 steps',
    on: ['mrt/feedback'],
    when: isMrc,
    answer: (q) => powerIteration(q, 200),
    insideFixed16: true,
  },
  {
    name: 'an absolute epsilon added to the norm',
    on: ['mrt/feedback'],
    when: isMrc,
    answer(q) {
      const w = matrixOf(q.right().precoder);
      const length = Math.sqrt(q.right().gain);
      return { precoder: length > 0 ? scaled(w, length / (length + 1e-12)) : w };
    },
    mistake: 'wrong-norm',
    insideFixed16: true,
  },
  {
    name: 'weights used as they come',
    on: ['mrt/precoder'],
    answer: (q) => ({ precoder: q.feedback.weights }),
    mistake: 'wrong-norm',
  },
  {
    name: 'the phases of the singular vector, with no iteration',
    on: ['egt/feedback'],
    when: ({ combiner }) => combiner !== 'sdc',
    answer: (q) => cyclic(q, 0),
  },
  {
    name: 'the cyclic method stopped after 30 steps',
    on: ['egt/feedback'],
    when: ({ combiner, method }) => combiner !== 'sdc' && method === 'cyclic',
    answer: (q) => cyclic(q, 30),
    insideFixed16: true,
  },
  {
    name: 'a global method without restarts',
    on: ['egt/feedback'],
    answer: (q) => feedbackOnly(q.right({ method: 'cyclic' })),
    mistake: 'wrong-setting',
    says: 'method cyclic',
  },
  {
    name: 'phases in degrees',
    on: ['egt/feedback', 'egt/precoder'],
    answer(q) {
      const times = (factor) => (feedback) => ({ phases: feedback.phases.map((phase) => phase * factor) });
      return renumbered(q, times(180 / Math.PI), times(Math.PI / 180));
    },
    mistake: 'degrees',
  },
  {
    name: 'atan for atan2',
    on: ['egt/feedback'],
    answer: (q) => ({ feedback: { phases: q.right().feedback.phases.map((phase) => Math.atan(Math.tan(phase))) } }),
  },
  {
    name: 'a cast in place of rounding',
    on: ['bit-allocation/feedback'],
    when: isProcedure,
    answer: (q) => allocate(q, { round: Math.floor }),
    mistake: 'floor-for-round',
  },
  {
    name: 'a level of 2^b left unreduced',
    on: ['bit-allocation/feedback'],
    when: isProcedure,
    answer: (q) => allocate(q, { reduce: (level) => level }),
    mistake: 'unreduced-level',
  },
  {
    name: 'a level of 2^b clipped to 2^b − 1',
    on: ['bit-allocation/feedback'],
    when: isProcedure,
    answer: (q) => allocate(q, { reduce: (level, count) => Math.min(level, count - 1) }),
  },
  {
    name: 'line 5 of the algorithm as printed',
    on: ['bit-allocation/feedback'],
    when: isProcedure,
    answer: (q) => allocate(q, { distance: (phase, level, bits) => (bits === 0 ? phase : aroundCircle(phase, level)) }),
    mistake: 'no-wrap',
    says: 'as the paper prints it',
  },
  {
    name: 'errors as plain differences',
    on: ['bit-allocation/feedback'],
    when: isProcedure,
    answer: (q) => allocate(q, { distance: (phase, level) => Math.abs(phase - level) }),
    mistake: 'no-wrap',
    says: 'errors that are not wrapped',
  },
  {
    name: 'levels from phases in (−π, π]',
    on: ['bit-allocation/feedback'],
    when: isProcedure,
    answer: (q) => allocate(q, { reduce: (level, count) => (level > count / 2 ? level - count : level) }),
    mistake: 'no-wrap',
    says: 'negative levels',
  },
  {
    name: 'fields in swapped order, the last antenna first',
    on: ['bit-allocation/feedback', 'bit-allocation/precoder'],
    when: ({ allocation }) => allocation === 'greedy',
    answer(q) {
      const flip = ({ bitsPerPhase, levels }) => ({
        bitsPerPhase: bitsPerPhase.toReversed(),
        levels: levels.toReversed(),
      });
      return renumbered(q, flip, flip);
    },
    mistake: 'swapped-fields',
  },
  {
    name: 'greedy standing in for exhaustive',
    on: ['bit-allocation/feedback'],
    when: ({ allocation }) => allocation !== 'uniform',
    answer: (q) => precoderOnly(q.right({ allocation: 'greedy' })),
    mistake: 'wrong-setting',
    says: 'allocation greedy',
  },
  {
    name: 'levels counted from 1',
    on: ['bit-allocation/feedback'],
    when: isProcedure,
    answer: (q) => allocate(q, { reduce: (level, count) => (level % count) + 1 }),
    mistake: 'indices-from-one',
  },
];

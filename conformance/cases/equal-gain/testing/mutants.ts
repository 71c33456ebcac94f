import { receiveWeights } from '../../../../worker/link/combiner.ts';
import { withNorm } from '../../../../worker/math/columns.ts';
import {
  adjoint,
  columns,
  conjugate,
  energy,
  gram,
  identity,
  multiply,
  scaled,
  transpose,
} from '../../../../worker/math/matrix.ts';
import { atSafeScale } from '../../../../worker/math/scale.ts';
import { rightSingularSystem } from '../../../../worker/math/singular.ts';
import {
  argmax,
  feedbackOnly,
  mapEntries,
  matrixOf,
  quadraticForm,
  renumbered,
  search,
} from '../../kit/testing/parts.ts';

const isMrc = ({ combiner }) => combiner === 'mrc';
const vectorsOf = (H) => rightSingularSystem(H).vectors;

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

export const MUTANTS = [
  {
    name: 'the first column of an ascending eig',
    on: ['mrt/feedback'],
    when: isMrc,
    answer: (q) => ({ precoder: columns(vectorsOf(q.H), q.nt - 1, 1) }),
    mistake: 'weakest-eigenvector',
  },
  {
    name: 'U for V',
    on: ['mrt/feedback'],
    when: isMrc,
    answer: (q) => ({ precoder: columns(vectorsOf(adjoint(q.H)), 0, 1) }),
    mistake: 'adjoint-channel',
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
    mistake: 'other-scheme',
    says: 'the phases of the strongest singular vector',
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
    name: '+j and −j exchanged in a vectorised search',
    on: ['qegt/feedback', 'grassmannian/feedback'],
    when: isMrc,
    answer: (q) => search(q, { score: quadraticForm(q, { imaginary: -1 }) }),
    mistake: 'conjugated-channel',
  },
  {
    name: 'a metric without its imaginary cross terms',
    on: ['qegt/feedback'],
    when: isMrc,
    answer: (q) => search(q, { score: quadraticForm(q, { imaginary: 0 }) }),
  },
  {
    name: 'the imaginary part of H dropped by a cast',
    on: ['sdt/feedback'],
    answer: (q) => search({ ...q, H: mapEntries(q.H, (re) => [re, 0]) }),
    mistake: 'real-channel',
  },
  {
    name: 'a receive antenna chosen in place of a transmit antenna',
    on: ['sdt/feedback'],
    answer: (q) => feedbackOnly(q.seeing(transpose(q.H))),
    mistake: 'transposed-channel',
  },
  {
    name: 'axes swapped, so that only square channels work',
    on: ['sdt/feedback', 'grassmannian/feedback'],
    answer: (q) => feedbackOnly(q.seeing({ ...q.H, rows: q.nt, cols: q.nr })),
    mistake: 'swapped-sizes',
  },
  {
    name: 'a row-major buffer read column by column',
    on: ['qegt/feedback'],
    answer: (q) => search({ ...q, H: transpose({ ...q.H, rows: q.nt, cols: q.nr }) }),
    mistake: 'column-major-channel',
  },
  {
    name: "MATLAB's indices",
    on: ['sdt/feedback', 'sdt/precoder'],
    answer: (q) =>
      renumbered(
        q,
        ({ index }) => ({ index: index + 1 }),
        ({ index }) => ({ index: index - 1 }),
      ),
    mistake: 'indices-from-one',
  },
  {
    name: 'a codebook from the forward FFT',
    on: ['qegt'],
    answer: (q) => search(q, { table: q.codebook === 'dft' ? conjugate(q.table()) : q.table() }),
    mistake: 'dft-sign',
  },
  {
    name: "a grid index with the second antenna's digit last",
    on: ['qegt/feedback', 'qegt/precoder'],
    when: ({ codebook }) => codebook === 'grid',
    answer(q) {
      const digits = new RegExp(`.{${q.bits / (q.nt - 1) || 1}}`, 'g');
      const flip = ({ index }) => ({
        index: Number.parseInt(index.toString(2).padStart(q.bits, '0').match(digits).reverse().join(''), 2),
      });
      return renumbered(q, flip, flip);
    },
    mistake: 'swapped-fields',
  },
  {
    name: 'a loop that never reaches the last codeword',
    on: ['qegt/feedback', 'sdt/feedback'],
    answer: (q) => search(q, { pick: (scores) => argmax(scores.slice(0, -1)) }),
    mistake: 'last-codeword-skipped',
  },
  {
    name: 'an absolute epsilon in the comparison',
    on: ['qegt/feedback'],
    when: isMrc,
    answer(q) {
      const pick = (scores) => scores.reduce((best, score, k) => (score > scores[best] + 1e-9 ? k : best), 0);
      return search(q, { score: (w) => energy(multiply(q.H, w)), pick });
    },
    insideFixed16: true,
  },
  {
    name: 'maximum ratio combining for every request',
    on: ['sdt/feedback', 'qegt/feedback'],
    answer: (q) => search({ ...q, combiner: 'mrc' }),
    mistake: 'wrong-combiner',
    says: 'combiner mrc',
  },
  {
    name: 'only the first receive antenna',
    on: ['qegt/feedback'],
    answer: (q) => search({ ...q, H: mapEntries(q.H, (re, im, row) => (row === 0 ? [re, im] : [0, 0])) }),
    mistake: 'one-receive-antenna',
  },
  {
    name: 'codewords without their 1/√Nt',
    on: ['qegt'],
    answer: (q) => search(q, { table: scaled(q.table(), Math.sqrt(q.nt)) }),
    mistake: 'wrong-norm',
  },
  {
    name: 'the gain reported in dB',
    on: ['sdt/feedback'],
    answer: (q) => ({ ...feedbackOnly(q.right()), gain: Math.max(-4000, 10 * Math.log10(q.right().gain)) }),
    mistake: 'db-for-linear',
  },
  {
    name: 'the gain reported as an amplitude',
    on: ['qegt/feedback'],
    answer: (q) => ({ ...feedbackOnly(q.right()), gain: Math.sqrt(q.right().gain) }),
    mistake: 'amplitude-gain',
  },
];

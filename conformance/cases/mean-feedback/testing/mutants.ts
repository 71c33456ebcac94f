import { CONSTELLATIONS } from '../../../../worker/link/modulation.ts';
import { asArray, columns, conjugate, energy, scaled } from '../../../../worker/math/matrix.ts';
import { rightSingularSystem } from '../../../../worker/math/singular.ts';
import { mapEntries, matrixOf, precoderOnly } from '../../kit/testing/parts.ts';

const hasRho = ({ rho }) => rho !== undefined;

function loaded(V, powers) {
  return mapEntries(columns(V, 0, powers.length), (re, im, _, c) => [re, im].map((x) => x * Math.sqrt(powers[c])));
}

/** The position, along the circle or along each axis, that has this Gray label. */
function positionOf(label, modulation) {
  const { family, bitsPerSymbol } = CONSTELLATIONS[modulation];
  const ungray = (gray) => (gray > 0 ? gray ^ ungray(gray >> 1) : 0);
  const half = bitsPerSymbol / 2;
  return family === 'psk' ? ungray(label) : (ungray(label >> half) << half) | ungray(label % 2 ** half);
}

export const MUTANTS = [
  {
    name: "the paper's H, which is the transpose of ours, in HᴴH",
    on: ['mean-feedback/feedback'],
    answer: (q) => precoderOnly(q.seeing(conjugate(q.H))),
    mistake: 'conjugated-channel',
  },
  {
    name: 'beams in the order of an ascending eig',
    on: ['mean-feedback/feedback'],
    answer(q) {
      const V = rightSingularSystem(q.H).vectors;
      const at = (row, column) => (row + 1) * q.nt - 1 - column;
      const rising = mapEntries(V, (_, __, r, c) => [V.re[at(r, c)], V.im[at(r, c)]]);
      return { precoder: loaded(rising, q.right().powers) };
    },
    mistake: 'weakest-eigenvector',
  },
  {
    name: 'beams scaled by their powers',
    on: ['mean-feedback/feedback', 'mean-feedback/precoder'],
    answer(q) {
      const F = matrixOf(q.right().precoder);
      return {
        precoder: mapEntries(F, (re, im, _, c) => [re, im].map((x) => x * Math.sqrt(energy(columns(F, c, 1))))),
      };
    },
    mistake: 'wrong-norm',
    says: 'δ',
  },
  {
    name: 'an error variance of 1 − ρ',
    on: ['mean-feedback/feedback'],
    when: hasRho,
    answer(q) {
      const feedback = { mean: q.right().feedback.mean, errorVariance: q.channelVariance * (1 - q.rho) };
      return { precoder: q.transmit(feedback) };
    },
    mistake: 'wrong-delay-model',
  },
  {
    name: 'the Nakagami loading for every request',
    on: ['mean-feedback/feedback'],
    when: ({ loading }) => loading !== 'equal',
    answer: (q) => precoderOnly(q.right({ loading: 'nakagami' })),
    mistake: 'wrong-setting',
    says: 'loading nakagami',
  },
  {
    name: 'an SNR of 10^(dB/20)',
    on: ['mean-feedback/feedback', 'mean-feedback/precoder'],
    when: ({ snrDb }) => snrDb !== undefined,
    answer: (q) => precoderOnly(q.right({ snrDb: q.snrDb / 2 })),
    mistake: 'amplitude-db',
  },
  {
    name: 'the bound reported as the error rate',
    on: ['mean-feedback/feedback'],
    answer: (q) => ({ ...precoderOnly(q.right()), ser: q.right().serBound }),
  },
  {
    name: "Alamouti's second slot without its minus sign",
    on: ['mean-feedback/encode'],
    answer(q) {
      const [F, X] = [matrixOf(q.precoder), matrixOf(q.right().transmitted)];
      if (F.cols !== 2) return { transmitted: X };
      const negated = mapEntries(F, (re, im, _, column) => (column === 0 ? [-re, -im] : [re, im]));
      const Y = matrixOf(q.right({ precoder: asArray(negated) }).transmitted);
      const slots = (re, im, r, c) => (c % 2 ? [Y.re[r * Y.cols + c], Y.im[r * Y.cols + c]] : [re, im]);
      return { transmitted: mapEntries(X, slots) };
    },
  },
  {
    name: 'the rate-1/2 design without its 1/√2',
    on: ['mean-feedback/encode'],
    answer: (q) => ({
      transmitted: scaled(matrixOf(q.right().transmitted), matrixOf(q.precoder).cols > 4 ? Math.SQRT2 : 1),
    }),
    mistake: 'wrong-norm',
  },
  {
    name: 'labels that are not Gray coded',
    on: ['mean-feedback/detect'],
    answer: (q) => ({ labels: q.right().labels.map((label) => positionOf(label, q.modulation)) }),
    mistake: 'natural-labels',
  },
  {
    name: 'QAM sliced without dividing by the gain',
    on: ['mean-feedback/detect'],
    answer(q) {
      const estimates = scaled(matrixOf(q.right().estimates), energy(matrixOf(q.channel)) / matrixOf(q.precoder).rows);
      return { labels: [...estimates.re].map((re, k) => CONSTELLATIONS[q.modulation].slice(re, estimates.im[k])) };
    },
  },
  {
    name: 'a combiner without its conjugate',
    on: ['mean-feedback/detect', 'full-rate/detect'],
    answer: (q) => ({ labels: q.right({ channel: asArray(conjugate(matrixOf(q.channel))) }).labels }),
    mistake: 'conjugated-channel',
  },
  {
    name: 'the old channel taken for the mean',
    on: ['mean-feedback/feedback'],
    when: hasRho,
    answer: (q) => ({ feedback: { ...q.right().feedback, mean: q.channel } }),
    mistake: 'wrong-delay-model',
    says: 'not scaled by ρ',
  },
];

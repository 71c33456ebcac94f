import { CONSTELLATIONS } from '../../../worker/link/modulation.ts';
import { turnColumns, withNorm } from '../../../worker/math/columns.ts';
import {
  asArray,
  columns,
  conjugate,
  copyOf,
  energy,
  scaled,
  stackOf,
  transpose,
} from '../../../worker/math/matrix.ts';
import { rightSingularSystem } from '../../../worker/math/singular.ts';
import { estimateRho } from '../../../worker/schemes/ofdm/rho.ts';
import {
  feedbackOnly,
  fullRateAngles,
  mapEntries,
  mapPages,
  matrixOf,
  pagesOf,
  precoderOnly,
  renumbered,
} from './parts.ts';

const hasRho = ({ rho }) => rho !== undefined;
const isSmall = ({ channel, subcarriers = channel?.re.length }) => !(subcarriers > 64);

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

/** mean-feedback, full-rate and the OFDM schemes. */
export const PAPER_MUTANTS = [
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
    name: 'angles without their −π/2',
    on: ['full-rate/feedback'],
    answer: (q) => fullRateAngles(q, { offset: 0 }),
  },
  {
    name: 'each angle set against the one before it alone',
    on: ['full-rate/feedback'],
    answer: (q) => fullRateAngles(q, { terms: 1 }),
  },
  {
    name: 'angles truncated to their bits',
    on: ['full-rate/feedback'],
    answer: (q) => fullRateAngles(q, { round: Math.floor }),
    mistake: 'floor-for-round',
  },
  {
    name: 'angles rounded only after all are computed',
    on: ['full-rate/feedback'],
    when: ({ angleBits }) => angleBits !== undefined,
    answer(q) {
      const step = (2 * Math.PI) / 2 ** q.angleBits;
      const { angles } = fullRateAngles({ H: q.H }).feedback;
      return { feedback: { angles: angles.map((angle) => Math.round(angle / step) * step) } };
    },
  },
  {
    name: 'a full-rate precoder of unit norm',
    on: ['full-rate/precoder'],
    answer: (q) => ({ precoder: withNorm(matrixOf(q.right().precoder)) }),
    mistake: 'wrong-norm',
  },
  {
    name: 'a in the rows of the precoder',
    on: ['full-rate/precoder'],
    answer: (q) => ({ precoder: transpose(matrixOf(q.right().precoder)) }),
  },
  {
    name: 'the printed 4-bit table',
    on: ['full-rate/constellation'],
    answer: (q) => ({ sets: q.right({ table: 'printed' }).sets }),
    mistake: 'wrong-setting',
    says: 'table printed',
  },
  {
    name: 'the symbols given to the sets in reverse',
    on: ['full-rate/encode'],
    when: ({ labels }) => labels !== undefined,
    answer(q) {
      const nt = matrixOf(q.precoder).rows;
      const labels = q.labels.map((_, k) => q.labels[k + nt - 1 - 2 * (k % nt)]);
      return { transmitted: q.right({ labels }).transmitted };
    },
  },
  {
    name: 'detection on the first receive antenna alone',
    on: ['full-rate/detect'],
    answer(q) {
      const channel = mapEntries(matrixOf(q.channel), (re, im, row) => (row === 0 ? [re, im] : [0, 0]));
      return { labels: q.right({ channel: asArray(channel) }).labels };
    },
    mistake: 'one-receive-antenna',
  },
  {
    name: 'ρ estimated across one subcarrier',
    on: ['ofdm-differential/feedback'],
    when: (request) => isSmall(request) && !hasRho(request),
    answer: (q) => feedbackOnly(q.right({ rho: estimateRho(q.H, 1) })),
    mistake: 'rho-per-subcarrier',
  },
  {
    name: 'a complex ρ conjugated',
    on: ['ofdm-differential/feedback'],
    when: (request) => isSmall(request) && hasRho(request),
    answer({ rho, right }) {
      const { indices } = (rho.im ? right({ rho: { re: rho.re, im: -rho.im } }) : right()).feedback;
      return { feedback: { indices } };
    },
  },
  {
    name: 'the estimate held over a cluster, not interpolated',
    on: ['ofdm-differential/precoder'],
    when: isSmall,
    answer(q) {
      const pages = pagesOf(matrixOf(q.right().precoder));
      return { precoder: stackOf(pages.map((_, k) => pages[k - (k % q.clusterSize)])) };
    },
  },
  {
    name: 'the first subcarrier for the centre',
    on: ['ofdm-clustering/feedback'],
    when: isSmall,
    answer: (q) => feedbackOnly(q.right({ representative: 'first' })),
    mistake: 'wrong-setting',
    says: 'representative first',
  },
  {
    name: 'the centre of an even cluster taken one subcarrier early',
    on: ['ofdm-clustering/feedback'],
    when: (request) => isSmall(request) && request.representative === 'centre' && request.clusterSize % 2 === 0,
    answer(q) {
      const pages = pagesOf(q.H);
      return feedbackOnly(q.seeing(mapPages(q.H, (H, k) => (k % q.clusterSize > 0 ? pages[k - 1] : H))));
    },
  },
  {
    name: 'decibels never converted in an OFDM search',
    on: ['ofdm-clustering/feedback', 'ofdm-interpolation/feedback', 'ofdm-differential/feedback'],
    when: (request) => isSmall(request) && request.snrDb > 0,
    answer: (q) => feedbackOnly(q.right({ snrDb: 10 * Math.log10(q.snrDb) })),
    mistake: 'db-for-linear',
  },
  {
    name: "each subcarrier's square H transposed",
    on: ['ofdm-interpolation/feedback'],
    when: ({ channel }) => channel.re[0].length === channel.re[0][0].length,
    answer: (q) => feedbackOnly(q.seeing(mapPages(q.H, (H) => transpose(H)))),
    mistake: 'transposed-channel',
  },
  {
    name: 'a short last cluster dropped',
    on: ['ofdm-clustering/feedback'],
    when: isSmall,
    answer: (q) => ({ feedback: { indices: q.right().feedback.indices.slice(0, q.subcarriers / q.clusterSize) } }),
  },
  {
    name: 'the rotation applied with the other sign',
    on: ['ofdm-interpolation/feedback', 'ofdm-interpolation/precoder'],
    when: isSmall,
    answer(q) {
      const negate = ({ indices, rotations }) => ({
        indices,
        rotations: rotations.map((r) => -r & (2 ** q.phaseBits - 1)),
      });
      return renumbered(q, negate, negate);
    },
    mistake: 'rotation-sign',
  },
  {
    name: 'codewords turned to start with a real entry, although interpolation needs their phases',
    on: ['ofdm-interpolation/codebook', 'ofdm-differential/codebook'],
    answer: (q) => ({ codewords: mapPages(q.table(), (W) => turnColumns(copyOf(W))) }),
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

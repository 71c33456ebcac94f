import { adjoint, conjugate, gram, multiply } from '../../../../worker/math/matrix.ts';
import {
  argmax,
  mapEntries,
  mapPages,
  merit,
  quadraticForm,
  renumbered,
  search,
  withSlip,
} from '../../kit/testing/parts.ts';

const isMrc = ({ combiner }) => combiner === 'mrc';
const hasSnr = ({ snrDb }) => snrDb !== undefined;
const reversed = (index, bits) => Number.parseInt([...index.toString(2).padStart(bits, '0')].reverse().join(''), 2);

export const MUTANTS = [
  {
    name: 'real and imaginary parts loaded in reverse',
    on: ['codebook/feedback'],
    answer: (q) => search({ ...q, H: mapEntries(q.H, (re, im) => [im, re]) }),
    mistake: 'swapped-parts',
  },
  {
    name: 'a metric without its diagonal terms, which only equal-gain codewords can spare',
    on: ['grassmannian/feedback'],
    when: isMrc,
    answer: (q) => search(q, { score: quadraticForm(q, { diagonal: 0 }) }),
  },
  {
    name: 'a metric that sums one triangle and does not double it',
    on: ['grassmannian/feedback'],
    when: isMrc,
    answer: (q) => search(q, { score: quadraticForm(q, { real: 0.5, imaginary: 0.5 }) }),
  },
  {
    name: 'the index shifted out from the wrong end',
    on: ['grassmannian/feedback', 'grassmannian/precoder'],
    answer(q) {
      const flip = ({ index }) => ({ index: reversed(index, q.bits) });
      return renumbered(q, flip, flip);
    },
    mistake: 'reversed-bits',
  },
  {
    name: 'a stored table with re and im in the wrong order',
    on: ['grassmannian'],
    answer: (q) => search(q, { table: mapEntries(q.table(), (re, im) => [im, re]) }),
    mistake: 'conjugated-codebook',
  },
  {
    name: 'one wrong sign in one stored codeword',
    on: ['grassmannian'],
    answer: (q) =>
      search(q, q.nt === 4 && q.bits === 6 && q.streams === 1 ? { table: withSlip(q.table(), 37, 2) } : {}),
    mistake: 'wrong-table-entry',
    says: 'entry 37 in the grassmannian table for Nt = 4 and 1 stream',
  },
  {
    name: 'a best score that starts at 0, although −MSE is negative',
    on: ['grassmannian/feedback'],
    answer: (q) => search(q, { pick: (scores) => argmax(scores.map((score) => Math.max(score, 0))) }),
  },
  {
    name: 'argmin for argmax',
    on: ['codebook/feedback'],
    when: ({ combiner, normalise }) => combiner === 'mrc' && normalise,
    answer: (q) => search(q, { score: (w) => -merit(q, w) }),
    mistake: 'worst-codeword',
  },
  {
    name: 'snrDb taken as the ratio',
    on: ['grassmannian/feedback', 'codebook/feedback'],
    when: hasSnr,
    answer: (q) => search(q, { score: (W) => merit(q, W, q.snrDb / W.cols) }),
    mistake: 'db-for-linear',
  },
  {
    name: 'Es on every stream',
    on: ['grassmannian/feedback', 'codebook/feedback'],
    when: hasSnr,
    answer: (q) => search(q, { score: (W) => merit(q, W, 10 ** (q.snrDb / 10)) }),
    mistake: 'unshared-energy',
  },
  {
    name: 'a capacity without the interference between streams',
    on: ['grassmannian/feedback'],
    when: ({ criterion }) => criterion === 'capacity',
    answer(q) {
      const score = (W) => {
        const G = gram(multiply(q.H, W));
        const snr = 10 ** (q.snrDb / 10) / W.cols;
        return G.re.reduce((sum, g, k) => (k % (W.cols + 1) ? sum : sum + Math.log1p(snr * g)), 0);
      };
      return search(q, { score });
    },
  },
  {
    name: "the caller's codewords never normalised",
    on: ['codebook'],
    answer: (q) => search(q, { table: q.table({ normalise: false }) }),
    mistake: 'wrong-setting',
    says: 'normalise false',
  },
  {
    name: 'a stored table read with its streams and antennas interleaved',
    on: ['grassmannian/codebook', 'grassmannian/precoder'],
    answer(q) {
      const misread = (W) => ({ ...conjugate(adjoint(W)), rows: W.rows, cols: W.cols });
      return search(q, { table: mapPages(q.table(), misread) });
    },
    mistake: 'transposed-precoder',
  },
];

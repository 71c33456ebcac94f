import { turnColumns } from '../../../../worker/math/columns.ts';
import { copyOf, stackOf, transpose } from '../../../../worker/math/matrix.ts';
import { estimateRho } from '../../../../worker/schemes/ofdm/rho.ts';
import { feedbackOnly, mapPages, matrixOf, pagesOf, renumbered } from '../../kit/testing/parts.ts';

const reversed = (index, bits) => Number.parseInt([...index.toString(2).padStart(bits, '0')].reverse().join(''), 2);
const hasRho = ({ rho }) => rho !== undefined;
const isSmall = ({ channel, subcarriers = channel?.re.length }) => !(subcarriers > 64);

export const MUTANTS = [
  {
    name: "each cluster's index shifted out from the wrong end",
    on: ['ofdm-clustering/feedback'],
    answer: (q) => ({ feedback: { indices: q.right().feedback.indices.map((index) => reversed(index, q.bits)) } }),
    mistake: 'reversed-bits',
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
];

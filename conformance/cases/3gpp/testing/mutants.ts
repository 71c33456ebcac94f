import { StreamMeter } from '../../../../worker/link/stream-meter.ts';
import { withNorm } from '../../../../worker/math/columns.ts';
import { conjugate, page, scaled } from '../../../../worker/math/matrix.ts';
import {
  argmax,
  feedbackOnly,
  mapEntries,
  mapPages,
  matrixOf,
  minimal,
  pagesOf,
  renumbered,
  search,
  withSlip,
} from '../../kit/testing/parts.ts';
import { TYPE1_MUTANTS } from './type1-mutants.ts';

const ports = ({ nt, channel }) => nt ?? channel.re.flat(channel.re[0][0].length ? 1 : 0)[0].length;
const isOneLayer = ({ streams, feedback }) => (streams ?? feedback?.streams) === 1;
const isOneLayerOnTwoPorts = (request) => isOneLayer(request) && ports(request) === 2;

function layerSinrs(H, W, snrDb) {
  const meter = new StreamMeter(H.rows, W.cols).load(H, W, 10 ** (snrDb / 10));
  return Array.from({ length: W.cols }, (_, layer) => meter.streamSinr(layer));
}

/** A two-port table of (1, x)/√2 for these x, numbered from `first` in the field `field`. */
function twoPortTable(q, field, first, seconds) {
  const entry = ([re, im]) => scaled(matrixOf({ re: [[1], [re]], im: [[0], [im]] }), Math.SQRT1_2);
  if (q.operation === 'precoder') return { precoder: entry(seconds[q.feedback[field] - first] ?? [0, 0]) };
  const gains = seconds.map((x) => layerSinrs(q.H, entry(x), q.snrDb ?? 0)[0]);
  return { feedback: { [field]: first + argmax(gains) } };
}

const BY_AXIS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];
const BY_ANGLE = [0, 2, 1, 3].map((k) => BY_AXIS[k]);

function borrowing(scheme, source, field, first, seconds) {
  return {
    name: `${scheme} with the two-port table of ${source}`,
    on: [`${scheme}/feedback`, `${scheme}/precoder`],
    when: (request) =>
      isOneLayerOnTwoPorts(request) &&
      !request.subcarriers &&
      !request.subsetRestriction &&
      !request.feedback?.pmi &&
      request.subset !== 'nonCoherent',
    answer: (q) => twoPortTable(q, field, first, seconds),
    mistake: 'borrowed-numbering',
    says: `numbering of ${source}`,
  };
}

/** A search of one rank by the mean, over layers and subcarriers, of `term` of the SINR. */
export function searchByMeanSinr(q, term = (sinr) => sinr) {
  const score = (W) => pagesOf(q.H).reduce((sum, H) => layerSinrs(H, W, q.snrDb).reduce((s, x) => s + term(x), sum), 0);
  return search(q, { score });
}

export const hasSinrSearch = ({ streams, criterion, snrDb }) => streams && criterion === 'sinr' && snrDb !== undefined;

/** The 3GPP schemes. */
export const MUTANTS = [
  ...TYPE1_MUTANTS,
  borrowing('lte-downlink', 'nr-type1', 'index', 0, BY_ANGLE),
  borrowing('lte-downlink', 'nr-uplink', 'index', 2, BY_AXIS),
  borrowing('nr-uplink', 'lte-downlink', 'index', 0, BY_AXIS),
  borrowing('nr-uplink', 'nr-type1', 'index', 0, BY_ANGLE),
  borrowing('nr-type1', 'lte-downlink', 'i2', 0, BY_AXIS),
  borrowing('nr-type1', 'nr-uplink', 'i2', 2, BY_AXIS),
  {
    name: 'a mean taken after converting to dB',
    on: ['nr-uplink/feedback'],
    when: hasSinrSearch,
    answer: (q) => searchByMeanSinr(q, (sinr) => 10 * Math.log10(sinr + 1e-300)),
    mistake: 'db-for-linear',
  },
  {
    name: 'one wrong sign in TPMI 19',
    on: ['nr-uplink'],
    when: (request) => isOneLayer(request) && ports(request) === 4 && !request.subcarriers,
    answer(q) {
      const table = q.table({ streams: 1 });
      return search({ ...q, snrDb: undefined }, { table: q.transformPrecoding ? table : withSlip(table, 19, 3) });
    },
    mistake: 'wrong-table-entry',
    says: 'entry 19 in the nr-uplink table for Nt = 4 and 1 stream',
  },
  {
    name: 'the two layers of one LTE entry in the wrong order',
    on: ['lte-downlink/precoder', 'lte-downlink/codebook'],
    when: (request) => (request.streams ?? request.feedback?.streams) === 2 && ports(request) === 4,
    answer(q) {
      const swap = (W) => mapEntries(W, (_, __, r, c) => [W.re[2 * r + 1 - c], W.im[2 * r + 1 - c]]);
      const table = mapPages(q.table({ streams: 2 }), (W, index) => (index === 6 ? swap(W) : W));
      return q.feedback ? { precoder: page(table, q.feedback.index ?? q.feedback.pmi) } : { codewords: table };
    },
    mistake: 'wrong-table-entry',
    says: 'entry 6 in the lte-downlink table for Nt = 4 and 2 streams',
  },
  {
    name: 'the PMI sent as the codebook index',
    on: ['lte-downlink/feedback'],
    answer(q) {
      const { index, pmi = index, streams } = q.right().feedback;
      return { feedback: { index: pmi, streams } };
    },
    mistake: 'pmi-for-index',
  },
  {
    name: 'the noise variance taken for the SNR',
    on: ['lte-downlink/feedback'],
    when: ({ snrDb }) => snrDb !== undefined,
    answer: (q) => feedbackOnly(q.right({ snrDb: -q.snrDb })),
    mistake: 'inverted-snr',
  },
  {
    name: 'a wideband choice made on the first subcarrier',
    on: ['lte-downlink/feedback'],
    answer: (q) => feedbackOnly(q.subcarriers ? q.seeing(mapPages(q.H, () => page(q.H, 0))) : q.right()),
    mistake: 'one-subcarrier',
  },
  {
    name: 'every uplink precoder scaled to full power',
    on: ['nr-uplink/precoder', 'nr-uplink/codebook'],
    answer(q) {
      const [[name, array]] = Object.entries(minimal(q.right()));
      return { [name]: mapPages(matrixOf(array), (W) => withNorm(W)) };
    },
    mistake: 'wrong-norm',
  },
  {
    name: 'the coherence subset ignored',
    on: ['nr-uplink/feedback'],
    answer: (q) => feedbackOnly(q.right({ subset: 'fullyAndPartialAndNonCoherent' })),
    mistake: 'wrong-setting',
    says: 'subset fullyAndPartialAndNonCoherent',
  },
  {
    name: 'i11 and i12 packed in swapped order',
    on: ['nr-type1/feedback'],
    when: (request) => ports(request) <= 8,
    answer: (q) => renumbered(q, ({ i11, i12, ...rest }) => ({ ...rest, i11: i12, i12: i11 })),
    mistake: 'swapped-fields',
  },
  {
    name: 'Type I beams from the forward DFT',
    on: ['nr-type1/precoder'],
    when: (request) => ports(request) <= 8,
    answer(q) {
      // The second polarisation is the first times φ, which keeps its sign: φ·v̄ = φ²·conj(φ·v).
      const half = q.nt / 2;
      const mirror = (W) => {
        const V = conjugate(W);
        return mapEntries(V, (re, im, r, c) =>
          r >= half && W.im[half * W.cols + c] ** 2 > 1e-9 ? [-re, -im] : [re, im],
        );
      };
      return { precoder: mapPages(matrixOf(q.right().precoder), mirror) };
    },
    mistake: 'dft-sign',
  },
  {
    name: 'codebook mode 1 for every request',
    on: ['nr-type1/feedback'],
    when: (request) => ports(request) <= 8,
    answer: (q) => feedbackOnly(q.right({ codebookMode: 1 })),
    mistake: 'wrong-setting',
    says: 'the default for codebookMode',
  },
  {
    name: 'Type I indices from ind2sub',
    on: ['nr-type1/feedback'],
    when: (request) => ports(request) <= 4 && !request.subcarriers,
    answer(q) {
      const { i11, i12, i13, i2, streams } = q.right().feedback;
      return { feedback: { i11: i11 + 1, i12: i12 + 1, i13: i13 + 1, i2: i2 + 1, streams } };
    },
    mistake: 'indices-from-one',
  },
];

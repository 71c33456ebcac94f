import { feedbackOnly, mapEntries, mapPages, matrixOf, precoderOnly } from '../../kit/testing/parts.ts';

const MULTIPANEL = 'nr-type1-multipanel';
const RECEIVERS = ['nr-type1/feedback', `${MULTIPANEL}/feedback`];
const isSmall = ({ channel }) => channel.re.flat(channel.re[0][0].length ? 1 : 0)[0].length <= 8;
const rankOf = ({ streams, feedback }) => streams ?? feedback.streams;

/** A transmitter that takes the report to mean what these other indices would. */
function misreading(name, when, changes) {
  const answer = (q) =>
    precoderOnly(q.right({ subsetRestriction: undefined, feedback: { ...q.feedback, ...changes(q.feedback) } }));
  return { name, on: [`${MULTIPANEL}/precoder`], when, answer };
}

function choosingWith(name, field, change, more) {
  const when = (request) => request[field] !== undefined && isSmall(request);
  return { name, on: RECEIVERS, when, answer: (q) => feedbackOnly(q.right({ [field]: change(q[field]) })), ...more };
}

function packing(name, when, change) {
  return { name, on: ['nr-type1/pack'], when, answer: (q) => change(q, q.right()) };
}

const reversed = (text) => [...text].reverse().join('');

/** Several panels, high ranks, restrictions and bit strings. */
export const TYPE1_MUTANTS = [
  {
    name: "the two codewords' CQIs unpacked in the wrong order",
    on: ['nr-type1/unpack'],
    answer: (q) => ({ ...q.right(), cqi: q.right().cqi.toReversed() }),
  },
  {
    name: "several panels' ports ordered by polarisation first",
    on: [`${MULTIPANEL}/precoder`],
    answer(q) {
      const length = q.nt / (2 * q.ng);
      const source = (r) => (2 * (Math.floor(r / length) % q.ng) + Math.floor((2 * r) / q.nt)) * length + (r % length);
      const reorder = (W) => mapEntries(W, (_, __, r, c) => [W.re, W.im].map((part) => part[source(r) * W.cols + c]));
      return { precoder: mapPages(matrixOf(q.right().precoder), reorder) };
    },
    mistake: 'port-order',
  },
  {
    ...misreading(
      'i14 from the last panel to the first',
      ({ feedback }) => feedback.i14.length > 1,
      ({ i14 }) => ({ i14: i14.toReversed() }),
    ),
    mistake: 'swapped-fields',
  },
  misreading(
    "n1 and n2 exchanged in mode 2's i2",
    ({ codebookMode, subcarriers }) => codebookMode === 2 && !subcarriers,
    ({ i2 }) => ({ i2: (i2 & ~3) | ((i2 & 1) << 1) | ((i2 >> 1) & 1) }),
  ),
  misreading(
    "the second beams of ranks 3 and 4 at several panels' rank 2",
    (request) => rankOf(request) === 2 && request.n2 === 1 && request.n1 === 4,
    ({ i13 }) => ({ i13: Math.min(3, i13 + 1) }),
  ),
  {
    name: 'the co-phase on every beam of ranks 5 to 8',
    on: ['nr-type1/precoder'],
    when: (request) => rankOf(request) > 4,
    answer(q) {
      const W = matrixOf(q.right().precoder);
      const lacksPhi = (r, c) => q.feedback.i2 === 1 && r >= q.nt / 2 && Math.abs(W.im[(q.nt / 2) * W.cols + c]) < 1e-9;
      return { precoder: mapEntries(W, (re, im, r, c) => (lacksPhi(r, c) ? [-im, re] : [re, im])) };
    },
  },
  choosingWith('a bitmap with a(0) first', 'subsetRestriction', reversed, { mistake: 'reversed-bitmap' }),
  choosingWith('the subset restriction ignored', 'subsetRestriction', () => undefined, {
    mistake: 'wrong-setting',
  }),
  choosingWith('the RI restriction ignored', 'allowedRanks', () => undefined, { mistake: 'wrong-setting' }),
  choosingWith('a joint search when asked for two steps', 'search', () => 'joint', { mistake: 'wrong-setting' }),
  {
    ...packing(
      'an RI that is the rank less 1, whatever is allowed',
      ({ allowedRanks }) => allowedRanks,
      (q) => q.right({ allowedRanks: undefined }),
    ),
    mistake: 'wrong-setting',
  },
  packing(
    'subbands in their natural order',
    ({ pmiFormat }) => pmiFormat === 'subband',
    (q) => {
      const { i2 } = q.feedback;
      const sentAt = (k) => (k % 2) * Math.ceil(i2.length / 2) + (k >> 1);
      return q.right({ feedback: { ...q.feedback, i2: i2.map((_, k) => i2[sentAt(k)]) } });
    },
  ),
  packing(
    'a CQI with its least significant bit first',
    ({ uplink }) => uplink === 'pucch',
    (_, { part1 }) => ({
      part1: part1.slice(0, -4) + reversed(part1.slice(-4)),
    }),
  ),
];

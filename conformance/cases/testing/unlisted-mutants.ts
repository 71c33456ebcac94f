// Wrong implementations that are the reference but for one thing, in whichever scheme. Each is either located, with
// words that its diagnosis `says`, or named in a setting or field to which its `mistake` is confined.

import { conjugate } from '../../../worker/math/matrix.ts';
import { evaluate } from '../../../worker/operations/evaluate.ts';
import { LOCAL_LIMITS } from '../../../worker/operations/limits.ts';
import { findScheme } from '../../../worker/schemes/registry.ts';
import { layoutOf } from '../../../worker/schemes/wifi/angles.ts';
import { feedbackOnly, mapEntries, mapPages, matrixOf, precoderOnly } from '../kit/testing/parts.ts';

const deepMap = (value, change) => (Array.isArray(value) ? value.map((each) => deepMap(each, change)) : change(value));
const otherChannel = (q) =>
  q.seeing(mapEntries(q.H, (re, im, row, column) => (column % 2 ? [im + row * re, -re] : [re, im])));
const answerOf = (id, body) => evaluate(findScheme(id), 'feedback', body, { limits: LOCAL_LIMITS });

function withField(q, field, change) {
  const { feedback } = q.right();
  return { feedback: { ...feedback, [field]: deepMap(feedback[field], change) } };
}

/** `change(level, count)` is applied to the angles of one kind. */
function withAngles(kind, change) {
  return (q) => {
    const { slots } = layoutOf(q.nt, q.streams, q.phiBits, q.psiBits);
    const row = (levels) =>
      levels.map((level, k) => (slots[k].kind === kind ? change(level, 2 ** slots[k].bits) : level));
    const { angles } = q.right().feedback;
    return { feedback: { angles: q.subcarriers ? angles.map(row) : row(angles) } };
  };
}

const isSmall = ({ channel }) => !channel || [channel.re].flat(3).length <= 64;

export const MUTANTS = [
  {
    name: 'a fault on tall channels',
    on: ['qegt/feedback'],
    answer: (q) => feedbackOnly(q.nr > q.nt ? otherChannel(q) : q.right()),
    says: 'fails only when Nr > Nt',
  },
  {
    name: 'only the first Nt rows',
    on: ['qegt/feedback'],
    answer: (q) => feedbackOnly(q.seeing(mapEntries(q.H, (re, im, row) => (row < q.nt ? [re, im] : [0, 0])))),
    mistake: 'missing-rows',
    says: 'only the first Nt receive antennas',
  },
  {
    name: 'faults in two unrelated settings',
    on: ['qegt/feedback'],
    answer: (q) => feedbackOnly(q.nt === 3 || q.combiner === 'sdc' ? otherChannel(q) : q.right()),
    says: ', or when ',
  },
  {
    name: 'a conjugate for one combiner',
    on: ['qegt/feedback'],
    answer: (q) => feedbackOnly(q.combiner === 'egc' ? q.seeing(conjugate(q.H)) : q.right()),
    mistake: 'conjugated-channel',
    says: 'only when combiner = egc',
  },
  {
    name: 'a conjugated table for three layers',
    on: ['lte-downlink/precoder'],
    answer(q) {
      const W = matrixOf(q.right().precoder);
      return { precoder: W.cols === 3 ? conjugate(W) : W };
    },
    mistake: 'conjugated-precoder',
    says: 'only when the rank is 3',
  },
  {
    name: 'a beam that is never reported',
    on: ['nr-type1/feedback'],
    when: isSmall,
    answer: (q) => withField(q, 'i11', (i11) => (i11 === 7 ? 6 : i11)),
    says: 'never reports i11 = 7, the best in',
  },
  {
    name: 'i2 alone counted from 1',
    on: ['nr-type1/feedback'],
    when: isSmall,
    answer: (q) => withField(q, 'i2', (i2) => i2 + 1),
    mistake: 'indices-from-one',
    says: 'fit i2 counted from 1.',
  },
  {
    name: 'i11 alone sent least significant bit first',
    on: ['nr-type1/feedback'],
    when: (request) => request.n1 === 4 && request.streams === 1 && request.codebookMode === 1,
    answer: (q) =>
      withField(q, 'i11', (i11) => Number.parseInt([...i11.toString(2).padStart(4, '0')].reverse().join(''), 2)),
    mistake: 'reversed-bits',
    says: 'i11 with its bits reversed',
  },
  {
    name: 'the RI in place of the rank',
    on: ['nr-uplink/feedback'],
    answer: (q) => withField(q, 'streams', (rank) => rank - 1),
    mistake: 'rank-from-zero',
  },
  {
    name: 'a rank chosen with a margin',
    on: ['nr-uplink/feedback'],
    answer(q) {
      const { streams } = q.right().feedback;
      return feedbackOnly(q.streams || streams === 1 ? q.right() : q.right({ streams: streams - 1 }));
    },
    says: 'Only the rank is wrong: each report is the best of its own rank. It is always too low by 1.',
  },
  {
    name: 'a transposed two-port entry of rank 2',
    on: ['nr-type1/precoder'],
    when: ({ nt }) => nt <= 4,
    answer(q) {
      const swapped = (W) => mapEntries(W, (_, __, r, c) => [W.re[2 * c + r], W.im[2 * c + r]]);
      return {
        precoder: mapPages(matrixOf(q.right().precoder), (W) => (W.re.length === 4 && W.cols === 2 ? swapped(W) : W)),
      };
    },
    mistake: 'wrong-table-entry',
    says: 'entry 1 in the nr-type1 table for Nt = 2 and 2 streams',
  },
  {
    name: 'one wrong generating vector of LTE, and so one entry of every rank',
    on: ['lte-downlink/precoder'],
    answer(q) {
      const isHit = q.nt === 4 && (q.feedback.index ?? q.feedback.pmi) === 9;
      const slip = (W) => mapEntries(W, (re, im, row) => (isHit && row === 1 ? [-re, -im] : [re, im]));
      return { precoder: mapPages(matrixOf(q.right().precoder), slip) };
    },
    mistake: 'wrong-table-entry',
    says: 'entry 9 in the lte-downlink table for Nt = 4 and any rank',
  },
  {
    name: 'a wrong entry in the table of a clustering receiver',
    on: ['ofdm-clustering/feedback'],
    answer(q) {
      const { indices } = q.right().feedback;
      const isHit = q.bits === 6 && q.nt === 4 && q.streams === 2;
      return {
        feedback: {
          indices: indices.map((index) => (isHit && index === 28 ? indices.length : index)),
        },
      };
    },
    mistake: 'wrong-table-entry',
  },
  {
    name: 'ports numbered along N1 first',
    on: ['nr-type1/feedback'],
    when: ({ streams }) => streams <= 2,
    answer(q) {
      const half = q.nt / 2;
      const source = (port) => port - (port % half) + ((port % half) % q.n2) * q.n1 + Math.floor((port % half) / q.n2);
      const seen = (H) => mapEntries(H, (_, __, r, c) => [H.re[r * q.nt + source(c)], H.im[r * q.nt + source(c)]]);
      return feedbackOnly(q.seeing(mapPages(q.H, seen)));
    },
    mistake: 'port-order',
  },
  {
    name: 'a φ that is not wrapped',
    on: ['wifi/feedback'],
    when: isSmall,
    answer: withAngles('phi', (level, count) => (level < count / 2 ? level : level - count)),
    mistake: 'no-wrap',
    says: 'fit φ not wrapped into its range.',
  },
  {
    name: 'a negative φ clamped to 0',
    on: ['wifi/feedback'],
    when: isSmall,
    answer: withAngles('phi', (level, count) => (level < count / 2 ? level : 0)),
    mistake: 'clamped-phase',
  },
  {
    name: 'the magnitude of φ',
    on: ['wifi/feedback'],
    when: isSmall,
    answer: withAngles('phi', (level, count) => (level < count / 2 ? level : count - 1 - level)),
    says: 'only φ is wrong, and only where it lies past π',
  },
  {
    name: 'the highest ψ masked to 0',
    on: ['wifi/feedback'],
    when: isSmall,
    answer: withAngles('psi', (level, count) => (level === count - 1 && count > 2 ? 0 : level)),
    mistake: 'wrapped-level',
  },
  {
    name: 'the highest ψ one too high',
    on: ['wifi/feedback'],
    when: isSmall,
    answer: withAngles('psi', (level, count) => (level === count - 1 ? count : level)),
    mistake: 'no-clamp',
  },
  {
    name: 'rotations in a Gray code',
    on: ['ofdm-interpolation/feedback'],
    answer: (q) => withField(q, 'rotations', (level) => level ^ (level >> 1)),
    mistake: 'gray-coded',
  },
  {
    name: 'an MRT that is EGT',
    on: ['mrt/feedback'],
    answer: ({ request }) => precoderOnly(answerOf('egt', request)),
    mistake: 'other-scheme',
    says: 'the answers of egt',
  },
  {
    name: "an uplink that searches LTE's table",
    on: ['nr-uplink/feedback'],
    when: ({ channel }) => channel.re[0].length === 4 && typeof channel.re[0][0] === 'number',
    answer({ channel, streams, snrDb, criterion }) {
      const body = JSON.parse(JSON.stringify({ channel, streams, snrDb, criterion }));
      const { index, streams: rank } = answerOf('lte-downlink', body).feedback;
      return { feedback: { index, streams: rank } };
    },
    mistake: 'other-scheme',
    says: 'the answers of lte-downlink',
  },
  {
    name: 'a precoder in column-major order',
    on: ['grassmannian/precoder'],
    answer(q) {
      const W = matrixOf(q.right().precoder);
      const at = (r, c) => ((r * W.cols + c) % W.rows) * W.cols + Math.floor((r * W.cols + c) / W.rows);
      return { precoder: mapEntries(W, (_, __, r, c) => [W.re[at(r, c)], W.im[at(r, c)]]) };
    },
    mistake: 'transposed-precoder',
  },
  {
    name: 'a gain of twice its value',
    on: ['sdt/feedback'],
    answer: (q) => ({ ...feedbackOnly(q.right()), gain: 2 * q.right().gain }),
    says: 'Only gain is wrong: without that field, every answer passes. It is always 2 times what it should be.',
  },
  {
    name: 'a refusal of three antennas',
    on: ['sdt/feedback'],
    answer: (q) => feedbackOnly(q.nt === 3 ? q.right({ combiner: 'none' }) : q.right()),
    says: 'Each of these is a refusal.',
    onlyRefuses: true,
  },
  {
    name: 'weights rounded to four decimals',
    on: ['svd/feedback'],
    answer: (q) => ({
      precoder: mapEntries(matrixOf(q.right().precoder), (...parts) =>
        parts.slice(0, 2).map((x) => Number(x.toFixed(4))),
      ),
    }),
    says: 'None would fail at --precision single.',
    insideFixed16: true,
  },
  {
    name: 'always index 0',
    on: ['qegt/feedback'],
    answer: () => ({ feedback: { index: 0 } }),
    says: 'always 0',
  },
];

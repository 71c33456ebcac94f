import { withNorm } from '../../../../worker/math/columns.ts';
import { asArray, transpose } from '../../../../worker/math/matrix.ts';
import { fullRateAngles, mapEntries, matrixOf } from '../../kit/testing/parts.ts';

export const MUTANTS = [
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
    mistake: 'transposed-precoder',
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
];

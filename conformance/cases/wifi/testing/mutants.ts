import { turnColumns } from '../../../../worker/math/columns.ts';
import { columns, conjugate } from '../../../../worker/math/matrix.ts';
import { rightSingularSystem } from '../../../../worker/math/singular.ts';
import { layoutOf } from '../../../../worker/schemes/wifi/angles.ts';
import { compose, decompose } from '../../../../worker/schemes/wifi/givens.ts';
import { mapEntries, mapPages, matrixOf, pagesOf } from '../../kit/testing/parts.ts';

const layoutFor = ({ nt, streams, phiBits, psiBits }) => layoutOf(nt, streams, phiBits, psiBits);
const hasFlatAngles = ({ feedback }) => typeof feedback.angles?.[0] === 'number';

/** The receiver. `level` gets an angle in steps, and `list` one subcarrier's levels with their slots. */
export function report(q, { vectors = (V) => V, level = Math.floor, list = (entries) => entries } = {}) {
  const layout = layoutFor(q);
  const rows = pagesOf(q.H).map((H) => {
    const angles = decompose(layout, turnColumns(vectors(columns(rightSingularSystem(H).vectors, 0, q.streams))));
    const entries = layout.slots.map((slot, k) => {
      const [steps, most] = [level(angles[k] / slot.step), 2 ** slot.bits - 1];
      return { ...slot, level: slot.kind === 'phi' ? steps & most : Math.max(0, Math.min(steps, most)) };
    });
    return list(entries).map((entry) => entry.level);
  });
  return { feedback: { angles: q.subcarriers ? rows : rows[0] } };
}

export const MUTANTS = [
  {
    name: "the angles of NumPy's Vh",
    on: ['wifi/feedback'],
    answer: (q) => report(q, { vectors: conjugate }),
    mistake: 'conjugated-channel',
  },
  {
    name: 'Givens angles rounded as if level 0 were the angle 0',
    on: ['wifi/feedback'],
    answer: (q) => report(q, { level: Math.round }),
    mistake: 'no-half-step',
  },
  {
    name: 'Givens angles rounded down',
    on: ['wifi/feedback'],
    answer: (q) => report(q, { level: (steps) => Math.floor(steps - 0.5) }),
    mistake: 'floor-for-round',
  },
  {
    name: 'every φ first, then every ψ',
    on: ['wifi/feedback'],
    answer: (q) =>
      report(q, { list: (all) => ['phi', 'psi'].flatMap((kind) => all.filter((each) => each.kind === kind)) }),
    mistake: 'swapped-fields',
  },
  {
    name: 'a report packed most significant bit first',
    on: ['wifi/feedback'],
    answer(q) {
      const { slots } = layoutFor(q);
      const levels = [q.right().feedback.angles].flat(2);
      const bits = levels.map((level, k) => level.toString(2).padStart(slots[k % slots.length].bits, '0')).join('');
      return {
        feedback: { bytes: (bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)) },
      };
    },
    mistake: 'reversed-bits',
  },
  {
    name: "a second stream rebuilt with its rotations' signs exchanged, so still orthonormal",
    on: ['wifi/precoder'],
    when: hasFlatAngles,
    answer(q) {
      const layout = layoutFor(q);
      const sign = ({ kind, column }) => (kind === 'psi' && column === 1 ? -1 : 1);
      const V = compose(
        layout,
        layout.slots.map((slot, k) => sign(slot) * (q.feedback.angles[k] + 0.5) * slot.step),
      );
      return { precoder: q.subcarriers ? { ...V, pages: 1 } : V };
    },
  },
  {
    name: 'a rebuilt V with re and im written in reverse',
    on: ['wifi/precoder'],
    answer: (q) => ({ precoder: mapPages(matrixOf(q.right().precoder), (V) => mapEntries(V, (re, im) => [im, re])) }),
    mistake: 'conjugated-precoder',
  },
  {
    name: "each column's ψ before its φ",
    on: ['wifi/feedback'],
    when: ({ streams }) => streams === 1,
    answer: (q) => report(q, { list: (all) => [...all.slice(q.nt - 1), ...all.slice(0, q.nt - 1)] }),
    mistake: 'swapped-fields',
    says: 'each ψ listed before',
  },
];

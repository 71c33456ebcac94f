import { orthonormalised } from '../../../../worker/math/columns.ts';
import { columns, conjugate, identity, scaled } from '../../../../worker/math/matrix.ts';
import { rightSingularSystem } from '../../../../worker/math/singular.ts';
import { mapEntries, matrixOf } from '../../kit/testing/parts.ts';

const vectorsOf = (H) => rightSingularSystem(H).vectors;

/** The columns of A that `source` names. */
function pickColumns(A, count, source) {
  const entry = (row, column) => row * A.cols + source(column);
  return mapEntries(identity(A.rows, count), (_, __, r, c) => [A.re[entry(r, c)], A.im[entry(r, c)]]);
}

export const MUTANTS = [
  {
    name: 'the last columns of a thin SVD',
    on: ['svd/feedback'],
    answer: (q) => ({ precoder: pickColumns(vectorsOf(q.H), q.streams, (c) => Math.min(q.nr, q.nt) - 1 - c) }),
    mistake: 'weakest-eigenvector',
    says: 'thin SVD',
  },
  {
    name: "rows of NumPy's Vh taken for V",
    on: ['svd/feedback'],
    answer: (q) => ({ precoder: conjugate(columns(vectorsOf(q.H), 0, q.streams)) }),
    mistake: 'conjugated-precoder',
  },
  {
    name: 'a second stream that is wrong, yet orthonormal',
    on: ['svd/feedback'],
    answer(q) {
      const V = columns(vectorsOf(q.H), 0, q.streams);
      return { precoder: orthonormalised(mapEntries(V, (re, im, _, column) => [re, column === 1 ? -im : im])) };
    },
  },
  {
    name: 'all streams sharing a norm of 1',
    on: ['svd/feedback', 'svd/precoder'],
    answer: (q) => ({ precoder: scaled(matrixOf(q.right().precoder), 1 / Math.sqrt(q.streams)) }),
    mistake: 'wrong-norm',
  },
];

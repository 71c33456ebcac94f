import { rootOfUnity } from '../../../../worker/math/angle.ts';
import { stackOf, zeros } from '../../../../worker/math/matrix.ts';
import { basisOf, basisParameters } from '../../../../worker/schemes/nr-type2/basis.ts';
import { combine } from '../../../../worker/schemes/nr-type2/combining.ts';
import { binomial, subsetAt, subsetIndex } from '../../../../worker/schemes/nr-type2/subsets.ts';
import { onSubcarriers } from '../../../../worker/schemes/nr-type2/transmitter.ts';
import { mapEntries, matrixOf, pagesOf, precoderOnly } from '../../kit/testing/parts.ts';

const TRANSMITTERS = ['nr-type2/precoder', 'nr-etype2/precoder'];
const RECEIVERS = ['nr-type2/feedback', 'nr-etype2/feedback'];

const hasBeams = ({ portSelection }) => !portSelection;
const beamCount = (q) => q.beams ?? q.feedback.i17[0][0].length / 2;
const deepMap = (value, change) => (Array.isArray(value) ? value.map((each) => deepMap(each, change)) : change(value));

/** A transmitter that takes the report to mean what these other fields would. */
function misreading(name, on, changes, when, mistake) {
  return {
    name,
    on,
    when,
    mistake,
    answer: (q) => precoderOnly(q.right({ feedback: { ...q.feedback, ...changes(q) } })),
  };
}

/** A Type II transmitter with its own rule for which coefficients have only QPSK. It checks nothing. */
function type2Transmitter(q, isCoarse) {
  const { i13, i14, i21, i22 } = q.feedback;
  const at = (field, subband) => (q.subcarriers ? field?.[subband] : field);
  const layers = i14.map((levels, l) => {
    const blank = zeros(q.subcarriers ? i21.length : 1, levels.length);
    return mapEntries(blank, (_re, _im, subband, i) => {
      const amplitude = levels[i] && Math.sqrt(2 ** (levels[i] - 7 + (at(i22, subband)?.[l][i] ?? 1) - 1));
      const count = isCoarse(levels, i13[l], i, q.beams === 4 ? 5 : 3) ? 4 : q.pskSize;
      return rootOfUnity(at(i21, subband)[l][i], count).map((part) => amplitude * part);
    });
  });
  const basis = basisOf(basisParameters.parse(q.request), q.nt, q.beams);
  return { precoder: onSubcarriers(combine(basis, basis.rowsOf(q.feedback), layers), q) };
}

const ahead = (levels, i, isAheadOnTie) =>
  levels.filter((k, j) => k > levels[i] || (k === levels[i] && isAheadOnTie(j))).length;

/** The two Type II schemes. */
export const MUTANTS = [
  misreading(
    'the subsets of beams numbered from the other end',
    TRANSMITTERS,
    (q) => ({ i12: binomial(q.nt / 2, beamCount(q)) - 1 - (q.feedback.i12 ?? 0) }),
    hasBeams,
    'reversed-levels',
  ),
  misreading(
    "a rotation's beams numbered along N2 first",
    TRANSMITTERS,
    (q) => {
      const beams = subsetAt(q.feedback.i12, q.nt / 2, beamCount(q)).map(
        (s) => (s % q.n2) * q.n1 + Math.floor(s / q.n2),
      );
      return {
        i12: subsetIndex(
          beams.sort((a, b) => a - b),
          q.nt / 2,
        ),
      };
    },
    ({ n2 }) => n2 > 1,
  ),
  misreading(
    'q1 and q2 exchanged',
    TRANSMITTERS,
    ({ feedback }) => ({ q1: feedback.q2, q2: feedback.q1 }),
    ({ n2 }) => n2 > 1,
    'swapped-fields',
  ),
  {
    name: 'a port selection that ignores its step',
    on: TRANSMITTERS,
    when: ({ portSelection }) => portSelection,
    answer: (q) => precoderOnly(q.right({ portSelectionSamplingSize: 1 })),
    mistake: 'wrong-setting',
  },
  {
    name: 'weak coefficients in QPSK even without subband amplitudes',
    mistake: 'coarse-phases',
    on: ['nr-type2/precoder'],
    answer: (q) =>
      type2Transmitter(q, (levels, strongest, i, fine) => ahead(levels, i, (j) => j < i || j === strongest) > fine),
  },
  {
    name: 'weak coefficients in 8PSK even with subband amplitudes',
    on: ['nr-type2/precoder'],
    answer: (q) => type2Transmitter(q, () => false),
  },
  {
    name: 'tied amplitudes ranked from the highest position',
    on: ['nr-type2/precoder'],
    when: ({ subbandAmplitude }) => subbandAmplitude,
    answer: (q) =>
      type2Transmitter(q, (levels, strongest, i, fine) => ahead(levels, i, (j) => j > i || j === strongest) > fine),
  },
  {
    name: 'a tie at the top that displaces the strongest coefficient',
    on: ['nr-type2/precoder'],
    when: ({ subbandAmplitude }) => subbandAmplitude,
    answer: (q) => type2Transmitter(q, (levels, _, i, fine) => ahead(levels, i, (j) => j < i) > fine),
  },
  misreading('subband amplitudes ignored', ['nr-type2/precoder'], ({ feedback }) => ({
    i22: deepMap(feedback.i21, () => 1),
  })),
  misreading('the window of taps ignored', ['nr-etype2/precoder'], () => ({ i15: 0 })),
  misreading('the reference amplitude ignored', ['nr-etype2/precoder'], ({ feedback }) => ({
    i23: deepMap(feedback.i23, () => 15),
  })),
  {
    name: 'taps that turn the wrong way across the band',
    on: ['nr-etype2/precoder'],
    when: ({ subbandSize }) => subbandSize === 1,
    answer(q) {
      const pages = pagesOf(matrixOf(q.right().precoder));
      return { precoder: stackOf(pages.map((_, t) => pages[(pages.length - t) % pages.length])) };
    },
  },
  {
    name: 'the first subband used for the whole band',
    on: TRANSMITTERS,
    when: ({ subcarriers }) => subcarriers > 1,
    answer: (q) => ({ precoder: stackOf(Array(q.subcarriers).fill(pagesOf(matrixOf(q.right().precoder))[0])) }),
  },
  {
    name: 'the last layer 10 % too strong',
    on: TRANSMITTERS,
    answer(q) {
      const W = matrixOf(q.right().precoder);
      return {
        precoder: mapEntries(W, (re, im, _, layer) =>
          layer === W.cols - 1 && layer > 0 ? [1.1 * re, 1.1 * im] : [re, im],
        ),
      };
    },
  },
  {
    name: 'a position in i18 at rank 1',
    mistake: 'strongest-as-position',
    on: ['nr-etype2/feedback'],
    when: ({ streams }) => streams === 1,
    answer(q) {
      const { feedback } = q.right();
      const present = [...feedback.i17[0][0].keys()].filter((i) => feedback.i17[0][0][i]);
      return { feedback: { ...feedback, i18: [present[feedback.i18[0]]] } };
    },
  },
  {
    name: 'K0 coefficients in each of four layers',
    on: ['nr-etype2/feedback'],
    when: ({ streams, paramCombination }) => streams > 2 && paramCombination === 3,
    answer: (q) => ({ feedback: q.right({ paramCombination: 4 }).feedback }),
  },
  {
    name: 'a rank restriction ignored',
    on: RECEIVERS,
    answer: (q) => ({ feedback: q.right({ allowedRanks: undefined }).feedback }),
    mistake: 'wrong-setting',
  },
  {
    name: 'the strongest coefficient counted among the bits',
    on: RECEIVERS,
    answer(q) {
      const { feedback, feedbackBits } = q.right();
      return { feedback, feedbackBits: feedbackBits + 3 * feedback.streams };
    },
  },
  {
    name: 'a cosine similarity that is not squared',
    on: RECEIVERS,
    answer: (q) => ({ feedback: q.right().feedback, sgcs: Math.sqrt(q.right().sgcs) }),
  },
];

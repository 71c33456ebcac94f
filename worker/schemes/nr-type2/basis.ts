// The L vectors that both Type II codebooks combine on each polarisation: orthogonal beams, or single ports.
import { z } from 'zod';
import { rootOfUnity } from '../../math/angle.ts';
import { BoundedCache } from '../../math/bounded-cache.ts';
import { identity, type Matrix, zeros } from '../../math/matrix.ts';
import { InputError } from '../../messages/input-error.ts';
import { bitsFor, requirePorts } from '../3gpp/standard.ts';
import { findPanel, OVERSAMPLING, PANELS, type Panel, portsOf } from '../3gpp/type1-panels.ts';
import { indexField } from '../3gpp/type1-standard.ts';
import { readIndex } from './index-arrays.ts';
import { byFallingPower, strongestOf } from './ranking.ts';
import { binomial, subsetAt, subsetIndex } from './subsets.ts';

export const basisParameters = z.object({
  n1: z.int().min(1).optional().describe('N1, the columns of the panel; by default Nt/(2·N2)'),
  n2: z.int().min(1).optional().describe('N2, its rows; by default 1, or what n1 leaves'),
  portSelection: z.boolean().default(false).describe('Combine neighbouring ports instead of beams'),
  portSelectionSamplingSize: z.int().min(1).max(4).default(1).describe('d, the step between choices of ports'),
});
export type BasisParameters = z.infer<typeof basisParameters>;

export const basisFeedback = z.object({
  q1: indexField.optional().describe('q₁: the rotation of the beams along N1'),
  q2: indexField.optional().describe('q₂: their rotation along N2'),
  i11: indexField.optional().describe('i₁,₁, with portSelection: the first port, in steps of d'),
  i12: indexField.optional().describe('i₁,₂: which L of the rotated beams are combined'),
});
export type BasisFeedback = z.infer<typeof basisFeedback>;
type BasisIndex = keyof BasisFeedback;

export interface Basis {
  /** L. */
  readonly size: number;
  /** Every vector that a report can name, as a row of Nt/2 entries with norm 1. */
  readonly dictionary: Matrix;
  /** The indices that a report has, and how many values each takes. */
  readonly counts: readonly (readonly [name: BasisIndex, count: number])[];
  /** For messages, such as "4 beams on a (4, 2) panel". */
  readonly setting: string;
  /** The L rows of the dictionary that legal indices name. */
  rowsOf(indices: BasisFeedback): number[];
  /** The choices whose rows hold the most power, or nearly so; the best first. */
  candidates(powers: Float64Array): BasisFeedback[];
}

const PORT_COUNTS = [...new Set(PANELS.map(portsOf))].filter((ports) => ports > 2);

/** Quantisation costs one basis more than another, so several that hold nearly the most power are worth trying. */
export const MOST_CANDIDATES = 4;
const NEARLY = 0.98;

function nearlyStrongest(powers: readonly number[]): number[] {
  const order = byFallingPower(powers).slice(0, MOST_CANDIDATES);
  return order.filter((at, place) => place === 0 || powers[at] > NEARLY * powers[order[0]]);
}

/** Row (q₁·O2 + q₂)·N1·N2 + s is beam s of that rotation. */
function beamDictionary({ n1, n2 }: Panel, rotations2: number): Matrix {
  const beams = n1 * n2;
  const dictionary = zeros(OVERSAMPLING * rotations2 * beams, beams);
  for (let row = 0; row < dictionary.rows; row++) {
    const [rotation, beam] = [Math.floor(row / beams), row % beams];
    const l = OVERSAMPLING * (beam % n1) + Math.floor(rotation / rotations2);
    const m = OVERSAMPLING * Math.floor(beam / n1) + (rotation % rotations2);
    for (let port = 0; port < beams; port++) {
      const [re, im] = rootOfUnity(l * Math.floor(port / n2) * n2 + m * (port % n2) * n1, OVERSAMPLING * beams);
      dictionary.re[row * beams + port] = re / Math.sqrt(beams);
      dictionary.im[row * beams + port] = im / Math.sqrt(beams);
    }
  }
  return dictionary;
}

const dictionaries = new BoundedCache<Matrix>(({ re }) => 2 * re.byteLength);

function beamBasis(panel: Panel, size: number): Basis {
  const beams = panel.n1 * panel.n2;
  const rotations2 = panel.n2 > 1 ? OVERSAMPLING : 1;
  return {
    size,
    dictionary: dictionaries.get(`${panel.n1},${panel.n2}`, () => beamDictionary(panel, rotations2)),
    counts: [
      ['q1', OVERSAMPLING],
      ['q2', rotations2],
      ['i12', binomial(beams, size)],
    ],
    setting: `${size} beams on a (${panel.n1}, ${panel.n2}) panel`,
    rowsOf: ({ q1 = 0, q2 = 0, i12 = 0 }) =>
      subsetAt(i12, beams, size).map((beam) => (q1 * rotations2 + q2) * beams + beam),
    candidates(powers) {
      const best = Array.from({ length: OVERSAMPLING * rotations2 }, (_, rotation) =>
        strongestOf(powers.subarray(rotation * beams, (rotation + 1) * beams), size),
      );
      return nearlyStrongest(best.map(({ power }) => power)).map((rotation) => ({
        q1: Math.floor(rotation / rotations2),
        q2: rotation % rotations2,
        i12: subsetIndex(best[rotation].members, beams),
      }));
    },
  };
}

function portBasis(ports: number, size: number, step: number): Basis {
  const count = Math.ceil(ports / step);
  const rowsOf = ({ i11 = 0 }: BasisFeedback): number[] =>
    Array.from({ length: size }, (_, i) => (i11 * step + i) % ports);
  const totalOf = (powers: Float64Array, i11: number): number =>
    rowsOf({ i11 }).reduce((sum, port) => sum + powers[port], 0);
  return {
    size,
    dictionary: identity(ports),
    counts: [['i11', count]],
    setting: `selections from ${2 * ports} ports in steps of ${step}`,
    rowsOf,
    candidates: (powers) =>
      nearlyStrongest(Array.from({ length: count }, (_, i11) => totalOf(powers, i11))).map((i11) => ({ i11 })),
  };
}

export function requireType2Ports(nt: number): void {
  requirePorts(nt, PORT_COUNTS);
}

/** Throws an `InputError` for a panel or a port selection that the standard lacks. */
export function basisOf(given: BasisParameters, nt: number, size: number): Basis {
  const step = given.portSelectionSamplingSize;
  const field = 'portSelectionSamplingSize';
  if (!given.portSelection) {
    if (step > 1) throw new InputError(field, `${field} applies only with portSelection. Set that, or leave this out.`);
    return beamBasis(findPanel(given, nt), size);
  }
  for (const side of ['n1', 'n2'] as const) {
    if (given[side] !== undefined)
      throw new InputError(side, `With portSelection there is no panel. Leave ${side} out.`);
  }
  if (step > size) throw new InputError(field, `${field} is ${step}, but it may be at most L, which is ${size}.`);
  return portBasis(nt / 2, size, step);
}

/** The rows that a report names. Throws an `InputError` unless it has exactly the basis's indices, in range. */
export function readBasis({ counts, setting, rowsOf }: Basis, feedback: BasisFeedback): number[] {
  for (const name of basisFeedback.keyof().options) {
    const count = counts.find(([each]) => each === name)?.[1];
    if (count !== undefined) readIndex(feedback[name], count, name, setting);
    else if (feedback[name] !== undefined) {
      const field = `feedback.${name}`;
      throw new InputError(field, `${field} is sent only ${name === 'i11' ? 'with' : 'without'} portSelection.`);
    }
  }
  return rowsOf(feedback);
}

export function basisBits({ counts }: Basis): number {
  return counts.reduce((bits, [, count]) => bits + bitsFor(count), 0);
}

// The coefficients of an enhanced Type II report (TS 38.214, 5.2.2.2.5): their values, their rules and their bits.
import { z } from 'zod';
import { type Matrix, zeros } from '../../math/matrix.ts';
import { InputError } from '../../messages/input-error.ts';
import { bitsFor } from '../3gpp/standard.ts';
import { indexField } from '../3gpp/type1-standard.ts';
import { circleOf, type Layer } from './combining.ts';
import { illegal, indexArrayField, inRows, readArray, readIndex } from './index-arrays.ts';
import { binomial, subsetAt, subsetIndex } from './subsets.ts';

export const etype2Indices = z.object({
  i15: indexField.optional().describe('i₁,₅: the window of the taps, with more than 19 subbands'),
  i16: z.array(indexField).describe('i₁,₆ [layer]: the taps'),
  i17: indexArrayField.describe('i₁,₇ [layer][M][2L]: 1 for each coefficient that is sent'),
  i18: z.array(indexField).describe('i₁,₈ [layer]: the strongest coefficient'),
  i23: indexArrayField.describe("i₂,₃ [layer][2]: each polarisation's reference amplitude"),
  i24: indexArrayField.describe('i₂,₄ [layer][M][2L]: the amplitudes'),
  i25: indexArrayField.describe('i₂,₅ [layer][M][2L]: the phases'),
});
export type Etype2Indices = z.infer<typeof etype2Indices>;

/** A configuration at one rank. */
export interface Etype2Sizes {
  readonly beams: number;
  /** N3. */
  readonly subbands: number;
  /** M. */
  readonly tapCount: number;
  /** K0: the most coefficients in a layer. All layers together have at most twice as many. */
  readonly budget: number;
}

export interface Etype2Setting extends Etype2Sizes {
  /** e^{j2πk/N3}. */
  readonly circle: Matrix;
}

/** One layer of a report. `present`, `amplitudes` and `phases` are its i₁,₇, i₂,₄ and i₂,₅, tap after tap. */
export interface Etype2Layer {
  /** Rising from 0. */
  readonly taps: readonly number[];
  readonly strongest: number;
  readonly references: readonly number[];
  readonly present: readonly number[];
  readonly amplitudes: readonly number[];
  readonly phases: readonly number[];
}

/** Tables 5.2.2.2.5-2, whose first value is reserved, and -3. */
export const REFERENCE_AMPLITUDES = Array.from({ length: 16 }, (_, k) => Math.sqrt(Math.sqrt(2 ** (k - 15))));
export const AMPLITUDES = Array.from({ length: 8 }, (_, k) => Math.sqrt(2 ** (k - 7)));
export const PHASE_BITS = 4;

const SIXTEENTHS = circleOf(2 ** PHASE_BITS);

/** Above this many subbands, all layers take their taps from one window of 2M. */
const MOST_PLAIN_SUBBANDS = 19;

export function windowCount({ subbands, tapCount }: Etype2Sizes): number {
  return subbands > MOST_PLAIN_SUBBANDS ? 2 * tapCount : 1;
}

/** The taps, beside tap 0, that a layer may choose from, rising. */
export function windowTaps({ subbands, tapCount }: Etype2Sizes, i15: number): number[] {
  const width = subbands > MOST_PLAIN_SUBBANDS ? 2 * tapCount : subbands;
  return Array.from({ length: width - 1 }, (_, k) => (i15 > 0 && k + 1 >= i15 ? k + 1 + subbands - width : k + 1));
}

/** Adds (re + j·im)·e^{j2π·t·tap/N3} to coefficient i of every subband t. */
export function addTap(x: Layer, circle: Matrix, tap: number, i: number, re: number, im: number): void {
  for (let at = i, step = 0; at < x.re.length; at += x.cols, step += step + tap < x.rows ? tap : tap - x.rows) {
    x.re[at] += re * circle.re[step] - im * circle.im[step];
    x.im[at] += re * circle.im[step] + im * circle.re[step];
  }
}

export function etype2Coefficients({ beams, subbands, circle }: Etype2Setting, layer: Etype2Layer): Layer {
  const x = zeros(subbands, 2 * beams);
  for (const [at, isPresent] of layer.present.entries()) {
    if (!isPresent) continue;
    const i = at % x.cols;
    const amplitude = REFERENCE_AMPLITUDES[layer.references[i < beams ? 0 : 1]] * AMPLITUDES[layer.amplitudes[at]];
    const phase = layer.phases[at];
    addTap(
      x,
      circle,
      layer.taps[(at - i) / x.cols],
      i,
      amplitude * SIXTEENTHS.re[phase],
      amplitude * SIXTEENTHS.im[phase],
    );
  }
  return x;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function requireWithinBudget(present: readonly number[][], budget: number): void {
  const refuse = (field: string, count: number, rule: string): InputError =>
    new InputError(field, `${field} has ${count} ones, which is outside the standard: ${rule}.`);
  for (const [l, count] of present.map(sum).entries()) {
    if (count > budget) throw refuse(`feedback.i17[${l}]`, count, `a layer has at most K0 = ${budget} coefficients`);
  }
  const count = sum(present.flat());
  if (count > 2 * budget)
    throw refuse('feedback.i17', count, `all layers have at most 2·K0 = ${2 * budget} coefficients`);
}

/** At rank 1, i₁,₈ counts the coefficients that are present on tap 0. */
function positionOfStrongest(i18: number, firstRow: readonly number[]): number {
  const positions = [...firstRow.keys()].filter((i) => firstRow[i] === 1);
  if (i18 < positions.length) return positions[i18];
  const rule = `at rank 1 it counts, from 0, the ones in the first row of i17, which has ${positions.length}`;
  throw illegal('feedback.i18[0]', i18, rule);
}

function requireLegal(layer: Etype2Layer, l: number, beams: number): void {
  const { strongest, references, present, amplitudes, phases } = layer;
  function demand(name: string, values: readonly number[], at: number, wanted: number, what: string): void {
    if (values[at] === wanted) return;
    const field = `feedback.${name}[${l}][${Math.floor(at / (2 * beams))}][${at % (2 * beams)}]`;
    throw illegal(field, values[at], `${what} has ${name} = ${wanted}`);
  }
  demand('i17', present, strongest, 1, 'the strongest coefficient');
  demand('i24', amplitudes, strongest, 7, 'the strongest coefficient');
  demand('i25', phases, strongest, 0, 'the strongest coefficient');
  const polarisation = Math.floor(strongest / beams);
  if (references[polarisation] !== 15) {
    const rule = "the strongest coefficient's polarisation has i23 = 15";
    throw illegal(`feedback.i23[${l}][${polarisation}]`, references[polarisation], rule);
  }
  for (const [at, isPresent] of present.entries()) {
    if (isPresent) continue;
    demand('i24', amplitudes, at, 0, 'a coefficient whose i17 is 0');
    demand('i25', phases, at, 0, 'a coefficient whose i17 is 0');
  }
}

/** The bits are those of TS 38.212, Tables 6.3.2.1.2-1A and -2A. */
export function readEtype2(
  setting: Etype2Setting,
  indices: Etype2Indices,
  streams: number,
): { layers: Layer[]; bits: number } {
  const { beams, subbands, tapCount } = setting;
  const width = 2 * beams;
  const layer = { name: 'layer', length: streams };
  const axes = [layer, { name: 'M', length: tapCount }, { name: '2L', length: width }];
  const readGrid = (name: 'i17' | 'i24' | 'i25', most: number): number[][] =>
    inRows(readArray(indices[name], axes, name, most), tapCount * width);

  const window = windowTaps(
    setting,
    readIndex(indices.i15, windowCount(setting), 'i15', `reports on ${subbands} subbands`),
  );
  const tapChoices = binomial(window.length, tapCount - 1);
  const i16 = readArray(indices.i16, [layer], 'i16', tapChoices - 1);
  const present = readGrid('i17', 1);
  const i18 = readArray(indices.i18, [layer], 'i18', width - 1);
  const references = inRows(readArray(indices.i23, [layer, { name: 'polarisation', length: 2 }], 'i23', 15, 1), 2);
  const [amplitudes, phases] = [readGrid('i24', 7), readGrid('i25', 15)];
  requireWithinBudget(present, setting.budget);
  const layers = i16.map((choice, l) => {
    const each = {
      taps: [0, ...subsetAt(choice, window.length, tapCount - 1).map((k) => window[k])],
      strongest: streams === 1 ? positionOfStrongest(i18[l], present[l].slice(0, width)) : i18[l],
      references: references[l],
      present: present[l],
      amplitudes: amplitudes[l],
      phases: phases[l],
    };
    requireLegal(each, l, beams);
    return etype2Coefficients(setting, each);
  });
  const count = sum(present.flat());
  const layerBits = bitsFor(tapChoices) + width * tapCount + 4 + bitsFor(streams === 1 ? count : width);
  return { layers, bits: bitsFor(windowCount(setting)) + streams * layerBits + (3 + PHASE_BITS) * (count - streams) };
}

export function writeEtype2(setting: Etype2Sizes, i15: number, layers: readonly Etype2Layer[]): Etype2Indices {
  const window = windowTaps(setting, i15);
  const grid = (part: 'present' | 'amplitudes' | 'phases'): number[][][] =>
    layers.map((layer) => inRows(layer[part], 2 * setting.beams));
  return {
    i15,
    i16: layers.map(({ taps }) =>
      subsetIndex(
        taps.slice(1).map((tap) => window.indexOf(tap)),
        window.length,
      ),
    ),
    i17: grid('present'),
    i18: layers.map(({ strongest, present }) => (layers.length === 1 ? sum(present.slice(0, strongest)) : strongest)),
    i23: layers.map(({ references }) => [...references]),
    i24: grid('amplitudes'),
    i25: grid('phases'),
  };
}

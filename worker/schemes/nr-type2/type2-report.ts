// The coefficients of a Type II report (TS 38.214, 5.2.2.2.3): their values, their rules and their bits.
import { z } from 'zod';
import { zeros } from '../../math/matrix.ts';
import { required } from '../../scheme-kit/fields.ts';
import { bitsFor } from '../3gpp/standard.ts';
import { indexField } from '../3gpp/type1-standard.ts';
import { circleOf, type Layer } from './combining.ts';
import { type IndexArray, illegal, indexArrayField, inRows, readArray } from './index-arrays.ts';

export const type2Indices = z.object({
  i13: z.array(indexField).describe('i₁,₃ [layer]: the position of the strongest coefficient'),
  i14: indexArrayField.describe('i₁,₄ [layer][2L]: the wideband amplitudes'),
  i21: indexArrayField.describe('i₂,₁ [subband][layer][2L]: the phases; no subband axis without subcarriers'),
  i22: indexArrayField.optional().describe('i₂,₂, shaped like i21: the subband amplitudes, with subbandAmplitude'),
});
export type Type2Indices = z.infer<typeof type2Indices>;

export interface Type2Setting {
  readonly beams: number;
  readonly pskSize: number;
  readonly subbandAmplitude: boolean;
  /** Undefined without subcarriers, where the report has no subband axis. */
  readonly subbands?: number;
}

/** One layer of a report. `phases` and `boosts` are its i₂,₁ and i₂,₂, subband after subband. */
export interface Type2Layer {
  readonly strongest: number;
  readonly amplitudes: readonly number[];
  readonly phases: readonly number[];
  readonly boosts: readonly number[];
}

/** Tables 5.2.2.2.3-2 and -3. */
export const WIDEBAND_AMPLITUDES = Array.from({ length: 8 }, (_, k) => (k === 0 ? 0 : Math.sqrt(2 ** (k - 7))));
export const SUBBAND_AMPLITUDES = [Math.SQRT1_2, 1];

/** What the standard sends of a coefficient in each subband. */
interface Resolution {
  readonly phaseCount: number;
  readonly hasSubbandAmplitude: boolean;
  /** For messages. */
  readonly name: string;
}

export const EIGHTHS = circleOf(8);

/** With subband amplitudes, only the K⁽²⁾ strongest coefficients (Table 5.2.2.2.3-4) are sent finely. */
export function resolutionsOf(setting: Type2Setting, strongest: number, amplitudes: readonly number[]): Resolution[] {
  const { beams, pskSize, subbandAmplitude } = setting;
  const fineCount = !subbandAmplitude ? 2 * beams : beams === 4 ? 5 : 3;
  return amplitudes.map((k, i) => {
    if (i === strongest) return { phaseCount: 1, hasSubbandAmplitude: false, name: 'the strongest coefficient' };
    if (k === 0) return { phaseCount: 1, hasSubbandAmplitude: false, name: 'a coefficient whose i14 is 0' };
    const ahead = amplitudes.filter((other, j) => j !== strongest && (other > k || (other === k && j < i))).length;
    if (ahead >= fineCount) {
      const name = `a coefficient that is not among the ${fineCount} largest beside the strongest`;
      return { phaseCount: 4, hasSubbandAmplitude: false, name };
    }
    const name = subbandAmplitude ? 'a finely sent coefficient' : 'a coefficient without subbandAmplitude';
    return { phaseCount: pskSize, hasSubbandAmplitude: subbandAmplitude, name };
  });
}

function type2Coefficients({ amplitudes, phases, boosts }: Type2Layer, resolutions: readonly Resolution[]): Layer {
  const x = zeros(phases.length / amplitudes.length, amplitudes.length);
  for (let at = 0; at < phases.length; at++) {
    const i = at % x.cols;
    const amplitude = WIDEBAND_AMPLITUDES[amplitudes[i]] * SUBBAND_AMPLITUDES[boosts[at]];
    const eighth = (8 * phases[at]) / resolutions[i].phaseCount;
    x.re[at] = amplitude * EIGHTHS.re[eighth];
    x.im[at] = amplitude * EIGHTHS.im[eighth];
  }
  return x;
}

function layersOf(setting: Type2Setting, { i13, i14, i21, i22 }: Type2Indices, streams: number): Type2Layer[] {
  const { beams, pskSize, subbandAmplitude, subbands } = setting;
  const width = 2 * beams;
  const layer = { name: 'layer', length: streams };
  const wideband = [layer, { name: '2L', length: width }];
  const axes = subbands === undefined ? wideband : [{ name: 'subband', length: subbands }, ...wideband];
  const strongest = readArray(i13, [layer], 'i13', width - 1);
  const amplitudes = inRows(readArray(i14, wideband, 'i14', 7), width);
  const phases = readArray(i21, axes, 'i21', pskSize - 1);
  if (subbandAmplitude) required(i22, 'feedback.i22', 'reports with subbandAmplitude need it');
  const boosts = i22 ? readArray(i22, axes, 'i22', 1) : phases.map(() => 1);
  return strongest.map((position, l) => {
    const isOwn = (_: number, at: number): boolean => Math.floor(at / width) % streams === l;
    return {
      strongest: position,
      amplitudes: amplitudes[l],
      phases: phases.filter(isOwn),
      boosts: boosts.filter(isOwn),
    };
  });
}

function requireLegal(setting: Type2Setting, layer: Type2Layer, l: number, resolutions: readonly Resolution[]): void {
  const { strongest, amplitudes, phases, boosts } = layer;
  if (amplitudes[strongest] !== 7) {
    throw illegal(`feedback.i14[${l}][${strongest}]`, amplitudes[strongest], 'the strongest coefficient has i14 = 7');
  }
  const width = amplitudes.length;
  const place = (at: number): string =>
    `${setting.subbands === undefined ? '' : `[${Math.floor(at / width)}]`}[${l}][${at % width}]`;
  for (const [at, phase] of phases.entries()) {
    const { phaseCount, hasSubbandAmplitude, name } = resolutions[at % width];
    if (phase >= phaseCount) {
      const range = phaseCount === 1 ? 'i21 = 0' : `a QPSK phase, from 0 to ${phaseCount - 1}`;
      throw illegal(`feedback.i21${place(at)}`, phase, `${name} has ${range}`);
    }
    if (boosts[at] === 0 && !hasSubbandAmplitude) throw illegal(`feedback.i22${place(at)}`, 0, `${name} has i22 = 1`);
  }
}

/** The bits are those of TS 38.212, Tables 6.3.2.1.2-1 and -2. */
export function readType2(
  setting: Type2Setting,
  indices: Type2Indices,
  streams: number,
): { layers: Layer[]; bits: number } {
  const width = 2 * setting.beams;
  let bits = streams * (bitsFor(width) + 3 * (width - 1));
  const layers = layersOf(setting, indices, streams).map((layer, l) => {
    const resolutions = resolutionsOf(setting, layer.strongest, layer.amplitudes);
    requireLegal(setting, layer, l, resolutions);
    for (const { phaseCount, hasSubbandAmplitude } of resolutions) {
      bits += (setting.subbands ?? 1) * (bitsFor(phaseCount) + Number(hasSubbandAmplitude));
    }
    return type2Coefficients(layer, resolutions);
  });
  return { layers, bits };
}

export function writeType2(
  { beams, subbands, subbandAmplitude }: Type2Setting,
  layers: readonly Type2Layer[],
): Type2Indices {
  function bySubband(part: 'phases' | 'boosts'): IndexArray {
    const rows = layers.map((layer) => inRows(layer[part], 2 * beams));
    const all = rows[0].map((_, subband) => rows.map((layer) => layer[subband]));
    return subbands === undefined ? all[0] : all;
  }
  return {
    i13: layers.map(({ strongest }) => strongest),
    i14: layers.map(({ amplitudes }) => [...amplitudes]),
    i21: bySubband('phases'),
    ...(subbandAmplitude && { i22: bySubband('boosts') }),
  };
}

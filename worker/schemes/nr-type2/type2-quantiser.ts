// Quantises one layer for Type II: every coefficient is rounded relative to the strongest.
import { argument, nearestLevel, wrapAngle } from '../../math/angle.ts';
import { type Matrix, zeros } from '../../math/matrix.ts';
import { bitsFor } from '../3gpp/standard.ts';
import { type Layer, widebandPowers } from './combining.ts';
import { nearestOf, strongestIn } from './ranking.ts';
import {
  EIGHTHS,
  resolutionsOf,
  SUBBAND_AMPLITUDES,
  type Type2Layer,
  type Type2Setting,
  WIDEBAND_AMPLITUDES,
} from './type2-report.ts';

/** A subband's common phase is free, so a small error in the strongest may buy smaller ones in all the others. */
const TURNS = [0, 1, -1, 2, -2, 3, -3].map((steps) => (steps * Math.PI) / 16);

/** One subband's coefficients over the strongest, or as they are where that is absent. */
function relativeTo(strongest: number, c: Layer, subband: number): Matrix {
  const first = subband * c.cols;
  const isAbsent = c.re[first + strongest] === 0 && c.im[first + strongest] === 0;
  const [re, im] = isAbsent ? [1, 0] : [c.re[first + strongest], c.im[first + strongest]];
  const ratios = zeros(1, c.cols);
  for (let i = 0; i < c.cols; i++) {
    ratios.re[i] = (c.re[first + i] * re + c.im[first + i] * im) / (re * re + im * im);
    ratios.im[i] = (c.im[first + i] * re - c.re[first + i] * im) / (re * re + im * im);
  }
  return ratios;
}

/** The rounded phases, after the turn that brings the report x nearest to the ratios r: the largest |xᴴr|². */
function bestPhases({ re, im }: Matrix, amplitudes: readonly number[], phaseBits: readonly number[]): number[] {
  const angles = amplitudes.map((_, i) => argument(re[i], im[i]));
  const choices = TURNS.map((turn) => angles.map((angle, i) => nearestLevel(wrapAngle(angle + turn), phaseBits[i])));
  const fits = choices.map((phases) => {
    let x = 0;
    let y = 0;
    for (let i = 0; i < phases.length; i++) {
      const eighth = phases[i] << (3 - phaseBits[i]);
      x += amplitudes[i] * (EIGHTHS.re[eighth] * re[i] + EIGHTHS.im[eighth] * im[i]);
      y += amplitudes[i] * (EIGHTHS.re[eighth] * im[i] - EIGHTHS.im[eighth] * re[i]);
    }
    return x * x + y * y;
  });
  return choices[strongestIn(fits)];
}

export function quantiseType2(setting: Type2Setting, c: Layer): Type2Layer {
  const powers = widebandPowers(c);
  const strongest = strongestIn(powers);
  const amplitudes = Array.from(powers, (power, i) =>
    i === strongest ? 7 : power > 0 ? nearestOf(WIDEBAND_AMPLITUDES, Math.sqrt(power / powers[strongest])) : 0,
  );
  const wideband = amplitudes.map((k) => WIDEBAND_AMPLITUDES[k]);
  const resolutions = resolutionsOf(setting, strongest, amplitudes);
  const phaseBits = resolutions.map(({ phaseCount }) => bitsFor(phaseCount));
  const layer = { strongest, amplitudes, phases: [] as number[], boosts: [] as number[] };
  for (let subband = 0; subband < c.rows; subband++) {
    const ratios = relativeTo(strongest, c, subband);
    const boosts = resolutions.map(({ hasSubbandAmplitude }, i) =>
      hasSubbandAmplitude ? nearestOf(SUBBAND_AMPLITUDES, Math.hypot(ratios.re[i], ratios.im[i]) / wideband[i]) : 1,
    );
    const sent = boosts.map((boost, i) => wideband[i] * SUBBAND_AMPLITUDES[boost]);
    layer.phases.push(...bestPhases(ratios, sent, phaseBits));
    layer.boosts.push(...boosts);
  }
  return layer;
}

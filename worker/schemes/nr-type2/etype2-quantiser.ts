// Rounds the coefficients that the compression of enhanced Type II has kept.
import { argument, nearestLevel } from '../../math/angle.ts';
import { cancelledSubband, type Layer } from './combining.ts';
import {
  AMPLITUDES,
  type Etype2Indices,
  type Etype2Layer,
  type Etype2Setting,
  etype2Coefficients,
  PHASE_BITS,
  REFERENCE_AMPLITUDES,
  writeEtype2,
} from './etype2-report.ts';
import { compress, type SparseLayer, spectrumIndex } from './etype2-taps.ts';
import { nearestOf } from './ranking.ts';

function rounded({ beams, tapCount }: Etype2Setting, { spectrum, taps, kept }: SparseLayer): Etype2Layer {
  const width = 2 * beams;
  const [strongest, ...others] = kept;
  const [unitRe, unitIm] = [spectrum.re[strongest], spectrum.im[strongest]];
  const polarisationOf = (at: number): number => (at % width < beams ? 0 : 1);
  const blank = (): number[] => new Array<number>(tapCount * width).fill(0);
  const layer = { taps, strongest, references: [1, 1], present: blank(), amplitudes: blank(), phases: blank() };
  layer.present[strongest] = 1;
  layer.amplitudes[strongest] = 7;
  layer.references[polarisationOf(strongest)] = 15;
  // The other polarisation's first coefficient is its largest, and sets its reference.
  const leader = others.find((at) => polarisationOf(at) !== polarisationOf(strongest));
  for (const at of others) {
    const entry = spectrumIndex(taps, width, at);
    const re = spectrum.re[entry] * unitRe + spectrum.im[entry] * unitIm;
    const im = spectrum.im[entry] * unitRe - spectrum.re[entry] * unitIm;
    const share = Math.sqrt(re * re + im * im) / (unitRe * unitRe + unitIm * unitIm);
    if (at === leader) layer.references[polarisationOf(at)] = Math.max(1, nearestOf(REFERENCE_AMPLITUDES, share));
    layer.present[at] = 1;
    layer.amplitudes[at] = nearestOf(AMPLITUDES, share / REFERENCE_AMPLITUDES[layer.references[polarisationOf(at)]]);
    layer.phases[at] = nearestLevel(argument(re, im), PHASE_BITS);
  }
  return layer;
}

/** Taps may cancel in a subband where the channel is zero. The strongest alone cannot, so dropping the weakest ends it. */
function roundedLegally(setting: Etype2Setting, sparse: SparseLayer): Etype2Layer {
  const layer = rounded(setting, sparse);
  if (cancelledSubband(etype2Coefficients(setting, layer)) < 0) return layer;
  return roundedLegally(setting, { ...sparse, kept: sparse.kept.slice(0, -1) });
}

export function quantiseEtype2(setting: Etype2Setting, targets: readonly Layer[]): Etype2Indices {
  const { i15, layers } = compress(setting, targets);
  return writeEtype2(
    setting,
    i15,
    layers.map((layer) => roundedLegally(setting, layer)),
  );
}

// The tables of the Type I multi-panel codebook, TS 38.214 clause 5.2.2.2.2.
import { InputError } from '../../messages/input-error.ts';
import { requirePorts } from './standard.ts';
import { beamPair, gridOf, type Layout, PHI } from './type1-layout.ts';
import { highRankOffsets, type Offset, type Panel, portsOf, twoLayerOffsets } from './type1-panels.ts';

/** Ng panels of N1 × N2. */
export interface PanelArray extends Panel {
  readonly ng: number;
}

/** Table 5.2.2.2.2-1. */
export const PANEL_ARRAYS: readonly PanelArray[] = [
  { ng: 2, n1: 2, n2: 1 },
  { ng: 2, n1: 2, n2: 2 },
  { ng: 2, n1: 4, n2: 1 },
  { ng: 4, n1: 2, n2: 1 },
  { ng: 2, n1: 4, n2: 2 },
  { ng: 2, n1: 8, n2: 1 },
  { ng: 4, n1: 2, n2: 2 },
  { ng: 4, n1: 4, n2: 1 },
];

export function portsOfArray(array: PanelArray): number {
  return array.ng * portsOf(array);
}

/** The array of `nt` ports that has the given sides; with neither n1 nor n2, the one whose panels are a row. */
export function findPanelArray(given: Partial<Panel> & { readonly ng: number }, nt: number): PanelArray {
  requirePorts(nt, [...new Set(PANEL_ARRAYS.map(portsOfArray))]);
  const all = PANEL_ARRAYS.filter((array) => portsOfArray(array) === nt);
  let fitting = all;
  for (const field of ['ng', 'n1', 'n2'] as const) {
    fitting = fitting.filter((array) => array[field] === (given[field] ?? array[field]));
    if (fitting.length > 0) continue;
    const choices = all.map(({ ng, n1, n2 }) => `(${ng}, ${n1}, ${n2})`).join(' or ');
    throw new InputError(field, `${field} is ${given[field]}, but with ${nt} ports (ng, n1, n2) must be ${choices}.`);
  }
  return fitting[fitting.length - 1];
}

export interface MultipanelSetting extends PanelArray {
  readonly codebookMode: number;
  readonly streams: number;
}

/** Table 5.2.2.2.1-3 for two layers, and Table 5.2.2.2.2-2 for three and four. */
function offsetsOf(setting: MultipanelSetting): Offset[] {
  if (setting.streams === 1) return [[0, 0]];
  return setting.streams === 2 ? twoLayerOffsets(setting) : highRankOffsets(setting);
}

/** Mode 1: [x; ±φₙx] on the first panel, and the same turned by φ_p on each other. */
function turnedPanels(i14: readonly number[], n: number, sign: number): number[] {
  const blocks = [0, PHI * n + sign];
  for (const p of i14) blocks.push(PHI * p, PHI * (p + n) + sign);
  return blocks;
}

/** Mode 2, with i2 = 4·n0 + 2·n1 + n2. In a_p·b_n the standard's factors e^{jπ/4} and e^{−jπ/4} cancel. */
function turnedPolarisations([p1, p2]: readonly number[], i2: number, sign: number): number[] {
  const [n0, n1, n2] = [i2 >> 2, (i2 >> 1) & 1, i2 & 1];
  return [0, PHI * n0 + sign, PHI * (p1 + n1), PHI * (p2 + n2) + sign];
}

/** Tables 5.2.2.2.2-3 to -6. */
export function multipanelLayout(setting: MultipanelSetting): Layout {
  const { ng, n1, n2, codebookMode, streams } = setting;
  const { across, up } = gridOf(setting);
  const offsets = offsetsOf(setting);
  const phases = streams === 1 ? 4 : 2;
  const lastCounts = codebookMode === 1 ? [...new Array<number>(ng - 1).fill(4), phases] : [4, 4, 4 * phases];
  const blocks = codebookMode === 1 ? turnedPanels : turnedPolarisations;
  return {
    name: `${ng}×${n1},${n2},${codebookMode},${streams}`,
    panel: { n1, n2 },
    ports: portsOfArray(setting),
    counts: [across, up, offsets.length, ...lastCounts],
    columns(indices) {
      const [i14, i2] = [indices.slice(3, -1), indices[indices.length - 1]];
      return beamPair(indices[0], indices[1], offsets[indices[2]], streams, (sign) => blocks(i14, i2, sign));
    },
  };
}

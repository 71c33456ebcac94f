// The grid of beams that an NR codebook chooses from, and the beams that a report names.

import { InputError } from '../../messages/input-error.ts';
import type { BeamGrid } from '../../schemes/3gpp/codewords.ts';
import { findPanelArray, multipanelLayout } from '../../schemes/3gpp/multipanel-tables.ts';
import { gridOf, type Layout } from '../../schemes/3gpp/type1-layout.ts';
import { findPanel, OVERSAMPLING, type Panel } from '../../schemes/3gpp/type1-panels.ts';
import type { Type1Feedback } from '../../schemes/3gpp/type1-standard.ts';
import { type1Layout } from '../../schemes/3gpp/type1-tables.ts';
import type { BasisFeedback } from '../../schemes/nr-type2/basis.ts';
import { subsetAt } from '../../schemes/nr-type2/subsets.ts';
import type { Fields } from '../kit/answers.ts';
import { type Setting, withDefaults } from '../kit/setting.ts';

/** The beam v_{l,m}. Port selection has no beams, and l is then a port of the first polarisation. */
export interface ChosenBeam {
  readonly l: number;
  readonly m: number;
  /** The precoder's columns that use it. Left out where every column combines all the beams. */
  readonly columns?: readonly number[];
}

export interface BeamChoice {
  readonly grid: BeamGrid;
  /** `half-beams`: each half of the panel sends half of the beam, with a phase of its own. */
  readonly kind: 'beams' | 'half-beams' | 'ports';
  readonly chosen: readonly ChosenBeam[];
}

/** The parameters that bear on the grid, with their defaults. */
interface GridParameters extends Partial<Panel> {
  readonly ng: number;
  readonly codebookMode: number;
  readonly beams: number;
  readonly portSelection: boolean;
  readonly portSelectionSamplingSize: number;
}
type Report = Type1Feedback & BasisFeedback & { readonly streams: number; readonly i17: readonly number[][][] };

/** In mode 2 the subbands' i2 may pick different beams, and all of them count. */
function type1Choice(layout: Layout, { i11 = 0, i12 = 0, i13 = 0, i14 = [], i2 }: Report): BeamChoice {
  const grid = gridOf(layout.panel);
  const users = new Map<number, Set<number>>();
  for (const each of new Set([i2].flat())) {
    for (const [column, { l, m }] of layout.columns([i11, i12, i13, ...i14, each]).entries()) {
      const beam = (l % grid.across) * grid.up + (m % grid.up);
      users.set(beam, (users.get(beam) ?? new Set<number>()).add(column));
    }
  }
  const chosen = [...users].map(([beam, columns]) => ({
    l: Math.floor(beam / grid.up),
    m: beam % grid.up,
    columns: [...columns].sort(),
  }));
  return { grid, kind: layout.hasHalfBeams ? 'half-beams' : 'beams', chosen };
}

/** TS 38.214 clauses 5.2.2.2.3 and 5.2.2.2.4, for L = `count`. */
function type2Choice(given: GridParameters, nt: number, report: Report, count: number): BeamChoice {
  const { q1 = 0, q2 = 0, i11 = 0, i12 = 0 } = report;
  if (given.portSelection) {
    const ports = nt / 2;
    const first = i11 * given.portSelectionSamplingSize;
    const chosen = Array.from({ length: count }, (_, k) => ({ l: (first + k) % ports, m: 0 }));
    return { grid: { n1: ports, n2: 1, across: ports, up: 1 }, kind: 'ports', chosen };
  }
  const { n1, n2 } = findPanel(given, nt);
  const chosen = subsetAt(i12, n1 * n2, count).map((beam) => ({
    l: OVERSAMPLING * (beam % n1) + q1,
    m: OVERSAMPLING * Math.floor(beam / n1) + q2,
  }));
  return { grid: gridOf({ n1, n2 }), kind: 'beams', chosen };
}

interface Codebook {
  panel(given: GridParameters, nt: number): Panel;
  choice(given: GridParameters, nt: number, report: Report): BeamChoice;
}

const CODEBOOKS: Readonly<Record<string, Codebook>> = {
  'nr-type1': {
    panel: findPanel,
    choice: (given, nt, report) => type1Choice(type1Layout({ ...given, ...findPanel(given, nt), ...report }), report),
  },
  'nr-type1-multipanel': {
    panel: findPanelArray,
    choice: (given, nt, report) =>
      type1Choice(multipanelLayout({ ...given, ...findPanelArray(given, nt), ...report }), report),
  },
  'nr-type2': { panel: findPanel, choice: (given, nt, report) => type2Choice(given, nt, report, given.beams) },
  'nr-etype2': {
    panel: findPanel,
    // A row of the bitmap has 2L entries.
    choice: (given, nt, report) => type2Choice(given, nt, report, report.i17[0][0].length / 2),
  },
};

function gridParameters(setting: Setting): GridParameters {
  return withDefaults(setting) as unknown as GridParameters;
}

/** Undefined for a scheme without beams, as Type I is on two ports. */
export function beamChoice(setting: Setting, nt: number, feedback: Fields): BeamChoice | undefined {
  if (nt <= 2) return undefined;
  return CODEBOOKS[setting.scheme.id]?.choice(gridParameters(setting), nt, feedback as unknown as Report);
}

/** The cross-polarised panel that the scheme expects of `nt` ports, if it expects one and has one of that size. */
export function panelOf(setting: Setting, nt: number): Panel | undefined {
  try {
    const panel = CODEBOOKS[setting.scheme.id]?.panel(gridParameters(setting), nt);
    return panel && { n1: panel.n1, n2: panel.n2 };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

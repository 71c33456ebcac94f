import { InputError } from '../../messages/input-error.ts';
import { requirePorts } from './standard.ts';

/** N1 × N2 pairs of cross-polarised ports. */
export interface Panel {
  readonly n1: number;
  readonly n2: number;
}

/** TS 38.214 Table 5.2.2.2.1-2, after (1, 1) for two ports. */
export const PANELS: readonly Panel[] = [
  { n1: 1, n2: 1 },
  { n1: 2, n2: 1 },
  { n1: 2, n2: 2 },
  { n1: 4, n2: 1 },
  { n1: 3, n2: 2 },
  { n1: 6, n2: 1 },
  { n1: 4, n2: 2 },
  { n1: 8, n2: 1 },
  { n1: 4, n2: 3 },
  { n1: 6, n2: 2 },
  { n1: 12, n2: 1 },
  { n1: 4, n2: 4 },
  { n1: 8, n2: 2 },
  { n1: 16, n2: 1 },
];

/** O1 and O2 of the same table, along any axis with more than one element. */
export const OVERSAMPLING = 4;

export function portsOf({ n1, n2 }: Panel): number {
  return 2 * n1 * n2;
}

/** The panel of `nt` ports that has the given sides; with neither, the one row. */
export function findPanel({ n1, n2 }: Partial<Panel>, nt: number): Panel {
  requirePorts(nt, [...new Set(PANELS.map(portsOf))]);
  const panels = PANELS.filter((panel) => portsOf(panel) === nt);
  const withN1 = panels.filter((panel) => panel.n1 === (n1 ?? panel.n1));
  const found = withN1.findLast((panel) => panel.n2 === (n2 ?? panel.n2));
  if (found) return found;
  const choices = panels.map((panel) => `(${panel.n1}, ${panel.n2})`).join(' or ');
  const [field, value] = withN1.length === 0 ? ['n1', n1] : ['n2', n2];
  throw new InputError(field, `${field} is ${value}, but with ${nt} ports (n1, n2) must be ${choices}.`);
}

/** How far a second beam lies from the first: (k1/O1, k2/O2). */
export type Offset = readonly [k1: number, k2: number];

function offsets(k1: readonly number[], k2: readonly number[] = []): Offset[] {
  return k1.map((k, i13) => [k, k2[i13] ?? 0]);
}

/** TS 38.214 Table 5.2.2.2.1-3: i13 for two layers. */
export function twoLayerOffsets({ n1, n2 }: Panel): Offset[] {
  if (n2 === 1) return offsets([0, 1, 2, 3].slice(0, n1));
  return n1 === n2 ? offsets([0, 1, 0, 1], [0, 0, 1, 1]) : offsets([0, 1, 0, 2], [0, 0, 1, 0]);
}

/**
 * i13 for three and four layers, by "N1,N2": TS 38.214 Table 5.2.2.2.1-4 for one panel of fewer than 16 ports, and
 * Table 5.2.2.2.2-2 for several. They agree where both have the panel.
 */
const HIGH_RANK_OFFSETS: Readonly<Record<string, Offset[]>> = {
  '2,1': offsets([1]),
  '4,1': offsets([1, 2, 3]),
  '6,1': offsets([1, 2, 3, 4]),
  '8,1': offsets([1, 2, 3, 4]),
  '2,2': offsets([1, 0, 1], [0, 1, 1]),
  '3,2': offsets([1, 0, 1, 2], [0, 1, 1, 0]),
  '4,2': offsets([1, 0, 1, 2], [0, 1, 1, 0]),
};

export function highRankOffsets({ n1, n2 }: Panel): Offset[] {
  return HIGH_RANK_OFFSETS[`${n1},${n2}`];
}

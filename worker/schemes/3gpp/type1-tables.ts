// The tables of the Type I single-panel codebook, TS 38.214 clause 5.2.2.2.1.
import type { Table } from './standard.ts';
import { beamPair, columnAt, gridOf, type Layout, MINUS, PHI, tableOf } from './type1-layout.ts';
import { highRankOffsets, type Offset, type Panel, portsOf, twoLayerOffsets } from './type1-panels.ts';

export type Indices = readonly [i11: number, i12: number, i13: number, i2: number];

export interface Type1Setting extends Panel {
  readonly codebookMode: number;
  readonly streams: number;
}

type Shape = Pick<Layout, 'columns' | 'hasHalfBeams'> & { readonly counts: Indices };

/** [v; ±φₙv]. */
function coPhased(n: number): (sign: number) => number[] {
  return (sign) => [0, PHI * n + sign];
}

/**
 * Tables 5.2.2.2.1-5 and -6: one and two layers. In mode 2, i2 also picks one of four beams: a row of them if N2 = 1,
 * and otherwise a square. With N1 = N2 = 1, mode 1 is Table 5.2.2.2.1-1 for two ports.
 */
function lowRank(setting: Type1Setting): Shape {
  const { n1, n2, codebookMode, streams } = setting;
  const { across, up } = gridOf(setting);
  const offsets: Offset[] = streams === 1 ? [[0, 0]] : twoLayerOffsets(setting);
  const phases = streams === 1 ? 4 : 2;
  if (codebookMode === 1 || n1 === 1) {
    return {
      counts: [across, up, offsets.length, phases],
      columns: ([i11, i12, i13, i2]) => beamPair(i11, i12, offsets[i13], streams, coPhased(i2)),
    };
  }
  return {
    counts: [across / 2, n2 === 1 ? 1 : up / 2, offsets.length, 4 * phases],
    columns([i11, i12, i13, i2]) {
      const beam = Math.floor(i2 / phases);
      const [l, m] = n2 === 1 ? [beam, 0] : [beam % 2, Math.floor(beam / 2)];
      return beamPair(2 * i11 + l, 2 * i12 + m, offsets[i13], streams, coPhased(i2 % phases));
    },
  };
}

/** Tables 5.2.2.2.1-7 and -8: three and four layers on fewer than 16 ports, in either mode. */
function onTwoBeams(setting: Type1Setting): Shape {
  const { across, up } = gridOf(setting);
  const offsets = highRankOffsets(setting);
  return {
    counts: [across, up, offsets.length, 2],
    columns: ([i11, i12, i13, i2]) => beamPair(i11, i12, offsets[i13], setting.streams, coPhased(i2)),
  };
}

/** The same tables from 16 ports on: [ṽ; ±θₚṽ; ±φₙṽ; ±φₙθₚṽ], where ṽ_{l,m} is the first half of v_{2l,m}. */
function onHalfBeams(setting: Type1Setting): Shape {
  const { across, up } = gridOf(setting);
  return {
    counts: [across / 2, up, 4, 2],
    hasHalfBeams: true,
    columns: ([i11, i12, p, n]) =>
      Array.from({ length: setting.streams }, (_, layer) => {
        const theta = p + (layer % 2) * MINUS;
        const phi = PHI * n + (layer >= 2 ? MINUS : 0);
        return { l: 2 * i11, m: i12, blocks: [0, theta, phi, phi + theta] };
      }),
  };
}

/** Tables 5.2.2.2.1-9 to -12: each column's beam, a to d, and the factor on its second polarisation. */
const MANY_LAYERS: Readonly<Record<number, string>> = {
  5: 'a+φ a-φ b+ b- c+',
  6: 'a+φ a-φ b+φ b-φ c+ c-',
  7: 'a+φ a-φ b+φ c+ c- d+ d-',
  8: 'a+φ a-φ b+φ b-φ c+ c- d+ d-',
};

function manyBeamOffsets({ n2, streams }: Type1Setting): Readonly<Record<string, Offset>> {
  if (n2 === 1) return { a: [0, 0], b: [1, 0], c: [2, 0], d: [3, 0] };
  return { a: [0, 0], b: [1, 0], c: streams < 7 ? [1, 1] : [0, 1], d: [1, 1] };
}

/** Five to eight layers, in either mode. At ranks 7 and 8, two shapes of panel have only half the beams. */
function onManyBeams(setting: Type1Setting): Shape {
  const { n1, n2, streams } = setting;
  const { across, up } = gridOf(setting);
  const offsets = manyBeamOffsets(setting);
  const layers = MANY_LAYERS[streams].split(' ');
  const halvedIf = (isHalved: boolean, count: number): number => (streams >= 7 && isHalved ? count / 2 : count);
  return {
    counts: [halvedIf(n1 === 4 && n2 === 1, across), halvedIf(n1 > 2 && n2 === 2, up), 1, 2],
    columns: ([l, m, , n]) =>
      layers.map(([beam, sign, phi]) => columnAt(l, m, offsets[beam], coPhased(phi ? n : 0)(sign === '-' ? MINUS : 0))),
  };
}

function shapeOf(setting: Type1Setting): Shape {
  if (setting.streams <= 2) return lowRank(setting);
  if (setting.streams > 4) return onManyBeams(setting);
  return portsOf(setting) < 16 ? onTwoBeams(setting) : onHalfBeams(setting);
}

export function type1Layout(setting: Type1Setting): Layout {
  const { n1, n2, codebookMode, streams } = setting;
  const name = `${n1},${n2},${streams > 2 ? 1 : codebookMode},${streams}`;
  return { name, panel: { n1, n2 }, ports: portsOf(setting), ...shapeOf(setting) };
}

export function indexCounts(setting: Type1Setting): Indices {
  return shapeOf(setting).counts;
}

export function type1Table(setting: Type1Setting): Table {
  return tableOf(type1Layout(setting));
}

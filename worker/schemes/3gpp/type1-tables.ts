import { rootOfUnity } from '../../math/angle.ts';
import { BoundedCache } from '../../math/bounded-cache.ts';
import { type Matrix, page, scaled, zeroStack, zeros } from '../../math/matrix.ts';
import { bitsFor, type Table } from './standard.ts';
import { highRankOffsets, type Offset, OVERSAMPLING, type Panel, portsOf, twoLayerOffsets } from './type1-panels.ts';

export type Indices = readonly [i11: number, i12: number, i13: number, i2: number];

export interface Type1Setting extends Panel {
  readonly codebookMode: number;
  readonly streams: number;
}

/** A column is a beam v_{l,m} repeated in blocks, each turned by so many eighths of a turn. */
interface Column {
  readonly l: number;
  readonly m: number;
  readonly blocks: readonly number[];
}

interface Layout {
  /** How many values each index takes. */
  readonly counts: Indices;
  columns(indices: Indices): Column[];
}

/** In eighths of a turn: −1, and φ₁ = e^{jπ/2}. θ₁ = e^{jπ/4} is one. */
const MINUS = 4;
const PHI = 2;

function beamsAlong(elements: number): number {
  return elements === 1 ? 1 : OVERSAMPLING * elements;
}

/** [v; ±φₙv] on the first beam and on the one at `offset` in turn. The layers from `firstMinus` on take the minus. */
function beamPair(l: number, m: number, [k1, k2]: Offset, n: number, streams: number, firstMinus: number): Column[] {
  return Array.from({ length: streams }, (_, layer) => ({
    l: l + (layer % 2) * k1 * OVERSAMPLING,
    m: m + (layer % 2) * k2 * OVERSAMPLING,
    blocks: [0, PHI * n + (layer >= firstMinus ? MINUS : 0)],
  }));
}

/**
 * TS 38.214 Tables 5.2.2.2.1-5 and -6: one and two layers. In mode 2, i2 also picks one of four beams: a row of them
 * if N2 = 1, and otherwise a square. With N1 = N2 = 1, mode 1 is Table 5.2.2.2.1-1 for two ports.
 */
function lowRank(setting: Type1Setting): Layout {
  const { n1, n2, codebookMode, streams } = setting;
  const offsets: Offset[] = streams === 1 ? [[0, 0]] : twoLayerOffsets(setting);
  const phases = streams === 1 ? 4 : 2;
  if (codebookMode === 1 || n1 === 1) {
    return {
      counts: [beamsAlong(n1), beamsAlong(n2), offsets.length, phases],
      columns: ([i11, i12, i13, i2]) => beamPair(i11, i12, offsets[i13], i2, streams, 1),
    };
  }
  return {
    counts: [beamsAlong(n1) / 2, n2 === 1 ? 1 : beamsAlong(n2) / 2, offsets.length, 4 * phases],
    columns([i11, i12, i13, i2]) {
      const beam = Math.floor(i2 / phases);
      const [across, up] = n2 === 1 ? [beam, 0] : [beam % 2, Math.floor(beam / 2)];
      return beamPair(2 * i11 + across, 2 * i12 + up, offsets[i13], i2 % phases, streams, 1);
    },
  };
}

/** TS 38.214 Tables 5.2.2.2.1-7 and -8: three and four layers on fewer than 16 ports, in either mode. */
function highRankOnTwoBeams(setting: Type1Setting): Layout {
  const offsets = highRankOffsets(setting);
  return {
    counts: [beamsAlong(setting.n1), beamsAlong(setting.n2), offsets.length, 2],
    columns: ([i11, i12, i13, i2]) => beamPair(i11, i12, offsets[i13], i2, setting.streams, 2),
  };
}

/** The same tables from 16 ports on: [ṽ; ±θₚṽ; ±φₙṽ; ±φₙθₚṽ], where ṽ_{l,m} is the first half of v_{2l,m}. */
function highRankOnHalfPanels({ n1, n2, streams }: Type1Setting): Layout {
  return {
    counts: [beamsAlong(n1) / 2, beamsAlong(n2), 4, 2],
    columns: ([i11, i12, p, n]) =>
      Array.from({ length: streams }, (_, layer) => {
        const theta = p + (layer % 2) * MINUS;
        const phi = PHI * n + (layer >= 2 ? MINUS : 0);
        return { l: 2 * i11, m: i12, blocks: [0, theta, phi, phi + theta] };
      }),
  };
}

function layoutOf(setting: Type1Setting): Layout {
  if (setting.streams <= 2) return lowRank(setting);
  return portsOf(setting) < 16 ? highRankOnTwoBeams(setting) : highRankOnHalfPanels(setting);
}

export function indexCounts(setting: Type1Setting): Indices {
  return layoutOf(setting).counts;
}

export function entryCount(counts: Indices): number {
  return counts.reduce((product, count) => product * count);
}

/** Entries are in the order of their indices, i2 running fastest. */
export function entryAt(indices: readonly number[], counts: Indices): number {
  return indices.reduce((entry, index, k) => entry * counts[k] + index, 0);
}

export function indicesAt(entry: number, [, n12, n13, n2]: Indices): Indices {
  const group = Math.floor(entry / n2);
  return [Math.floor(group / (n12 * n13)), Math.floor(group / n13) % n12, group % n13, entry % n2];
}

/** Phases are summed as whole steps around `circle`, so that entries on the axes are exact. */
function writeColumn(W: Matrix, layer: number, { l, m, blocks }: Column, { n1, n2 }: Panel, circle: Matrix): void {
  const steps = circle.rows;
  const [step1, step2] = [(l * steps) / beamsAlong(n1), (m * steps) / beamsAlong(n2)];
  const length = W.rows / blocks.length;
  for (let port = 0; port < W.rows; port++) {
    const element = port % length;
    const steering = step1 * Math.floor(element / n2) + step2 * (element % n2);
    const step = (steering + (blocks[Math.floor(port / length)] * steps) / 8) % steps;
    W.re[port * W.cols + layer] = circle.re[step];
    W.im[port * W.cols + layer] = circle.im[step];
  }
}

/** Every value that an entry of the table can take. */
function circleOf(setting: Type1Setting): Matrix {
  const circle = zeros(8 * setting.n1 * setting.n2, 1);
  for (let step = 0; step < circle.rows; step++) [circle.re[step], circle.im[step]] = rootOfUnity(step, circle.rows);
  return scaled(circle, Math.sqrt(1 / (portsOf(setting) * setting.streams)));
}

function buildTable(setting: Type1Setting): Table {
  const { counts, columns } = layoutOf(setting);
  const codewords = zeroStack(entryCount(counts), portsOf(setting), setting.streams);
  const circle = circleOf(setting);
  for (let entry = 0; entry < codewords.pages; entry++) {
    const W = page(codewords, entry);
    for (const [layer, column] of columns(indicesAt(entry, counts)).entries()) {
      writeColumn(W, layer, column, setting, circle);
    }
  }
  const [n11, n12, n13, groupSize] = counts;
  return { codewords, firstReported: 0, groupSize, widebandBits: bitsFor(n11) + bitsFor(n12) + bitsFor(n13) };
}

/** 8 MiB: enough for all four ranks of the largest panel, which one search needs together. */
const tables = new BoundedCache<Table>(({ codewords }) => 16 * codewords.re.length);

export function type1Table(setting: Type1Setting): Table {
  const { n1, n2, codebookMode, streams } = setting;
  return tables.get([n1, n2, streams > 2 ? 1 : codebookMode, streams].join(), () => buildTable(setting));
}

import { describe, expect, it } from 'vitest';
import { orthonormalityError } from '../../math/columns.ts';
import { energy, gram, scaled } from '../../math/matrix.ts';
import { ask, json, largestDifference } from '../../testing/requests.ts';
import { entryOf, listedCodewords } from './codewords.ts';
import { lteTable } from './lte-tables.ts';
import { TWO_ANTENNA_NUMBERINGS } from './numberings.ts';
import { PANELS, portsOf } from './type1-panels.ts';
import { indexCounts, type1Table } from './type1-tables.ts';
import { SUBSETS, uplinkTables } from './uplink-tables.ts';

const entriesOf = ({ codewords }) => Array.from({ length: codewords.pages }, (_, k) => codewords.at(k));
const matrixOf = (text, energy) => listedCodewords([entryOf(text, energy)]).at(0);
const worstOrthogonality = (table) =>
  Math.max(...entriesOf(table).map((W) => orthonormalityError(scaled(W, Math.sqrt(W.cols)))));

function expectPrecoder(scheme, request, text, energy) {
  expect(largestDifference(ask(scheme, 'precoder', request).precoder, json(matrixOf(text, energy)))).toBeLessThan(
    1e-15,
  );
}

describe('lte-downlink', () => {
  it('has orthogonal columns that share unit power', () => {
    for (const ports of [2, 4])
      for (let streams = 1; streams <= ports; streams++)
        expect(worstOrthogonality(lteTable(ports, streams))).toBeLessThan(1e-15);
  });

  it('nests: each rank has the columns of the rank below', () => {
    const columnsOf = (streams, index) => {
      const { re, im } = scaled(lteTable(4, streams).codewords.at(index), 1000 * Math.sqrt(streams));
      const entries = [...re].map((x, k) => `${Math.round(x)},${Math.round(im[k])}`);
      return Array.from({ length: streams }, (_, c) => entries.filter((_, k) => k % streams === c).join(' '));
    };
    for (let index = 0; index < 16; index++)
      for (const streams of [2, 3, 4])
        expect(columnsOf(streams, index)).toEqual(expect.arrayContaining(columnsOf(streams - 1, index)));
  });

  // Worked from Wₙ = I − uuᴴ/2.
  it.each([
    [0, 2, '1 1 1 1 | 1 -1 -1 1'],
    [1, 1, '1 j -1 -j'],
    [9, 3, '1 j 1 j | 1 -j 1 -j | -j -1 j 1'],
    [14, 4, '1 1 1 -1 | -1 1 1 1 | 1 -1 1 1 | 1 1 -1 1'],
  ])('gives index %i at rank %i its columns in order', (index, streams, text) =>
    expectPrecoder('lte-downlink', { nt: 4, streams, feedback: { index } }, text, 4 * streams),
  );

  it('serves index 0 of two layers on two ports, and numbers the PMI from index 1', () => {
    expectPrecoder('lte-downlink', { nt: 2, streams: 2, feedback: { index: 0 } }, '1 0 | 0 1', 2);
    expectPrecoder('lte-downlink', { nt: 2, streams: 2, feedback: { pmi: 0 } }, '1 1 | 1 -1', 4);
    expect(ask('lte-downlink', 'codebook', { nt: 2, streams: 2 }).size).toBe(3);
  });
});

describe('nr-uplink', () => {
  it('never gives a port more than its share of the power, and so is not always unit norm', () => {
    const norms = new Set();
    for (const ports of [2, 4]) {
      for (const W of [false, true].flatMap((flag) => uplinkTables(ports, SUBSETS[0], flag).flatMap(entriesOf))) {
        const rowPowers = Array.from({ length: ports }, (_, r) =>
          energy({ re: W.re.subarray(r * W.cols, (r + 1) * W.cols), im: W.im.subarray(r * W.cols, (r + 1) * W.cols) }),
        );
        for (const power of rowPowers) expect(power * ports).toBeCloseTo(power > 0 ? 1 : 0, 14);
        const G = gram(W);
        expect(Math.max(...G.re.map((x, k) => (k % (W.cols + 1) ? Math.hypot(x, G.im[k]) : 0)))).toBeLessThan(1e-15);
        norms.add(energy(W).toFixed(2));
      }
    }
    expect([...norms].sort()).toEqual(['0.25', '0.50', '0.75', '1.00']);
  });

  it('keeps in each subset exactly the entries whose layers span no more ports than are coherent', () => {
    const widest = (W) =>
      Math.max(
        ...Array.from({ length: W.cols }, (_, c) => W.re.filter((x, k) => k % W.cols === c && (x || W.im[k])).length),
      );
    for (const [ports, spans] of [
      [2, [2, 2, 1]],
      [4, [4, 2, 1]],
    ]) {
      const all = uplinkTables(ports, SUBSETS[0], false).map(entriesOf);
      for (const [k, subset] of SUBSETS.entries()) {
        const allowed = all.map((entries) => entries.filter((W) => widest(W) <= spans[k]));
        expect(uplinkTables(ports, subset, false).map(entriesOf)).toEqual(allowed);
      }
    }
  });

  it('has its own table for transform precoding', () => {
    expectPrecoder('nr-uplink', { nt: 4, streams: 1, feedback: { index: 12 } }, '1 1 1 1', 4);
    expectPrecoder(
      'nr-uplink',
      { nt: 4, streams: 1, transformPrecoding: true, feedback: { index: 12 } },
      '1 1 1 -1',
      4,
    );
  });
});

describe('nr-type1', () => {
  it.each(PANELS)('has orthogonal columns that share unit power on ($n1, $n2)', (panel) => {
    for (let streams = 1; streams <= Math.min(8, portsOf(panel)); streams++)
      for (const codebookMode of streams > 2 ? [1] : [1, 2])
        expect(worstOrthogonality(type1Table({ ...panel, codebookMode, streams }))).toBeLessThan(1e-14);
  });

  it.each([
    [1, 1, 2, 2, [1, 1, 1, 2]],
    [2, 1, 1, 2, [8, 1, 2, 2]],
    [2, 1, 2, 1, [4, 1, 1, 16]],
    [2, 1, 1, 4, [8, 1, 1, 2]],
    [2, 2, 2, 2, [4, 4, 4, 8]],
    [4, 1, 2, 3, [16, 1, 3, 2]],
    [3, 2, 1, 4, [12, 8, 4, 2]],
    [4, 2, 1, 3, [8, 8, 4, 2]],
    [16, 1, 1, 1, [64, 1, 1, 4]],
  ])('gives (%i, %i) in mode %i at rank %i the ranges %j', (n1, n2, codebookMode, streams, counts) =>
    expect(indexCounts({ n1, n2, codebookMode, streams })).toEqual(counts),
  );

  // Worked from the formulas of the clause.
  it.each([
    ['a beam along N1', { nt: 8 }, { i11: 4, i2: 2 }, '1 j -1 -j -1 -j 1 j'],
    ['N2 running fastest', { nt: 8, n2: 2 }, { i11: 4, i12: 2, i2: 0 }, '1 j -1 -j 1 j -1 -j'],
    ['a row of beams in mode 2', { nt: 4, codebookMode: 2 }, { i11: 3, i2: 9 }, '1 1 j j'],
    [
      'a diagonal second beam',
      { nt: 8, n1: 2 },
      { i11: 0, i12: 0, i13: 3, i2: 1 },
      '1 1 1 1 j j j j | 1 -1 -1 1 -j j j -j',
    ],
    ['two beams at rank 4', { nt: 4 }, { i11: 2, i2: 0 }, '1 j 1 j | 1 -j 1 -j | 1 j -1 -j | 1 -j -1 j'],
    [
      'half panels from 16 ports',
      { nt: 16 },
      { i11: 4, i13: 2, i2: 0 },
      [
        '1 j -1 -j j -1 -j 1 1 j -1 -j j -1 -j 1',
        '1 j -1 -j -j 1 j -1 1 j -1 -j -j 1 j -1',
        '1 j -1 -j j -1 -j 1 -1 -j 1 j -j 1 j -1',
      ].join(' | '),
    ],
  ])('builds %s', (_, setting, feedback, text) => {
    const streams = text.split('|').length;
    expectPrecoder('nr-type1', { ...setting, streams, feedback }, text, setting.nt * streams);
  });

  it('steps through a square of beams in mode 2, first along N1', () => {
    const precoder = (codebookMode, feedback) =>
      ask('nr-type1', 'precoder', { nt: 12, n1: 3, streams: 2, codebookMode, feedback: { ...feedback, i13: 3 } })
        .precoder;
    for (const [beam, [i11, i12]] of [
      [4, 6],
      [5, 6],
      [4, 7],
      [5, 7],
    ].entries())
      expect(precoder(2, { i11: 2, i12: 3, i2: 2 * beam + 1 })).toEqual(precoder(1, { i11, i12, i2: 1 }));
  });
});

it('numbers the same two-antenna matrices in three ways', () => {
  const shared = [
    ['1 1', '1 -1', '1 j', '1 -j'],
    ['1 1 | 1 -1', '1 j | 1 -j'],
  ];
  for (const { scheme, field, byRank } of TWO_ANTENNA_NUMBERINGS)
    for (const streams of [1, 2])
      for (const [k, text] of shared[streams - 1].entries())
        expectPrecoder(scheme, { nt: 2, streams, feedback: { [field]: byRank[streams - 1][k] } }, text, 2 * streams);
  expect(new Set(TWO_ANTENNA_NUMBERINGS.map(({ byRank }) => byRank[0].join())).size).toBe(3);
});

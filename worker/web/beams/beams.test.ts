// The beams that the page marks are held against the precoder, and their gains against the standard's formula.

import { expect, test } from 'vitest';
import { feedback, listSchemes } from '../../../conformance/library/index.ts';
import { Random } from '../../link/random.ts';
import { zeroStack } from '../../math/matrix.ts';
import { beamGains } from './beam-gains.ts';
import { beamChoice, panelOf } from './chosen-beams.ts';

const settingOf = (id, parameters) => ({ scheme: listSchemes().find((each) => each.id === id), parameters });
const range = (length) => [...Array(length).keys()];

/** v_{l,m} of TS 38.214 with norm 1, as [re, im] for each element; under port selection, port l. */
function beam({ grid: { n1, n2 }, kind }, l, m) {
  return range(n1 * n2).map((k) => {
    if (kind === 'ports') return [Number(k === l), 0];
    const radians = 2 * Math.PI * ((l * Math.floor(k / n2)) / (4 * n1) + (m * (k % n2)) / (4 * n2));
    return [Math.cos(radians), Math.sin(radians)].map((part) => part / Math.sqrt(n1 * n2));
  });
}

/** |vᴴx|². */
function overlap(v, x) {
  const re = v.reduce((sum, [a, b], k) => sum + a * x[k][0] + b * x[k][1], 0);
  const im = v.reduce((sum, [a, b], k) => sum + a * x[k][1] - b * x[k][0], 0);
  return re ** 2 + im ** 2;
}

const SETTINGS = [
  ...range(8).map((k) => ['nr-type1', 12, { n1: 3, streams: k + 1 }]),
  ...[1, 2].flatMap((streams) => [8, 16].map((n1) => ['nr-type1', 32, { n1, streams, codebookMode: 2 }])),
  ['nr-type1', 32, { n2: 4, streams: 3 }],
  ['nr-type1', 16, { streams: 4 }],
  ['nr-type1', 8, {}],
  ['nr-type1-multipanel', 16, { n2: 2, streams: 4, codebookMode: 2 }],
  ['nr-type1-multipanel', 32, { ng: 4, streams: 2 }],
  ['nr-type2', 24, { n2: 3, beams: 3, streams: 2 }],
  ['nr-type2', 8, { streams: 1 }],
  ['nr-type2', 16, { portSelection: true, portSelectionSamplingSize: 3, beams: 4, streams: 2 }],
  ['nr-etype2', 32, { n2: 2, paramCombination: 8, streams: 2 }],
  ['nr-etype2', 16, { paramCombination: 2, portSelection: true, streams: 1 }],
];

test.each(SETTINGS)('the marked beams make up the precoder of %s on %i ports with %j', (id, nt, given) => {
  const random = new Random(nt);
  const part = () => range(3).map(() => range(8).map(() => range(nt).map(() => random.normal())));
  const parameters = { snrDb: 10, ...given };
  const answer = feedback(id, { ...parameters, axes: 'subcarrier,rx,tx', channel: { re: part(), im: part() } });
  const choice = beamChoice(settingOf(id, parameters), nt, answer.feedback);
  const length = (choice.grid.n1 * choice.grid.n2) / (choice.kind === 'half-beams' ? 2 : 1);
  const { re, im } = answer.precoder;
  const used = new Set();
  for (const [k, W] of re.entries()) {
    for (const column of range(W[0].length)) {
      for (let first = 0; first < nt; first += length) {
        const x = range(length).map((port) => [W[first + port][column], im[k][first + port][column]]);
        const energy = Math.sqrt(overlap(x, x));
        const own = choice.chosen.filter(({ columns }) => columns?.includes(column) ?? true);
        const shares = own.map(({ l, m }) => overlap(beam(choice, l, m).slice(0, length), x));
        // Type II adds orthogonal beams. A column of Type I is one beam, of which a half has half the energy.
        const held = own[0].columns ? Math.max(...shares) : shares.reduce((a, b) => a + b);
        expect(held * (choice.kind === 'half-beams' ? 2 : 1)).toBeCloseTo(energy, 12);
        used.add(own[shares.indexOf(Math.max(...shares))]);
      }
    }
  }
  if (id.includes('type1')) expect(used.size).toBe(choice.chosen.length);
});

test.each([
  ['beams', { n1: 4, n2: 2, across: 16, up: 8 }],
  ['beams', { n1: 4, n2: 1, across: 16, up: 1 }],
  ['ports', { n1: 8, n2: 1, across: 8, up: 1 }],
])('the gain of %s on %j is ‖Hv‖², averaged over subcarriers and blocks of ports', (kind, grid) => {
  const random = new Random(7);
  const H = zeroStack(3, 2, 16);
  for (const part of [H.re, H.im]) part.set(part.map(() => random.normal()));
  const [choice, length] = [{ grid, kind }, grid.n1 * grid.n2];
  const conjugateRows = range(H.re.length / length).map((row) =>
    range(length).map((k) => [H.re[row * length + k], -H.im[row * length + k]]),
  );
  const expected = range(grid.across).flatMap((l) =>
    range(grid.up).map((m) => conjugateRows.reduce((sum, h) => sum + overlap(h, beam(choice, l, m)), 0)),
  );
  expect(beamGains(H, choice)).toEqual(expected.map((sum) => expect.closeTo(sum / 3 / (16 / length), 10)));
});

test('two ports and other schemes have no beams, and a size that the standard lacks has no panel', () => {
  expect(beamChoice(settingOf('nr-type1', {}), 2, { i2: 0, streams: 1 })).toBeUndefined();
  expect(beamChoice(settingOf('sdt', {}), 4, { index: 0 })).toBeUndefined();
  expect(panelOf(settingOf('nr-type1', {}), 5)).toBeUndefined();
  expect(panelOf(settingOf('nr-type1-multipanel', { n2: 2 }), 32)).toEqual({ n1: 4, n2: 2 });
});

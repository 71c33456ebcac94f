import { describe, expect, it, vi } from 'vitest';
import { adjoint, identity, multiply, scaled, stackOf, zeros } from '../../math/matrix.ts';
import { ask, json, rayleigh } from '../../testing/requests.ts';
import { measureEntries } from './kernel/measure-entries.ts';
import { lteTable } from './lte-tables.ts';
import { multipanelLayout } from './multipanel-tables.ts';
import { CRITERIA, EntryMeter } from './scorer.ts';
import { tableOf } from './type1-layout.ts';
import { type1Table } from './type1-tables.ts';
import { SUBSETS, uplinkTables } from './uplink-tables.ts';

const type1 = (n1, n2, streams, codebookMode = 1) => type1Table({ n1, n2, streams, codebookMode });
const multipanel = (ng, streams, codebookMode) =>
  tableOf(multipanelLayout({ ng, n1: 2, n2: 1, streams, codebookMode }));

/** Pairs of channel and SNR, the hard ones beside an easy one in the other lane. */
function channels(nr, nt) {
  const H = rayleigh(nr * nt, nr, nt);
  const onePath = multiply(rayleigh(1, nr, 1), adjoint(rayleigh(2, nt, 1)));
  const nearlyOnePath = { ...H, re: onePath.re.map((x, k) => x + 0.03 * H.re[k]), im: onePath.im };
  return [
    [H, 10],
    [H, 1e5],
    [scaled(H, 1e-120), 1e-10],
    [scaled(H, 1e60), 1e10],
    [nearlyOnePath, 1e4],
    [onePath, 300],
    [identity(nr, nt), 10],
    [zeros(nr, nt), 10],
  ];
}

describe.each([
  ...[1, 2, 3, 4].map((streams) => [`uplink, rank ${streams}`, uplinkTables(4, SUBSETS[0], false)[streams - 1], 4]),
  ['LTE, two ports', lteTable(2, 2), 3],
  ['LTE, rank 3', lteTable(4, 3), 5],
  ['(3, 2) in mode 2', type1(3, 2, 2, 2), 3],
  ['(4, 4), rank 3', type1(4, 4, 3), 4],
  ['(8, 1), rank 3 at three antennas', type1(8, 1, 3), 3],
  ['(4, 3), rank 4', type1(4, 3, 4), 5],
  ['(8, 1), rank 4 at 64 antennas', type1(8, 1, 4), 64],
  ['(4, 4), rank 2 at 64 antennas', type1(4, 4, 2), 64],
  ...[5, 6, 7, 8].map((streams) => [`(6, 1), rank ${streams}`, type1(6, 1, streams), 9]),
  ['four panels', multipanel(4, 4, 1), 5],
  ['two panels in mode 2', multipanel(2, 1, 2), 1],
])('%s', (_, { codewords }, nr) => {
  it.each(CRITERIA)('scores under %s in the kernel as in JavaScript, well inside a tie', (criterion) => {
    const meter = new EntryMeter(codewords, nr);
    const scores = new Float64Array(2 * codewords.pages);
    const sample = [...Array(codewords.pages).keys()].filter((k) => codewords.pages < 50 || k % 23 === 0);
    for (const [at, [H, snr]] of channels(nr, codewords.rows).entries()) {
      const pair = [H, rayleigh(7, nr, codewords.rows)];
      const lane = at % 2;
      expect(measureEntries(codewords, criterion, snr, stackOf([pair[lane], pair[1 - lane]]), 0, scores)).toBe(true);
      const plain = sample.map((entry) => meter.measure(criterion, H, entry, snr));
      const scale = Math.max(...plain.map(Math.abs));
      const errors = sample.map((entry, k) => Math.abs(scores[2 * entry + lane] - plain[k]));
      expect(Math.max(...errors), `channel ${at}`).toBeLessThanOrEqual(2e-13 * scale);
    }
  });
});

it('gives the same answers where WebAssembly cannot start', async () => {
  const requests = [
    { n1: 4, snrDb: 10, subbandSize: 3, channel: json(rayleigh(1, 4, 16, 5)) },
    { snrDb: 20, criterion: 'capacity', maxStreams: 8, channel: json(rayleigh(2, 8, 8)) },
  ];
  const expected = requests.map((request) => ask('nr-type1', 'feedback', request));
  const start = vi.spyOn(WebAssembly, 'Instance').mockImplementation(function refuse() {
    throw new RangeError('Out of memory');
  });
  vi.resetModules();
  const plain = await import('../../testing/requests.ts');
  expect(requests.map((request) => plain.ask('nr-type1', 'feedback', request))).toEqual(expected);
  expect(start).toHaveBeenCalled();
  start.mockRestore();
});

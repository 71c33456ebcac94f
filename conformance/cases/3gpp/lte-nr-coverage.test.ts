import { expect, it } from 'vitest';
import { PANELS, portsOf } from '../../../worker/schemes/3gpp/type1-panels.ts';
import { indexCounts } from '../../../worker/schemes/3gpp/type1-tables.ts';
import { readCaseFile } from '../../suite/vectors/load.ts';

/** Each valid case as one record of its parameters and its indices. */
function reportsOf(scheme, operation) {
  return readCaseFile(`${scheme}/${operation}.jsonl`)
    .filter(({ expected }) => !expected.error)
    .map(({ request, expected, flags }) => ({
      nt: request.channel?.re.at(0).length,
      ...request,
      ...(request.feedback ?? expected.feedback),
      acceptable: flags.includes('every-codeword') && (expected.margin ?? 1) > 0.01 ? expected.acceptable : [],
    }))
    .filter(({ subcarriers }) => subcarriers === undefined);
}

const countOf = (values) => new Set(values).size;

it.each([
  ['lte-downlink', 71, 70],
  ['nr-uplink', 71 + 28, 71 + 28],
])('transmits every entry of %s, and lets each that may be reported win', (scheme, entries, winners) => {
  const name = ({ nt, streams, transformPrecoding }, index) =>
    [nt, streams, nt === 4 && transformPrecoding, index].join();
  const sent = reportsOf(scheme, 'precoder').filter(({ index }) => index !== undefined);
  expect(countOf(sent.map((each) => name(each, each.index)))).toBe(entries);
  const won = reportsOf(scheme, 'feedback').flatMap((each) => each.acceptable.map((index) => name(each, index)));
  expect(countOf(won)).toBe(winners);
});

it('has every Type I table on both sides, and every value of each index', () => {
  const [sent, won] = ['precoder', 'feedback'].map((operation) => reportsOf('nr-type1', operation));
  const valuesOf = (reports, where, field) =>
    countOf(
      reports
        .filter((each) => Object.entries(where).every(([name, value]) => each[name] === value))
        .map((each) => each[field]),
    );
  for (const panel of PANELS) {
    const [n11, n12] = indexCounts({ ...panel, codebookMode: 1, streams: 1 });
    expect([valuesOf(sent, panel, 'i11'), valuesOf(sent, panel, 'i12')]).toEqual([n11, n12]);
    for (let streams = 1; streams <= Math.min(4, portsOf(panel)); streams++) {
      for (const codebookMode of [1, 2]) {
        const setting = { ...panel, codebookMode, streams };
        expect([valuesOf(sent, setting, 'streams'), valuesOf(won, setting, 'streams')]).toEqual([1, 1]);
        const table = streams > 2 ? { ...panel, streams } : setting;
        expect([valuesOf(sent, table, 'i13'), valuesOf(sent, table, 'i2')]).toEqual(indexCounts(setting).slice(2));
      }
    }
  }
  expect(['i11', 'i12', 'i13', 'i2'].map((field) => valuesOf(won, {}, field))).toEqual([64, 16, 4, 16]);
});

import { describe, expect, it } from 'vitest';
import { readJsonArray } from '../../../worker/formats/json/json-array.ts';
import { writeMat } from '../../../worker/formats/mat/write-mat.ts';
import { writeNpz } from '../../../worker/formats/numpy/write-numpy.ts';
import { ResultColumns } from '../../../worker/formats/result-columns.ts';
import { writeCsv } from '../../../worker/formats/table/write-csv.ts';
import { findScheme } from '../../../worker/schemes/registry.ts';
import { ask, json, rayleigh } from '../../../worker/testing/requests.ts';
import { readLog } from './read-log.ts';

function read(scheme, content, expected?) {
  return readLog(typeof content === 'string' ? Buffer.from(content) : content, findScheme(scheme), expected);
}

function feedbackIn(scheme, content, expected?) {
  return read(scheme, content, expected).reports.map(({ feedback }) => feedback);
}

function array(shape, values) {
  return { shape, re: Float64Array.from(values) };
}

describe('saved results', () => {
  const settings = [
    ['lte-downlink', { snrDb: 3 }, 2, 2, undefined],
    ['nr-type1', { snrDb: 3, subbandSize: 2 }, 4, 8, 5],
    ['wifi', { streams: 2 }, 2, 3, undefined],
    ['wifi', { streams: 2 }, 2, 3, 6],
    ['mrt', {}, 2, 3, undefined],
  ];
  // Six reports of six angles on six subcarriers leave only the file's order to tell the axes apart.
  it.each(settings.flatMap((setting) => [1, 6].map((count) => [count, ...setting])))(
    'gives back %i reports of %s in every format',
    (count, scheme, parameters, nr, nt, subcarriers) => {
      const results = Array.from({ length: count }, (_, seed) =>
        ask(scheme, 'feedback', { ...parameters, subcarriers, channel: json(rayleigh(seed, nr, nt, subcarriers)) }),
      );
      const columns = new ResultColumns([count]);
      for (const [row, { feedback, feedbackBits, gain, precoder }] of results.entries()) {
        const flat = (value) => readJsonArray(value, 'result').array;
        const weights = feedback.weights && { weights: flat(feedback.weights) };
        columns.add(row, { feedback: { ...feedback, ...weights }, feedbackBits, gain, precoder: flat(precoder) });
      }
      const files = {
        csv: writeCsv([...columns.rows()]),
        json: JSON.stringify({ scheme, results }),
        lines: results.map((result) => JSON.stringify(result)).join('\n'),
        npz: writeNpz({ formatVersion: 1, ...columns.arrays(false) }),
        mat: writeMat({ formatVersion: 1, ...columns.arrays(true) }),
      };
      for (const [format, content] of Object.entries(files)) {
        const { reports, warnings } = read(scheme, content);
        expect(warnings, format).toEqual([]);
        const wanted = results.map(({ feedback, precoder }) => ({ feedback, precoder }));
        expect(reports, format).toEqual(wanted);
      }
    },
  );
});

describe('a log as people write it', () => {
  const wanted = [
    { index: 3, streams: 1 },
    { index: 0, streams: 2 },
  ];
  it.each([
    ['index,streams\n3,1\n0,2\n'],
    ['Device log\r\n\r\nTPMI;Rank\r\n3;1\r\n0;2\r\n'],
    ['# pmi layers\n3.000e+00 1.000e+00\n0.000e+00 2.000e+00\n'],
    ['channel,tpmi,ri\n2,0,1\n1,3,0\n'],
    ['[{"index": 3, "rank": 1}, {"index": 0, "rank": 2}]'],
    ['[{"index": "3", "rank": "1"}, {"index": "0", "rank": "2"}]'],
    ['{"index": [3, 0], "streams": [1, 2]}'],
    ['{"index": [3, 0], "streams": [1, 2], "snrDb": 10}'],
    ['[{"slot": 7, "csi": {"rank": 1, "pmi": {"index": 3}}}, {"slot": 8, "csi": {"rank": 2, "pmi": {"index": 0}}}]'],
    ['index,index_valid,rank\n3,1,1\n0,1,2\n'],
    ['{"index": {"0": 3, "1": 0}, "streams": {"0": 1, "1": 2}}'],
    ['{"id": "a", "response": {"feedback": {"index": 3, "streams": 1}}}\n{"feedback": {"index": 0, "streams": 2}}\n'],
  ])('reads %j', (text) => {
    expect(feedbackIn('nr-uplink', text)).toEqual(wanted);
  });

  it('takes numbers without a name for the one field that a report needs', () => {
    for (const text of ['3\n0\n1\n', '[3, 0, 1]']) {
      expect(feedbackIn('qegt', text)).toEqual([{ index: 3 }, { index: 0 }, { index: 1 }]);
    }
    expect(feedbackIn('wifi', '5,1\n9,2\n')).toEqual([{ angles: [5, 1] }, { angles: [9, 2] }]);
    expect(() => read('nr-type1', '1,0,0,1\n2,0,0,1\n')).toThrow('Name them i11, i12, i13, i2, streams');
    expect(() => read('nr-uplink', '1,1,0\n2,1,0\n')).toThrow('3 columns and no header');
  });

  it('reads a list in one cell, and leaves out empty cells', () => {
    expect(feedbackIn('nr-type1', 'i11,i13,i2\n5,,"[1, 0]"\n2,NaN,0 1\n')).toEqual([
      { i11: 5, i2: [1, 0] },
      { i11: 2, i2: [0, 1] },
    ]);
  });

  it("reads the standard's spelling of the indices, and a column for each subband", () => {
    expect(feedbackIn('nr-type1', 'PMI i1,1;i1,3;i2_sb0;I2 subband 1\n5;2;1;0\n')).toEqual([
      { i11: 5, i13: 2, i2: [1, 0] },
    ]);
  });

  it.each(['\t', ', '])('keeps a list with spaces in one cell between %j', (delimiter) => {
    const text = 'i11|i2|rank\n5|1 0|2\n2|0 1|1\n'.replaceAll('|', delimiter);
    expect(feedbackIn('nr-type1', text).map(({ i2 }) => i2)).toEqual([
      [1, 0],
      [0, 1],
    ]);
  });

  it('finds the reports along either axis of an array, and shares a single number among them', () => {
    const wantedRows = [0, 1, 2].map((row) => ({ i11: row, i2: [row, 3], streams: 1 }));
    for (const i2 of [array([3, 2], [0, 3, 1, 3, 2, 3]), array([2, 3], [0, 1, 2, 3, 3, 3])]) {
      const variables = { rank: array([], [1]), i11: array([3], [0, 1, 2]), i2 };
      for (const write of [writeMat, writeNpz]) expect(feedbackIn('nr-type1', write(variables))).toEqual(wantedRows);
    }
  });

  it("follows the channels' order where the batch's axes are saved the other way round", () => {
    for (const write of [writeMat, writeNpz]) {
      for (const index of [array([2, 3], [0, 1, 2, 3, 4, 5]), array([3, 2], [0, 3, 1, 4, 2, 5])])
        expect(feedbackIn('qegt', write({ index }), [2, 3]).map(({ index }) => index)).toEqual([0, 1, 2, 3, 4, 5]);
    }
  });

  it('keeps the leading zeros of a report in bits', () => {
    const wantedBits = [{ part1: '0011100', part2: '01' }, { part1: '0001100' }];
    for (const text of ['0011100 01\n0001100\n', 'part1,part2\n0011100,01\n0001100,\n']) {
      expect(read('nr-type1', text).reports).toEqual(wantedBits);
    }
    expect(read('nr-type1', '["0011", "0101"]').reports).toEqual([{ part1: '0011' }, { part1: '0101' }]);
  });

  it('says what it skipped, and how it read ri', () => {
    const { warnings } = read('nr-uplink', 'slot,index,ri\n7,3,1\n8,0,2\n');
    expect(warnings).toEqual([expect.stringContaining('"slot"'), expect.stringContaining('so 1 is one layer')]);
  });

  it.each([
    ['indx\n3\n0\n', 'Did you mean'],
    ['', 'holds no report'],
    ['index,tpmi\n1,2\n', 'both "index" and "tpmi"'],
    ['{"index": [3, 0], "streams": [1]}', 'index has 2, streams has 1'],
    ['[{"sent": {"index": 3}, "wanted": {"index": 2}}]', '"index" twice'],
    ['{"index": 3}\n{"index":\n', 'Line 2'],
  ])('refuses %j', (text, message) => {
    expect(() => read('nr-uplink', text)).toThrow(message);
  });
});

import { expect, test } from 'vitest';
import { readReport } from './read-report.ts';

const TYPE1 = ['i11', 'i12', 'i13', 'i2', 'streams'];

test.each([
  '{"feedback": {"i11": 5, "i2": [1, 0], "streams": 2}}',
  '\ufeff{"i11": 5, "i2": [1, 0], "rank": 2}\r\n',
  'i11=5 i2=1,0 streams=2',
  'I11: 5, i2: [1, 0], Rank: 2',
  "{'i11': 5, 'i2': [1, 0], 'streams': 2}",
  'pmi.i11 = 5;\r\npmi.i2 = [1 0];\r\npmi.streams = 2;\r\n',
  '    i11: 5\n     i2: [1 0]\nstreams: 2',
  'i11\u00a0=\u00a05 i2=1 0 streams=2',
  'i11\ti12\ti2\tstreams\r\n5\t\t[1,0]\t2\r\n',
  'i12\ti11\ti2\tstreams\n\t5\t1 0\t2',
  '"i11","i2","streams"\n5,"[1, 0]",2',
  '  i11  i2     streams\n  5    [1,0]  2',
  'i11;i2;streams\n5;1,0;2\n\n',
  'i11 5, i2 [1 0], streams 2',
  'i1,1=5 i2=1,0 layers=2',
  'i1_1: 5, i2: [1, 0], rank: 2',
  "{'i11': np.int64(5), 'i2': [np.int64(1), np.int64(0)], 'streams': 2}",
  'ans = \n\n  struct with fields:\n\n    i11: 5\n     i2: [1 0]\nstreams: 2',
])('reads %j', (text) => {
  expect(readReport(text, TYPE1)).toEqual({ feedback: { i11: 5, i2: [1, 0], streams: 2 } });
});

test('numbers need no name where a report has one field, and a precoder goes as it is', () => {
  expect(readReport(' 6\n', ['index', 'streams'])).toEqual({ feedback: { index: 6 } });
  expect(readReport('0 −1.5e-1', ['phases'])).toEqual({ feedback: { phases: [0, -0.15] } });
  expect(readReport('{"precoder": [[1], [0]]}', TYPE1)).toEqual({ precoder: [[1], [0]] });
});

test('pmi is the index, except where the scheme has a pmi of its own', () => {
  expect(readReport('TPMI 3', ['index', 'streams'])).toEqual({ feedback: { index: 3 } });
  expect(readReport('pmi=1', ['index', 'streams'])).toEqual({ feedback: { index: 1 } });
  expect(readReport('pmi=1', ['index', 'pmi', 'streams'])).toEqual({ feedback: { pmi: 1 } });
});

test.each([
  ['RI=1 i11=5', /count RI from 0/],
  ['', /Paste a report/],
  ['5 0 1', /Name the numbers/],
  ['i11=5 il3=1', /no "il3"/],
  ['{"i11": 5, "il3": 1}', /no "il3"/],
  ['i11=5 i2=1\ni11=4 i2=0', /i11 twice/],
  ['i11,i2\n5,1\n4,0', /one report/],
  ['i11,i2\n5,1,0', /a value for each/],
  ['i11= i2=1', /i11 is ""/],
  ['7 i11=5', /before the first name/],
  ['{"feedback": ', /JSON/],
])('refuses %j', (text, cause) => {
  expect(() => readReport(text, TYPE1)).toThrow(cause);
});

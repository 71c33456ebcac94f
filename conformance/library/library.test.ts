import { expect, test } from 'vitest';
import * as beamcheck from './index.ts';

const request = { bits: 2, channel: { re: [[1, 0]], im: [[0, -1]] } };

test('the public names are these', () => {
  expect(Object.keys(beamcheck).sort()).toEqual([
    'InputError',
    'compare',
    'evaluate',
    'feedback',
    'feedbackBatch',
    'listSchemes',
    'loadVectors',
    'precoder',
    'runSuite',
    'simulate',
    'verify',
  ]);
});

test('the transmitter rebuilds the precoder, and the grader tells right from wrong', () => {
  const answer = beamcheck.feedback('qegt', request);
  expect(answer).toMatchObject({ feedback: { index: 2 }, feedbackBits: 2, gain: expect.closeTo(2, 12) });
  expect(beamcheck.precoder('qegt', { bits: 2, nt: 2, feedback: answer.feedback }).precoder).toEqual(answer.precoder);
  expect(beamcheck.verify('qegt', { request, response: answer }).verdict).toBe('pass');
  const wrong = beamcheck.verify('qegt', { request, response: { feedback: { index: 0 } } });
  expect(wrong).toMatchObject({ verdict: 'fail', lossDb: expect.closeTo(10 * Math.log10(2), 9) });
  const { results } = beamcheck.compare({ channel: request.channel, schemes: [{ scheme: 'sdt' }] });
  expect(results[0].lossDb).toBeCloseTo(10 * Math.log10(2), 9);
});

test('a batch has its own call, so that each answer has one shape', () => {
  const batch = { channel: [[[3, 1, 1]], [[1, 1, 3]]] };
  expect(beamcheck.feedbackBatch('sdt', batch).results.map(({ feedback }) => feedback.index)).toEqual([0, 2]);
  expect(beamcheck.feedbackBatch('qegt', request)).toMatchObject({ batchShape: [], results: [{ feedbackBits: 2 }] });
  expect(() => beamcheck.feedback('sdt', batch)).toThrow('feedbackBatch');
});

test('one antenna has the Rayleigh error rate of BPSK', () => {
  const { points } = beamcheck.simulate('mrt', { nt: 1, modulation: 'bpsk', snrDb: [10], count: 10 });
  expect(points[0].ser).toBeCloseTo((1 - Math.sqrt(10 / 11)) / 2, 5);
});

test('a caller cannot change the registry through its description', () => {
  beamcheck.listSchemes()[0].example.channel = 'changed';
  expect(beamcheck.listSchemes()[0].example.channel).not.toBe('changed');
});

test.each([
  ['no request', undefined],
  ['NaN', { channel: [[1, Number.NaN, 1]] }],
  ['undefined', { channel: [[1, undefined, 1]] }],
  ['a gap', { channel: [new Array(3)] }],
  ['a BigInt', { channel: [[1n, 2n, 3n]] }],
  ['typed arrays', { channel: { re: new Float64Array(3), im: new Float64Array(3) } }],
  ['typed arrays that miss their shape', { channel: { shape: [2, 3], re: new Float64Array(3) } }],
  ['a BigInt parameter', { combiner: 1n, channel: [[1, 2, 3]] }],
])('what JSON cannot hold is an InputError: %s', (_, bad) => {
  expect(() => beamcheck.feedback('sdt', bad)).toThrow(beamcheck.InputError);
});

test('an answer that holds NaN fails', () => {
  const response = { precoder: { re: [Number.NaN, 0], im: [0, 0] } };
  expect(beamcheck.verify('qegt', { request, response }).verdict).toBe('fail');
});

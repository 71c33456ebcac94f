import { describe, expect, it } from 'vitest';
import { writeMat } from '../../../worker/formats/mat/write-mat.ts';
import { writeNpz } from '../../../worker/formats/numpy/write-numpy.ts';
import { readCurve } from './read-curve.ts';

const read = (text) => readCurve(Buffer.from(text)).rows;
const TWO_POINTS = [
  { snrDb: 0, errors: 4301, trials: 1e5 },
  { snrDb: 2, errors: 991, trials: 1e5 },
];

describe('a file', () => {
  it.for([
    'Trials;Symbol Errors;Es/N0 (dB)\n2000;30;2,5',
    'SNR_dB\tnumErrors\tnumSymbols\n2.5\t30\t2000',
    'snr,SER,N\n2.5,1.5e-2,2000',
    'snr,SER (%),trials\n2.5,1.5,2000',
    'EbN0,EsN0,ber,errors,ser,symbols\n-0.5,2.5,0.008,32,0.015,2000',
    '[{"snrDb": 2.5, "errors": 30, "trials": 2000}]',
    '{"snr": [2.5], "errors": [30], "trials": 2000}',
    '{"points": [{"snrDb": 2.5, "symbolErrors": 30, "symbols": 2000, "bitErrors": 33, "bits": 4000}]}',
    'SNR,SER,Symbols\n2.5 dB,1.50%,"2,000"',
    'SNR;SER;Symbols\n2,5;1,50 %;2.000',
    'SNR,SER,Symbols\ndB,%,-\n2.5,1.5,2000',
    'snr,ser_percent,symbols\n2.5,1.5,2000',
    'snr,ser_sim,ser_theory,N\n2.5,0.015,0.0161,2000',
    '{"snr": {"0": 2.5}, "errors": {"0": 30}, "trials": {"0": 2000}}',
    '{"0": {"snr": 2.5, "errors": 30, "trials": 2000}}',
    '{"columns": ["snr", "errors", "trials"], "index": [0], "data": [[2.5, 30, 2000]]}',
    '{"config": {"snr": [2.5]}, "results": [{"snr": "2.5", "errors": 30, "trials": 2000}]}',
    '{"points": {"snr": 2.5, "errors": 30, "trials": 2000}}',
    '{"snr": [2.5], "errors": [30], "trials": 2000, "taps": [1, 2, 3]}',
  ])('is read from %j', (text) => {
    expect(read(text)).toEqual([{ snrDb: 2.5, errors: expect.closeTo(30, 9), trials: 2000 }]);
  });

  it.for([
    ['SNR;Errors;Symbols\n0;4.301;100.000\n2;991;100.000'],
    ['SNR,Errors,Symbols\n0,"4,301","100,000"\n2,991,"100,000"'],
    ['snr errors trials\n0.000 4301.000 100000.000\n2.000 991.000 100000.000'],
    ['{"snr":0,"errors":4301,"trials":1e5}\n{"snr":2,"errors":991,"trials":1e5}\n'],
    ['0,4301,1e+05\n2,991,1e+05', 'snr,errors,trials'],
    ['Var1,Var2,Var3,Var4\n0,7,4301,100000\n2,7,991,100000', 'snr,-,errors,trials'],
    ['[[0, 4301, 1e5], [2, 991, 1e5]]', 'snr,errors,trials'],
  ])('has two points in %j', ([text, names]) => {
    expect(readCurve(Buffer.from(text), names?.split(',')).rows).toEqual(TWO_POINTS);
  });

  it('may be the variables of a .npz or .mat file', () => {
    const vector = (...values) => ({ shape: [values.length], re: Float64Array.from(values) });
    const arrays = { snrDb: vector(0, 2), errors: vector(4301, 991), trials: vector(1e5), taps: vector(1, 2, 3) };
    for (const write of [writeNpz, writeMat]) expect(readCurve(write(arrays)).rows).toEqual(TWO_POINTS);
  });

  it.for([
    ['0.2261,0.0073,0.0001,0', [5e-5, 5e-5, 5e-5, 5e-5]],
    ['2.26e-1,7.25e-3,1.37e-4', [5e-4, 5e-6, 5e-7]],
    ['0.22614137,0.0001', [0, 0]],
  ])('allows for the rounding of the rates %s', ([rates, halves]) => {
    const rows = read(['snr,ser,N', ...rates.split(',').map((rate, k) => `${k},${rate},1e8`)].join('\n'));
    expect(rows.map(({ rounding = 0 }) => rounding)).toEqual(halves.map((half) => expect.closeTo(half * 1e8, 6)));
  });

  it.for([
    ['EbN0,errors,trials\n2,30,2000', /Eb\/N0/],
    ['SNR (Eb/No),errors,trials\n2,30,2000', /Eb\/N0/],
    ['SNR (linear),errors,trials\n2,30,2000', /the SNR in dB/],
    ['snr,BER,trials\n2,0.01,2000', /about bits/],
    ['snr,errors,trials,BER\n2,20,2000,0.01', /about bits/],
    ['snr,errors,numBits\n2,20,2000', /about bits/],
    ['snr,ser\n2,0.01', /number of trials/],
    ['snr,errors,nErr,trials\n2,1,2,10', /mean the same/],
    ['2,30,2000\n4,10,2000', /no header/],
    ['snr,errors,trials\n2,2000,30', /Line 2: 2000 errors/],
    ['snr,errors,trials\n2,0,0', /trials is 0/],
    ['[{"snr": 2, "errors": null, "trials": 9}]', /Point 1.*null/],
    ['{"snr": [1, 2], "errors": [1], "trials": 9}', /different lengths/],
    ['snr,errors,trials,FER\n2,20,2000,0.01', /about frames/],
    ['snr,err,N\n2,0.015,2000', /no count of errors/],
    ['snr,ser,N\n2,1.5,2000', /put % in/],
    ['snr,errors,trials,ser\n2,3000,20000,0.0015', /not the rate/],
    ['[[2, 30, 2000], [4, 10, 2000]]', /--columns/],
    ['', /no points/],
  ])('is refused as %j', ([text, message]) => expect(() => read(text)).toThrow(message));
});

import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeMat } from '../../../worker/formats/mat/write-mat.ts';
import { damagedCopies, FUZZ, mistypedCopies } from '../../../worker/formats/testing/damage.ts';
import { complexArray } from '../../../worker/formats/testing/reading.ts';
import { InputError } from '../../../worker/messages/input-error.ts';
import { findScheme } from '../../../worker/schemes/registry.ts';
import { readLog } from '../../suite/logs/read-log.ts';
import { loggedRows } from '../precoder/from-log.ts';

const scheme = findScheme('nr-type1');
const MARKS = '019-.e_,;" \n[]{}:i';
const column = (...values: number[]) => complexArray([values.length, 1], values, [0, 0]);

function precodersIn(bytes: Uint8Array) {
  const { count, row } = loggedRows(scheme, readLog(bytes, scheme), { nt: 8, uplink: 'pusch', snrDb: 0 }, () => {});
  return Array.from({ length: count }, (_, index) => row(index).precoder);
}

test.each([
  ['table', 'rank,i11,i13,i2_0\n2,5,3,1\n1,12,,3\n'],
  ['list of bits', '0011100 0101111\n0001100 000111\n'],
  ['JSON log', '{"streams":2,"i11":5,"i13":3,"i2":1}\n{"streams":1,"i11":12,"i2":3}\n'],
  ['JSON of columns', '{"streams":[2,1],"i11":[5,12],"i13":[3,0],"i2":[1,3]}'],
  ['.mat log', writeMat({ rank: column(2, 1), i11: column(5, 12), i13: column(3, 0), i2: column(1, 3) })],
])('a damaged %s gives precoders or an InputError', async (_, sample) => {
  expect(precodersIn(Buffer.from(sample)).map(({ cols }) => cols)).toEqual([2, 1]);
  const copies = typeof sample === 'string' ? mistypedCopies(sample, MARKS) : damagedCopies(sample);
  const holds = fc.property(copies, (bytes) => {
    try {
      for (const { re, im } of precodersIn(bytes)) expect([...re, ...im].every(Number.isFinite)).toBe(true);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  await fc.assert(holds, { ...FUZZ, numRuns: FUZZ.numRuns / 4 });
});

test('a parameter in a log is not taken, and the warning says where it belongs', () => {
  const { warnings } = readLog(Buffer.from('index,bits\n1,3\n'), findScheme('qegt'));
  expect(warnings).toEqual([expect.stringMatching(/bits is a parameter/)]);
});

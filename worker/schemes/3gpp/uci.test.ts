import { expect, it } from 'vitest';
import { Random } from '../../link/random.ts';
import { parseTypedField } from '../../operations/typed-fields.ts';
import { FEATURES, featuresUsed } from '../../scheme-kit/features.ts';
import { drawFrom, givenParameters } from '../../scheme-kit/space.ts';
import { ask, refusalOf, verdictOn } from '../../testing/requests.ts';
import { nrType1 } from './nr-type1.ts';
import { packSpace } from './uci-space.ts';

const scheme = 'nr-type1';
const bits = (text) => text.replaceAll(' ', '');
const REPORT = { nt: 8, feedback: { streams: 2, i11: 5, i13: 3, i2: 1 }, cqi: [12] };
const TWO_CODEWORDS = {
  nt: 8,
  uplink: 'pusch',
  csiResources: 3,
  reportLi: true,
  pmiFormat: 'subband',
  cqiFormat: 'subband',
  subbands: 3,
  allowedRanks: [7, 2, 5],
  cri: 2,
  li: 3,
  feedback: { streams: 7, i11: 6, i2: [1, 0, 1] },
  cqi: [9, 4],
  subbandCqi: [
    [0, 1, 2],
    [3, 2, 1],
  ],
};

// Worked from the tables of TS 38.212.
it.each([
  [{ ...REPORT, uplink: 'pucch' }, '001 00 0101 11 1 1100', ''],
  [{ ...REPORT, uplink: 'pusch' }, '001 1100', '0101 11 1'],
  [{ nt: 2, uplink: 'pucch', streams: 2, feedback: { i2: 1 }, cqi: 7 }, '1 0 1 0111', ''],
  [TWO_CODEWORDS, '10 10 1001 00 01 10', '0100 11 110 11 01 1 1 10 0'],
])('packs report %#', (request, part1, part2) =>
  expect(ask(scheme, 'pack', request)).toEqual({ scheme, part1: bits(part1), part2: bits(part2) }),
);

it('unpacks what it packed, and refuses or reads otherwise any string with one bit flipped', () => {
  const random = new Random(38212);
  for (let run = 0; run < 150; run++) {
    const request = givenParameters(drawFrom(packSpace, random, { features: FEATURES }).drawn);
    const { feedback, cri, li, cqi, subbandCqi, ...configuration } = request;
    const { part1, part2 } = ask(scheme, 'pack', request);
    const report = { feedback, cri, li, cqi, subbandCqi };
    expect(ask(scheme, 'unpack', { ...configuration, part1, part2 })).toEqual({ scheme, ...report });
    const all = [...part1, ...part2];
    all[random.below(all.length)] ^= 1;
    const flipped = { part1: all.slice(0, part1.length).join(''), part2: all.slice(part1.length).join('') };
    expect(verdictOn(scheme, 'pack', request, flipped).verdict).toBe('fail');
    try {
      expect(verdictOn(scheme, 'unpack', { ...configuration, ...flipped }, report).verdict).toBe('fail');
    } catch (error) {
      expect(error).toMatchObject({ name: 'InputError', field: expect.stringMatching(/^part[12]$/) });
    }
  }
});

it('names the field from which a string is wrong', () => {
  const { reason } = verdictOn(scheme, 'pack', { ...REPORT, uplink: 'pusch' }, { part1: '0011100', part2: '0101101' });
  expect(reason).toBe(
    'part2 is wrong from feedback.i13 on. It should be: feedback.i11 0101, feedback.i13 11, feedback.i2[0] 1.',
  );
});

it("takes MATLAB's spellings, and keeps a typed bit string as text", () => {
  const request = { ...REPORT, uplink: 'pusch', cqiFormat: 'subband', subbands: 2, cqi: 12, subbandCqi: [1, 2] };
  const answer = { part1: [...bits('001 1100 01 10')].map(Number), part2: '0101111' };
  expect(verdictOn(scheme, 'pack', request, answer).verdict).toBe('pass');
  expect(['0101', '"0101"'].map((text) => parseTypedField('subsetRestriction', text))).toEqual(['0101', '0101']);
  expect([parseTypedField('part1', '10'), parseTypedField('cri', '10')]).toEqual(['10', 10]);
});

it('hides bits that report a high rank behind that feature too', () => {
  const features = (part1, part2) => featuresUsed(nrType1, 'unpack', { nt: 8, uplink: 'pusch', part1, part2 });
  expect([features('0011100', '0101111'), features('1001100', '000101011')]).toEqual([['uci'], ['high-ranks', 'uci']]);
});

it.each([
  ['pack', { li: 0 }, 'li'],
  ['pack', { reportLi: true }, 'li'],
  ['pack', { subbandCqi: [[1]] }, 'subbandCqi'],
  ['pack', { cqiFormat: 'subband', subbands: 2, subbandCqi: [[1]] }, 'subbandCqi[0]'],
  ['pack', { pmiFormat: 'subband', subbands: 2 }, 'feedback.i2'],
  ['pack', { allowedRanks: [1] }, 'feedback.streams'],
  ['pack', { subsetRestriction: '0'.repeat(16) }, 'feedback'],
  ['pack', { feedback: { ...REPORT.feedback, i14: [0] } }, 'feedback'],
  ['unpack', { part1: '001110' }, 'part1'],
  ['unpack', { part2: undefined }, 'part2'],
  ['unpack', { allowedRanks: [1, 2, 3], part1: '111100' }, 'part1'],
  ['unpack', { subsetRestriction: '0'.repeat(16) }, 'part2'],
  ['unpack', { uplink: 'pucch', part1: bits('001 00 0101 11 1 1100') }, 'part2'],
  ['unpack', { uplink: 'pucch', part1: bits('001 01 0101 11 1 1100'), part2: '' }, 'part1'],
])('%s refuses %j at %s', (operation, change, field) => {
  const request = operation === 'pack' ? REPORT : { nt: 8, part1: '0011100', part2: '0101111' };
  expect(refusalOf(scheme, operation, { ...request, uplink: 'pusch', ...change }).field).toBe(field);
});

import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { rayleigh } from '../testing/requests.ts';
import { writeNpy } from './numpy/write-numpy.ts';
import { complexArray, read, refusalOf, show } from './testing/reading.ts';

const bytesOf = ({ buffer }) => new Uint8Array(buffer);
const messageFor = (bytes, options?) => refusalOf(() => read(bytes, options)).message;

describe('raw samples', () => {
  const TYPES = [
    ['complex64', Float32Array, 1],
    ['complex64', Float32Array, 1e-6],
    ['complex128', Float64Array, 1],
    ['int16', Int16Array, 30],
    ['int16', Int16Array, 300],
    ['int16', Int16Array, 8000],
  ] as const;

  test.each(TYPES)('of %s are I and then Q', (dtype, Type) => {
    const { array, warnings } = read(bytesOf(Type.of(1, -2, 300, 4)), { dtype });
    expect([show(array), warnings]).toEqual(['2: 1-2i 300+4i', []]);
  });

  test.each(TYPES)('of %s are known as such, whatever their first bytes', (dtype, Type, scale) => {
    const { re } = rayleigh(5, 1, 16, 300);
    for (let start = 0; start < re.length; start += 16) {
      const bytes = bytesOf(Type.from(re.subarray(start, start + 16), (x) => scale * x));
      if (start % 64 === 0) bytes[0] = '{['.charCodeAt((start / 64) % 2);
      expect(messageFor(bytes)).toContain(`dtype=${dtype} `);
      expect(read(bytes, { dtype }).warnings).toEqual([]);
    }
  });

  test('of another type, of text or with a header are not taken in silence', () => {
    const singles = bytesOf(Float32Array.of(0.1, -0.7, 1.3, 0.2, 0.9, -1.1));
    expect(read(singles, { dtype: 'int16' }).warnings).toEqual([expect.stringContaining('dtype=complex64')]);
    expect(messageFor(singles, { dtype: 'complex128' })).toMatch(/no whole number.*dtype=complex64/);
    expect(read('1,2\n3,4\n', { dtype: 'int16' }).warnings[0]).toMatch(/looks like text/);
    expect(messageFor(writeNpy(complexArray([1], [1])), { dtype: 'complex128' })).toMatch(/has a header/);
  });
});

describe('gzip', () => {
  const table = gzipSync('1+2i,3\n');

  test('holds any format, also in several members', () => {
    expect(show(read(gzipSync(writeNpy(complexArray([2], [1, 2], [3, 4])))).array)).toBe('2: 1+3i 2+4i');
    expect(show(read(gzipSync(bytesOf(Int16Array.of(1, -2))), { dtype: 'int16' }).array)).toBe('1: 1-2i');
    expect(show(read(Buffer.concat([table, gzipSync('4,5i\n')])).array)).toBe('2×2: 1+2i 3 4 0+5i');
  });

  test('of many steps is whole, packed or stored', () => {
    const array = { ...rayleigh(1, 1, 20_000), shape: [20_000] };
    for (const level of [0, 1])
      expect(read(gzipSync(writeNpy(array), { level })).array.im.at(-1)).toBe(array.im.at(-1));
  });

  test('is refused if it is damaged, cut short or a bomb', () => {
    expect(messageFor(table.with(-6, ~table.at(-6)))).toMatch(/checksum/);
    expect(messageFor(table.subarray(0, -9))).toMatch(/cut short/);
    expect(messageFor(gzipSync(table))).toMatch(/unpack it first/);
    expect(refusalOf(() => read(gzipSync(new Uint8Array(5 << 20), { level: 1 }), { maxElements: 10 })).kind).toBe(
      'too-large',
    );
    expect(refusalOf(() => read(gzipSync(`[${'[],'.repeat(200_000)}[]]`), { maxElements: 10 })).kind).toBe('too-large');
  });
});

/** A record of the Intel tool with 3 × 2 entries, behind a packet's record. */
function intelLog(): Buffer {
  const record = Buffer.alloc(23 + 372);
  record.writeUInt16BE(record.length - 2);
  record.set([0xbb], 2);
  record.set([3, 2], 11);
  record.writeUInt16LE(372, 19);
  return Buffer.concat([Buffer.of(0, 3, 0xc1, 8, 8), record]);
}

function atherosLog(): Buffer {
  const record = Buffer.alloc(27 + 840 + 100);
  for (const [value, offset] of [
    [record.length - 2, 0],
    [840, 10],
    [100, 25],
  ])
    record.writeUInt16LE(value, offset);
  record.set([56, 3, 2], 18);
  return record;
}

test.each([
  ['an Intel 5300 log', intelLog(), /Intel 5300.*csiread or CSIKit/],
  ['an Atheros log', atherosLog(), /Atheros.*csiread or CSIKit/],
  [
    'an ESP32 log',
    'type,role,mac,rssi,len,CSI_DATA\nCSI_DATA,AP,3C:71:BF:6D:2A:78,-73,4,[101 -48 5 0 ]',
    /ESP32.*csiread/,
  ],
  ['a pcap', Uint8Array.of(0xd4, 0xc3, 0xb2, 0xa1, 2, 0, 4, 0), /beamcheck precoder wifi/],
  ['a pcapng', Uint8Array.of(10, 13, 13, 10, 28, 0, 0, 0), /beamcheck precoder wifi/],
  ['HDF5', Buffer.from('\x89HDF\r\n\x1a\n\0\0', 'latin1'), /only the beamcheck command/],
])('%s is referred to its tool', (_, content, advice) => {
  expect(messageFor(content)).toMatch(advice);
});

// Writes frames and captures byte by byte, from the standards' figures.

import { crc32 } from 'node:zlib';

const words = (values: number[], isLittle = true) =>
  Buffer.concat(
    values.map((value) =>
      isLittle ? Buffer.from(Uint32Array.of(value).buffer) : Buffer.from(Uint32Array.of(value).buffer).reverse(),
    ),
  );

/** [value, bits] pairs, least significant bit first. */
export function packBits(fields: number[][]) {
  const bits = fields.flatMap(([value, count]) => Array.from({ length: count }, (_, k) => (value >> k) & 1));
  return Buffer.from(
    Array.from({ length: Math.ceil(bits.length / 8) }, (_, at) =>
      bits.slice(8 * at, 8 * at + 8).reduce((byte, bit, k) => byte | (bit << k), 0),
    ),
  );
}

export function vhtBody(
  { nt = 2, streams = 1, width = 0, group = 0, codebook = 1, type = 0, left = 0, first = 1, token = 9 },
  field: Uint8Array,
) {
  const control = [
    [streams - 1, 3],
    [nt - 1, 3],
    [width, 2],
    [group, 2],
    [codebook, 1],
    [type, 1],
    [left, 3],
    [first, 1],
    [0, 2],
    [token, 6],
  ];
  return Buffer.concat([Buffer.of(21, 0), packBits(control), field]);
}

export function heBody(
  { nt = 2, streams = 1, width = 0, group = 0, codebook = 1, type = 0, units = [0, 8] },
  field: Uint8Array,
) {
  const control = [
    [streams - 1, 3],
    [nt - 1, 3],
    [width, 2],
    [group, 1],
    [codebook, 1],
    [type, 2],
    [0, 3],
    [1, 1],
    [units[0], 7],
    [units[1], 7],
    [5, 6],
    [0, 4],
  ];
  return Buffer.concat([Buffer.of(30, 0), packBits(control), field]);
}

/** Action No Ack from 02:00:00:00:00:`station`. */
export function frame(body: Uint8Array, { station = 2, hasChecksum = true, hasHtControl = false } = {}) {
  const address = (last: number) => [2, 0, 0, 0, 0, last];
  const header = Buffer.of(
    0xe0,
    hasHtControl ? 0x80 : 0,
    0,
    0,
    ...address(1),
    ...address(station),
    ...address(1),
    0,
    0,
  );
  const bytes = Buffer.concat([header, Buffer.alloc(hasHtControl ? 4 : 0), body]);
  return hasChecksum ? Buffer.concat([bytes, words([crc32(bytes)])]) : bytes;
}

/** With two words of presence and a timer, so that the flags lie past some padding. */
export function radiotap(bytes: Uint8Array, flags = 0x10) {
  return Buffer.concat([Buffer.of(0, 0, 25, 0), words([0x80000003, 0, 0, 7, 7]), Buffer.of(flags), bytes]);
}

/** Packet k is at 1,700,000,000.25 + k seconds. */
export function pcap(
  packets: Uint8Array[],
  { linkType = 127, isLittle = true, isNano = false, snapshot = 65535, isModified = false } = {},
) {
  const records = packets.flatMap((bytes, k) => [
    words([1.7e9 + k, isNano ? 25e7 : 25e4, Math.min(snapshot, bytes.length), bytes.length], isLittle),
    Buffer.alloc(isModified ? 8 : 0),
    bytes.subarray(0, snapshot),
  ]);
  return Buffer.concat([
    words(
      [
        isModified ? 0xa1b2cd34 : isNano ? 0xa1b23c4d : 0xa1b2c3d4,
        isLittle ? 0x40002 : 0x20004,
        0,
        0,
        snapshot,
        linkType,
      ],
      isLittle,
    ),
    ...records,
  ]);
}

/** The same times, in milliseconds, on the second of two interfaces. */
export function pcapng(packets: Uint8Array[], isLittle = true) {
  const halves = (a: number, b: number) => (isLittle ? a + b * 65536 : a * 65536 + b);
  const block = (type: number, head: number[], data: Uint8Array = Buffer.alloc(0)) => {
    const body = Buffer.concat([words(head, isLittle), data, Buffer.alloc(-data.length & 3)]);
    return Buffer.concat([words([type, body.length + 12], isLittle), body, words([body.length + 12], isLittle)]);
  };
  const packetBlocks = packets.map((bytes, k) => {
    const ticks = 1.7e12 + 1000 * k + 250;
    return block(6, [1, Math.floor(ticks / 2 ** 32), ticks % 2 ** 32, bytes.length, bytes.length], bytes);
  });
  const interfaces = [block(1, [halves(1, 0), 0]), block(1, [halves(127, 0), 0, halves(9, 1)], Buffer.of(3))];
  return Buffer.concat([
    block(0x0a0d0d0a, [0x1a2b3c4d, halves(1, 0), -1, -1]),
    ...interfaces,
    block(5, [0, 0, 0]),
    ...packetBlocks,
  ]);
}

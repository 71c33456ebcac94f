import { expect, it } from 'vitest';
import { Random } from '../../link/random.ts';
import { InputError } from '../../messages/input-error.ts';
import { unpack } from '../../schemes/wifi/packing.ts';
import { ask } from '../../testing/requests.ts';
import { readCapture } from './beamforming-reports.ts';
import { frame, heBody, packBits, pcap, pcapng, radiotap, vhtBody } from './testing/frames.ts';

/** 2 × 1 at 20 MHz: an SNR of −3 dB, and 52 pairs of 6 and 4 bits. */
const angles = Array.from({ length: 52 }, (_, k) => [k, k % 16]);
const field = Buffer.concat([
  Buffer.of(-100),
  packBits(
    angles.flatMap(([phi, psi]) => [
      [phi, 6],
      [psi, 4],
    ]),
  ),
]);
const report = frame(vhtBody({}, field));
const acknowledgement = radiotap(Buffer.of(0xd4, 0, 0, 0, 2, 0, 0, 0, 0, 1), 0);
const packets = [acknowledgement, radiotap(report)];

const read = (bodies) => readCapture(pcap(bodies.map((body) => radiotap(frame(body)))));
const anglesOf = ({ control, bytes, subcarriers }) => unpack(control.layout, bytes, subcarriers);

it.each([
  ['pcap', pcap(packets)],
  ['big-endian pcap in nanoseconds', pcap(packets, { isLittle: false, isNano: true })],
  ['modified pcap', pcap(packets, { isModified: true })],
  ['pcapng', pcapng(packets)],
  ['big-endian pcapng', pcapng(packets, false)],
  ['no radiotap', pcap([Buffer.alloc(10), report], { linkType: 105 })],
  ['PPI', pcap([Buffer.alloc(10), Buffer.concat([Buffer.of(0, 0, 8, 0, 105, 0, 0, 0), report])], { linkType: 192 })],
  ['no checksum', pcap([acknowledgement, radiotap(frame(vhtBody({}, field), { hasChecksum: false }), 0)])],
  ['a checksum that is not announced', pcap([acknowledgement, radiotap(report, 0)])],
  ['HT Control', pcap([acknowledgement, radiotap(frame(vhtBody({}, field), { hasHtControl: true }))])],
])('reads %s', (_, bytes) => {
  const { frames, reports, warnings } = readCapture(bytes);
  const origin = {
    frame: 1,
    timeSeconds: 1_700_000_001.25,
    source: '02:00:00:00:00:02',
    destination: '02:00:00:00:00:01',
  };
  expect({ frames, reports, warnings }).toMatchObject({
    frames: 2,
    reports: [{ ...origin, snrDb: [-3] }],
    warnings: [],
  });
  expect(anglesOf(reports[0])).toEqual(angles);
});

it.each([
  [
    'VHT, 4 × 2, 160 MHz in groups of 4',
    vhtBody({ nt: 4, streams: 2, width: 3, group: 2 }, Buffer.alloc(2 + (124 * 50) / 8)),
    124,
    6,
  ],
  ['VHT, multi-user', vhtBody({ nt: 3, width: 2, type: 1, codebook: 0 }, Buffer.alloc(1 + 234 * 3 + 61)), 234, 7],
  [
    'HE, 40 MHz in groups of 16',
    heBody({ width: 1, group: 1, codebook: 0, units: [0, 17] }, Buffer.alloc(1 + 24)),
    32,
    4,
  ],
  ['HE, multi-user', heBody({ streams: 2, type: 1 }, Buffer.alloc(2 + 64 * 2 + 64)), 64, 9],
  [
    'HE, part of the band',
    heBody({ nt: 4, width: 2, units: [0, 8] }, Buffer.alloc(1 + Math.ceil((62 * 30) / 8))),
    62,
    6,
  ],
])('knows the size of %s', (_, body, subcarriers, phiBits) => {
  const [found] = read([body]).reports;
  expect([found.subcarriers, found.control.layout.slots[0].bits]).toEqual([subcarriers, phiBits]);
});

it('joins segments, also around the report of another station, and counts those that stay alone', () => {
  const segment = (left, first, start, end, token = 9) =>
    radiotap(frame(vhtBody({ left, first, token }, field.subarray(start, end))));
  const other = radiotap(frame(vhtBody({}, field), { station: 3 }));
  const { reports, warnings } = readCapture(
    pcap([
      segment(1, 1, 0, 9, 8),
      segment(2, 1, 0, 20),
      other,
      segment(1, 0, 20, 40),
      segment(0, 0, 40),
      segment(0, 0, 40),
      segment(1, 1, 0, 9),
    ]),
  );
  expect(reports.map((each) => [each.frame, each.isJoined, anglesOf(each)])).toEqual([
    [1, true, angles],
    [2, false, angles],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/Left out 3 .*1, 6, 7.*segments/)]);
});

it.each([
  ['checksum is wrong', pcap([radiotap(report.with(40, report[40] ^ 1))])],
  ['length does not fit', pcap([report.with(40, report[40] ^ 1)], { linkType: 105 })],
  ['snapshot length', pcap(packets, { snapshot: 96 })],
  ['length does not fit', pcap([radiotap(frame(vhtBody({ width: 1 }, field)))])],
  ['only CQI', pcap([radiotap(frame(heBody({ type: 2 }, Buffer.alloc(7))))])],
  ['802.11be', pcap([radiotap(frame(Buffer.of(36, 0, 1, 2, 3, 4, 5)))])],
  ['cut off', pcap(packets).subarray(0, -5)],
  ['cut off', pcapng(packets).subarray(0, -5)],
])('leaves nothing out in silence: %s', (words, bytes) => {
  expect(readCapture(bytes)).toMatchObject({ reports: [], warnings: [expect.stringContaining(words)] });
});

it('names monitor mode for a capture of Ethernet', () => {
  expect(() => readCapture(pcap([report], { linkType: 1 }))).toThrow('monitor mode');
});

it('refuses more reports than it may keep', () => {
  const capture = pcap(Array(3).fill(radiotap(frame(vhtBody({}, Buffer.alloc(66))))));
  expect(readCapture(capture, 3).reports).toHaveLength(3);
  expect(() => readCapture(capture, 2)).toThrow('editcap -c 2');
});

it('a damaged capture gives whole reports or an InputError', () => {
  const random = new Random(8);
  const bare = [vhtBody({}, field), heBody({ units: [2, 5] }, Buffer.alloc(41))].map((body) =>
    radiotap(frame(body, { hasChecksum: false }), 0),
  );
  const originals = [pcap(bare), pcapng(bare)];
  let found = 0;
  for (let trial = 0; trial < 6000; trial++) {
    const bytes = Uint8Array.from(originals[trial % 2]).subarray(0, trial % 5 ? undefined : random.below(300));
    for (let k = random.below(6); k >= 0; k--) bytes[random.below(bytes.length)] = [0, 255, random.below(256)][k % 3];
    try {
      for (const { control, subcarriers, bytes: packed } of readCapture(bytes).reports) {
        if (packed.length !== Math.ceil((subcarriers * control.layout.bits) / 8)) throw new Error(`Trial ${trial}`);
        found++;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  expect(found).toBeGreaterThan(3000);
});

it('a whole report field given as bytes is told, and its angles alone are not', () => {
  const warningsFor = (bytes, fields) =>
    ask('wifi', 'precoder', { nt: 2, feedback: { bytes: [...bytes] }, ...fields }).warnings;
  // 108 subcarriers of 10 bits are 135 bytes. With two SNR bytes they would pass for 109.
  expect(warningsFor(Buffer.alloc(137), { streams: 2 })).toEqual([
    expect.stringMatching(/108 subcarriers.*SNR.*bytes 2 to 136/),
  ]);
  expect(warningsFor(Buffer.alloc(137), { streams: 2, subcarriers: 109 })).toBeUndefined();
  expect(warningsFor(field.subarray(1))).toBeUndefined();
  expect(() => warningsFor(field)).toThrow('SNR');
  expect(() => warningsFor(Buffer.alloc(24), { phiBits: 4 })).toThrow('SNR');
});

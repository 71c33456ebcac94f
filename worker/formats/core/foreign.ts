// Files that people try and that hold no array we read, each with the way to convert it.

import { startsWith, viewOf } from './binary.ts';

export const SPREADSHEET_ADVICE =
  'If it is a spreadsheet, save the sheet as CSV. The beamcheck command also reads .xlsx.';
export const HDF5_MAGIC = '\x89HDF\r\n';

const CSI_ADVICE = 'Parse it with csiread or CSIKit, and save the CSI with numpy.save.';
export const ESP32_ADVICE = `This is the raw log of an ESP32 CSI tool. ${CSI_ADVICE} For a table of its numbers alone, use complex=interleaved&imaginaryFirst=true&axes=batch,subcarrier`;

type Test = (bytes: Uint8Array) => boolean;

const opensWith =
  (...magics: string[]): Test =>
  (bytes) =>
    magics.some((magic) => startsWith(bytes, magic));

const FOREIGN_FORMATS: readonly (readonly [Test, advice: string])[] = [
  [opensWith('PK\x03\x04', '\xd0\xcf\x11\xe0'), SPREADSHEET_ADVICE],
  [opensWith('\x1f\x8b\x08'), 'It is compressed with gzip: unpack it first.'],
  [opensWith('\xfd7zXZ', '\x28\xb5\x2f\xfd', '7z\xbc\xaf', 'BZh9'), 'It is compressed: unpack it first.'],
  [
    opensWith(HDF5_MAGIC),
    'It is plain HDF5, which only the beamcheck command reads: save the dataset with numpy.save.',
  ],
  [opensWith('Octave-1-'), "It is in Octave's own binary format: save it with save -v7."],
  [opensWith('ARMA_'), "It is in Armadillo's binary format: save it as arma_ascii."],
  [isPickle, 'It is a Python pickle, which is never loaded because it can run code: save the array with numpy.save.'],
  [
    opensWith(
      '\xd4\xc3\xb2\xa1',
      '\xa1\xb2\xc3\xd4',
      '\x4d\x3c\xb2\xa1',
      '\xa1\xb2\x3c\x4d',
      '\x34\xcd\xb2\xa1',
      '\xa1\xb2\xcd\x34',
      '\n\r\r\n',
    ),
    `It is a packet capture (pcap), which holds no channel array. \`beamcheck precoder wifi FILE\` decodes its beamforming reports. Is it a Nexmon CSI log? ${CSI_ADVICE}`,
  ],
  [isIntelLog, `It is a raw log of the Intel 5300 CSI tool. ${CSI_ADVICE}`],
  [isAtherosLog, `It is a raw log of the Atheros CSI tool. ${CSI_ADVICE}`],
  [(bytes) => startsWith(bytes, '\x15\x03\x15\x20', 4), `It is a raw CSI log of PicoScenes. ${CSI_ADVICE}`],
];

/** What the file is and what to do with it, if its first bytes tell. */
export function foreignAdvice(bytes: Uint8Array): string | undefined {
  return FOREIGN_FORMATS.find(([test]) => test(bytes))?.[1];
}

/** A protocol number, and then a frame or, at the end, the stop code. */
function isPickle(bytes: Uint8Array): boolean {
  return bytes[0] === 0x80 && bytes[1] >= 2 && bytes[1] <= 5 && (bytes[2] === 0x95 || bytes.at(-1) === 0x2e);
}

/** Records of a big-endian length and a code. Code 0xBB holds 30 subcarriers of Nr × Nt entries, in 60·Nr·Nt + 12 bytes. */
function isIntelLog(bytes: Uint8Array): boolean {
  const view = viewOf(bytes);
  for (let at = 0, record = 0; record < 4 && at + 23 <= bytes.length; record++) {
    const entries = bytes[at + 11] * bytes[at + 12];
    if (bytes[at + 2] === 0xbb) return entries > 0 && view.getUint16(at + 19, true) === 60 * entries + 12;
    at += 2 + view.getUint16(at);
  }
  return false;
}

/** A length and a header of 25 bytes, which gives the subcarriers, Nr and Nt. Some versions start with a byte-order byte. */
function isAtherosLog(bytes: Uint8Array): boolean {
  if (bytes.length < 28) return false;
  const view = viewOf(bytes);
  return [0, 1].some((at) =>
    [true, false].some((littleEndian) => {
      const [length, csiBytes, payloadBytes] = [0, 10, 25].map((offset) => view.getUint16(at + offset, littleEndian));
      return [56, 114].includes(bytes[at + 18]) && length === 25 + csiBytes + payloadBytes;
    }),
  );
}

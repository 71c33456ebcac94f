import { startsWith } from './binary.ts';

export const SPREADSHEET_ADVICE = 'If it is a spreadsheet, save the sheet as CSV.';

/** The first bytes of formats that people try and that we do not read. */
const FOREIGN_FORMATS: readonly (readonly [magics: string[], advice: string])[] = [
  [['PK\x03\x04', '\xd0\xcf\x11\xe0'], SPREADSHEET_ADVICE],
  [['\x1f\x8b'], 'It is compressed with gzip: unpack it first.'],
  [['\x89HDF'], 'It is plain HDF5: save the dataset with numpy.save, or with save -v7.'],
  [['Octave-1-'], "It is in Octave's own binary format: save it with save -v7."],
  [
    ['\x80\x02', '\x80\x03', '\x80\x04', '\x80\x05'],
    'It is a Python pickle, which is never loaded because it can run code: save the array with numpy.save.',
  ],
];

export function binaryAdvice(bytes: Uint8Array): string {
  const known = FOREIGN_FORMATS.find(([magics]) => magics.some((magic) => startsWith(bytes, magic)));
  return known?.[1] ?? 'Save it as CSV, or an array as .npy, .npz, .mat or JSON.';
}

// An uncompressed zip archive, in pieces. fflate's streaming writer puts each size after its data, which readers such as
// Java's refuse for an uncompressed member. The records are those of PKWARE's APPNOTE, sections 4.3.7, 4.3.12 and 4.3.16.
import { InputError } from '../../messages/input-error.ts';
import { crc32 } from '../core/crc32.ts';
import { bytesOf, concatenate } from '../core/numeric-array.ts';

/** Makes some of a file's bytes. They last until the next piece is made. */
export type LazyPiece = () => Uint8Array;

const VERSION = 20;
const UTF8_NAMES = 0x800;
/** 1 January 1980, the earliest date that a zip file can hold: the same members then give the same bytes. */
const FIXED_DATE = 0x21;
const MOST_BYTES = 2 ** 32 - 2;

const encoder = new TextEncoder();
const shorts = (...values: number[]): Uint8Array => bytesOf(Uint16Array.from(values));
const longs = (...values: number[]): Uint8Array => bytesOf(Uint32Array.from(values));

export function joined(pieces: readonly LazyPiece[]): Uint8Array {
  return concatenate(pieces.map((piece) => piece().slice()));
}

export interface Archive {
  readonly pieces: readonly LazyPiece[];
  readonly byteLength: number;
}

export function zipPieces(members: readonly (readonly [name: string, content: readonly LazyPiece[]])[]): Archive {
  const entries: Uint8Array[] = [];
  let offset = 0;
  const pieces = members.flatMap(([path, content]) => {
    let [crc, size] = [0, 0];
    for (const piece of content) {
      const bytes = piece();
      crc = crc32(bytes, crc);
      size += bytes.length;
    }
    const name = encoder.encode(path);
    const described = [shorts(VERSION, UTF8_NAMES, 0, 0, FIXED_DATE), longs(crc, size, size), shorts(name.length, 0)];
    const header = concatenate([longs(0x04034b50), ...described, name]);
    entries.push(longs(0x02014b50), shorts(VERSION), ...described, shorts(0, 0, 0), longs(0, offset), name);
    offset += header.length + size;
    return [() => header, ...content];
  });
  if (offset > MOST_BYTES) {
    const message = 'The .npz file would hold over 4 GB. Split the batch, or choose fewer fields.';
    throw new InputError('output', message, 'too-large');
  }
  const directory = concatenate(entries);
  const end = [longs(0x06054b50), shorts(0, 0, members.length, members.length), longs(directory.length, offset)];
  const tail = concatenate([directory, ...end, shorts(0)]);
  return { pieces: [...pieces, () => tail], byteLength: offset + tail.length };
}

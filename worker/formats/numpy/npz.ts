// NumPy's .npz: a zip archive of .npy files.

import { InputError } from '../../messages/input-error.ts';
import type { Budget } from '../core/budget.ts';
import { SPREADSHEET_ADVICE } from '../core/foreign.ts';
import type { Stored, Variables } from '../core/stored.ts';
import { listMembers, type ZipMember } from '../core/zip.ts';
import { npyHeaderLength, openNpy } from './npy.ts';

const USUAL_HEADER_BYTES = 256;

export function openNpz(bytes: Uint8Array, budget: Budget): Variables {
  const arrays = listMembers(bytes, budget).filter(
    ({ name }) => name.endsWith('.npy') && !name.startsWith('__MACOSX/'),
  );
  if (arrays.length === 0) {
    throw new InputError(
      'channel',
      `The file is a zip archive without .npy arrays. ${SPREADSHEET_ADVICE} Save a tensor with numpy.save.`,
    );
  }
  return new Map(arrays.map((member) => [member.name.slice(0, -'.npy'.length), openMember(member)]));
}

function openMember({ size, head, whole }: ZipMember): Stored {
  const usual = head(USUAL_HEADER_BYTES);
  const headerLength = npyHeaderLength(usual);
  return openNpy(headerLength > usual.length ? head(headerLength) : usual, size, whole);
}

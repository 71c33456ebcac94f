// The precoders of one kind of report in a Wi-Fi capture.

import { z } from 'zod';
import { type CapturedReport, readCapture } from '../../../worker/entry/formats.ts';
import { InputError } from '../../../worker/entry/messages.ts';
import {
  type Body,
  precoderOf,
  readFields,
  refuseUnknown,
  startReading,
  unpack,
} from '../../../worker/entry/operations.ts';
import { aligned, counted, groupBy } from '../../suite/reports/wording.ts';
import type { PrecoderRows } from './precoder-rows.ts';

/** 2 GB of precoders, which is all that a .mat file can hold. */
const MOST_ENTRIES = 2 ** 27;

const address = z
  .string()
  .regex(/^[\da-f]{2}([:-][\da-f]{2}){5}$/i, 'It must be a MAC address, such as 02:00:00:00:00:01.');

/** The flags that choose among a capture's reports. */
const filterFields = z
  .object({
    nt: z.int(),
    streams: z.int(),
    subcarriers: z.int(),
    standard: z.enum(['vht', 'he']),
    bandwidthMhz: z.int(),
    phiBits: z.int(),
    psiBits: z.int(),
    source: address,
    destination: address,
  })
  .partial();
type Facts = Required<z.infer<typeof filterFields>>;

function factsOf({ control, subcarriers, source, destination }: CapturedReport): Facts {
  const { standard, bandwidthMhz, layout } = control;
  const phiBits = layout.slots[0].bits;
  return {
    nt: layout.nt,
    streams: layout.streams,
    subcarriers,
    standard,
    bandwidthMhz,
    phiBits,
    psiBits: phiBits - 2,
    source,
    destination,
  };
}

/** Reports that share these flags fit one array, and their subcarriers mean the same. */
function kindOf(report: CapturedReport): string {
  const { nt, streams, subcarriers, standard, bandwidthMhz } = factsOf(report);
  return `--nt ${nt} --streams ${streams} --subcarriers ${subcarriers} --standard ${standard} --bandwidth-mhz ${bandwidthMhz}`;
}

function listKinds(reports: readonly CapturedReport[]): string {
  const rows = [...groupBy(reports, kindOf)].map(([flags, alike]) => {
    const sources = [...new Set(alike.map(({ source }) => source))];
    return [
      '',
      flags,
      `${counted(alike.length, 'report')} from ${sources.slice(0, 3).join(', ')}${sources.length > 3 ? ', …' : ''}`,
    ];
  });
  return aligned(rows).join('\n');
}

function chooseReports(reports: readonly CapturedReport[], flags: Body): CapturedReport[] {
  refuseUnknown(flags, [filterFields]);
  const wanted = Object.entries(readFields(filterFields, flags, startReading(flags)));
  const chosen = reports.filter((report) => {
    const facts: Body = factsOf(report);
    return wanted.every(
      ([name, value]) => facts[name] === (typeof value === 'string' ? value.toLowerCase().replaceAll('-', ':') : value),
    );
  });
  if (chosen.length === 0)
    throw new InputError('file', `No report fits those flags. The capture holds:\n${listKinds(reports)}`);
  if (new Set(chosen.map(kindOf)).size === 1) return chosen;
  throw new InputError(
    'file',
    `The capture holds reports of different sizes. Choose one kind with its flags:\n${listKinds(chosen)}`,
  );
}

export function capturedRows(bytes: Uint8Array, flags: Body, note: (line: string) => void): PrecoderRows {
  const { frames, reports: all, warnings } = readCapture(bytes);
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  if (all.length === 0) {
    throw new InputError(
      'file',
      `No usable 802.11ac or ax compressed beamforming report is among the ${counted(frames, 'frame')}.`,
    );
  }
  const reports = chooseReports(all, flags);
  const { nt, streams, subcarriers, standard, bandwidthMhz } = factsOf(reports[0]);
  if (reports.length * subcarriers * nt * streams > MOST_ENTRIES) {
    throw new InputError(
      'file',
      'The precoders would take over 2 GB. Choose one station with --source, or split the capture with editcap.',
    );
  }
  const joined = reports.filter(({ isJoined }) => isJoined).length;
  note(
    `Read ${counted(frames, 'frame')} with ${counted(all.length, 'beamforming report')}. Taken:\n${listKinds(reports)}`,
  );
  if (joined > 0) note(`${joined} of them came in segments, which were joined.`);
  return {
    head: { scheme: 'wifi', nt, streams, subcarriers, standard, bandwidthMhz },
    count: reports.length,
    row(index) {
      const { frame, timeSeconds, source, destination, snrDb, control, bytes: packed } = reports[index];
      const { phiBits, psiBits } = factsOf(reports[index]);
      const angles = unpack(control.layout, packed, subcarriers);
      const precoder = precoderOf({ rows: angles, isWideband: true }, control.layout);
      return { frame, timeSeconds, source, destination, snrDb, phiBits, psiBits, feedback: { angles }, precoder };
    },
  };
}

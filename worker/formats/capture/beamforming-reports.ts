// The compressed beamforming reports of a capture, in its order, and a count of those that cannot be used.

import { InputError } from '../../messages/input-error.ts';
import { byteCount } from '../../schemes/wifi/packing.ts';
import { concatenate } from '../core/numeric-array.ts';
import { actionFrameIn, isWireless } from './action-frame.ts';
import { type MimoControl, readMimoControl } from './mimo-control.ts';
import { captureRecords, type Packet } from './pcap.ts';

/** Where a report, or its first segment, was found. */
interface Origin {
  /** From 0. Wireshark counts from 1. */
  readonly frame: number;
  readonly timeSeconds?: number;
  readonly source: string;
  readonly destination: string;
  readonly control: MimoControl;
}

export interface CapturedReport extends Origin {
  readonly subcarriers: number;
  /** The average SNR of each stream. */
  readonly snrDb: number[];
  /** The packed angles. */
  readonly bytes: Uint8Array;
  readonly isJoined: boolean;
}

/** Each completes "left out N …". */
const FAULTS = {
  corrupt: 'damaged: the checksum is wrong',
  cut: "damaged: the capture's snapshot length cut them short",
  malformed: 'damaged: the length does not fit the MIMO Control field',
  unjoined: 'segments of reports whose other segments are missing',
  empty: 'without angles: they are empty, or hold only CQI',
  'other-standard': '802.11n or 802.11be, which are not decoded',
} as const;
type Fault = keyof typeof FAULTS;

export interface Capture {
  readonly frames: number;
  readonly reports: readonly CapturedReport[];
  readonly warnings: readonly string[];
}

const FRAMES_NAMED = 3;
/** Each takes about a kilobyte of JavaScript's heap. */
const MOST_REPORTS = 1_000_000;

interface Segments extends Origin {
  readonly parts: Uint8Array[];
  readonly frames: number[];
}

class ReportCollector {
  readonly reports: CapturedReport[] = [];
  private readonly faults = new Map<Fault, number[]>();
  /** The report that each station is in the middle of. */
  private readonly pending = new Map<string, Segments>();

  /** The reports that are kept, whole or begun. */
  get count(): number {
    return this.reports.length + this.pending.size;
  }

  add(packet: Packet, frame: number): void {
    const action = actionFrameIn(packet);
    const control = action && readMimoControl(action.body);
    if (!action || !control) return;
    const fault = action.isCorrupt
      ? 'corrupt'
      : packet.isCut
        ? 'cut'
        : typeof control === 'string'
          ? control
          : undefined;
    if (fault) this.leaveOut(fault, [frame]);
    if (fault || typeof control === 'string') return;
    const { source, destination, body } = action;
    this.addSegment(
      { frame, timeSeconds: packet.seconds, source, destination, control },
      body.subarray(control.headerBytes),
    );
  }

  /** One for each kind of fault. */
  finish(): string[] {
    for (const { frames } of this.pending.values()) this.leaveOut('unjoined', frames);
    return [...this.faults].map(([fault, frames]) => {
      const first = frames
        .toSorted((a, b) => a - b)
        .slice(0, FRAMES_NAMED)
        .map((frame) => frame + 1);
      const where = `${first.join(', ')}${frames.length > FRAMES_NAMED ? ', …' : ''}`;
      return `Left out ${frames.length} of the report frames (Wireshark's ${where}). They are ${FAULTS[fault]}.`;
    });
  }

  private addSegment(origin: Origin, part: Uint8Array): void {
    const { source, frame, control } = origin;
    const begun = this.pending.get(source);
    const isNext =
      !control.isFirstSegment &&
      begun?.control.token === control.token &&
      begun.control.segmentsLeft - begun.parts.length === control.segmentsLeft;
    if (!isNext && !control.isFirstSegment) {
      this.leaveOut('unjoined', [frame]);
      return;
    }
    if (begun && !isNext) this.leaveOut('unjoined', begun.frames);
    const segments = isNext ? begun : { ...origin, parts: [], frames: [] };
    segments.parts.push(part);
    segments.frames.push(frame);
    this.pending.set(source, segments);
    if (control.segmentsLeft > 0) return;
    this.pending.delete(source);
    this.addReport(segments);
  }

  private addReport({ parts, frames, ...origin }: Segments): void {
    const field = parts.length > 1 ? concatenate(parts) : parts[0];
    const { layout, subcarriersIn } = origin.control;
    const subcarriers = subcarriersIn(field.length);
    if (subcarriers === undefined) {
      this.leaveOut('malformed', frames);
      return;
    }
    // A signed byte in quarters of a dB, from −10 to 53.75.
    const snrDb = Array.from(field.subarray(0, layout.streams), (byte) => 22 + ((byte << 24) >> 24) / 4);
    const bytes = field.subarray(layout.streams, layout.streams + byteCount(layout, subcarriers));
    this.reports.push({ ...origin, subcarriers, snrDb, bytes, isJoined: parts.length > 1 });
  }

  private leaveOut(fault: Fault, frames: readonly number[]): void {
    const known = this.faults.get(fault) ?? [];
    known.push(...frames);
    this.faults.set(fault, known);
  }
}

export function readCapture(bytes: Uint8Array, mostReports = MOST_REPORTS): Capture {
  const collector = new ReportCollector();
  const linkTypes = new Set<number>();
  const warnings: string[] = [];
  let frames = 0;
  for (const record of captureRecords(bytes)) {
    if ('broken' in record) warnings.push(record.broken);
    else {
      linkTypes.add(record.linkType);
      collector.add(record, frames++);
    }
    if (collector.count > mostReports) {
      const message = `The capture holds more than ${mostReports} reports. Split it with editcap -c ${mostReports}.`;
      throw new InputError('file', message, 'too-large');
    }
  }
  if (frames > 0 && ![...linkTypes].some(isWireless)) {
    const message = `The capture has link type ${[...linkTypes][0]}, so it holds no 802.11 frames. Capture in monitor mode.`;
    throw new InputError('file', message);
  }
  warnings.push(...collector.finish());
  return { frames, reports: collector.reports.sort((a, b) => a.frame - b.frame), warnings };
}

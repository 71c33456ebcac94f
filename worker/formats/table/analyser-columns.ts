// The headers of network analysers and field solvers: magnitude and phase with their units, and S-parameters.

import { InputError } from '../../messages/input-error.ts';
import { quoted } from '../../messages/wording.ts';
import type { FileOptions } from '../core/file-options.ts';
import { choosePorts, type Polar } from '../core/ports.ts';
import { realCell, type Table } from './table.ts';

export interface ValueColumn {
  name: string;
  /** The column of the whole number or, if there is `im`, of its real part or magnitude. */
  re: number;
  im?: number;
  /** If the two columns are magnitude and phase. */
  polar?: Polar;
}

const wordFrom = (words: string): RegExp => new RegExp(String.raw`(?<!\p{L})(?:${words})(?!\p{L})`, 'giu');
const DECIBELS = wordFrom('db|log ?mag');
const DEGREES = new RegExp(`°|${wordFrom('degs?|degrees?').source}`, 'giu');
const RADIANS = wordFrom('rads?|radians?');
const MAGNITUDE = wordFrom('abs|(?:lin ?)?mag|magnitude|amp|amplitude|lin|linear|u');
const PHASE = wordFrom('phase|angle|c?ang|arg');
/** `S21`, and `S(2,1)` or `S10_9`. */
const JOINED_PORTS = /(?<!\p{L})s[ ([]*([1-9])([1-9])(?!\d)/iu;
const SEPARATE_PORTS = /(?<!\p{L})s[ ([]*([1-9]\d{0,2})[ ,_]+([1-9]\d{0,2})(?!\d)/iu;

const names = (name: string, ...patterns: RegExp[]): boolean => patterns.some((pattern) => name.search(pattern) >= 0);

/** The unit that a column's name gives, if that is no unit for a part of a complex number. */
export function unitOf(name: string): 'dB' | 'degrees' | undefined {
  return names(name, DECIBELS) ? 'dB' : names(name, DEGREES) ? 'degrees' : undefined;
}

/** Matches each magnitude with the phase of the same name; undefined if the header names no phase. */
export function pairPolarColumns(table: Table): ValueColumn[] | undefined {
  const columns = (table.header ?? []).map((whole, at) => {
    const name = whole.slice(0, 200).replace(/(?<=\p{Ll})(?=Mag|Amp|Abs|Phase|Ang|Deg|Rad)/gu, ' ');
    const isPhase = names(name, PHASE, DEGREES, RADIANS);
    const bare = [DECIBELS, DEGREES, RADIANS, MAGNITUDE, PHASE].reduce((rest, unit) => rest.replace(unit, ' '), name);
    const stem = (bare.toLowerCase().match(/\p{L}+|\d+/gu) ?? []).join(' ');
    return { at, name, stem, isPhase, isMagnitude: !isPhase && names(name, DECIBELS, MAGNITUDE) };
  });
  const phases = new Map<string, typeof columns>();
  for (const column of columns.toReversed()) {
    if (column.isPhase)
      phases
        .set(column.stem, phases.get(column.stem) ?? [])
        .get(column.stem)
        ?.push(column);
  }
  const values = columns.flatMap(({ at, name, stem, isMagnitude }): ValueColumn[] => {
    const phase = isMagnitude ? phases.get(stem)?.pop() : undefined;
    if (!phase) return [];
    const isDecibels = names(name, DECIBELS);
    // Analysers that write dB write degrees, which an angle beyond 2π confirms.
    const isDegrees =
      names(phase.name, DEGREES) ||
      (isDecibels &&
        !names(phase.name, RADIANS) &&
        table.rows.some((row) => Math.abs(realCell(table, row, phase.at)) > 7));
    if (!isDegrees && !names(phase.name, RADIANS)) throw unknownUnits();
    if (!isDecibels && table.rows.some((row) => realCell(table, row, at) < 0)) throw unknownUnits();
    return [{ name: stem, re: at, im: phase.at, polar: { isDecibels, isDegrees } }];
  });
  if (values.length > 0) return values;
  if (columns.some(({ name }) => names(name, PHASE))) throw unknownUnits();
  return undefined;
}

function unknownUnits(): InputError {
  return new InputError(
    'channel',
    'The columns hold magnitude and phase, whose units are unknown. Name them as in h1(dB) or h1(mag), and h1(deg) or h1(rad), or give re and im.',
  );
}

/** Columns named S31, S32, S41 and S42 make each row the matrix between the ports; undefined for other names. */
export function betweenPorts(
  values: readonly ValueColumn[],
  options: FileOptions,
  warnings: string[],
): { values: ValueColumn[]; shape: number[] } | undefined {
  const portsIn = ({ name }: ValueColumn, spelling: RegExp): number[] | undefined =>
    spelling.exec(name.slice(0, 200))?.slice(1).map(Number);
  // `S21_1` is a trace of S21, unless the names then repeat or another has its ports apart.
  const joined = new Set(values.map((value) => portsIn(value, JOINED_PORTS)?.join()));
  const areJoined = joined.size === values.length && !joined.has(undefined);
  const placed = values.flatMap((value) => {
    const [rx, tx] = (areJoined ? undefined : portsIn(value, SEPARATE_PORTS)) ?? portsIn(value, JOINED_PORTS) ?? [];
    return rx ? [{ value, rx, tx }] : [];
  });
  if (placed.length < values.length) return undefined;
  const present = (end: 'rx' | 'tx'): number[] => [...new Set(placed.map((each) => each[end]))].sort((a, b) => a - b);
  const { rx, tx } = choosePorts(
    { rx: present('rx'), tx: present('tx') },
    options,
    'The columns are S-parameters',
    warnings,
  );
  const byPorts = new Map<string, ValueColumn>();
  for (const each of placed) {
    const ports = `S(${each.rx},${each.tx})`;
    if (byPorts.has(ports)) {
      throw new InputError(
        'channel',
        `Two columns are the S-parameter ${quoted(each.value.name)}. Name them as in S21(dB) and S21(deg), or S21(re) and S21(im).`,
      );
    }
    byPorts.set(ports, each.value);
  }
  const between = (out: number, into: number): ValueColumn => {
    const value = byPorts.get(`S(${out},${into})`);
    if (value) return value;
    throw new InputError(
      'channel',
      `No column is the S-parameter S(${out},${into}). Export it, or choose other ports.`,
    );
  };
  return { values: rx.flatMap((out) => tx.map((into) => between(out, into))), shape: [rx.length, tx.length] };
}

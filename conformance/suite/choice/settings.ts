// The settings at which a receiver's loss is measured: for each aim, the nearest that the capabilities allow.

import { InputError } from '../../../worker/entry/messages.ts';
import { Random, zeroStack, zeros } from '../../../worker/entry/numerics.ts';
import {
  type AxisValue,
  type Body,
  type Bounds,
  type ChannelSize,
  drawFrom,
  givenParameters,
  type Setting,
  type Variant,
} from '../../../worker/entry/operations.ts';
import { LOSS_MARK } from '../reports/loss.ts';
import type { DeclaredSpace } from '../runner/narrowing.ts';
import { gridJson } from '../vectors/channels.ts';
import { completeRequest } from '../vectors/complete.ts';

const SNRS_DB = [0, 10, 20];
const RANKS = [1, 2, 3, 4, 5, 6, 7, 8];
const RECEIVE_ANTENNAS = 4;
const MOST_DRAWS = 40;
/** A selective band: three subbands, where the scheme has them. */
const BAND = { subcarriers: 12, subbandSize: 4 };
/** Axes that take any number, whether the space lists it or not. */
const OPEN_AXES = ['snrDb', 'subcarriers', 'subbandSize'];

export interface LossSetting {
  readonly id: string;
  /** All but the SNR, in words. */
  readonly name: string;
  readonly size: ChannelSize;
  readonly isSelective: boolean;
  /** Of a receive antenna. It is below the request's `snrDb` where the channel must be scaled down to reach it. */
  readonly snrDb: number;
  /** All of the request but its channel. */
  readonly fields: Body;
  readonly isVariant: boolean;
}

interface Aim {
  readonly nt: number;
  /** Undefined leaves it to the receiver. */
  readonly streams: number | undefined;
  readonly isSelective: boolean;
  readonly snrDb: number;
  readonly variant?: Variant;
}

/** The wanted value, or else the nearest number, the larger of two; or else the first. */
function nearest(values: readonly AxisValue[], wanted: AxisValue): AxisValue[] {
  if (values.includes(wanted)) return [wanted];
  const numbers = values.filter((value) => typeof value === 'number').sort((a, b) => b - a);
  if (typeof wanted !== 'number' || numbers.length === 0) return values.slice(0, 1);
  return [numbers.reduce((a, b) => (Math.abs(b - wanted) < Math.abs(a - wanted) ? b : a))];
}

/** Bounds that leave each axis of the aim one value. The others take the scheme's first sample's, if `isUsual`. */
function aimedAt(
  space: DeclaredSpace,
  bounds: Required<Bounds>,
  { isSelective, variant, ...aim }: Aim,
  isUsual: boolean,
): Bounds {
  const wanted: Body = {
    ...(isUsual && space.scheme.samples[0].parameters),
    ...(isSelective ? BAND : { subcarriers: undefined, subbandSize: undefined }),
    ...aim,
    ...(variant && { [variant[0]]: variant[1] }),
    nr: Math.max(RECEIVE_ANTENNAS, aim.streams ?? 1),
  };
  return {
    features: bounds.features.filter((feature) => feature === 'high-ranks' && Number(aim.streams) > 4),
    narrow(axis, listed) {
      if (!isUsual && !(axis in wanted)) return bounds.narrow(axis, listed);
      const value = wanted[axis] as AxisValue;
      const isOpen = OPEN_AXES.includes(axis) && value !== undefined;
      return nearest(bounds.narrow(axis, isOpen ? [...listed, value] : listed), value);
    },
  };
}

/** The request's fields with their defaults, or undefined if the scheme or the capabilities refuse them. */
function completeFields(space: DeclaredSpace, given: Body, { nr, nt, subcarriers }: ChannelSize): Body | undefined {
  const channel = gridJson(subcarriers === undefined ? zeros(nr, nt) : zeroStack(subcarriers, nr, nt));
  try {
    const request = completeRequest(space.scheme, 'feedback', {
      ...given,
      ...(subcarriers && { subcarriers }),
      channel,
    });
    const { channel: _, ...fields } = request ?? {};
    return request && space.holds('feedback', request) ? fields : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function meets({ parameters, subcarriers = 1 }: Setting, { streams, isSelective, variant }: Aim): boolean {
  if (variant && parameters[variant[0]] !== variant[1]) return false;
  return parameters.streams === streams && (!isSelective || subcarriers > 1);
}

/** A limit on a field that is no axis, but follows from one, may rule out the usual values. Others are then tried. */
function requestFor(
  space: DeclaredSpace,
  bounds: Required<Bounds>,
  aim: Aim,
): Pick<LossSetting, 'size' | 'fields'> | undefined {
  for (let attempt = 0; attempt < MOST_DRAWS && space.scheme.space; attempt++) {
    const drawn = drawFrom(space.scheme.space, new Random(attempt), aimedAt(space, bounds, aim, attempt === 0))?.drawn;
    if (!drawn || !meets(drawn, aim)) continue;
    const { nr, nt, subcarriers } = drawn;
    const size = { nr, nt, ...(subcarriers && { subcarriers }) };
    const fields = completeFields(space, givenParameters(drawn), size);
    if (fields) return { size, fields };
  }
  return undefined;
}

function settingFor(space: DeclaredSpace, bounds: Required<Bounds>, aim: Aim): LossSetting | undefined {
  const { size, fields } = requestFor(space, bounds, aim) ?? {};
  if (!size || !fields) return undefined;
  const { nr, nt } = size;
  const snrDb = Math.min(aim.snrDb, typeof fields.snrDb === 'number' ? fields.snrDb : aim.snrDb);
  const band = aim.isSelective ? 'selective' : 'flat';
  const rank = aim.streams === undefined ? ['chosen', 'rank chosen'] : [`rank${aim.streams}`, `rank ${aim.streams}`];
  const variant = aim.variant ? [aim.variant.filter((part) => part !== true).join(' ')] : [];
  const words = [`${nr}x${nt}`, ...variant, band, rank[0], `${snrDb}db`];
  return {
    id: `${space.scheme.id}${LOSS_MARK}/${words.join('-').replace(' ', '-')}`,
    name: [`${nr} × ${nt}`, ...variant, band, rank[1]].join(', '),
    isVariant: aim.variant !== undefined,
    size,
    isSelective: aim.isSelective,
    snrDb,
    fields,
  };
}

/** The numbers of ports that one alternative allows, the most usual first. */
function portCounts({ scheme }: DeclaredSpace, { narrow }: Required<Bounds>): number[] {
  let counts: readonly AxisValue[] = [];
  const note = (axis: string, listed: readonly AxisValue[]): readonly AxisValue[] => {
    if (axis === 'nt') counts = narrow(axis, listed);
    return listed;
  };
  if (scheme.space) drawFrom(scheme.space, new Random(0), { narrow: note });
  return [...new Set([...nearest(counts, scheme.samples[0].nt), ...counts])].map(Number);
}

type Row = Omit<Aim, 'snrDb'>;

function rowsOf(nt: number, bands: readonly boolean[], ranks: readonly Aim['streams'][]): Row[] {
  return bands.flatMap((isSelective) => ranks.map((streams) => ({ nt, isSelective, streams })));
}

/** The most usual number of ports gets every band and rank. Each other one, and each variant, gets one of them. */
function settingsWithin(space: DeclaredSpace, bounds: Required<Bounds>): LossSetting[] {
  const atEachSnr = (row: Row): LossSetting[] =>
    SNRS_DB.flatMap((snrDb) => settingFor(space, bounds, { ...row, snrDb }) ?? []);
  function firstAllowed(rows: readonly Row[]): LossSetting[] {
    for (const row of rows) {
      const settings = atEachSnr(row);
      if (settings.length > 0) return settings;
    }
    return [];
  }
  const ports = portCounts(space, bounds);
  const found: LossSetting[] = [];
  for (const nt of ports) {
    const rows = rowsOf(nt, [false, true], [undefined, ...RANKS]);
    found.push(...(found.length === 0 ? rows.flatMap(atEachSnr) : firstAllowed(rows)));
  }
  const { freeChoice, parameters } = space.scheme;
  for (const variant of freeChoice?.variants ?? []) {
    const [name, value] = variant;
    if (!(name in parameters.shape) || !bounds.narrow(name, [value]).includes(value)) continue;
    if (found.some(({ fields }) => fields[name] === value)) continue;
    // Entries differ most at a low rank, and some variants act only on subbands.
    const rows = ports.flatMap((nt) => rowsOf(nt, [true, false], [1, 2, undefined]));
    found.push(...firstAllowed(rows.map((row) => ({ ...row, variant }))));
  }
  return found;
}

export function lossSettings(space: DeclaredSpace): LossSetting[] {
  const settings = space.everyBounds().flatMap((bounds) => settingsWithin(space, bounds));
  return settings.filter(({ id }, at) => settings.findIndex((other) => other.id === id) === at);
}

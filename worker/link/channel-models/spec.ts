// What describes a random channel, and what every model offers.

import type { Stack } from '../../math/matrix.ts';
import type { OfdmProfile } from '../ofdm-channel.ts';
import type { Random } from '../random.ts';

export const TDL_MODELS = ['tdla30', 'tdlb100', 'tdlc300'] as const;
export const CDL_MODELS = ['cdl-a', 'cdl-b', 'cdl-c'] as const;
export const MODELS = ['rayleigh', 'exponential', ...TDL_MODELS, ...CDL_MODELS] as const;
export type TdlName = (typeof TDL_MODELS)[number];
export type CdlName = (typeof CDL_MODELS)[number];
export type ModelName = (typeof MODELS)[number];

export const ARRAYS = ['ula', 'cross-polarised'] as const;
export const CORRELATIONS = ['low', 'medium', 'medium-a', 'high'] as const;
export const STEERINGS = ['none', 'one-cluster', 'two-clusters'] as const;

/** The antennas at both ends. A `ula` is one line of antennas with one polarisation: n1 = nt, n2 = 1. */
export interface Antennas {
  readonly array: (typeof ARRAYS)[number];
  readonly nr: number;
  readonly nt: number;
  /** One transmit panel's columns and rows. If nt holds several panels, they stand side by side. */
  readonly n1: number;
  readonly n2: number;
}

export interface ChannelSpec extends Antennas, OfdmProfile {
  readonly model: ModelName;
  readonly correlation: (typeof CORRELATIONS)[number];
  readonly steering: (typeof STEERINGS)[number];
  /** The largest Doppler shift. */
  readonly dopplerHz: number;
  /** The moments at which one channel is sampled. */
  readonly timesSeconds: readonly number[];
}

/** Draws [time][subcarrier][Nr][Nt], with entries of mean power 1. The next draw may overwrite the result. */
export type DrawChannel = (random: Random) => Stack;

/** One antenna: its polarisation, 0 or 1, and its place in the array, in half wavelengths. */
export interface Element {
  readonly polarisation: number;
  readonly column: number;
  readonly row: number;
}

export function isCdl(model: ModelName): model is CdlName {
  return CDL_MODELS.some((name) => name === model);
}

export function isTdl(model: ModelName): model is TdlName {
  return TDL_MODELS.some((name) => name === model);
}

/** In the order of NR's ports: panel by panel, then by polarisation, column and row. */
export function transmitElements({ array, nt, n1, n2 }: Antennas): Element[] {
  const perPanel = (array === 'ula' ? 1 : 2) * n1 * n2;
  return Array.from({ length: nt }, (_, port) => ({
    polarisation: Math.floor((port % perPanel) / (n1 * n2)),
    column: Math.floor(port / perPanel) * n1 + (Math.floor(port / n2) % n1),
    row: port % n2,
  }));
}

/** One line. If it is cross-polarised, the first half has polarisation 0. */
export function receiveElements({ array, nr }: Antennas): Element[] {
  const columns = array === 'ula' ? nr : Math.ceil(nr / 2);
  return Array.from({ length: nr }, (_, k) => ({ polarisation: Math.floor(k / columns), column: k % columns, row: 0 }));
}

/** The place along one dimension as a share of the array's length, from 0 to 1. */
export function shareAlong(elements: readonly Element[], dimension: 'column' | 'row'): number[] {
  const length = Math.max(1, ...elements.map((element) => element[dimension]));
  return elements.map((element) => element[dimension] / length);
}

// The FDD cases of TS 38.101-4, clause 6.3. Case k is clause 6.3.2.1.k with two receive antennas, and 6.3.3.1.k with four.

import type { Modulation } from '../../../worker/entry/numerics.ts';
import type { Body } from '../../../worker/entry/operations.ts';
import type { ModelFields } from '../../../worker/entry/simulation.ts';

export const RECEIVE_ANTENNAS = [2, 4] as const;
export type ReceiveAntennas = (typeof RECEIVE_ANTENNAS)[number];

/** The band has 52 resource blocks of 180 kHz. The channel is sampled in every second one. */
export const BAND = { subcarriers: 26, subcarrierSpacingHz: 360_000 };
export const DOPPLER_HZ = 5;

/** A report serves for 5 ms, so on average it is this much older than its delay. */
export const MEAN_WAIT_SECONDS = 2e-3;

/** The `snrDb` at which a receiver is asked to choose. */
export const SELECTION_SNR_DB = 10;

export interface PmiCase {
  readonly number: number;
  readonly scheme: string;
  readonly panel: { readonly n1: number; readonly n2: number };
  readonly streams: 1 | 2;
  /** The scheme's other parameters. `subbandSize` counts samples of the band. */
  readonly parameters: Body;
  /** The samples that share the `i2` of a random precoder. */
  readonly randomSubbandSize: number;
  readonly modulation: Modulation;
  readonly codeRate: number;
  readonly channel: Required<Pick<ModelFields, 'model' | 'correlation' | 'steering'>>;
  readonly delaySeconds: number;
  readonly required: Readonly<Record<ReceiveAntennas, number>>;
}

const MCS_13 = { modulation: '16qam', codeRate: 490 / 1024 } as const;
const MCS_20 = { modulation: '64qam', codeRate: 567 / 1024 } as const;

const HIGH = { model: 'tdla30', correlation: 'high', steering: 'one-cluster' } as const;
const TWO_CLUSTERS = { model: 'tdla30', correlation: 'medium', steering: 'two-clusters' } as const;

const EIGHT_BLOCKS = 4;
const FOUR_BLOCKS = 2;

const WIDEBAND_TYPE_1 = {
  scheme: 'nr-type1',
  streams: 2,
  parameters: { codebookMode: 1, subbandSize: BAND.subcarriers },
  randomSubbandSize: BAND.subcarriers,
  channel: HIGH,
  delaySeconds: 9e-3,
} as const;

const SIXTEEN_PORTS = {
  panel: { n1: 4, n2: 2 },
  streams: 2,
  randomSubbandSize: EIGHT_BLOCKS,
  ...MCS_20,
  delaySeconds: 9e-3,
} as const;

export const PMI_CASES: readonly PmiCase[] = [
  {
    number: 1,
    ...WIDEBAND_TYPE_1,
    panel: { n1: 2, n2: 1 },
    streams: 1,
    ...MCS_13,
    delaySeconds: 7e-3,
    required: { 2: 1.3, 4: 1.3 },
  },
  { number: 2, ...WIDEBAND_TYPE_1, panel: { n1: 4, n2: 1 }, ...MCS_13, required: { 2: 1.5, 4: 1.5 } },
  {
    number: 3,
    ...SIXTEEN_PORTS,
    scheme: 'nr-type1',
    parameters: { codebookMode: 1, subbandSize: EIGHT_BLOCKS },
    channel: { ...HIGH, model: 'tdlc300' },
    required: { 2: 2.5, 4: 3 },
  },
  { number: 4, ...WIDEBAND_TYPE_1, panel: { n1: 4, n2: 4 }, ...MCS_20, required: { 2: 5, 4: 7 } },
  {
    number: 5,
    ...SIXTEEN_PORTS,
    scheme: 'nr-type2',
    parameters: { beams: 2, pskSize: 8, subbandAmplitude: true, subbandSize: EIGHT_BLOCKS },
    channel: TWO_CLUSTERS,
    required: { 2: 1.9, 4: 1.9 },
  },
  {
    number: 6,
    ...SIXTEEN_PORTS,
    scheme: 'nr-etype2',
    parameters: { paramCombination: 6, pmiSubbandsPerCqiSubband: 1, subbandSize: FOUR_BLOCKS },
    channel: TWO_CLUSTERS,
    required: { 2: 2.2, 4: 2.2 },
  },
];

export function portsOf({ panel }: PmiCase): number {
  return 2 * panel.n1 * panel.n2;
}

export function idOf({ scheme, number }: PmiCase, nr: ReceiveAntennas): string {
  return `${scheme}/pmi-test/case-${number}-${nr}rx`;
}

// Runs unchanged in Node and in workerd.
import { OfdmChannel } from '../../worker/link/ofdm-channel.ts';
import { Random } from '../../worker/link/random.ts';
import { pageRange, type Stack, zeroStack } from '../../worker/math/matrix.ts';
import { type Body, startReading } from '../../worker/operations/context.ts';
import { LOCAL_LIMITS } from '../../worker/operations/limits.ts';
import { withDefaults } from '../../worker/operations/parameters.ts';
import { readFields } from '../../worker/operations/read-fields.ts';
import type { ChannelSize, Receiver } from '../../worker/scheme-kit/scheme.ts';
import { findScheme } from '../../worker/schemes/registry.ts';
import { DEFAULT_OFDM } from '../../worker/simulation/setup/model-request.ts';
import { answerSimulate } from '../../worker/simulation/simulation.ts';

export interface Workload {
  /** Also the name of its function in peer.py. */
  readonly id: string;
  readonly title: string;
  /** Channels in one run of ours, and how many of them the peer takes. */
  readonly count: number;
  readonly peerCount: number;
  /** The speed to reach, as a multiple of the peer's. */
  readonly target?: number;
  /** How far apart the median answers may lie, relatively. */
  readonly agreement: number;
  channels(): Stack;
  /** Returns what the peer must agree with: each channel's gain, or the error rates. */
  run(channels: Stack): Float64Array;
}

/** Both sides work through their channels in blocks that stay in the cache, and keep their output array. */
const BLOCK = 1024;

function receiverOf(id: string, body: Body, size: ChannelSize): Receiver {
  const scheme = findScheme(id);
  return scheme.receiver(withDefaults(scheme, readFields(scheme.parameters, body, startReading(body)), size), size);
}

function narrowband(
  scheme: string,
  body: Body,
  nt: number,
  count: number,
): Pick<Workload, 'count' | 'channels' | 'run'> {
  let gains: Float64Array | undefined;
  return {
    count,
    channels: () => new Random(1).fillComplexNormal(zeroStack(count, 2, nt)),
    run(channels) {
      const receiver = receiverOf(scheme, body, { nr: 2, nt });
      gains ??= new Float64Array(count);
      for (let first = 0; first < count; first += BLOCK) {
        gains.set(receiver.batch?.(pageRange(channels, first, Math.min(BLOCK, count - first))).gains ?? [], first);
      }
      return gains;
    },
  };
}

const OFDM_SYMBOLS = 32;

const differential: Workload = {
  id: 'differential',
  title: '`ofdm-differential`, 2 × 4, 2,048 subcarriers, 6 bits',
  count: OFDM_SYMBOLS,
  peerCount: OFDM_SYMBOLS / 4,
  target: 10,
  agreement: 1e-9,
  channels() {
    const source = new OfdmChannel(DEFAULT_OFDM, 2, 4);
    const channels = zeroStack(OFDM_SYMBOLS * DEFAULT_OFDM.subcarriers, 2, 4);
    for (let k = 0; k < OFDM_SYMBOLS; k++) {
      const { re, im } = source.draw(new Random(k));
      channels.re.set(re, k * re.length);
      channels.im.set(im, k * im.length);
    }
    return channels;
  },
  run(channels) {
    const { subcarriers } = DEFAULT_OFDM;
    const receiver = receiverOf('ofdm-differential', { bits: 6, rho: 0.925, snrDb: 8 }, { nr: 2, nt: 4, subcarriers });
    const symbols = Array.from({ length: OFDM_SYMBOLS }, (_, k) => pageRange(channels, k * subcarriers, subcarriers));
    const gains = new Float64Array(channels.pages);
    for (const [k, symbol] of symbols.entries()) {
      gains.set(receiver.gain(symbol, receiver.report(symbol).precoder) as number[], k * subcarriers);
    }
    return gains;
  },
};

const CURVE_CHANNELS = 2 ** 19;

/** Each side draws its own channels, as part of the work, so the curves agree only within sampling error. */
const curve: Workload = {
  id: 'curve',
  title: 'a ten-point SER curve for the search, end to end',
  count: CURVE_CHANNELS,
  peerCount: CURVE_CHANNELS / 4,
  target: 5,
  agreement: 1e-2,
  channels: () => zeroStack(1, 2, 4),
  run() {
    const snrDb = Array.from({ length: 10 }, (_, k) => k - 6);
    const request = { bits: 6, nr: 2, nt: 4, modulation: 'qpsk', snrDb, count: CURVE_CHANNELS };
    const { points } = answerSimulate(findScheme('grassmannian'), request, { limits: LOCAL_LIMITS });
    return Float64Array.from(points, ({ ser }) => ser);
  },
};

export const WORKLOADS: readonly Workload[] = [
  {
    id: 'search',
    title: '64-word search, 2 × 4',
    ...narrowband('grassmannian', { bits: 6 }, 4, 2 ** 19),
    peerCount: 2 ** 19,
    target: 2,
    agreement: 1e-12,
  },
  {
    id: 'mrt',
    title: '`mrt`, 2 × 4, against `svd`',
    ...narrowband('mrt', {}, 4, 2 ** 19),
    peerCount: 2 ** 15,
    target: 20,
    agreement: 1e-12,
  },
  {
    id: 'mrt_closed_form',
    title: '`mrt`, 2 × 4, against a closed form',
    ...narrowband('mrt', {}, 4, 2 ** 19),
    peerCount: 2 ** 18,
    agreement: 1e-12,
  },
  {
    id: 'egt',
    title: '`egt` cyclic, 2 × 4 (NumPy: 30 steps)',
    ...narrowband('egt', { method: 'cyclic' }, 4, 2 ** 18),
    peerCount: 2 ** 13,
    target: 10,
    agreement: 1e-9,
  },
  {
    id: 'exhaustive',
    title: 'exhaustive allocation, 2 × 8, 14 bits',
    ...narrowband('bit-allocation', { bits: 14, allocation: 'exhaustive' }, 8, 2 ** 12),
    peerCount: 2 ** 6,
    target: 50,
    agreement: 1e-12,
  },
  differential,
  curve,
];

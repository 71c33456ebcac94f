// Feedback at the sizes of real radios.
import { Random } from '../../worker/link/random.ts';
import type { ComplexArray } from '../../worker/math/complex-array.ts';
import { type Stack, zeroStack } from '../../worker/math/matrix.ts';

export interface RadioWorkload {
  readonly id: string;
  readonly title: string;
  readonly scheme: string;
  readonly parameters: Readonly<Record<string, number>>;
  /** The pages are channels or, with `subbandSize`, one channel's subcarriers. */
  readonly shape: readonly [pages: number, nr: number, nt: number];
  /** In peer.py, `_plain` and `_structured` follow this name. */
  readonly peer: string;
  /** Set where the plain peer already uses the structure, so that there is no other. */
  readonly isPlainOnly?: boolean;
  /** How far the plain peer's gains may lie from ours, where it does less. */
  readonly plainAgreement?: number;
  /** The source of a C program, and its flags. */
  readonly c?: readonly string[];
  /** For the whole HTTP call. */
  readonly aim: string;
}

const TYPE1 = {
  scheme: 'nr-type1',
  parameters: { n1: 4, n2: 4, subbandSize: 16, snrDb: 10 },
  peer: 'type1',
  c: ['type1.c'],
};

function type2Workload(peer: string, title: string, parameters: Record<string, number>): RadioWorkload {
  return {
    id: peer,
    title: `\`nr-${peer}\`, ${title}, 4 × 32, 19 subbands`,
    scheme: `nr-${peer}`,
    parameters: { n1: 4, n2: 4, subbandSize: 1, snrDb: 10, ...parameters },
    shape: [19, 4, 32],
    peer,
    isPlainOnly: true,
    aim: '10 ms',
  };
}

export const RADIO_WORKLOADS: readonly RadioWorkload[] = [
  { id: 'type1', title: '`nr-type1`, 4 × 32, 273 subcarriers', ...TYPE1, shape: [273, 4, 32], aim: '10 ×' },
  { id: 'carrier', title: '`nr-type1`, 4 × 32, 3,276 subcarriers', ...TYPE1, shape: [3276, 4, 32], aim: '2 s' },
  type2Workload('type2', 'four beams', { beams: 4, pskSize: 8 }),
  type2Workload('etype2', 'combination 6', { paramCombination: 6 }),
  {
    id: 'uplink',
    title: '`nr-uplink`, 4 × 4, 8,000 channels',
    scheme: 'nr-uplink',
    parameters: { snrDb: 10 },
    shape: [8000, 4, 4],
    peer: 'uplink',
    aim: '5 ×',
  },
  {
    id: 'svd',
    title: '`svd`, 4 × 4, two streams, 20,000 channels',
    scheme: 'svd',
    parameters: { streams: 2 },
    shape: [20_000, 4, 4],
    peer: 'svd',
    c: ['singular.c', '-DN=4', '-DSTREAMS=2'],
    aim: '1.5 ×',
  },
  {
    id: 'mrt8',
    title: '`mrt`, 8 × 8, 8,000 channels',
    scheme: 'mrt',
    parameters: {},
    shape: [8000, 8, 8],
    peer: 'mrt',
    c: ['singular.c', '-DN=8', '-DSTREAMS=1'],
    aim: '1.5 ×',
  },
  {
    id: 'wifi',
    title: '`wifi`, 4 × 4, two streams, 20,000 channels',
    scheme: 'wifi',
    parameters: { streams: 2 },
    shape: [20_000, 4, 4],
    peer: 'wifi',
    plainAgreement: 1e-2,
    aim: '1 ×',
  },
];

/** Rayleigh channels for so many times the workload. More of a wideband one is a batch of them. */
export function channelsOf({ shape, parameters }: RadioWorkload, times = 1): Stack & ComplexArray {
  const [pages, nr, nt] = shape;
  const stack = new Random(1).fillComplexNormal(zeroStack(times * pages, nr, nt));
  return { ...stack, shape: parameters.subbandSize && times > 1 ? [times, ...shape] : [stack.pages, nr, nt] };
}

import { toComplexJson } from '../../worker/formats/json/json-array.ts';
import { scaleColumn } from '../../worker/math/columns.ts';
import type { ComplexArray } from '../../worker/math/complex-array.ts';
import { adjoint, asArray, page, stackOf } from '../../worker/math/matrix.ts';
import { rightSingularSystem } from '../../worker/math/singular.ts';
import type { Body } from '../../worker/operations/context.ts';
import { evaluate } from '../../worker/operations/evaluate.ts';
import { LOCAL_LIMITS } from '../../worker/operations/limits.ts';
import { findScheme } from '../../worker/schemes/registry.ts';
import { gaussian, nearIdentity } from './bodies.ts';

// Answers that take far more work to grade or to diagnose than to give.

export interface HardAnswer {
  readonly parameters: Body;
  readonly channel: ComplexArray;
  /** The channel for which the answer is the reference's, if that is another. */
  readonly answered?: ComplexArray;
  readonly only: 'feedback' | 'precoder';
  readonly precision?: string;
}

/** Nine decimals let more channels into a body. */
const rounded = (_: string, value: unknown): unknown => (typeof value === 'number' ? Number(value.toFixed(9)) : value);

export function verifyBody(scheme: string, { parameters, channel, answered, only, precision }: HardAnswer): string {
  const given = { ...parameters, channel: answered ?? channel };
  const answer = evaluate(findScheme(scheme), 'feedback', given, { limits: LOCAL_LIMITS });
  const part = (result: Body): Body => ({ [only]: result[only] });
  const response = Array.isArray(answer.results) ? { results: answer.results.map(part) } : part(answer);
  return JSON.stringify({ request: { ...parameters, channel: toComplexJson(channel) }, response, precision }, rounded);
}

/** The channel with its last matrix conjugated, so that an answer to it fails as late as it can. */
function wrongAtTheEnd(channel: ComplexArray): Pick<HardAnswer, 'channel' | 'answered'> {
  const [nt, nr] = channel.shape.toReversed();
  const im = channel.im.map((y, k) => (k < channel.im.length - nr * nt ? y : -y));
  return { channel, answered: { ...channel, im } };
}

/**
 * 8 × 8 channels with dense singular vectors and two sets of four equal singular values, and channels so near them that
 * their answers are right too, but in another basis.
 */
export function tiedInHalves(pages: number): Pick<HardAnswer, 'channel' | 'answered'> {
  const noise = gaussian(pages, 8, 8);
  const stack = { ...noise, pages, rows: 8, cols: 8 };
  const withValues = (gap: number): ComplexArray => {
    const matrices = Array.from({ length: pages }, (_, k) => {
      const { vectors } = rightSingularSystem(page(stack, k));
      for (let column = 0; column < 8; column++) scaleColumn(vectors, column, (column < 4 ? 2 : 1) - gap * column);
      return adjoint(vectors);
    });
    return asArray(stackOf(matrices));
  };
  return { channel: withValues(0), answered: withValues(0.01) };
}

const verifying = (scheme: string, answer: () => HardAnswer): [string, () => string] => [
  `${scheme}/verify`,
  () => verifyBody(scheme, answer()),
];

export const HARD_VERDICTS: Record<string, [path: string, body: () => string]> = {
  'verifying bare precoders on 4,096 subcarriers that barely move': verifying('ofdm-differential', () => ({
    parameters: { bits: 7, snrDb: 8, rho: 0.99999, clusterSize: 1 },
    channel: nearIdentity(0, 4096, 2, 4),
    only: 'precoder',
    precision: 'fixed16',
  })),
  'verifying bare precoders on 4,096 subcarriers, the last wrong': verifying('ofdm-differential', () => ({
    parameters: { bits: 4, snrDb: 8, rho: 0.9, clusterSize: 1 },
    ...wrongAtTheEnd(gaussian(4096, 2, 4)),
    only: 'precoder',
  })),
  'verifying another basis on 4,096 tied Wi-Fi subcarriers at 8 × 8': verifying('wifi', () => ({
    parameters: { streams: 8, phiBits: 9, subcarriers: 4096 },
    ...tiedInHalves(4096),
    only: 'feedback',
  })),
  'verifying 500 Wi-Fi subcarriers, the last wrong': verifying('wifi', () => ({
    parameters: { streams: 4, phiBits: 9, subcarriers: 500 },
    ...wrongAtTheEnd(gaussian(500, 4, 8)),
    only: 'feedback',
  })),
  'verifying 1,000 subcarriers on 32 ports, the last wrong': verifying('nr-type1', () => ({
    parameters: { streams: 1, subbandSize: 1, subcarriers: 1000 },
    ...wrongAtTheEnd(gaussian(1000, 1, 32)),
    only: 'precoder',
  })),
  'verifying 20,000 bare precoders among 4,096 codewords': verifying('qegt', () => ({
    parameters: { bits: 12, codebook: 'grid' },
    channel: gaussian(20_000, 1, 2),
    only: 'precoder',
  })),
  'verifying 10,000 climbs on channels that nearly tie': verifying('egt', () => ({
    parameters: { combiner: 'egc', method: 'cyclic' },
    channel: nearIdentity(1e-3, 10_000, 4, 4),
    only: 'feedback',
    precision: 'single',
  })),
  'verifying 16,000 channels, the last wrong': verifying('mrt', () => ({
    parameters: {},
    ...wrongAtTheEnd(gaussian(16_000, 2, 4)),
    only: 'precoder',
  })),
};

// From a Type II report to its precoder.
import { page, type Stack, zeroStack } from '../../math/matrix.ts';
import type { Precoder } from '../../scheme-kit/scheme.ts';
import { reportedRank } from '../3gpp/transmitter.ts';
import { type BasisFeedback, basisBits, readBasis } from './basis.ts';
import { type Combining, combine } from './combining.ts';
import type { RankParameters } from './ranks.ts';

export type Feedback<Indices> = { readonly streams?: number } & BasisFeedback & Indices;

/** A request's codebook, ranks and band. */
export interface Configuration<Indices> {
  readonly combining: Combining<Indices>;
  readonly given: RankParameters;
  readonly subcarriers?: number;
  readonly subbandSize: number;
}

export interface Decoded {
  /** W for each subband. */
  readonly subbands: Stack;
  /** Without the rank's. */
  readonly bits: number;
}

/** Throws an `InputError` that names the rule which the report breaks. */
export function decode<Indices>({ combining, given }: Configuration<Indices>, feedback: Feedback<Indices>): Decoded {
  const streams = reportedRank({ ...combining, allowedRanks: given.allowedRanks }, feedback, given.streams);
  const rows = readBasis(combining.basis, feedback);
  const { layers, bits } = combining.read(feedback, streams);
  return { subbands: combine(combining.basis, rows, layers), bits: bits + basisBits(combining.basis) };
}

/** Each subband's W on each of its subcarriers. */
export function onSubcarriers(
  W: Stack,
  { subcarriers, subbandSize }: Omit<Configuration<unknown>, 'combining'>,
): Precoder {
  if (subcarriers === undefined) return page(W, 0);
  if (subcarriers === W.pages) return W;
  const precoder = zeroStack(subcarriers, W.rows, W.cols);
  for (let subband = 0; subband < W.pages; subband++) {
    const { re, im } = page(W, subband);
    for (let k = subband * subbandSize; k < Math.min(subcarriers, (subband + 1) * subbandSize); k++) {
      precoder.re.set(re, k * re.length);
      precoder.im.set(im, k * im.length);
    }
  }
  return precoder;
}

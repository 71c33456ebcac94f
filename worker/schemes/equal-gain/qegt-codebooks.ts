import { rootOfUnity } from '../../math/angle.ts';
import { BoundedCache } from '../../math/bounded-cache.ts';
import { type Stack, zeroStack } from '../../math/matrix.ts';

/** Correlations in (17) tie within this. */
const CORRELATION_TIE = 1e-12;

/** The most complex entries in one codebook: 8 MB. */
export const MAX_CODEBOOK_ENTRIES = 2 ** 19;

export interface QegtCodebook {
  readonly codewords: Stack;
  /** For `dft`, each codeword's column in the pool. */
  readonly columns?: Int32Array;
}

const cache = new BoundedCache<QegtCodebook>(
  ({ codewords, columns }) => 16 * codewords.re.length + (columns?.byteLength ?? 0),
);

/** Codewords whose entry `antenna` is e^{j2π·turns(index, antenna)/period}/√Nt. */
function equalGainCodewords(
  count: number,
  nt: number,
  period: number,
  turns: (index: number, antenna: number) => number,
): Stack {
  const codewords = zeroStack(count, nt, 1);
  const modulus = Math.sqrt(1 / nt);
  for (let index = 0, k = 0; index < count; index++) {
    for (let antenna = 0; antenna < nt; antenna++, k++) {
      const [re, im] = rootOfUnity(turns(index, antenna), period);
      codewords.re[k] = modulus * re;
      codewords.im[k] = modulus * im;
    }
  }
  return codewords;
}

/** |xᴴw| for pool columns d apart, a Dirichlet kernel. Folding d makes mirror images tie exactly. */
function poolCorrelations(nt: number, poolSize: number): Float64Array {
  return new Float64Array(poolSize).map((_, distance) => {
    const d = Math.min(distance, poolSize - distance);
    return d === 0 ? 1 : Math.abs(rootOfUnity(nt * d, 2 * poolSize)[1] / (nt * rootOfUnity(d, 2 * poolSize)[1]));
  });
}

/** Love and Heath's algorithm: the Nt-point DFT, then one at a time the column least correlated with those taken (17). */
function chooseDftColumns(nt: number, count: number, oversampling: number): Int32Array {
  const poolSize = oversampling * nt;
  const correlations = poolCorrelations(nt, poolSize);
  const nearest = new Float64Array(poolSize);
  const chosen = new Int32Array(count);
  let least = 0;
  for (let position = 0; position < count; position++) {
    let column = position < nt ? position * oversampling : 0;
    while (position >= nt && nearest[column] > least + CORRELATION_TIE) column++;
    chosen[position] = column;
    nearest[column] = least = Number.POSITIVE_INFINITY;
    for (let other = 0; other < poolSize; other++) {
      const correlation = correlations[other > column ? other - column : column - other];
      if (correlation > nearest[other]) nearest[other] = correlation;
      if (nearest[other] < least) least = nearest[other];
    }
  }
  return chosen;
}

export function dftCodebook(nt: number, bits: number, oversampling: number): QegtCodebook {
  return cache.get(`dft ${nt} ${bits} ${oversampling}`, () => {
    const columns = chooseDftColumns(nt, 2 ** bits, oversampling);
    const turns = (index: number, antenna: number): number => antenna * columns[index];
    return { columns, codewords: equalGainCodewords(2 ** bits, nt, oversampling * nt, turns) };
  });
}

/** Every combination of phases 2πn/2^b. The index has the n's as base-2^b digits, the second antenna's first. */
export function gridCodebook(nt: number, bits: number): QegtCodebook {
  return cache.get(`grid ${nt} ${bits}`, () => {
    const bitsPerPhase = nt > 1 ? bits / (nt - 1) : 0;
    const turns = (index: number, antenna: number): number => index >> (bitsPerPhase * (nt - 1 - antenna));
    return { codewords: equalGainCodewords(2 ** bits, nt, 2 ** bitsPerPhase, turns) };
  });
}

// The link of the PMI test, without a coding chain: how many transmissions a transport block needs at each SNR.

import {
  asStack,
  CONSTELLATIONS,
  fromDb,
  gram,
  multiply,
  page,
  type Stack,
  tabulatedInformation,
  zeros,
} from '../../../worker/entry/numerics.ts';
import type { Precoder } from '../../../worker/entry/operations.ts';
import type { PmiCase } from './cases.ts';

export const SNRS_DB = Array.from({ length: 121 }, (_, k) => k / 2 - 20);

/** The first, and three repeats by HARQ. */
export const MOST_TRANSMISSIONS = 4;

/** What a real code and receiver lose against the mutual information. */
const IMPLEMENTATION_LOSS_DB = 1.5;

/** Sums over transport blocks, one entry an SNR. The throughput is their ratio. */
export interface Counts {
  readonly successes: Float64Array;
  readonly transmissions: Float64Array;
}

export function noCounts(): Counts {
  return { successes: new Float64Array(SNRS_DB.length), transmissions: new Float64Array(SNRS_DB.length) };
}

/** The bits a symbol that one transmission delivers, at the SNR `SNRS_DB[point]`. It rises with the SNR. */
export type Transmission = (point: number) => number;

const SNRS = SNRS_DB.map((snrDb) => fromDb(snrDb));
const LOSS = fromDb(-IMPLEMENTATION_LOSS_DB);

/** The first point at which a rising quantity is enough, or the number of points if there is none. */
function firstPoint(isEnough: (point: number) => boolean): number {
  let [low, high] = [0, SNRS.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isEnough(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export class PmiLink {
  private readonly information: (snr: number) => number;
  /** The bits a symbol that a block must collect. */
  private readonly needed: number;

  constructor({ modulation, codeRate }: Pick<PmiCase, 'modulation' | 'codeRate'>) {
    this.information = tabulatedInformation(CONSTELLATIONS[modulation]);
    this.needed = CONSTELLATIONS[modulation].bitsPerSymbol * codeRate;
  }

  /**
   * The mean information over the band and over one or two layers. With G = (HF)ᴴ·HF, the MMSE SINR of layer 0 is
   * s·G₀₀ − s²·|G₀₁|²/(1 + s·G₁₁).
   */
  transmission(channel: Stack, precoder: Precoder): Transmission {
    const { pages, cols: layers } = asStack(precoder);
    const [E, G] = [zeros(channel.rows, layers), zeros(layers, layers)];
    const grams = Array.from({ length: channel.pages }, (_, k) => {
      const { re, im } = gram(multiply(page(channel, k), precoder, E, pages > 1 ? k : 0), G);
      return layers === 1
        ? { own: re[0], other: 0, cross: 0 }
        : { own: re[0], other: re[3], cross: re[1] ** 2 + im[1] ** 2 };
    });
    return (point) => {
      const s = SNRS[point];
      let bits = 0;
      for (const { own, other, cross } of grams) {
        bits += this.information(LOSS * (s * own - (s * s * cross) / (1 + s * other)));
        if (layers === 2) bits += this.information(LOSS * (s * other - (s * s * cross) / (1 + s * own)));
      }
      return bits / grams.length / layers;
    };
  }

  /** Adds one transport block, which is sent by these transmissions in turn until their information is enough. */
  addBlock(transmissions: readonly Transmission[], counts: Counts): void {
    const decodesFrom = transmissions.map((_, last) =>
      firstPoint(
        (point) => transmissions.slice(0, last + 1).reduce((sum, each) => sum + each(point), 0) >= this.needed,
      ),
    );
    for (let point = 0; point < SNRS.length; point++) {
      const decoded = decodesFrom.findIndex((first) => point >= first);
      counts.successes[point] += decoded < 0 ? 0 : 1;
      counts.transmissions[point] += decoded < 0 ? transmissions.length : decoded + 1;
    }
  }
}

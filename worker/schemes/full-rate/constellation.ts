import { z } from 'zod';
import { MAX_SUM_ANTENNAS, SUM_BITS_PER_SYMBOL, SUM_TABLES, sumConstellation } from '../../link/sum-constellation.ts';
import { asArray } from '../../math/matrix.ts';
import { complexField } from '../../scheme-kit/fields.ts';
import { checkEqual, checkWithin } from '../../scheme-kit/judging/checks.ts';
import { Rejection } from '../../scheme-kit/judging/rejection.ts';
import { defineOperation } from '../../scheme-kit/scheme.ts';
import { checkArray } from '../../scheme-kit/symbols/arrays.ts';

export const bitsPerSymbolField = z
  .literal(SUM_BITS_PER_SYMBOL)
  .default(2)
  .describe('The bits in each of the Nt symbols');

const request = z.object({
  nt: z.int().min(2).max(MAX_SUM_ANTENNAS).describe('Nt, the number of transmit antennas and of symbols'),
  bitsPerSymbol: bitsPerSymbolField,
  table: z.enum(SUM_TABLES).default('corrected').describe("printed is the paper's table, whose 4-bit sums collide"),
});

const response = z.object({
  sets: complexField("Nt × M: each symbol's points, by label"),
  codewords: z.number().describe('M^Nt'),
  distinctSums: z.number().describe('The number of different sums'),
  collisions: z.number().describe('codewords − distinctSums'),
  decodable: z.boolean().describe('Whether every codeword has a sum of its own'),
  meanEnergy: z.number().describe('The mean of |sum|²'),
  minDistanceSquared: z.number().describe('The least squared distance between the sums of two codewords'),
  minDistanceSquaredPerEnergy: z.number().describe('minDistanceSquared/meanEnergy'),
});

function describe({ nt, bitsPerSymbol, table }: z.infer<typeof request>): z.infer<typeof response> {
  const { sets, distinctSums, meanEnergy, minDistanceSquared } = sumConstellation(nt, bitsPerSymbol, table);
  const codewords = 2 ** (nt * bitsPerSymbol);
  return {
    sets: asArray(sets),
    codewords,
    distinctSums,
    collisions: codewords - distinctSums,
    decodable: distinctSums === codewords,
    meanEnergy,
    minDistanceSquared,
    minDistanceSquaredPerEnergy: minDistanceSquared / meanEnergy,
  };
}

export const constellation = defineOperation({
  summary: "Each symbol's set of points, and the figures of their sum.",
  request,
  response,
  example: { nt: 3, bitsPerSymbol: 1 },
  cost: ({ nt, bitsPerSymbol }) => nt * 2 ** bitsPerSymbol,
  run: describe,
  judge(asked, answer, tolerance) {
    if (!answer.sets) throw new Rejection('sets', 'The answer has no sets.');
    const expected = describe(asked);
    const { re, im } = expected.sets;
    checkArray('sets', expected.sets, answer.sets, (k) => tolerance.entry * Math.hypot(re[k], im[k]));
    checkEqual('decodable', expected.decodable, answer.decodable);
    for (const name of ['codewords', 'distinctSums', 'collisions'] as const) {
      // A count is exact wherever a double can hold it.
      const allowed = Number.isSafeInteger(expected[name]) ? 0 : tolerance.entry * expected[name];
      checkWithin(name, expected[name], answer[name], allowed);
    }
    for (const name of ['meanEnergy', 'minDistanceSquared', 'minDistanceSquaredPerEnergy'] as const) {
      // Sums that coincide may be a rounding error apart.
      const allowed = expected[name] > 0 ? 2 * tolerance.entry * expected[name] : tolerance.entry ** 4;
      checkWithin(name, expected[name], answer[name], allowed);
    }
  },
});

import { z } from 'zod';
import { MODELS } from '../link/channel-models/spec.ts';
import { MODULATIONS } from '../link/modulation.ts';
import { effectiveSampleSize, estimateRate, meanInterval } from './intervals.ts';
import { Tally } from './links/tally.ts';
import { ENGINES, type Engine } from './setup/request.ts';

const interval = z.tuple([z.number(), z.number()]).describe('The 95 % confidence interval');
const reliable = z.boolean().describe('False if too few channels carry the errors for the interval to be trusted');
const errors = z.number().describe('Counted, or in the semi-analytic engine expected');

const rateSums = z
  .object({ errorSquares: z.number(), errorCubes: z.number(), products: z.number(), trialSquares: z.number() })
  .describe('Σe², Σe³, Σem and Σm², over channels with e errors in m trials');

const pointFields = z.object({
  snrDb: z.number(),
  ser: z.number().describe('The error rate of symbols, or of codewords where errorUnit says so'),
  serInterval: interval,
  serReliable: reliable,
  ber: z.number().describe('The bit error rate; with coded, after decoding'),
  berInterval: interval,
  berReliable: reliable,
  capacity: z.number().describe('The mean, in bit/s/Hz'),
  capacityInterval: interval,
  effectiveSampleSize: z.number().describe('How many channels in effect carry the symbol errors'),
  channels: z.number(),
  symbols: z.number(),
  symbolErrors: errors,
  bits: z.number(),
  bitErrors: errors,
  sums: z
    .object({ symbols: rateSums, bits: rateSums, capacity: z.number(), capacitySquares: z.number() })
    .describe('These and the five counts add across shards'),
});
export type Point = z.infer<typeof pointFields>;

export const resultFields = z.object({
  scheme: z.string(),
  nr: z.int(),
  nt: z.int(),
  subcarriers: z.int().optional(),
  model: z.enum(MODELS).optional().describe('Left out for the default model'),
  sample: z.object({ channels: z.int(), note: z.string() }).optional().describe('If the channels came from a file'),
  modulation: z.enum(MODULATIONS).optional().describe('Left out for a scheme with a constellation of its own'),
  errorUnit: z.enum(['symbol', 'codeword']).describe('What ser counts'),
  coded: z.boolean(),
  engine: z.enum(ENGINES).describe('The engine that ran'),
  normIntegrated: z.boolean().describe("Whether the channel's norm was integrated out or importance-sampled"),
  symbolsPerChannel: z.int(),
  seed: z.int(),
  first: z.int(),
  count: z.int(),
  warnings: z.array(z.string()).optional(),
  points: z.array(pointFields),
});
export type SimulationResult = z.infer<typeof resultFields>;

export function pointOf(snrDb: number, tally: Tally, engine: Engine): Point {
  const { channels, capacity, capacitySquares } = tally;
  const { errors: symbolErrors, trials: symbols, ...symbolSums } = tally.symbols;
  const { errors: bitErrors, trials: bits, ...bitSums } = tally.bits;
  const ser = estimateRate(tally.symbols, channels, engine === 'monte-carlo');
  const ber = estimateRate(tally.bits, channels, engine === 'monte-carlo');
  return {
    snrDb,
    ser: ser.rate,
    serInterval: ser.interval,
    serReliable: ser.reliable,
    ber: ber.rate,
    berInterval: ber.interval,
    berReliable: ber.reliable,
    capacity: capacity / channels,
    capacityInterval: meanInterval(capacity, capacitySquares, channels),
    effectiveSampleSize: effectiveSampleSize(tally.symbols, channels),
    channels,
    symbols,
    symbolErrors,
    bits,
    bitErrors,
    sums: { symbols: symbolSums, bits: bitSums, capacity, capacitySquares },
  };
}

function addInto<Key extends string>(total: Record<NoInfer<Key>, number>, part: Record<Key, number>): void {
  for (const key in part) total[key] += part[key];
}

/** The sums of the same SNR's points from several shards. */
export function tallyOf(points: readonly Point[]): Tally {
  const tally = new Tally();
  for (const { channels, symbols, symbolErrors, bits, bitErrors, sums } of points) {
    addInto(tally, { channels, capacity: sums.capacity, capacitySquares: sums.capacitySquares });
    addInto(tally.symbols, { ...sums.symbols, errors: symbolErrors, trials: symbols });
    addInto(tally.bits, { ...sums.bits, errors: bitErrors, trials: bits });
  }
  return tally;
}

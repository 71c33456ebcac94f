// What a report holds about a free choice, and how its table of losses reads.

import { z } from 'zod';

/** The part of an id that marks a loss check. */
export const LOSS_MARK = '/loss';

export const lossSchema = z.object({
  setting: z.string().optional().describe('All but the SNR; missing where several settings count together'),
  snrDb: z.number().optional().describe("Missing where a log's rows have their own"),
  parameters: z.record(z.string(), z.unknown()).optional().describe('The request, without its channel'),
  channels: z.int().min(0),
  maxLossDb: z.number().optional(),
  rankAgreement: z.number().optional().describe('The share of channels on which it chose the best rank'),
  gainKept: z.number().optional().describe("Its share of the best report's gain in rate over a random one"),
});
export type Loss = z.infer<typeof lossSchema>;

export const unusedEntrySchema = z.object({
  scheme: z.string(),
  ports: z.int(),
  rank: z.int(),
  field: z.string().optional().describe('Missing where the rank itself is never chosen'),
  value: z.number().optional(),
  timesBest: z.int().describe('The channels on which it was the best'),
});
export type UnusedEntry = z.infer<typeof unusedEntrySchema>;

/** The part of a result that these tables read. */
interface LossResult {
  readonly id: string;
  readonly status: string;
  readonly reason?: string;
  readonly lossDb?: number | null;
  readonly lossIntervalDb?: readonly [number | null, number | null];
  readonly loss?: Loss;
}

type Estimate = Pick<LossResult, 'lossDb' | 'lossIntervalDb'>;

export interface LossRow {
  readonly setting: string;
  /** One for each SNR. */
  readonly results: readonly LossResult[];
}

export interface LossTable {
  readonly scheme: string;
  readonly snrsDb: readonly (number | undefined)[];
  readonly rows: readonly LossRow[];
  /** Whether the receiver follows the channel. */
  readonly follows?: LossResult;
}

export function followId(scheme: string): string {
  return `${scheme}${LOSS_MARK}/follows-channel`;
}

export function lossPlotKey(scheme: string): string {
  return scheme + LOSS_MARK;
}

/** A pattern for loss checks, cut to the part that is known before the capabilities are. */
export function withoutLossSetting(pattern: string): string {
  return pattern.replace(/\/loss\/.*/, LOSS_MARK);
}

export function hundredths(value: number): string {
  return value.toFixed(2).replace(/^-(?=0\.00$)/, '');
}

/** Such as `0.31 dB (0.22 to 0.45)`. */
export function lossText({ lossDb, lossIntervalDb }: Estimate, unit = ' dB'): string {
  if (typeof lossDb !== 'number') return `∞${unit}`;
  const [low, high] = lossIntervalDb ?? [];
  const hasWidth = typeof low === 'number' && typeof high === 'number' && hundredths(low) !== hundredths(high);
  return `${hundredths(lossDb)}${unit}${hasWidth ? ` (${hundredths(low)} to ${hundredths(high)})` : ''}`;
}

/** Such as `0.31 ±0.14`, by the wider side of the interval. */
export function shortLossText({ lossDb, lossIntervalDb }: Estimate): string {
  if (typeof lossDb !== 'number') return '∞';
  const margin = hundredths(Math.max(0, ...(lossIntervalDb ?? []).map((end) => Math.abs((end ?? lossDb) - lossDb))));
  return `${hundredths(lossDb)}${margin === '0.00' ? '' : ` ±${margin}`}`;
}

function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Set(items)];
}

export function lossTables(results: readonly LossResult[]): LossTable[] {
  const measured = results.filter(({ loss }) => loss);
  return distinct(measured.map(({ id }) => id.split('/')[0])).map((scheme) => {
    const own = measured.filter(({ id, loss }) => id.startsWith(`${scheme}/`) && loss?.setting !== undefined);
    return {
      scheme,
      snrsDb: distinct(own.map(({ loss }) => loss?.snrDb)).sort((a = 0, b = 0) => a - b),
      rows: distinct(own.map(({ loss }) => loss?.setting ?? '')).map((setting) => ({
        setting,
        results: own.filter(({ loss }) => loss?.setting === setting),
      })),
      follows: measured.find(({ id }) => id === followId(scheme)),
    };
  });
}

const MARKS: Readonly<Record<string, string>> = { failed: ' ✗', inconclusive: ' ?' };

/** A header and a row for each setting; nothing if there is none. */
export function lossCells({ snrsDb, rows }: LossTable, textOf: (estimate: Estimate) => string): string[][] {
  const hasRanks = rows.some(({ results }) => results.some(({ loss }) => loss?.rankAgreement !== undefined));
  const body = rows.map(({ setting, results }) => {
    const cells = snrsDb.map((snrDb) => results.find(({ loss }) => loss?.snrDb === snrDb));
    const shares = cells.flatMap((cell) => cell?.loss?.rankAgreement ?? []).map((share) => Math.round(100 * share));
    const losses = cells.map((cell) => (cell ? textOf(cell) + (MARKS[cell.status] ?? '') : ''));
    return [setting, ...losses, ...(hasRanks ? [shares.length > 0 ? `${shares.join(', ')} %` : ''] : [])];
  });
  const columns = snrsDb.map((snrDb) => (snrDb === undefined ? 'at its SNRs' : `at ${snrDb} dB`));
  return body.length > 0 ? [['setting', ...columns, ...(hasRanks ? ['rank agrees'] : [])], ...body] : [];
}

/** A sentence for each rank, and for each field of a table, that has unused values. */
export function unusedSentences(entries: readonly UnusedEntry[], scheme: string): string[] {
  const own = entries.filter((entry) => entry.scheme === scheme);
  const placeOf = ({ ports, rank, field }: UnusedEntry): string => [ports, rank, field].join();
  return distinct(own.map(placeOf)).map((place) => {
    const alike = own.filter((entry) => placeOf(entry) === place);
    const [{ ports, rank, field }] = alike;
    const times = alike.reduce((sum, { timesBest }) => sum + timesBest, 0);
    const values = alike.map(({ value }) => value).join(', ');
    const what = field === undefined ? `chooses rank ${rank}` : `reports ${field} ${values} at rank ${rank}`;
    return `On ${ports} ports it never ${what}, though that was the best ${times} times.`;
  });
}

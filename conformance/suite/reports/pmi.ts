// What a report holds about a case of the PMI test.

import { z } from 'zod';

export const pmiSchema = z.object({
  gamma: z.number().describe('The throughput with reported precoders over that with random ones'),
  interval: z.tuple([z.number(), z.number()]).describe('The 99 % confidence interval'),
  required: z.number().describe('The least γ that TS 38.101-4 allows'),
  snrDb: z.number().describe('Where the reported precoders reach 90 % of the highest throughput'),
  channels: z.int(),
  curve: z
    .array(z.object({ snrDb: z.number(), reported: z.number(), random: z.number() }))
    .describe('Shares of the highest throughput'),
});
export type Pmi = z.infer<typeof pmiSchema>;

/** A header and a row for each result that has a γ; nothing if none has. */
export function pmiRows(results: readonly { id: string; status: string; pmi?: Pmi }[]): string[][] {
  const rows = results.flatMap(({ id, status, pmi }) => {
    if (!pmi) return [];
    const interval = pmi.interval.map((end) => end.toFixed(2)).join(' … ');
    return [
      [id, pmi.gamma.toFixed(2), interval, pmi.required.toFixed(1), pmi.snrDb.toFixed(1), String(pmi.channels), status],
    ];
  });
  return rows.length > 0 ? [['case', 'γ', '99 %', 'required', 'SNR dB', 'channels', 'result'], ...rows] : [];
}

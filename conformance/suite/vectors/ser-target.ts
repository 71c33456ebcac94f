import { readdirSync, readFileSync } from 'node:fs';
import { z } from 'zod';
import { packagePath } from '../../system/package-root.ts';

const rate = z.number().min(0).max(1);

const pointSchema = z.object({
  snrDb: z.number().describe('Es/N0'),
  ser: rate,
  serInterval: z.tuple([rate, rate]).describe('The 95 % confidence interval'),
  serAfterError: rate.describe('At most the chance that a symbol is wrong, given that another in its fade is'),
});
export type TargetPoint = z.infer<typeof pointSchema>;

export const serTargetSchema = z
  .object({
    formatVersion: z.literal(1),
    id: z.string().describe('scheme/ser/name; never reused or renamed'),
    scheme: z.string(),
    description: z.string(),
    setting: z.looseObject({}).describe('The fields of a simulate request that define the link'),
    command: z.string().describe('Gives ser and serInterval, for a POSIX shell'),
    errorUnit: z.enum(['symbol', 'codeword']).describe('What ser counts'),
    symbolsPerUse: z.int().min(1).describe('Symbols in one use of a channel: over streams, subcarriers or a block'),
    points: z.array(pointSchema).min(4).describe('By rising SNR'),
  })
  .meta({ title: 'A beamcheck error-rate target' });
export type SerTarget = z.infer<typeof serTargetSchema>;

export function loadTargets(): SerTarget[] {
  const folder = packagePath('vectors', 'targets');
  return readdirSync(folder)
    .filter((name) => name.endsWith('.json'))
    .sort()
    .map((name) => serTargetSchema.parse(JSON.parse(readFileSync(`${folder}/${name}`, 'utf8'))));
}

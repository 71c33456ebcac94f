import { z } from 'zod';
import { CHOICE_RULES, FAILURE_KINDS, PRECISIONS, suspectSchema } from '../../../worker/entry/grading.ts';
import { serTargetSchema } from '../vectors/ser-target.ts';
import { lossSchema, unusedEntrySchema } from './loss.ts';
import { pmiSchema } from './pmi.ts';

const count = z.int().min(0);

const errorRateSchema = z.object({
  snrDb: z.number().describe('Where the loss is read'),
  ser: z.number(),
  targetSer: z.number(),
  maxLossDb: z.number(),
  lossIntervalDb: z
    .tuple([z.number().nullable(), z.number().nullable()])
    .describe("Confidence bounds on lossDb; null beyond the target's curve"),
  channels: count,
  beyondLimit: count.describe('Answers that lose more than maxLossDb on their own channel'),
  unusable: count.describe('Answers that no transmitter of the scheme could send'),
  faultRateBelow: z.number().optional().describe('A 95 % upper bound on the share of channels that are beyondLimit'),
  simulatedTarget: serTargetSchema.optional().describe('For a setting that has no stored target'),
  channelsNeeded: count.nullable().optional().describe('If inconclusive; null if no number would decide'),
  curve: z.array(z.object({ snrDb: z.number(), ser: z.number() })).describe("The target's, plus what the answers add"),
});
export type ErrorRate = z.infer<typeof errorRateSchema>;

const resultSchema = z.object({
  id: z.string(),
  status: z.enum(['passed', 'failed', 'unsupported', 'inconclusive', 'error']).describe('error: there was no answer'),
  reason: z.string().optional(),
  kind: z.enum(FAILURE_KINDS).optional().describe('For a failure: suboptimal is legal, but not the choice due'),
  field: z.string().optional().describe('The field at fault'),
  expected: z.unknown().optional(),
  actual: z.unknown().optional(),
  lossDb: z.number().nullable().optional().describe('The loss against a right answer; null if infinite or undefined'),
  lossIntervalDb: z
    .tuple([z.number().nullable(), z.number().nullable()])
    .optional()
    .describe('For a loss check: 95 % bounds on lossDb'),
  loss: lossSchema.optional().describe('For a loss check'),
  errorRate: errorRateSchema.optional().describe('For an error-rate check'),
  pmi: pmiSchema.optional().describe('For a case of the PMI test'),
  mistakes: z.array(z.string()).optional().describe('The ids of the mistakes in diagnosis that explain this failure'),
  repeat: z.string().optional().describe('The command that runs this case again'),
  known: z.literal(true).optional().describe('The known-failures file lists it'),
});
export type Result = z.infer<typeof resultSchema>;

const summarySchema = z.object({
  passed: count,
  failed: count,
  unsupported: count,
  inconclusive: count,
  errors: count,
});
export type Summary = z.infer<typeof summarySchema>;

const staleSchema = z.object({ pattern: z.string(), reason: z.string() });
export type Stale = z.infer<typeof staleSchema>;

const diagnosisSchema = z.object({
  summary: z.string(),
  failures: count.describe('How many it explains'),
  mistakes: z.array(suspectSchema).describe('Several, if the answers cannot tell them apart'),
});

export const reportSchema = z
  .object({
    formatVersion: z.literal(1),
    beamcheckVersion: z.string(),
    vectorVersion: z.string(),
    startedAt: z.iso.datetime(),
    implementation: z.object({
      name: z.string().optional(),
      version: z.string().optional(),
      transport: z.enum(['url', 'exec', 'answers', 'function', 'log']),
      target: z.string().describe('The address, command or file, without secrets'),
    }),
    precision: z.enum(PRECISIONS),
    choice: z.enum(CHOICE_RULES).optional().describe('By default reference'),
    filters: z.array(z.string()),
    excluded: z.array(z.string()).optional().describe('The cases that --exclude and --exclude-flag left out'),
    fresh: count.describe('Fresh channels for each scheme'),
    seed: count.nullable().describe('Null if nothing was drawn'),
    verdict: z.enum(['conforms', 'does-not-conform', 'inconclusive']),
    summary: summarySchema.describe('Known failures count too'),
    diagnosis: z.array(diagnosisSchema).describe('Known mistakes that explain the failures'),
    unusedEntries: z
      .array(unusedEntrySchema)
      .optional()
      .describe('What a free choice never reports, though it is often the best'),
    notCovered: z.array(z.string()).describe('What the verdict says nothing about'),
    notes: z.array(z.string()).describe('Findings that belong to no one case'),
    staleKnownFailures: z.array(staleSchema),
    results: z.array(resultSchema),
  })
  .meta({ title: 'The report of beamcheck run' });
export type Report = z.infer<typeof reportSchema>;

export function isFailure({ status }: Result): boolean {
  return status === 'failed' || status === 'error';
}

export function summarise(results: readonly Result[]): Summary {
  const summary = { passed: 0, failed: 0, unsupported: 0, inconclusive: 0, errors: 0 };
  for (const { status } of results) summary[status === 'error' ? 'errors' : status]++;
  return summary;
}

export function verdictOf(results: readonly Result[], stale: readonly Stale[]): Report['verdict'] {
  if (stale.length > 0 || results.some((result) => isFailure(result) && !result.known)) return 'does-not-conform';
  const { passed, failed, inconclusive } = summarise(results);
  if (inconclusive > 0) return 'inconclusive';
  return passed + failed > 0 ? 'conforms' : 'does-not-conform';
}

/** The results that stand between the implementation and conformance. */
export function needsAttention(result: Result): boolean {
  return (isFailure(result) && !result.known) || result.status === 'inconclusive';
}

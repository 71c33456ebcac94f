import { z } from 'zod';
import { PRECISIONS } from '../../../worker/entry/grading.ts';
import { FEATURES } from '../../../worker/entry/operations.ts';

const indices = z.array(z.int().min(0));

export const caseSchema = z
  .object({
    id: z.string().describe('scheme/operation/group/number; never reused or renamed'),
    scheme: z.string(),
    operation: z.string(),
    request: z.looseObject({}).describe('The body of POST /v1/{scheme}/{operation}'),
    expected: z
      .looseObject({
        acceptable: indices.optional().describe('For a search: every index that passes at double precision'),
        acceptableAt: z
          .object({ single: indices.optional(), fixed16: indices.optional() })
          .optional()
          .describe('The same at a lower precision, where more indices pass there'),
        margin: z
          .number()
          .nullable()
          .optional()
          .describe('The relative shortfall in score of the best index outside acceptable; null if there is none'),
        error: z.object({ field: z.string() }).optional().describe('For an invalid request: the one field at fault'),
      })
      .describe("The reference's answer, to 12 significant digits. Other answers may be right too"),
    precisions: z.array(z.enum(PRECISIONS)).min(1).describe('The precisions to which the case applies'),
    origin: z.enum(['paper', 'analytic', 'generated']),
    flags: z.array(z.string()).min(1).describe('The mistakes that the case exposes; the manifest explains them'),
    since: z.int().min(2).optional().describe('The version of the set that added the case; by default 1'),
    features: z.array(z.enum(FEATURES)).optional().describe('Only for an implementation that declares all of these'),
  })
  .meta({ title: 'A beamcheck case: one line of a .jsonl file' });
export type Case = z.infer<typeof caseSchema>;

export function versionOf({ since = 1 }: Pick<Case, 'since'>): number {
  return since;
}

export const manifestSchema = z
  .object({
    formatVersion: z.literal(1),
    version: z.string().describe('Of the set of cases. It rises when cases are added or withdrawn'),
    flags: z.record(z.string(), z.string()).describe('What each flag means'),
    withdrawn: z
      .array(z.object({ id: z.string(), reason: z.string(), replacedBy: z.string().optional() }))
      .describe('Cases found to be wrong. They stay in their files, and are not run'),
    files: z.record(z.string(), z.object({ sha256: z.string(), cases: z.int().optional() })),
  })
  .meta({ title: 'The manifest of the beamcheck vectors' });
export type Manifest = z.infer<typeof manifestSchema>;

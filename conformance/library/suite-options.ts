// Checks what a program gives to `runSuite`, which no compiler may have seen.

import { z } from 'zod';
import { CHOICE_RULES, PRECISIONS } from '../../worker/entry/grading.ts';
import { InputError } from '../../worker/entry/messages.ts';
import { modelFields } from '../../worker/entry/simulation.ts';
import { MODEL_OPTIONS } from '../suite/choice/channels.ts';
import type { SuiteOptions } from '../suite/run-suite.ts';
import { LARGEST_SEED, MOST_FRESH, randomSeed } from '../suite/runner/fresh.ts';
import type { Target } from '../suite/runner/run-target.ts';
import type * as Public from './types.ts';

const text = z.string().trim().min(1);
const timeoutSeconds = z.number().positive().max(86_400).optional();

const externalSchema = z.union(
  [
    z.strictObject({ url: text, headers: z.array(z.string()).optional(), timeoutSeconds }),
    z.strictObject({ exec: text, timeoutSeconds }),
    z.strictObject({ answers: text }),
  ],
  { error: 'it must be a function, { url }, { exec } or { answers }' },
);

const optionsSchema = z.strictObject({
  capabilities: z.unknown().optional(),
  filters: z.array(text).default([]),
  excludes: z.array(text).optional(),
  excludeFlags: z.array(text).optional(),
  choice: z.enum(CHOICE_RULES).optional(),
  channelModel: modelFields.pick(MODEL_OPTIONS).strict().optional(),
  precision: z.enum(PRECISIONS).default('double'),
  vectorVersion: z.union([z.int(), z.string().regex(/^\d+$/).transform(Number)]).optional(),
  fresh: z.int().min(0).max(MOST_FRESH).optional(),
  seed: z.int().min(0).max(LARGEST_SEED).optional(),
  knownFailures: z.array(z.string()).optional(),
  maxLossDb: z.number().min(0.001).max(10).optional(),
  minChannels: z.int().min(1).optional(),
  maxChannels: z.int().min(1).optional(),
});

function read<Schema extends z.ZodType>(schema: Schema, value: unknown, name: string): z.output<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  const field = [name, ...path].join('.');
  throw new InputError(field, `Cannot read ${field}: ${message}.`);
}

function readTarget(implementation: Public.Implementation, capabilities: unknown): Target {
  if (typeof implementation === 'function') return { kind: 'function', value: implementation, capabilities };
  const given = read(externalSchema, implementation, 'implementation');
  if ('url' in given) return { ...given, kind: 'url', value: given.url };
  return 'exec' in given ? { ...given, kind: 'exec', value: given.exec } : { kind: 'answers', value: given.answers };
}

export function readSuiteOptions(implementation: Public.Implementation, options: Public.SuiteOptions): SuiteOptions {
  const { capabilities, fresh, ...rest } = read(optionsSchema, options, 'options');
  const target = readTarget(implementation, capabilities);
  if (target.kind === 'answers' && fresh && rest.seed === undefined) {
    throw new InputError('options.seed', 'With a file of answers, fresh needs the seed of the export.');
  }
  return {
    ...rest,
    ...(target.kind !== 'function' && { capabilities }),
    target,
    fresh: fresh ? { count: fresh, seed: rest.seed ?? randomSeed() } : undefined,
  };
}

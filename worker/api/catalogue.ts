import { CHOICE_RULES, isJudgedFree } from '../grading/choice-meter.ts';
import { VERSION } from '../messages/version.ts';
import { operationsOf } from '../operations/evaluate.ts';
import { jsonSchemaOf } from '../operations/json-schema.ts';
import type { Limits } from '../operations/limits.ts';
import { resultFieldsOf } from '../operations/result-fields.ts';
import { FEATURES } from '../scheme-kit/features.ts';
import type { Scheme } from '../scheme-kit/scheme.ts';
import { SCHEMES } from '../schemes/registry.ts';
import { serviceOperations } from './services.ts';

/** Every operation under `/v1/{scheme}/`. */
export function routesOf(scheme: Scheme): string[] {
  return [...operationsOf(scheme), ...Object.keys(serviceOperations)];
}

export function describeSchemes(): { schemes: Record<string, unknown>[] } {
  const schemes = SCHEMES.map((scheme) => ({
    id: scheme.id,
    title: scheme.title,
    summary: scheme.summary,
    source: scheme.source,
    operations: routesOf(scheme),
    wideband: scheme.wideband ?? 'never',
    choices: CHOICE_RULES.filter((rule) => isJudgedFree(scheme, rule) === (rule === 'free')),
    parameters: jsonSchemaOf(scheme.parameters, 'input'),
    feedback: jsonSchemaOf(scheme.feedback, 'output'),
    resultFields: resultFieldsOf(scheme),
    storedSizes: scheme.storedSizes?.(),
    example: scheme.example,
  }));
  return { schemes };
}

/** What the line protocol's `capabilities` answers, and this server's limits. */
export function describeCapabilities(limits: Limits): Record<string, unknown> {
  return {
    name: 'beamcheck',
    version: VERSION,
    schemes: SCHEMES.map(({ id }) => id),
    operations: [...new Set(SCHEMES.flatMap(routesOf))],
    features: FEATURES,
    validatesInput: true,
    limits,
  };
}

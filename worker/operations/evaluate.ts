import { z } from 'zod';
import { InputError } from '../messages/input-error.ts';
import { didYouMean } from '../messages/nearest-name.ts';
import { quoted } from '../messages/wording.ts';
import type { Operation, Scheme } from '../scheme-kit/scheme.ts';
import { type Body, type Context, type Reading, startReading, warningsField } from './context.ts';
import { answerFeedback } from './feedback.ts';
import { numbersIn, requireResultFits, requireWorkFits } from './limits.ts';
import { sizeFields, spellingFields } from './read-channels.ts';
import { readFields, refuseUnknown } from './read-fields.ts';
import { toJson } from './to-json.ts';
import { answerCodebook, answerPrecoder } from './transmitter-side.ts';

/** The operations that an implementation of the scheme can answer, and be graded on. */
export function operationsOf(scheme: Scheme): string[] {
  return ['feedback', 'precoder', ...(scheme.codebook ? ['codebook'] : []), ...Object.keys(scheme.operations ?? {})];
}

export function requireOperation(scheme: Scheme, name: string, available = operationsOf(scheme)): void {
  if (available.includes(name)) return;
  const message = `${scheme.id} has no operation ${quoted(name)}.${didYouMean(name, available)} It has ${available.join(', ')}.`;
  throw new InputError('operation', message, 'not-found');
}

const unusedByOperation = new WeakMap<Operation, z.ZodObject>();

/** The scheme's parameters and sizes that play no part in the operation. One set of them must serve every route. */
function unusedFields(scheme: Scheme, operation: Operation): z.ZodObject {
  const known = unusedByOperation.get(operation);
  if (known) return known;
  const shared = Object.entries({ ...scheme.parameters.shape, nr: sizeFields.shape.nr });
  const unused = shared.filter(([name]) => !Object.hasOwn(operation.request.shape, name));
  const fields = z.object(Object.fromEntries(unused)).partial();
  unusedByOperation.set(operation, fields);
  return fields;
}

export function readOperationRequest(
  scheme: Scheme,
  operation: Operation,
  body: Body,
  context: Context,
  reading: Reading,
): unknown {
  const unused = unusedFields(scheme, operation);
  refuseUnknown(body, [operation.request, spellingFields, unused]);
  readFields(unused, body, reading);
  readFields(spellingFields, body, reading);
  const request = readFields(operation.request, body, reading);
  requireWorkFits({ setup: operation.cost(request), perChannel: 0 }, 1, context.limits, 'body');
  return request;
}

/** The reference's answer to a request, as JSON. Throws an `InputError` for a request that cannot be answered. */
export function evaluate(scheme: Scheme, name: string, body: Body, context: Context): Record<string, unknown> {
  requireOperation(scheme, name);
  if (name === 'feedback') return answerFeedback(scheme, body, context);
  const operation = scheme.operations?.[name];
  if (!operation) return (name === 'precoder' ? answerPrecoder : answerCodebook)(scheme, body, context);
  const reading = startReading(body);
  const response = operation.run(readOperationRequest(scheme, operation, body, context, reading));
  requireResultFits(numbersIn(response), context.limits);
  return toJson({ scheme: scheme.id, ...warningsField(reading), ...response });
}

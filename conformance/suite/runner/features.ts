// Keeps the cases of a feature from implementations that do not declare it.

import { type Feature, featuresUsed, findScheme } from '../../../worker/entry/operations.ts';
import type { Question } from '../transports/transport.ts';

export function undeclaredFeatures(
  { features = [] }: { readonly features?: readonly string[] },
  { scheme, operation, request }: Omit<Question, 'id'>,
): Feature[] {
  return featuresUsed(findScheme(scheme), operation, request).filter((feature) => !features.includes(feature));
}

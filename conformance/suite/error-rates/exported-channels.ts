// The channels of error-rate checks as cases, for an implementation that answers in a file.

import { PRECISIONS, TOLERANCES } from '../../../worker/entry/grading.ts';
import { findScheme } from '../../../worker/entry/operations.ts';
import { exportedChannelId } from '../vectors/check-ids.ts';
import { expectedOf } from '../vectors/complete.ts';
import type { Case } from '../vectors/format.ts';
import { LossMeter } from './loss-meter.ts';
import { type Check, targetFor } from './plan-checks.ts';
import type { OnSimulation } from './simulate-target.ts';
import { DEFAULT_SAMPLING, THOROUGH_CHANNELS } from './stages.ts';

export interface ChannelExport {
  readonly seed: number;
  readonly count?: number;
  readonly onSimulation?: OnSimulation;
}

export async function exportedChannels(
  check: Check,
  { seed, count = THOROUGH_CHANNELS, onSimulation }: ChannelExport,
): Promise<Case[]> {
  const meter = new LossMeter(
    await targetFor(check, onSimulation),
    seed,
    DEFAULT_SAMPLING.maxLossDb,
    TOLERANCES.double,
  );
  return Array.from({ length: count }, (_, number) => {
    const { scheme, operation, request } = meter.question(number, () => true);
    return {
      id: exportedChannelId(check.id, seed, number),
      scheme,
      operation,
      request,
      expected: expectedOf(findScheme(scheme), operation, request),
      precisions: [...PRECISIONS],
      origin: 'generated',
      flags: ['complex'],
    };
  });
}

import type { ArrayFile } from '../formats/array-file.ts';
import { InputError } from '../messages/input-error.ts';
import type { Limits } from './limits.ts';

/** A request's or a response's fields, as JSON gives them. */
export type Body = Readonly<Record<string, unknown>>;

export interface Context {
  readonly limits: Limits;
  /** The channel, where it came as a file rather than as the field `channel`. */
  readonly file?: ArrayFile;
}

/** Collects notes on how a request was read, for the answer's `warnings`. */
export interface Reading {
  /** Whether a bare array's last axis of two is (re, im). */
  readonly pairs: boolean;
  readonly warnings: string[];
}

export function startReading(body: Body): Reading {
  return { pairs: body.complex === 'pairs', warnings: [] };
}

/** A scheme that refuses a size may have been given a misread file, so a refusal carries the warnings so far. */
export function withReading<T>(body: Body, plan: (reading: Reading) => T): T {
  const reading = startReading(body);
  try {
    return plan(reading);
  } catch (error) {
    if (!(error instanceof InputError) || reading.warnings.length === 0) throw error;
    throw new InputError(error.field, [error.message, ...reading.warnings].join(' '), error.kind, error.maximum);
  }
}

export function warningsField({ warnings }: Pick<Reading, 'warnings'>): { warnings?: string[] } {
  return warnings.length > 0 ? { warnings } : {};
}

import type { Scheme, TransmitterSize } from '../scheme-kit/scheme.ts';

export type Parameters = Record<string, unknown>;

/** The parameters with every default that applies at this size. */
export function withDefaults(scheme: Scheme, given: Parameters, size: TransmitterSize): Parameters {
  return scheme.defaults ? { ...scheme.defaults(given, size), ...given } : given;
}

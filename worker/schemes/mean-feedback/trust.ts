import besselj0 from '@stdlib/math-base-special-besselj0';
import { z } from 'zod';
import { TWO_PI } from '../../math/angle.ts';
import { InputError } from '../../messages/input-error.ts';
import { required } from '../../scheme-kit/fields.ts';

export const varianceField = z.number().min(0).max(1e300);

export const trustFields = z.object({
  rho: z.number().min(-1).max(1).optional().describe('The correlation ρ of the channel fed back with the true one'),
  dopplerHz: z.number().min(0).max(1e9).optional().describe('With delaySeconds, in place of rho: ρ = J₀(2π·f·τ)'),
  delaySeconds: z.number().min(0).max(1e6).optional().describe("The feedback's delay τ, with dopplerHz"),
  channelVariance: varianceField
    .optional()
    .describe('The variance of an entry of H, with rho or dopplerHz; by default 1'),
  errorVariance: varianceField.optional().describe('In place of rho: the variance of the error in an entry of channel'),
});
type TrustParameters = z.infer<typeof trustFields>;

/** The true channel is `meanFactor` times the one fed back, plus white Gaussian errors: (5) to (7). */
export interface Trust {
  readonly meanFactor: number;
  readonly errorVariance: number;
  /** σ² of (5), whose rounding a variance worked out from ρ inherits; else 0. */
  readonly channelVariance: number;
}

const CASES = 'rho, or dopplerHz with delaySeconds, or errorVariance';

export function isDelayed({ rho, dopplerHz, delaySeconds }: TrustParameters): boolean {
  return (rho ?? dopplerHz ?? delaySeconds) !== undefined;
}

export function refuseTwoCases(parameters: TrustParameters): void {
  const jakes = parameters.dopplerHz === undefined ? 'delaySeconds' : 'dopplerHz';
  const [first, second] = (['rho', jakes, 'errorVariance'] as const).filter((name) => parameters[name] !== undefined);
  if (!second) return;
  throw new InputError(second, `${first} and ${second} both say how far to trust the feedback. Give one of: ${CASES}.`);
}

function correlation({ rho, dopplerHz, delaySeconds }: TrustParameters): number {
  if (rho !== undefined) return rho;
  const hertz = required(dopplerHz, 'dopplerHz', 'delaySeconds needs it');
  return besselj0(TWO_PI * hertz * required(delaySeconds, 'delaySeconds', 'dopplerHz needs it'));
}

export function trustOf(parameters: TrustParameters): Trust {
  refuseTwoCases(parameters);
  const { errorVariance, channelVariance = 1 } = parameters;
  if (isDelayed(parameters)) {
    const rho = Math.min(1, correlation(parameters));
    return { meanFactor: rho, errorVariance: channelVariance * (1 - rho) * (1 + rho), channelVariance };
  }
  if (errorVariance === undefined) {
    throw new InputError('rho', `Nothing says how far to trust the feedback. Give one of: ${CASES}.`);
  }
  if (parameters.channelVariance !== undefined) {
    throw new InputError('channelVariance', 'channelVariance has no effect beside errorVariance. Leave it out.');
  }
  return { meanFactor: 1, errorVariance, channelVariance: 0 };
}

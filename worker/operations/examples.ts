import type { Scheme } from '../scheme-kit/scheme.ts';
import type { Body } from './context.ts';
import { feedbackResult, planFeedback } from './feedback.ts';
import { DEFAULT_LIMITS } from './limits.ts';

/** A request that works, for any of the scheme's operations. Those of the transmitter derive from its example. */
export function exampleRequest(scheme: Scheme, operation: string): Body {
  if (operation === 'feedback') return scheme.example;
  const special = scheme.operations?.[operation];
  if (special) return special.example;
  const plan = planFeedback(scheme, scheme.example, { limits: DEFAULT_LIMITS });
  const parameters = Object.entries(scheme.example).filter(([name]) => name in scheme.parameters.shape);
  const setting = { ...Object.fromEntries(parameters), ...plan.channels.size };
  return operation === 'codebook' ? setting : { ...setting, feedback: feedbackResult(plan, 0).feedback };
}

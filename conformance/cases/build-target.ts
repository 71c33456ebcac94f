import {
  boundClustering,
  simulate,
  symbolsPerUseOf,
  targetOf,
  targetRequest,
} from '../suite/error-rates/target-curve.ts';
import { schemeOf } from '../suite/reports/wording.ts';
import type { SerTarget } from '../suite/vectors/ser-target.ts';
import type { TargetDraft } from './kit/family.ts';

export function buildTarget({ id, description, setting, count }: TargetDraft): SerTarget {
  const link = { id, scheme: schemeOf({ id }), setting };
  const request = targetRequest(link);
  const result = simulate(link.scheme, request, count);
  return targetOf(link, description, result, boundClustering(link.scheme, request, symbolsPerUseOf(result)));
}

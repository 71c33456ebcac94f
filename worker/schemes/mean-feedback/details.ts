import { z } from 'zod';
import { toDb } from '../../link/decibels.ts';
import { requireLength } from '../../scheme-kit/fields.ts';
import { checkWithin } from '../../scheme-kit/judging/checks.ts';
import { brief, Rejection } from '../../scheme-kit/judging/rejection.ts';
import { TOLERANCES, type Tolerance } from '../../scheme-kit/tolerance.ts';
import { type Beams, beamThresholdDb, exactSer, serBound, thresholdsDb } from './beams.ts';
import { eigenvalueSlack, favouring, powerSlack } from './judge-beams.ts';

export const detailFields = z.object({
  powers: z.array(z.number()).describe("δ: each direction's share of the power"),
  eigenvalues: z.array(z.number()).describe('All Nt eigenvalues of H̄ᴴH̄, falling'),
  thresholdsDb: z
    .array(z.number().nullable())
    .describe('The Es/N0 above which 2 … Nt beams are used; null if infinite'),
  ser: z.number().describe('The exact symbol error rate, given this feedback'),
  serBound: z.number().describe('The upper bound on it that the loading minimises'),
});
export type Details = z.infer<typeof detailFields>;

/** The costly fields are computed when they are read, which a simulation never does. */
export function detailsOf(beams: Beams): Details {
  return {
    powers: [...beams.powers],
    eigenvalues: [...beams.eigenvalues],
    get thresholdsDb() {
      return thresholdsDb(beams);
    },
    get ser() {
      return exactSer(beams);
    },
    get serBound() {
      return serBound(beams);
    },
  };
}

/** Below this a number may have underflowed, and above its inverse overflowed. */
function tiny(tolerance: Tolerance): number {
  return tolerance.entry <= TOLERANCES.double.entry ? 1e-300 : 1e-30;
}

function checkList(field: string, expected: Float64Array, actual: number[] | undefined, allowed: Float64Array): void {
  if (!actual) return;
  requireLength(actual, expected.length, field, 'one for each beam');
  for (const [k, value] of expected.entries()) checkWithin(`${field}[${k}]`, value, actual[k], allowed[k]);
}

/** An error rate is an exponential, so it is its exponent that has the relative tolerance. */
function checkErrorRate(field: string, expected: number, actual: number | undefined, tolerance: Tolerance): void {
  const exponent = Math.max(1, -Math.log(Math.max(expected, tiny(tolerance))));
  checkWithin(field, expected, actual, expected * tolerance.entry * exponent + tiny(tolerance));
}

function checkThresholds(beams: Beams, slack: Float64Array, actual: (number | null)[], tolerance: Tolerance): void {
  requireLength(actual, slack.length - 1, 'thresholdsDb', 'one for each beam after the first');
  // The variance enters (55) twice.
  const marginDb = toDb(1 + 3 * tolerance.entry);
  const floorDb = toDb(tiny(tolerance));
  for (const [k, expected] of thresholdsDb(beams).entries()) {
    const [low, high] = [1, -1].map((sign) => beamThresholdDb(beams, favouring(beams, slack, k + 1, sign), k + 1));
    const given = actual[k];
    const isInRange = given !== null && given >= low - marginDb && given <= Math.max(high + marginDb, floorDb);
    if (isInRange || (given === null && (low < floorDb || high > -floorDb))) continue;
    const show = (decibels: number | null): string => (decibels === null ? 'null' : brief(decibels));
    const reason = `thresholdsDb[${k}] is ${show(given)}, but it should be ${show(expected)}.`;
    throw new Rejection(`thresholdsDb[${k}]`, reason, { expected, actual: given });
  }
}

export function checkDetails(beams: Beams, details: Partial<Details>, tolerance: Tolerance): void {
  const slack = eigenvalueSlack(beams, tolerance);
  const room = powerSlack(beams, slack).map((width) => width + tolerance.entry);
  checkList(
    'eigenvalues',
    beams.eigenvalues,
    details.eigenvalues,
    slack.map((width) => width + 1e-307),
  );
  checkList('powers', beams.powers, details.powers, room);
  if (details.thresholdsDb) checkThresholds(beams, slack, details.thresholdsDb, tolerance);
  checkErrorRate('ser', exactSer(beams), details.ser, tolerance);
  checkErrorRate('serBound', serBound(beams), details.serBound, tolerance);
}

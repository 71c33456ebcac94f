import { expect } from 'vitest';
import { DEFAULT_LIMITS, LOCAL_LIMITS } from '../../operations/limits.ts';
import { findScheme, SCHEMES } from '../../schemes/registry.ts';
import { planSimulation } from '../setup/plan.ts';
import { answerSimulate, Simulation } from '../simulation.ts';

export function simulate(scheme, request, limits = LOCAL_LIMITS) {
  return answerSimulate(findScheme(scheme), request, { limits });
}

export function prepare(scheme, request) {
  return new Simulation(planSimulation(findScheme(scheme), request, DEFAULT_LIMITS));
}

/** Every sample of every registered scheme, as a request. */
export const SAMPLES = SCHEMES.flatMap(({ id, samples }) =>
  samples.map(({ parameters, ...size }, index) => ({ id, index, request: { ...parameters, ...size } })),
);

/** Within twice the 95 % interval: a right estimate strays so far once in 10,000 times. */
export function expectCovers(point, measure, truth, truthMargin = 0) {
  const [low, high] = point[`${measure}Interval`].map((end) => Math.hypot(end - point[measure], truthMargin));
  expect(truth, measure).toBeGreaterThanOrEqual(point[measure] - 2 * low);
  expect(truth, measure).toBeLessThanOrEqual(point[measure] + 2 * high);
}

/** The engines run on different seeds, so that their errors are independent. */
export function expectEnginesAgree(scheme, request) {
  const exact = simulate(scheme, { ...request, engine: 'semi-analytic', seed: 1 });
  const sent = simulate(scheme, { ...request, engine: 'monte-carlo', seed: 2 });
  for (const [k, point] of sent.points.entries()) {
    expect(point.symbolErrors).toBeGreaterThan(0);
    for (const measure of ['ser', 'ber', 'capacity']) {
      const other = exact.points[k];
      expectCovers(point, measure, other[measure], other[`${measure}Interval`][1] - other[measure]);
    }
  }
}

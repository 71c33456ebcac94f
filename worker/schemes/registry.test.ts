import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../link/random.ts';
import { asStack, page, scaled, zeroStack, zeros } from '../math/matrix.ts';
import { InputError } from '../messages/input-error.ts';
import { operationsOf } from '../operations/evaluate.ts';
import { exampleRequest } from '../operations/examples.ts';
import { planFeedback } from '../operations/feedback.ts';
import { DEFAULT_LIMITS } from '../operations/limits.ts';
import { precoderAt } from '../scheme-kit/batch.ts';
import { FEATURES } from '../scheme-kit/features.ts';
import { drawFrom, givenParameters } from '../scheme-kit/space.ts';
import { PRECISIONS } from '../scheme-kit/tolerance.ts';
import { ask, json, largestDifference, rayleigh, verdictOn } from '../testing/requests.ts';
import { SCHEMES } from './registry.ts';

const DRAWN_SETTINGS = 12;

/** The scheme's samples, then settings from all over its space, with every feature. Those are tried only once each. */
function settingsOf(scheme) {
  const random = new Random(2003);
  const drawn = Array.from(
    { length: DRAWN_SETTINGS },
    () => drawFrom(scheme.space, random, { features: FEATURES })?.drawn,
  )
    .filter(Boolean)
    .map((setting) => ({ ...setting, parameters: givenParameters(setting) }))
    .map(({ nr, nt, subcarriers, parameters }) => ({
      nr,
      nt,
      ...(subcarriers && { subcarriers }),
      parameters,
      runs: 1,
    }));
  return [...scheme.samples, ...drawn.filter((setting) => isServed(scheme, setting))];
}

function isServed({ id }, { parameters, runs: _, ...size }) {
  try {
    return ask(id, 'feedback', {
      ...parameters,
      ...size,
      channel: json(rayleigh(1, size.nr, size.nt, size.subcarriers)),
    });
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

// What every scheme must do.
describe.each(SCHEMES)('$id', (scheme) => {
  const { id } = scheme;
  const settings = settingsOf(scheme);

  it('serves most of its own space', () =>
    expect(settings.length - scheme.samples.length).toBeGreaterThanOrEqual(DRAWN_SETTINGS / 2));

  async function forSettings(check) {
    for (const { parameters, runs, ...size } of settings) {
      const request = (H) => ({ ...parameters, ...size, channel: json(H) });
      const property = fc.property(fc.nat(), (seed) =>
        check({ H: rayleigh(seed, size.nr, size.nt, size.subcarriers), request, parameters, size }),
      );
      await fc.assert(property, { seed: 2003, numRuns: runs ?? (size.subcarriers ? 2 : 10) });
    }
  }

  it.each(operationsOf(scheme))('passes its own answer to its %s example', (operation) => {
    const request = exampleRequest(scheme, operation);
    expect(verdictOn(id, operation, request, ask(id, operation, request))).toMatchObject({ verdict: 'pass' });
    expect(verdictOn(id, operation, request, {}).verdict).toBe('fail');
  });

  it('rebuilds the precoder from the feedback alone', () =>
    forSettings(({ H, request, parameters, size }) => {
      const { feedback, precoder } = ask(id, 'feedback', request(H));
      const rebuilt = ask(id, 'precoder', { ...parameters, ...size, feedback });
      expect(largestDifference(rebuilt.precoder, precoder)).toBeLessThan(1e-12);
    }));

  it('passes its own answer, its feedback alone and its precoder alone', () =>
    forSettings(({ H, request }) => {
      const answer = ask(id, 'feedback', request(H));
      for (const response of [answer, { feedback: answer.feedback }, { precoder: answer.precoder }]) {
        for (const precision of PRECISIONS) {
          expect(verdictOn(id, 'feedback', request(H), response, precision)).toMatchObject({ verdict: 'pass' });
        }
      }
    }));

  it('ignores the phase of H and, without an SNR, its scale', () =>
    forSettings(({ H, request, parameters }) => {
      const { feedback, precoder } = ask(id, 'feedback', request(H));
      for (const scale of parameters.snrDb === undefined ? [1e-150, 1e-7, 1, 1e150] : [1]) {
        const changed = request(scaled(H, scale * Math.cos(1), scale * Math.sin(1)));
        const answer = ask(id, 'feedback', changed);
        expect(largestDifference(answer.precoder, precoder)).toBeLessThan(1e-9);
        // A mean fed back turns with the channel.
        if (!feedback.mean) expect(largestDifference(answer.feedback, feedback)).toBeLessThan(1e-9);
        expect(verdictOn(id, 'feedback', changed, answer)).toMatchObject({ verdict: 'pass' });
      }
    }));

  it('answers degenerate channels, and passes those answers', async () => {
    const entry = fc.constantFrom(0, 0, 0, 1, -1, 2);
    for (const { parameters, runs, ...size } of settings) {
      const zero = size.subcarriers ? zeroStack(size.subcarriers, size.nr, size.nt) : zeros(size.nr, size.nt);
      const part = fc.array(entry, { minLength: zero.re.length, maxLength: zero.re.length });
      const property = fc.property(part, fc.oneof(part, fc.constant([...zero.im])), (re, im) => {
        const channel = json({ ...zero, re: Float64Array.from(re), im: Float64Array.from(im) });
        const request = { ...parameters, ...size, channel };
        expect(verdictOn(id, 'feedback', request, ask(id, 'feedback', request))).toMatchObject({ verdict: 'pass' });
      });
      await fc.assert(property, {
        seed: 2003,
        numRuns: runs ? 1 + runs : size.subcarriers ? 3 : 40,
        examples: [[[...zero.re], [...zero.im]]],
      });
    }
  });

  it('gives a batch the answers of its single channels', () => {
    for (const { parameters, nr, nt } of scheme.samples.filter(({ subcarriers }) => !subcarriers)) {
      const channels = rayleigh(7, nr, nt, 37);
      const request = { ...parameters, channel: json(channels) };
      const { results } = ask(id, 'feedback', request);
      const columns = planFeedback(scheme, request, { limits: DEFAULT_LIMITS }).receiver.batch?.(asStack(channels));
      for (const [k, result] of results.entries()) {
        expect(ask(id, 'feedback', { ...parameters, channel: json(page(channels, k)) })).toMatchObject(result);
        if (!columns) continue;
        expect(largestDifference(json(precoderAt(columns, k)), result.precoder)).toBeLessThan(1e-12);
        expect(columns.gains[k] / result.gain).toBeCloseTo(1, 12);
      }
    }
  });
});

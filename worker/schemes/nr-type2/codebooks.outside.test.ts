import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { outsidePath } from '../../../scripts/testing/outside.ts';
import { ask, json, largestDifference, rayleigh, verdictOn } from '../../testing/requests.ts';

it.each([
  ['type2', 300],
  ['etype2', 145],
])("gives the precoders and bit counts of other people's programs for %s", (name, count) => {
  const lines = gunzipSync(readFileSync(outsidePath('nr-codebooks', `${name}.jsonl.gz`)))
    .toString()
    .trim()
    .split('\n');
  expect(lines.length).toBeGreaterThanOrEqual(count);
  for (const { scheme, request, expected, indexBits } of lines.map((line) => JSON.parse(line))) {
    // They are rounded to nine decimals.
    expect(largestDifference(ask(scheme, 'precoder', request).precoder, expected.precoder)).toBeLessThan(6e-10);

    const { feedback, ...setting } = request;
    const { streams } = feedback;
    const measured = { ...setting, streams, channel: json(rayleigh(1, streams, setting.nt, setting.subcarriers)) };
    const answer = { feedback, precoder: expected.precoder, feedbackBits: indexBits };
    expect(verdictOn(scheme, 'feedback', measured, answer)).toMatchObject({ verdict: 'pass' });
    expect(verdictOn(scheme, 'feedback', measured, { feedback, feedbackBits: indexBits + 1 }).field).toBe(
      'feedbackBits',
    );
  }
});

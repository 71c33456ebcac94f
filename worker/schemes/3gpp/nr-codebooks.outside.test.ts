import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { outsidePath } from '../../../scripts/testing/outside.ts';
import { zeros } from '../../math/matrix.ts';
import { ask, json, largestDifference, verdictOn } from '../../testing/requests.ts';

function casesOf(name) {
  const text = gunzipSync(readFileSync(outsidePath('nr-codebooks', `${name}.jsonl.gz`))).toString();
  return text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

it.each([
  ['type1-high-ranks', 556],
  ['multipanel', 312],
])(
  'gives the precoders and index bits of %s',
  (name, count) => {
    const cases = casesOf(name);
    expect(cases).toHaveLength(count);
    for (const { scheme, request, expected, indexBits } of cases) {
      const where = JSON.stringify(request);
      expect(largestDifference(ask(scheme, 'precoder', request).precoder, expected.precoder), where).toBeLessThan(1e-9);
      expect(verdictOn(scheme, 'precoder', request, expected).verdict, where).toBe('pass');
      // With the rank given, a report has only the indices' bits.
      const { feedback, nt, ...parameters } = request;
      const H = json(zeros(feedback.streams, nt));
      const repeated = (part) => new Array(request.subcarriers).fill(part);
      const channel = request.subcarriers ? { re: repeated(H.re), im: repeated(H.im) } : H;
      const answer = ask(scheme, 'feedback', { ...parameters, streams: feedback.streams, snrDb: 0, channel });
      expect(answer.feedbackBits, where).toBe(indexBits);
    }
  },
  120_000,
);

it('packs and unpacks the 700 reports, each in both directions', () => {
  const cases = casesOf('uci');
  expect(cases).toHaveLength(700);
  for (const { scheme, operation, request, expected } of cases) {
    const { feedback, cri, li, cqi, subbandCqi, part1, part2, ...configuration } = { ...request, ...expected };
    const [report, parts] = [
      { feedback, cri: cri ?? 0, li, cqi, subbandCqi },
      { part1, part2: part2 ?? '' },
    ];
    expect(ask(scheme, operation, request)).toEqual({ scheme, ...expected });
    expect(verdictOn(scheme, operation, request, expected).verdict).toBe('pass');
    expect(ask(scheme, 'pack', { ...configuration, ...report })).toEqual({ scheme, ...parts });
    expect(ask(scheme, 'unpack', { ...configuration, ...parts })).toEqual({ scheme, ...report });
  }
});

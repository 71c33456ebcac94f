import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseReplyLine } from './reply-line.ts';

const SEEDED = { seed: 5, numRuns: 1500 };

describe('a reply line', () => {
  it.for(['NaN', '-nan', 'nan(ind)', 'Infinity', '-Inf', '1.#INF00'])('with %s keeps its id, and says so', (word) => {
    expect(parseReplyLine(`{"id": "a NaN", "response": {"gain": [1, ${word}]}}`)).toEqual({
      id: 'a NaN',
      reply: { kind: 'not-finite', message: expect.stringContaining(word) },
    });
  });

  it.for([
    ['{"id": "a", "response": {"x": 1}, "error": null, "unsupported": []}\r', 'response'],
    ['\uFEFF>> {"id": "a", "unsupported": true}', 'unsupported'],
    ['{"id": "a", "response": null, "error": {"code": 3}}', 'error'],
    ['{"id": "a", "response": {}, "error": "both"}', 'unanswered'],
    ['{"id": "a", "feedback": {"index": 1}}', 'unanswered'],
    ['{"id": "a", "response": {"gain": 1', 'unanswered'],
    [`{"id": "a", "response": ${'['.repeat(1e5)}${']'.repeat(1e5)}}`, 'unanswered'],
  ])('is read for its kind, case %#', ([line, kind]) => {
    expect(parseReplyLine(line)).toMatchObject({ id: 'a', reply: { kind } });
  });

  it.for(['', 'gain = 3', '[1, 2]', '{"level": "warn", "error": "slow"}', '{"id": "a", "operation": "feedback"}'])(
    'is not found in %j',
    (line) => expect(parseReplyLine(line)).toBeUndefined(),
  );

  it('gives back any id and response', async () => {
    const property = fc.property(fc.string({ unit: 'binary' }), fc.jsonValue({ maxDepth: 5 }), (id, value) => {
      const line = JSON.stringify({ id, response: value });
      expect(parseReplyLine(line)).toEqual({ id, reply: { kind: 'response', response: JSON.parse(line).response } });
    });
    await fc.assert(property, SEEDED);
  });

  it('never throws on a damaged line, and never puts a control character in a message', async () => {
    const lines = [
      '{"id":"a","response":{"gain":[1.5,NaN]}}',
      '{"id":"a","error":"no \\u001b[2J"}',
      '{"id":1,"unsupported":{}}',
    ];
    const piece = fc.oneof(
      fc.constantFrom(...'{}[]",:\\', 'null', '1e999', '\x1b', '"error":'),
      fc.string({ unit: 'binary' }),
    );
    const edits = fc.array(fc.tuple(fc.nat(40), fc.nat(4), piece), { maxLength: 3 });
    const property = fc.property(fc.constantFrom(...lines), edits, (line, changes) => {
      const damaged = changes.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), line);
      expect(parseReplyLine(damaged)?.reply.message ?? '').not.toMatch(/\p{Cc}/u);
    });
    await fc.assert(property, SEEDED);
  });
});

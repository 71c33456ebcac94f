import { expect, it } from 'vitest';
import { answerCompare } from './compare.ts';
import { DEFAULT_LIMITS } from './limits.ts';

const compare = (channel, ...schemes) => answerCompare({ channel, schemes }, { limits: DEFAULT_LIMITS });
const lossesOf = ({ results }) => results.map(({ lossDb }) => lossDb);
const db = (ratio) => expect.closeTo(10 * Math.log10(ratio), 10);

it('gives the closed-form losses for h = (3, 4j)', () => {
  const answer = compare(
    [['3', '4i']],
    { scheme: 'sdt' },
    { scheme: 'egt' },
    { scheme: 'qegt', bits: 1 },
    { scheme: 'svd' },
  );
  expect(answer).toMatchObject({ nr: 1, nt: 2, mrtGain: expect.closeTo(25, 12) });
  expect(lossesOf(answer)).toEqual([25 / 16, 25 / 24.5, 2, 1].map(db));
  // With one receive antenna, the similarity is the share of the best gain.
  expect(answer.results.map(({ sgcs }) => sgcs)).toEqual(
    [16 / 25, 24.5 / 25, 1 / 2, 1].map((x) => expect.closeTo(x, 12)),
  );
  expect(answer.results[0]).toMatchObject({ scheme: 'sdt', feedback: { index: 1 }, feedbackBits: 1, gain: 16 });
});

it('shares the energy between streams', () => {
  expect(
    lossesOf(
      compare(
        {
          re: [
            [2, 0],
            [0, 1],
          ],
        },
        { scheme: 'svd', streams: 2 },
      ),
    ),
  ).toEqual([db(4 / 2.5)]);
});

it('has a null loss where it is infinite, and none on a zero channel', () => {
  const blind = { scheme: 'codebook', codewords: { re: [[1, 0]] } };
  expect(compare({ re: [[[0, 1]], [[0, 0]]] }, blind).results.map(lossesOf)).toEqual([[null], [0]]);
});

it('points at the entry at fault', () => {
  const fieldOf = (entry) => {
    try {
      return compare([[1, 2, 3]], { scheme: 'sdt' }, entry);
    } catch (error) {
      return error.field;
    }
  };
  expect([{ scheme: 'qgt' }, { scheme: 'qegt', bits: 1 }, { bits: 1 }].map(fieldOf)).toEqual([
    'schemes[1].scheme',
    'schemes[1].bits',
    'schemes[1].scheme',
  ]);
});

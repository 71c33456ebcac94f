import { z } from 'zod';
import { withNorm } from '../../math/columns.ts';
import { type ComplexArray, describeShape } from '../../math/complex-array.ts';
import { copyOf, page, type Stack, setPage } from '../../math/matrix.ts';
import { largestPart } from '../../math/scale.ts';
import { InputError } from '../../messages/input-error.ts';
import { complexField, indexFeedback } from '../../scheme-kit/fields.ts';
import { defineScheme } from '../../scheme-kit/scheme.ts';
import { searchCost, searchDetails, searchReceiver, searchTransmitter } from '../../scheme-kit/search/search.ts';
import { EXAMPLE_CHANNEL } from '../../scheme-kit/sources.ts';
import { selectionDefaults, selectionFields, selectionLink, selectionObjective } from './selection.ts';
import { ownCodebookSpace } from './spaces.ts';

/** Codewords used as they are must lie within this factor of 1, so that no score overflows. */
const UNNORMALISED_RANGE = 1e9;

const parameters = z.object({
  codewords: complexField('Your codebook: [index][Nt][Ns], or [index][Nt] for one stream'),
  normalise: z.boolean().default(true).describe('Scale each codeword to the Frobenius norm √Ns'),
  ...selectionFields.shape,
});
type Parameters = z.infer<typeof parameters>;

function streamsOf({ shape }: ComplexArray): number {
  return shape[2] ?? 1;
}

function asCodewords({ shape, re, im }: ComplexArray, nt: number): Stack {
  // A flat list is one codeword, or with one antenna a list of them.
  const [pages, rows, cols = 1] = shape.length >= 2 ? shape : nt === 1 ? [re.length, 1] : [1, re.length];
  if (shape.length > 3 || rows !== nt || cols > nt) {
    const advice = pages === nt ? ' Its first axis has Nt entries: move the index to the front.' : '';
    const wanted = `[index][${nt}] or [index][${nt}][Ns] with Ns ≤ ${nt}`;
    throw new InputError('codewords', `codewords must be ${wanted}, but it is ${describeShape(shape)}.${advice}`);
  }
  return { pages, rows, cols, re, im };
}

function codewordsOf({ codewords: array, normalise }: Parameters, nt: number): Stack {
  const codewords = copyOf(asCodewords(array, nt));
  for (let index = 0; index < codewords.pages; index++) {
    const field = `codewords[${index}]`;
    const codeword = page(codewords, index);
    const normalised = withNorm(codeword, Math.sqrt(codewords.cols));
    if (!normalised) throw new InputError(field, `Codeword ${index} is zero. Remove it, or give it a direction.`);
    if (normalise) setPage(codewords, index, normalised);
    else if (Math.abs(Math.log(largestPart(codeword))) > Math.log(UNNORMALISED_RANGE)) {
      throw new InputError(field, `Codeword ${index} is outside 1e-9 to 1e9 in size. Rescale it, or set normalise.`);
    }
  }
  return codewords;
}

const HADAMARD = [
  [1, 1, 1, 1],
  [1, -1, 1, -1],
  [1, 1, -1, -1],
  [1, -1, -1, 1],
];
const MIXED = {
  re: [...HADAMARD, [1, 0, -1, 0], [1, 0, 0, 2]],
  im: [...HADAMARD.map(() => [0, 0, 0, 0]), [0, 1, 0, -1], [0, -1, 1, 0]],
};

export const ownCodebook = defineScheme({
  id: 'codebook',
  title: 'Your own codebook',
  summary: 'The best of the codewords that come with the request.',
  source: 'Any codebook search',
  parameters,
  feedback: indexFeedback,
  details: searchDetails,
  example: { codewords: MIXED, channel: EXAMPLE_CHANNEL },
  space: ownCodebookSpace,
  samples: [
    { nr: 2, nt: 4, parameters: { codewords: MIXED } },
    { nr: 3, nt: 4, parameters: { codewords: MIXED, combiner: 'egc', normalise: false } },
  ],

  defaults: (given) => selectionDefaults(given, streamsOf(given.codewords)),
  cost({ codewords }, size) {
    const { pages, cols } = asCodewords(codewords, size.nt);
    return { setup: 1000 * pages + 20 * codewords.re.length, perChannel: searchCost(pages, size, cols) };
  },
  link: (given) => selectionLink(given, given.normalise),
  codebook: (given, { nt }) => ({ codewords: codewordsOf(given, nt), distance: 'chordal' }),
  transmitter: (given, { nt }) => searchTransmitter(codewordsOf(given, nt)),
  receiver(given, size) {
    const codewords = codewordsOf(given, size.nt);
    return searchReceiver(codewords, selectionObjective(given, codewords.cols, size, 'codewords'));
  },
});

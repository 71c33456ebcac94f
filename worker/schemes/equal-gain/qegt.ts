import { z } from 'zod';
import { COMBINERS } from '../../link/combiner.ts';
import { InputError } from '../../messages/input-error.ts';
import { combinerField, indexFeedback, requireSomethingToQuantise } from '../../scheme-kit/fields.ts';
import { defineScheme } from '../../scheme-kit/scheme.ts';
import { gainObjective } from '../../scheme-kit/search/objective.ts';
import { searchCost, searchDetails, searchReceiver, searchTransmitter } from '../../scheme-kit/search/search.ts';
import { EXAMPLE_CHANNEL, LOVE_HEATH } from '../../scheme-kit/sources.ts';
import { QEGT_MISTAKES } from './mistakes.ts';
import { dftCodebook, gridCodebook, MAX_CODEBOOK_ENTRIES, type QegtCodebook } from './qegt-codebooks.ts';
import { qegtSpace, qegtTables } from './spaces.ts';

/** The most columns in the pool, and the most correlations that choosing from it may compare. */
const MAX_POOL = 2 ** 19;
const MAX_COMPARISONS = 2 ** 28;

const parameters = z.object({
  bits: z.int().min(0).max(18).describe('Feedback bits in all; the codebook has 2^bits codewords'),
  combiner: combinerField.default('mrc'),
  codebook: z
    .enum(['dft', 'grid'])
    .default('dft')
    .describe('dft: columns of an oversampled DFT, as in the paper; grid: every combination of uniform phases'),
  oversampling: z.int().min(1).optional().describe('R, for dft only; by default ⌈2^bits/Nt⌉'),
});
type Parameters = z.infer<typeof parameters>;

function leastOversampling(bits: number, nt: number): number {
  return Math.ceil(2 ** bits / nt);
}

function checkGrid({ bits, oversampling }: Parameters, nt: number): void {
  if (oversampling !== undefined) {
    throw new InputError('oversampling', 'oversampling belongs to the dft codebook. Leave it out for grid.');
  }
  if (nt > 1 && (bits === 0 || bits % (nt - 1) !== 0)) {
    const choices = [1, 2, 3].map((bitsPerPhase) => bitsPerPhase * (nt - 1)).join(', ');
    throw new InputError('bits', `grid gives each of the ${nt - 1} phases equal bits, so bits must be ${choices}, ….`);
  }
}

function checkDft({ bits, oversampling = 0 }: Parameters, nt: number): void {
  if (2 ** bits < nt) {
    const least = Math.ceil(Math.log2(nt));
    throw new InputError(
      'bits',
      `Too few bits: the codebook starts with all ${nt} DFT columns, so use at least ${least}.`,
    );
  }
  const least = leastOversampling(bits, nt);
  if (oversampling < least) {
    throw new InputError(
      'oversampling',
      `The pool is smaller than the codebook. Use oversampling of at least ${least}.`,
    );
  }
  const most = Math.floor(Math.min(MAX_POOL, MAX_COMPARISONS / 2 ** bits) / nt);
  if (least > most) {
    const mostBits = leastOversampling(14, nt) * nt > 2 ** 14 ? 13 : 14;
    throw new InputError(
      'bits',
      `This dft codebook takes too long to build. Use at most ${mostBits} bits.`,
      'too-large',
    );
  }
  if (oversampling > most) {
    throw new InputError('oversampling', `The pool is too large. Use oversampling of at most ${most}.`, 'too-large');
  }
}

function checkParameters(given: Parameters, nt: number): void {
  requireSomethingToQuantise(given.bits, nt);
  if (given.codebook === 'grid') checkGrid(given, nt);
  else checkDft(given, nt);
  if (2 ** given.bits * nt > MAX_CODEBOOK_ENTRIES) {
    const most = Math.floor(Math.log2(MAX_CODEBOOK_ENTRIES / nt));
    throw new InputError('bits', `The codebook is too large. With Nt = ${nt}, use at most ${most} bits.`, 'too-large');
  }
}

function codebookOf(given: Parameters, nt: number): QegtCodebook {
  checkParameters(given, nt);
  const { bits, codebook, oversampling = 1 } = given;
  return codebook === 'grid' ? gridCodebook(nt, bits) : dftCodebook(nt, bits, oversampling);
}

export const qegt = defineScheme({
  id: 'qegt',
  title: 'Quantised equal gain transmission',
  summary: 'The best codeword of an equal-gain codebook.',
  source: `${LOVE_HEATH}, section V`,
  parameters,
  feedback: indexFeedback,
  details: searchDetails,
  mistakes: QEGT_MISTAKES,
  example: { bits: 4, channel: EXAMPLE_CHANNEL },
  space: qegtSpace,
  tables: qegtTables,
  samples: COMBINERS.flatMap((combiner) => [
    { nr: 2, nt: 4, parameters: { bits: 4, combiner } },
    { nr: 3, nt: 2, parameters: { bits: 3, combiner } },
    { nr: 2, nt: 3, parameters: { bits: 6, codebook: 'grid', combiner } },
  ]),

  defaults: ({ bits, codebook }, { nt }) => (codebook === 'dft' ? { oversampling: leastOversampling(bits, nt) } : {}),
  cost(given, size) {
    checkParameters(given, size.nt);
    const count = 2 ** given.bits;
    return { setup: count * size.nt * (50 + 3 * (given.oversampling ?? 0)), perChannel: searchCost(count, size) };
  },
  link: ({ combiner }) => ({ kind: 'beam', combiner }),
  codebook(given, { nt }) {
    const { codewords, columns } = codebookOf(given, nt);
    return { codewords, distance: 'chordal', details: columns && { columns: [...columns] } };
  },
  transmitter: (given, { nt }) => searchTransmitter(codebookOf(given, nt).codewords),
  receiver: (given, { nt }) => searchReceiver(codebookOf(given, nt).codewords, gainObjective(given.combiner)),
});

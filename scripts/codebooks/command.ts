import { fileURLToPath } from 'node:url';
import { Argument, Command, InvalidArgumentError } from 'commander';
import { InputError } from '../../worker/messages/input-error.ts';
import type { CodebookFamily } from '../../worker/scheme-kit/stored-codebooks.ts';
import { addCodebook, hasCodebook, readCodebookFiles, refuseReplacement } from './files.ts';
import { qualityTable } from './quality-table.ts';
import { type SearchOptions, searchCodebook } from './search.ts';
import { plannedSizes, type Size } from './sizes.ts';

type Print = (text: string) => void;
type Options = SearchOptions & { readonly folder: string };

const STORED_FOLDER = fileURLToPath(new URL('../../vectors/codebooks', import.meta.url));

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Use a whole number from ${least} to ${most}.`);
  };
}

function effort(text: string): number {
  if (Number(text) > 0 && Number(text) <= 1000) return Number(text);
  throw new InvalidArgumentError('Use a number above 0, up to 1000.');
}

function searchOne(size: Size, options: Options, print: Print): void {
  const { family, nt, columns, bits } = size;
  const mostColumns = family === 'grassmannian' ? nt - 1 : nt;
  if (columns > mostColumns) {
    throw new InputError('columns', `A ${family} codebook for ${nt} antennas has 1 to ${mostColumns} columns.`);
  }
  refuseReplacement(options.folder, size);
  const { minDistance } = addCodebook(options.folder, size, searchCodebook(size, options));
  print(`${family} ${nt}x${columns}, ${bits} bits: least distance ${minDistance}`);
}

function searchMissing(options: Options, print: Print): void {
  const planned = plannedSizes();
  const missing = planned.filter((size) => !hasCodebook(options.folder, size));
  for (const size of missing) searchOne(size, options, print);
  print(`Added ${missing.length} codebooks to ${options.folder}, and kept ${planned.length - missing.length}.`);
}

export function codebooksCommand(print: Print): Command {
  const program = new Command('npm run codebooks --')
    .description('Searches for codebooks. One that the folder already holds is never replaced.')
    .option('--folder <path>', 'folder of codebook files', STORED_FOLDER)
    .option('--seed <text>', 'seed of the starting points', 'beamcheck')
    .option('--effort <factor>', 'scales the number of starting points', effort, 1);
  program
    .command('fill', { isDefault: true })
    .description('search for each stored size that the folder lacks')
    .action(() => searchMissing(program.opts(), print));
  program
    .command('search')
    .description('search for one size')
    .addArgument(new Argument('<family>').choices(['grassmannian', 'stiefel']))
    .argument('<nt>', 'transmit antennas', wholeNumber(2, 16))
    .argument('<columns>', 'columns of a codeword', wholeNumber(1, 16))
    .argument('<bits>', 'bits of an index', wholeNumber(1, 10))
    .action((family: CodebookFamily, nt: number, columns: number, bits: number) =>
      searchOne({ family, nt, columns, bits }, program.opts(), print),
    );
  program
    .command('quality')
    .description("print the least distance of each of the folder's codebooks")
    .action(() => print(qualityTable(readCodebookFiles(program.opts<Options>().folder))));
  return program;
}

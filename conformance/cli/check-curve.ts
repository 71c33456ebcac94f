import type { Command } from 'commander';
import { checkCurveFile } from '../error-rates/curve-command.ts';
import { maxLossOption, positiveCount } from '../error-rates/options.ts';

const HELP = `
FILE is a table, JSON, .mat or .npz with Es/N0 in dB, symbol errors (or their rate) and trials:
  snrDb,errors,trials
  2,7351,1000000

Exit status: 0 pass, 1 fail, 2 could not run, 3 inconclusive.`;

export function addCheckCurveCommand(program: Command): void {
  program
    .command('check-curve')
    .description('test your own error counts against a target curve')
    .usage('FILE --target ID [--PARAMETER VALUE ...] [options]')
    .argument('[arguments...]')
    .allowUnknownOption()
    .option('--target <id>', "a target's id, or its scheme; parameters such as --nt 4 must agree with it")
    .option('--list', 'list the targets')
    .option('--columns <names>', 'the columns of a table or matrix, such as snrDb,errors,trials; - skips one')
    .addOption(maxLossOption())
    .option(
      '--symbols-per-channel <n>',
      'symbols, blocks or OFDM symbols that share a fade (default: 1)',
      positiveCount,
    )
    .option('--json [file]', 'save the report as JSON, or print it')
    .option('--svg <file>', 'save a plot')
    .addHelpText('after', HELP)
    .action(checkCurveFile);
}

// The flags of `beamcheck compare`.
import { type Command, Option } from 'commander';
import type { CompareOptions } from './comparison/compare-command.ts';
import { addReadingFlags } from './files/channel-file.ts';
import { MODEL_HELP } from './shared/model-help.ts';
import { repeatable } from './shared/selection-options.ts';

const HELP = `
CHANNELS is a file that \`beamcheck feedback\` reads, or - for standard input. Of four axes, the second is the subcarriers.

Any other flag goes to every scheme that has such a parameter:
  --streams N                 the rank: 1, or with --snr-db whatever each scheme chooses
  --snr-db DB                 Es/N0, which adds each row's sum rate
  --n1 N, --n2 N              the panel of the NR codebooks, and of the model
  --subband-size N            subcarriers that share a precoder
  --count N                   the channels to use: all of a file, or 200 of a model
  --seed N                    keys a model's random numbers (1)
${MODEL_HELP.replace(/\n {2}--(slots|doppler).*/g, '')}

Examples:
  beamcheck compare measured.npy --svg loss.svg
  beamcheck compare measured.npy --scheme 'qegt --bits 6' --scheme 'nr-type2 --beams 2 --psk-size 8'
  beamcheck compare --model cdl-c --nt 16 --n1 4 --n2 2 --nr 2 --subcarriers 52 --only nr-type1,nr-etype2`;

export function addCompareCommand(program: Command): void {
  const measure = new Option(
    '--measure <name>',
    'what --svg shows against the bits (default: loss, or rate with --snr-db)',
  );
  const command = program
    .command('compare')
    .description('show bits against loss for several schemes, on your channels or a model')
    .usage("CHANNELS [--scheme 'ID FLAGS']... [options]")
    .argument('[arguments...]')
    .allowUnknownOption()
    .option('--scheme <setting>', 'a scheme and its flags, in quotes; repeatable (default: all that fit)', repeatable)
    .option('--only <ids>', 'these schemes, with commas between them, each at several sizes of report')
    .option('--model <name>', 'draw the channels from this model, in place of a file')
    .addOption(measure.choices(['loss', 'sgcs', 'rate']))
    .option('--csv [file]', 'save the table as CSV, or print it')
    .option('--json [file]', 'save it as JSON, or print it')
    .option('--svg [file]', 'save a plot, or print it');
  addReadingFlags(command)
    .addHelpText('after', HELP)
    .action(async (words: string[], options: CompareOptions) =>
      (await import('./comparison/compare-command.ts')).compare(words, options),
    );
}

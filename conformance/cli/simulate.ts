import { type Command, InvalidArgumentError, Option } from 'commander';
import { addReadingFlags } from './files/channel-file.ts';
import { threadCount } from './shared/check-options.ts';
import { MODEL_HELP } from './shared/model-help.ts';
import { repeatable } from './shared/selection-options.ts';
import type { SimulateOptions } from './simulate-command.ts';

const HELP = `
Settings (\`beamcheck schemes SCHEME\` lists the scheme's own parameters):
  --nt N, --nr N              antennas (4 and 1; 4 and 2 on the OFDM channel)
  --snr-db LIST               Es/N0, such as 0,5,10 or FROM:STEP:TO (0:2:20)
  --modulation NAME           bpsk, qpsk (default), 8psk, 16psk, 16qam, 64qam, 256qam
  --engine NAME               semi-analytic (wherever it is exact) or monte-carlo
  --count N, --first N        the channels to run (10000, or 10 OFDM channels, from 0)
  --seed N                    keys the random numbers (1)
  --symbols-per-channel N     symbols that share a fade (1)
  --integrate-norm false      average over the channel's norm too, as a slope needs
  --feedback-correlation RHO  delayed feedback
  --coded                     bit errors after a convolutional code, over OFDM
  --model NAME                rayleigh, or exponential on subcarriers (2048). With --slots,
                              the precoder is chosen in the first and used in the last
${MODEL_HELP}

Examples:
  beamcheck simulate qegt --bits 6 --nr 2 --snr-db 0:2:14 --accuracy 1% --svg ser.svg
  beamcheck simulate nr-type1 --nt 32 --n1 4 --n2 4 --nr 2 --model cdl-c --count 1000
  beamcheck simulate qegt --bits 4 --channels measured.npy --unit-power all
  beamcheck simulate egt --engine monte-carlo --count 1e7 --url localhost:8787 --csv`;

function share(text: string): number {
  const value = text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text);
  if (value > 0 && value < 1) return value;
  throw new InvalidArgumentError('Give a share between 0 and 1, such as 0.05 or 5%.');
}

export function addSimulateCommand(program: Command): void {
  const measure = new Option('--measure <name>', 'what --accuracy and --svg are about (default: ser, or ber if coded)');
  const command = program
    .command('simulate')
    .description("estimate a scheme's error rates and capacity, on all cores or on Workers")
    .usage('SCHEME [--PARAMETER VALUE ...] [options]')
    .argument('[arguments...]')
    .allowUnknownOption()
    .option('--channels <file>', 'your own channels, in place of a model')
    .option('--accuracy <share>', 'stop once every point is known this well, such as 5%; --count is the cap', share)
    .addOption(measure.choices(['ser', 'ber', 'capacity']))
    .option('--threads <count>', 'threads on this machine (default: all cores)', threadCount)
    .option('--url <url>', 'run on this Worker instead; repeatable', repeatable)
    .option('--header <line>', 'with --url, a header such as "Authorization: Bearer TOKEN"; repeatable', repeatable)
    .option('--csv [file]', 'save the points as CSV, or print them')
    .option('--json [file]', 'save what the HTTP route answers, or print it')
    .option('--svg [file]', 'save a plot, or print it');
  addReadingFlags(command)
    .addHelpText('after', HELP)
    .action(async (words: string[], options: SimulateOptions) =>
      (await import('./simulate-command.ts')).simulate(words, options),
    );
}

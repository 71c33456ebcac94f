import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_SAMPLING, THOROUGH_CHANNELS } from '../../suite/error-rates/stages.ts';

const LOSS_RANGE_DB = { least: 0.001, most: 10 };
const MOST_COUNT = 1e7;
const MOST_THREADS = 1024;
const TARGET_LOSS_HELP = `the loss allowed against an error-rate target (default: ${DEFAULT_SAMPLING.maxLossDb})`;

function lossDb(text: string): number {
  const { least, most } = LOSS_RANGE_DB;
  if (Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Give a number of dB from ${least} to ${most}, such as 0.1.`);
}

export function positiveCount(text: string): number {
  if (Number.isInteger(Number(text)) && Number(text) >= 1 && Number(text) <= MOST_COUNT) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_COUNT}.`);
}

export function threadCount(text: string): number {
  const threads = Number(text);
  if (Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS) return threads;
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_THREADS}.`);
}

export function maxLossOption(description = TARGET_LOSS_HELP): Option {
  return new Option('--max-loss-db <dB>', description).argParser(lossDb);
}

export function addCheckOptions(command: Command): Command {
  const { minChannels, maxChannels } = DEFAULT_SAMPLING;
  return command
    .addOption(maxLossOption(`${TARGET_LOSS_HELP}, and to a free choice (default: any)`))
    .option(
      '--min-channels <n>',
      `the fewest on which an error-rate check passes (default: ${THOROUGH_CHANNELS}, or ${minChannels} if answers are slow)`,
      positiveCount,
    )
    .option('--max-channels <n>', `the most that it asks for (default: ${maxChannels})`, positiveCount);
}

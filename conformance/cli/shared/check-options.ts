import { type Command, InvalidArgumentError, Option } from 'commander';
import type { CheckSettings } from './precoder-check.ts';
import { DEFAULT_SAMPLING } from './stages.ts';

const LOSS_RANGE_DB = { least: 0.001, most: 10 };
const MOST_COUNT = 1e7;

export type CheckOptions = Partial<Pick<CheckSettings, 'maxLossDb' | 'minChannels' | 'maxChannels' | 'seed'>>;

function lossDb(text: string): number {
  const { least, most } = LOSS_RANGE_DB;
  if (Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Give a number of dB from ${least} to ${most}, such as 0.1.`);
}

export function positiveCount(text: string): number {
  if (Number.isInteger(Number(text)) && Number(text) >= 1 && Number(text) <= MOST_COUNT) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_COUNT}.`);
}

export function maxLossOption(): Option {
  const description = `the loss allowed against an error-rate target (default: ${DEFAULT_SAMPLING.maxLossDb})`;
  return new Option('--max-loss-db <dB>', description).argParser(lossDb);
}

export function addCheckOptions(command: Command): Command {
  const { minChannels, maxChannels } = DEFAULT_SAMPLING;
  return command
    .addOption(maxLossOption())
    .option(
      '--min-channels <n>',
      `the fewest on which an error-rate check passes (default: ${minChannels})`,
      positiveCount,
    )
    .option('--max-channels <n>', `the most that it asks for (default: ${maxChannels})`, positiveCount);
}

export function checkSettings(options: CheckOptions, seed: number): CheckSettings {
  const { maxLossDb = DEFAULT_SAMPLING.maxLossDb, minChannels = DEFAULT_SAMPLING.minChannels } = options;
  const { maxChannels = Math.max(minChannels, DEFAULT_SAMPLING.maxChannels) } = options;
  return { ...DEFAULT_SAMPLING, maxLossDb, minChannels, maxChannels, seed };
}

/** The options that give the same check again. */
export function checkArguments({ seed, maxLossDb, minChannels, maxChannels }: CheckSettings): string[] {
  return [
    `--seed ${seed}`,
    ...(maxLossDb === DEFAULT_SAMPLING.maxLossDb ? [] : [`--max-loss-db ${maxLossDb}`]),
    ...(minChannels === DEFAULT_SAMPLING.minChannels ? [] : [`--min-channels ${minChannels}`]),
    ...(maxChannels === DEFAULT_SAMPLING.maxChannels ? [] : [`--max-channels ${maxChannels}`]),
  ];
}

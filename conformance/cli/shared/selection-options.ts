import { type Command, InvalidArgumentError, Option } from 'commander';
import { decodeText } from '../../../worker/entry/formats.ts';
import { PRECISIONS, type Precision } from '../../../worker/entry/grading.ts';
import { excerpt, InputError } from '../../../worker/entry/messages.ts';
import { LARGEST_SEED, MOST_FRESH, randomSeed } from '../../suite/runner/fresh.ts';
import type { Choice } from '../../suite/runner/select.ts';
import { readUserFile } from '../../system/user-files.ts';

export interface ChoiceOptions {
  readonly filter?: string[];
  readonly exclude?: string[];
  readonly excludeFlag?: string[];
  readonly precision: Precision;
  readonly fresh?: number;
  readonly seed?: number;
  readonly vectorVersion?: number;
  readonly capabilities?: string;
}

export function repeatable(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumberUpTo(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 0 to ${most}.`);
  };
}

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number, such as 1.');
}

function readDeclared(given: string): unknown {
  const text = given.trimStart().startsWith('{') ? given : decodeText(readUserFile(given, 'capabilities'));
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError('capabilities', `--capabilities is not JSON: ${excerpt((error as Error).message, 200)}`);
  }
}

/** The options with which `run` and `export` choose the same cases. */
export function addChoiceOptions(command: Command): Command {
  return command
    .option('--filter <glob>', 'only the cases whose id matches, such as qegt or "*/feedback"; repeatable', repeatable)
    .option('--exclude <glob>', 'leave out the cases whose id matches; repeatable', repeatable)
    .option(
      '--exclude-flag <flag>',
      'leave out the cases with a flag, such as zero-channel or scale; repeatable',
      repeatable,
    )
    .addOption(new Option('--precision <name>', 'the arithmetic under test').choices(PRECISIONS).default('double'))
    .option(
      '--vector-version <n>',
      'only the cases of this version of the vectors (default: the latest, or the one that --answers is for)',
      wholeNumber,
    )
    .option(
      '--capabilities <json>',
      'for an export and its --answers: what the implementation supports, as JSON or a file of it',
    )
    .option('--fresh <n>', 'add n new cases for each operation, inside the capabilities', wholeNumberUpTo(MOST_FRESH))
    .option(
      '--seed <s>',
      'the seed of fresh cases and error-rate checks (default: a random one)',
      wholeNumberUpTo(LARGEST_SEED),
    );
}

export function readChoice({
  filter = [],
  exclude,
  excludeFlag,
  precision,
  fresh,
  seed,
  vectorVersion,
  capabilities,
}: ChoiceOptions): Choice {
  if (filter.some((glob) => !glob.trim())) throw new InputError('filter', '--filter is empty. Give one such as qegt.');
  return {
    filters: filter,
    excludes: exclude,
    excludeFlags: excludeFlag,
    precision,
    vectorVersion,
    capabilities: capabilities === undefined ? undefined : readDeclared(capabilities),
    fresh: fresh ? { count: fresh, seed: seed ?? randomSeed() } : undefined,
  };
}

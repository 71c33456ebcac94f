// The flags of a free choice, and the way from a run without it to one with it.

import { type Command, Option } from 'commander';
import { CHOICE_RULES, type ChoiceRule } from '../../../worker/entry/grading.ts';
import { readFields, startReading } from '../../../worker/entry/operations.ts';
import { ARRAYS, CORRELATIONS, MODELS, modelFields, STEERINGS } from '../../../worker/entry/simulation.ts';
import { MODEL_OPTIONS, type ModelOptions } from '../../suite/choice/channels.ts';
import type { FreeChoiceOptions } from '../../suite/choice/run-loss.ts';
import type { CheckOptions, Repeat } from '../../suite/error-rates/run-checks.ts';
import type { ExternalTarget } from '../../suite/runner/run-target.ts';
import type { Choice } from '../../suite/runner/select.ts';
import { shellQuote } from '../../system/shell.ts';
import { flagOf } from '../files/channel-file.ts';
import { choiceArguments, repeatFor, targetArguments } from './repeat-command.ts';

export function choiceOption(): Option {
  const help = "free passes any legal report of a standard, and measures its loss (default: the reference's rule)";
  return new Option('--choice <rule>', help).choices(CHOICE_RULES);
}

/** This very command line, with a free choice. Not for one that may hold a secret. */
export function commandWithFreeChoice(words: readonly string[] = process.argv.slice(2)): string {
  const others = words.filter((word, at) => !/^--choice(?:=|$)/.test(word) && words[at - 1] !== '--choice');
  return ['beamcheck', ...others.map(shellQuote), '--choice free'].join(' ');
}

export interface FreeChoiceFlags extends ModelOptions, CheckOptions {
  readonly choice?: ChoiceRule;
}

export function addFreeChoiceOptions(command: Command): Command {
  const help = {
    model: 'the channels on which the loss is measured (default: exponential)',
    array: 'their antennas',
    correlation: 'between the antennas, as in TS 38.101-4',
    steering: 'points a correlated channel in random directions',
  };
  const values = { model: MODELS, array: ARRAYS, correlation: CORRELATIONS, steering: STEERINGS };
  command.optionsGroup('A free choice:').addOption(choiceOption());
  for (const name of ['model', 'array', 'correlation', 'steering'] as const) {
    command.addOption(new Option(`--${name} <name>`, help[name]).choices(values[name]));
  }
  return command
    .option('--subcarrier-spacing-hz <hz>', 'in a selective channel (default: a band of 4.32 MHz)', Number)
    .option('--delay-spread-seconds <s>', 'in the exponential and CDL models (default: 100e-9)', Number)
    .optionsGroup('Options:');
}

function argumentsOf(flags: object): string[] {
  return Object.entries(flags).flatMap(([name, value]) => (value === undefined ? [] : `${flagOf(name)} ${value}`));
}

/** What `runSuite` takes of these flags, with the commands that its report offers. */
export function readFreeChoice(
  flags: FreeChoiceFlags,
  target: ExternalTarget,
  selection: Choice,
): FreeChoiceOptions & { repeat: Repeat } {
  const { choice, maxLossDb, minChannels, maxChannels } = flags;
  const channelModel = readFields(modelFields.pick(MODEL_OPTIONS), { ...flags }, startReading({}));
  const repeat = repeatFor(target, { ...selection, excludes: [], excludeFlags: [] });
  const loss = argumentsOf({ maxLossDb, minChannels, maxChannels, ...channelModel });
  const whole = ['beamcheck run', ...targetArguments(target), ...choiceArguments(selection)];
  return {
    choice,
    channelModel,
    repeat: (id, check) => [repeat(id, check), ...argumentsOf({ choice })].join(' '),
    // A file of answers has one loss for each scheme, over all of its cases.
    repeatLoss: (id, seed) =>
      [
        ...(target.kind === 'answers' ? whole : [repeat(id), `--seed ${seed}`]),
        ...argumentsOf({ choice }),
        ...loss,
      ].join(' '),
    freeCommand: [...whole, '--choice free', ...loss].join(' '),
  };
}

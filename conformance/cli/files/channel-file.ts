// What every command that reads a file of channels shares: the flags, the reading, and the warnings.

import type { Command } from 'commander';
import { isRecord, readJsonDocument, respellHints } from '../../../worker/entry/formats.ts';
import { excerpt, InputError } from '../../../worker/entry/messages.ts';
import { describeShape } from '../../../worker/entry/numerics.ts';
import {
  type Body,
  type Channels,
  type Context,
  fieldKinds,
  fileOptionsOf,
  LOCAL_LIMITS,
  parseTypedValue,
  readChannels,
  readingFields,
  startReading,
} from '../../../worker/entry/operations.ts';
import { counted } from '../../suite/reports/wording.ts';
import { shellQuote } from '../../system/shell.ts';
import { readAnyArray, readInput, STANDARD_INPUT } from './read-array.ts';

/** Whatever an operation makes of a request, as long as it holds the channels. */
export interface ChannelPlan {
  readonly channels: Channels;
  readonly warnings: readonly string[];
}

const READING_NAMES = Object.keys(readingFields.shape);

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Adds a flag for each of `readingFields`, but for those that the command has already. */
export function addReadingFlags(command: Command): Command {
  const shape: Record<string, { description?: string }> = readingFields.shape;
  command.optionsGroup('Reading channels:');
  for (const { name, isBoolean } of fieldKinds(readingFields)) {
    if (command.options.some((option) => option.attributeName() === name)) continue;
    const help = (shape[name].description ?? '').replace(/^\w(?=[a-z]+ )/, (letter) => letter.toLowerCase());
    if (isBoolean) command.option(flagOf(name), help);
    else command.option(`${flagOf(name)} <value>`, help, name === 'variable' ? String : parseTypedValue);
  }
  return command.optionsGroup('Options:');
}

/**
 * Reads the channels at `path`, or standard input for `-`, by the reading flags among `flags`. `plan` gets them as a
 * request. The line that says how they were read goes to `note`, and the plan's warnings to standard error.
 */
export async function readChannelFile<Plan extends ChannelPlan>(
  path: string,
  flags: object,
  plan: (body: Body, context: Context) => Plan,
  note: (line: string) => void = console.log,
): Promise<Plan> {
  const fields = Object.fromEntries(Object.entries(flags).filter(([name]) => READING_NAMES.includes(name)));
  try {
    const bytes = await readInput(path, 'channel');
    const document = fields.variable === undefined && fields.dtype === undefined ? readJsonDocument(bytes) : undefined;
    // A saved request brings its own fields, which flags override.
    const saved = isRecord(document) && 'channel' in document ? document : undefined;
    const file = saved ? undefined : await readAnyArray(bytes, fileOptionsOf(fields));
    const planned = plan({ ...saved, ...fields }, { limits: LOCAL_LIMITS, file });
    const source = path === STANDARD_INPUT ? 'standard input' : path;
    note(describeReading(planned.channels, file?.variable ? `${file.variable} in ${source}` : source));
    for (const warning of planned.warnings) console.error(`Warning: ${withFlags(warning)}`);
    return planned;
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.field, withFlags(error.message), error.kind) : error;
  }
}

/** The plan of a command that wants the channels alone. `wideband` is as a scheme states it. */
export function channelsAlone(wideband?: 'always' | 'optional'): (body: Body, context: Context) => ChannelPlan {
  return (body, context) => {
    const reading = startReading(body);
    return { channels: readChannels(body, wideband, context, reading), warnings: reading.warnings };
  };
}

function describeReading({ shape, axes, count, size }: Channels, source: string): string {
  const subcarriers = size.subcarriers === undefined ? '' : `, ${counted(size.subcarriers, 'subcarrier')}`;
  const meaning = `${counted(count, 'channel')}, Nr = ${size.nr}, Nt = ${size.nt}${subcarriers}`;
  return `Read ${excerpt(source, 200)}, ${describeShape(shape)}, as ${axes.join(',')}: ${meaning}`;
}

/** Messages name options as a request spells them. */
export function withFlags(message: string): string {
  const spell = (name: string, value: string): string =>
    flagOf(name) + (value === 'true' && name !== 'variable' ? '' : ` ${shellQuote(value)}`);
  const named = message.replaceAll('"variable"', '--variable').replaceAll('"complex": "pairs"', '--complex pairs');
  return respellHints(named, READING_NAMES, spell).replace(/\b[Gg]ive nr and nt\b/g, (words) =>
    words.replace(/\bn[rt]\b/g, '--$&'),
  );
}

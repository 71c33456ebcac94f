// The flags that say where an implementation is.

import { type Command, InvalidArgumentError } from 'commander';
import { InputError } from '../../../worker/entry/messages.ts';
import { DEFAULT_TIMEOUT_SECONDS, type ExternalTarget } from '../../suite/runner/run-target.ts';
import { repeatable } from './selection-options.ts';

const LONGEST_TIMEOUT_SECONDS = 86_400;
const TARGET_KINDS = ['url', 'exec', 'answers'] as const;

export interface TargetOptions extends Partial<Record<ExternalTarget['kind'], string>> {
  readonly header?: string[];
  readonly timeout?: number;
}

function seconds(text: string): number {
  if (Number(text) > 0 && Number(text) <= LONGEST_TIMEOUT_SECONDS) return Number(text);
  throw new InvalidArgumentError(`Give seconds, above 0 and at most ${LONGEST_TIMEOUT_SECONDS}.`);
}

export function addTargetOptions(command: Command): Command {
  return command
    .option('--url <url>', 'a server with the HTTP routes')
    .option('--exec <command>', 'a shell command that speaks the line protocol')
    .option('--header <line>', 'with --url, a header such as "Authorization: Bearer TOKEN"; repeatable', repeatable)
    .option('--timeout <seconds>', `the time allowed for one answer (default: ${DEFAULT_TIMEOUT_SECONDS})`, seconds);
}

/** Every implementation that the flags name. */
export function targetsIn(options: TargetOptions): ExternalTarget[] {
  const kinds = TARGET_KINDS.filter((kind) => options[kind]?.trim());
  if (options.header && !kinds.includes('url'))
    throw new InputError('header', '--header goes with --url. Leave it out.');
  return kinds.map((kind) => ({
    kind,
    value: options[kind] ?? '',
    headers: options.header,
    timeoutSeconds: options.timeout,
  }));
}

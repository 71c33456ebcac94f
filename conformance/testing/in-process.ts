// Runs a command in this process, which costs far less than starting one.

import { Command } from 'commander';
import { vi } from 'vitest';
import { InputError } from '../../worker/messages/input-error.ts';

/** `told` is every warning, or the refusal. */
export async function runInProcess(addCommand, words: string[]) {
  const [printed, errors]: string[][] = [[], []];
  const spies = [
    vi.spyOn(process.stdout, 'write').mockImplementation((text) => printed.push(String(text)) > 0),
    vi.spyOn(console, 'log').mockImplementation((line) => printed.push(`${line}\n`)),
    vi.spyOn(console, 'error').mockImplementation((line) => errors.push(line)),
  ];
  const program = new Command().exitOverride();
  addCommand(program);
  try {
    await program.parseAsync(words, { from: 'user' });
    const told = errors.filter((line) => line.startsWith('Warning')).join('\n');
    return { isRefused: false, told, stdout: printed.join('') };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { isRefused: true, told: error.message, stdout: printed.join('') };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

/** Each run of flags in a message, as the words that a shell would make of it. */
export function hintsIn(message: string): string[][] {
  const runs = message.match(/(?:--imaginary-first ?|--[a-z-]+ (?:'[^']*'|[\w/,.-]*\w) ?)+/g) ?? [];
  return runs.map((run) => run.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", '')));
}

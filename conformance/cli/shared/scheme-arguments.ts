import { InputError, quoted } from '../../../worker/entry/messages.ts';
import { parseTypedField } from '../../../worker/entry/operations.ts';

function camelCase(name: string): string {
  return name.replace(/[-_]([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

export interface SchemeArguments {
  readonly operands: string[];
  readonly fields: Record<string, unknown>;
}

/**
 * Splits what commander does not know into operands and request fields: `--snr-db 8`, `--snrDb=8`.
 * The scheme's own schema checks them afterwards.
 */
export function readSchemeArguments(words: readonly string[]): SchemeArguments {
  const operands: string[] = [];
  const fields: Record<string, unknown> = Object.create(null);
  for (let at = 0; at < words.length; at++) {
    const option = /^--([^=]+)(?:=(.*))?$/s.exec(words[at]);
    if (!option) {
      operands.push(words[at]);
      continue;
    }
    const name = camelCase(option[1]);
    if (name in fields) throw new InputError(name, `${quoted(`--${option[1]}`)} is given twice. Give it once.`);
    const isSwitch = at + 1 === words.length || words[at + 1].startsWith('--');
    fields[name] = parseTypedField(name, option[2] ?? (isSwitch ? 'true' : words[++at]));
  }
  return { operands, fields };
}

// --csv, --json and --svg of a command that prints a table: each saves to its file, or prints in the table's place.
import { InputError } from '../../../worker/entry/messages.ts';
import { planOutputs } from '../../system/outputs.ts';

const FORMATS = ['csv', 'json', 'svg'] as const;
type Format = (typeof FORMATS)[number];

/** A path, or true for standard output. */
export type FormatOptions = { readonly [Flag in Format]?: string | true };

export type Deliver = (table: string, writers: Record<Format, () => string | Promise<string>>) => Promise<void>;

export function isPrinting(options: FormatOptions): boolean {
  return FORMATS.some((format) => options[format] === true);
}

/** Refuses clashes before the work. What is printed comes first, so that a file that fails does not cost the result. */
export function planFormats(options: FormatOptions, inputs: readonly string[]): Deliver {
  const [printed, other] = FORMATS.filter((format) => options[format] === true);
  if (other) throw new InputError(other, `--${printed} and --${other} cannot both print. Give one of them a file.`);
  const files = planOutputs({ csv: options.csv, json: options.json, svg: options.svg }, inputs);
  return async (table, writers) => {
    process.stdout.write(printed ? await writers[printed]() : `${table}\n`);
    for (const format of FORMATS) await files[format]?.write(await writers[format]());
  };
}

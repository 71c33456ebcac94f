// `beamcheck precoder`: the transmitter's side, from a file of reports to their precoders.

import type { Command } from 'commander';
import { Budget, gunzip, isCapture, isGzip } from '../../worker/entry/formats.ts';
import { excerpt, InputError, quoted } from '../../worker/entry/messages.ts';
import { asArray, asStack, describeShape } from '../../worker/entry/numerics.ts';
import { type Body, findScheme, type Precoder, type Scheme } from '../../worker/entry/operations.ts';
import { LOG_FIELD } from '../suite/logs/log.ts';
import { aligned, counted } from '../suite/reports/wording.ts';
import { planOutputs } from '../system/outputs.ts';
import { print } from '../system/standard-output.ts';
import { readLogBytes } from './files/log-file.ts';
import { readParameterFiles } from './files/parameter-files.ts';
import { readInput } from './files/read-array.ts';
import { capturedRows } from './precoder/from-capture.ts';
import { loggedRows } from './precoder/from-log.ts';
import { type PrecoderRows, saveJson, saverFor } from './precoder/precoder-rows.ts';
import { readSchemeArguments } from './shared/scheme-arguments.ts';

const HELP = `
REPORTS is a table, JSON, .mat or .npz with one report a row, such as \`feedback --output\` saves,
or any other log that \`verify\` reads, such as the bits of a UCI with --uplink.
Give the scheme's parameters as you gave them to \`feedback\`, and --nt if the file does not state it.

For wifi it may be a pcap or pcapng capture. These flags then choose among its reports:
  --nt, --streams, --subcarriers, --standard vht|he, --bandwidth-mhz, --phi-bits, --source MAC, --destination MAC

Examples:
  beamcheck precoder qegt reports.csv --nt 4 --bits 3 --output precoders.mat
  beamcheck precoder wifi capture.pcapng --output V.npz`;

interface Options {
  readonly output?: string;
  readonly json?: boolean;
}

function warnOnce(): (message: string) => void {
  const given = new Set<string>();
  return (message) => {
    if (!given.has(message)) console.error(`Warning: ${message}`);
    given.add(message);
  };
}

async function readRows(
  scheme: Scheme,
  path: string,
  fields: Body,
  note: (line: string) => void,
): Promise<PrecoderRows> {
  const packed = await readInput(path, LOG_FIELD);
  const bytes = isGzip(packed) ? gunzip(packed, new Budget()) : packed;
  if (!isCapture(bytes)) return loggedRows(scheme, await readLogBytes(bytes, scheme), fields, warnOnce());
  if (scheme.id === 'wifi') return capturedRows(bytes, fields, note);
  throw new InputError('scheme', `The file is a packet capture, which holds reports of wifi, not of ${scheme.id}.`);
}

/** The first matrix, a row for each antenna. */
function shown(precoder: Precoder): string[] {
  const { rows, cols, re, im } = asStack(precoder);
  const entry = (k: number): string => `${re[k].toFixed(4)} ${im[k] < 0 ? '-' : '+'} ${Math.abs(im[k]).toFixed(4)}j`;
  return aligned(
    Array.from({ length: rows }, (_, r) => ['', ...Array.from({ length: cols }, (_, c) => entry(r * cols + c))]),
    0,
  );
}

function summary({ count, row }: PrecoderRows): string {
  const { precoder } = row(0);
  // A report that means nothing is refused here too, and not only once it is saved.
  for (let index = 1; index < count; index++) row(index);
  const size = `The first is ${describeShape(asArray(precoder).shape)}${'pages' in precoder ? ', and on subcarrier 0' : ''}:`;
  return [
    `${counted(count, 'precoder')}. ${size}`,
    ...shown(precoder),
    'Save them all with --output FILE, or print them with --json.',
  ].join('\n');
}

async function runPrecoder(words: readonly string[], { output, json }: Options): Promise<void> {
  const { operands, fields: flags } = readSchemeArguments(words);
  if (operands.length !== 2) {
    const given = operands.length > 0 ? `, not ${operands.map(quoted).join(' ')}` : '';
    throw new InputError(
      'file',
      `Give a scheme and one file${given}: beamcheck precoder qegt reports.csv --nt 4 --bits 3`,
    );
  }
  const [scheme, path] = [findScheme(operands[0]), operands[1]];
  const inputs = [path];
  const { fields, warnings } = await readParameterFiles(scheme, flags, inputs);
  warnings.forEach(warnOnce());
  const file = planOutputs({ output }, inputs).output;
  const save = file && saverFor(file.path);
  const note = json ? console.error : console.log;
  const rows = await readRows(scheme, path, fields, note);
  if (file && save) {
    await file.stream((write) => save(rows, write));
    note(`Saved ${counted(rows.count, 'precoder')} in ${excerpt(file.path, 200)}`);
  }
  if (json) await saveJson(rows, print);
  else if (!file) note(summary(rows));
}

export function addPrecoderCommand(program: Command): void {
  program
    .command('precoder')
    .description('turn reports, or a Wi-Fi capture, into precoders')
    .usage('SCHEME REPORTS [--PARAMETER VALUE ...] [options]')
    .argument('[arguments...]')
    .allowUnknownOption()
    .option('--output <file>', 'save them as .csv, .npz, .mat or .json')
    .option('--json', 'print them as JSON')
    .addHelpText('after', HELP)
    .action(runPrecoder);
}

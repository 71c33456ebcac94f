// `beamcheck inspect`: what a file holds, and how it is read.

import { extname } from 'node:path';
import type { Command } from 'commander';
import { writeNpy } from '../../worker/entry/formats.ts';
import { excerpt, InputError } from '../../worker/entry/messages.ts';
import { describeShape, toDb } from '../../worker/entry/numerics.ts';
import {
  channelArray,
  describeInspection,
  type InspectPlan,
  isInAbsoluteUnits,
  planInspection,
} from '../../worker/entry/operations.ts';
import { aligned } from '../suite/reports/wording.ts';
import { planOutputs } from '../system/outputs.ts';
import { addReadingFlags, readChannelFile } from './files/channel-file.ts';

interface Options {
  output?: string;
  json?: boolean;
}

const SHOWN_ROWS = 8;
const SHOWN_COLUMNS = 4;

const HELP = `
Every command that reads channels takes the same flags, so settle them here first.

Examples:
  beamcheck inspect channel.csv
  beamcheck inspect hest.mat --layout 5g-toolbox --output channels.npy
  beamcheck inspect array.s4p --rx-ports 3,4 --tx-ports 1,2
  beamcheck inspect samples.bin --dtype complex64 --nr 2 --nt 4`;

export function addInspectCommand(program: Command): void {
  const command = program
    .command('inspect')
    .description('show what a file of channels holds, and how it is read')
    .argument('<file>', 'the channels, or - for standard input')
    .option('--output <file.npy>', 'save [batch][subcarrier][rx][tx], without subcarrier if there is none')
    .option('--json', 'print what the HTTP route answers')
    .addHelpText('after', HELP)
    .action(runInspect);
  addReadingFlags(command);
}

async function runInspect(path: string, options: Options): Promise<void> {
  if (options.output !== undefined && !['.npy', ''].includes(extname(options.output).toLowerCase())) {
    throw new InputError('output', '--output must end in .npy.');
  }
  const { output } = planOutputs({ output: options.output }, [path]);
  const note = options.json ? console.error : console.log;
  const plan = await readChannelFile(path, options, planInspection, note);
  console.log(options.json ? JSON.stringify(describeInspection(plan)) : `\n${describe(plan).join('\n')}`);
  if (!output) return;
  const array = channelArray(plan.channels);
  await output.write(writeNpy(array));
  const axes = array.shape.length === 4 ? 'batch,subcarrier,rx,tx' : 'batch,rx,tx';
  note(`\nSaved ${excerpt(output.path, 200)}, ${describeShape(array.shape)}, as ${axes}`);
}

function describe({ channels, context: { file } }: InspectPlan): string[] {
  const { shape, axes, meanPower, size, matrices } = channels;
  const variables = (file?.variables ?? []).map(({ name, holds }, index) => [
    index === 0 ? 'variables' : '',
    `${name} (${holds})`,
  ]);
  const power = meanPower > 0 ? `${Number(meanPower.toPrecision(4))} (${toDb(meanPower).toFixed(1)} dB)` : '0';
  const facts = aligned([
    ['format', file?.format ?? 'a saved request'],
    ...variables,
    ['axes', axes.map((axis, at) => `${shape[at]} ${axis}`).join(' × ')],
    ['mean power', power],
    ...(isInAbsoluteUnits(meanPower)
      ? [['', 'This is far from 1, and would shift an SNR. --unit-power all normalises it.']]
      : []),
  ]);
  const [rows, columns] = [Math.min(size.nr, SHOWN_ROWS), Math.min(size.nt, SHOWN_COLUMNS)];
  const rest = size.nt > columns ? ['…'] : [];
  const entry = (at: number): string => {
    const [re, im] = [matrices.re[at], matrices.im[at]].map((part) => Number(part.toPrecision(4)));
    return `${re}${im < 0 ? '' : '+'}${im}i`;
  };
  const range = (length: number): number[] => [...Array(length).keys()];
  const matrix = [
    ['', ...range(columns).map((tx) => `tx ${tx}`), ...rest],
    ...range(rows).map((rx) => [`rx ${rx}`, ...range(columns).map((tx) => entry(rx * size.nt + tx)), ...rest]),
  ];
  const title = matrices.pages > 1 ? `the first of ${matrices.pages} matrices` : 'the matrix';
  return [...facts, '', title, ...aligned(matrix, 1), ...(size.nr > rows ? ['…'] : [])];
}

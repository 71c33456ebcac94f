// `beamcheck channels`: saves a model's channels for other tools.

import { extname } from 'node:path';
import type { Command } from 'commander';
import { complexBytes, npyHeader, writeMat, writeNpz } from '../../worker/entry/formats.ts';
import { InputError, quoted } from '../../worker/entry/messages.ts';
import { type ComplexArray, elementCount, permuteAxes } from '../../worker/entry/numerics.ts';
import { type ChannelSpec, type Drawing, isCdl, planDrawing } from '../../worker/entry/simulation.ts';
import { type OutputFile, planOutputs } from '../system/outputs.ts';
import { MODEL_HELP } from './shared/model-help.ts';
import { Progress, progressBar } from './shared/progress.ts';
import { readSchemeArguments } from './shared/scheme-arguments.ts';

const EXAMPLE = 'beamcheck channels tdla30 --nt 8 --nr 2 --subcarriers 52 --count 100 --output H.npy';

const HELP = `
Settings:
  --nt N, --nr N              antennas (4 and 1)
  --count N, --first N        the channels to draw (1, from 0)
  --seed N                    keys the random numbers (1)
${MODEL_HELP}

Example:
  ${EXAMPLE}`;

/** A .npy file is written a piece of about this many entries at a time. */
const PIECE_ENTRIES = 2 ** 16;

/** The other formats are made in memory, and cannot pass 2 GB. */
const MOST_WHOLE_ENTRIES = 2 ** 26;

function shapeOf({ axes }: Drawing, count: number): number[] {
  return [count, ...axes.map(([, length]) => length)];
}

function drawn(drawing: Drawing, first: number, count: number): ComplexArray {
  const shape = shapeOf(drawing, count);
  const array = { shape, re: new Float64Array(elementCount(shape)), im: new Float64Array(elementCount(shape)) };
  for (let k = 0; k < count; k++) {
    const { re, im } = drawing.channel(first + k);
    array.re.set(re, k * re.length);
    array.im.set(im, k * im.length);
  }
  return array;
}

function drawnWhole(drawing: Drawing): ComplexArray {
  if (elementCount(shapeOf(drawing, drawing.count)) <= MOST_WHOLE_ENTRIES) return drawn(drawing, 0, drawing.count);
  throw new InputError('output', 'That is over 1 GB of channels. Save them as .npy, which can be of any size.');
}

function saveNpy(file: OutputFile, drawing: Drawing): Promise<void> {
  const progress = new Progress(process.stderr);
  const step = Math.ceil(PIECE_ENTRIES / elementCount(shapeOf(drawing, 1)));
  return file
    .stream(async (write) => {
      await write(npyHeader('<c16', shapeOf(drawing, drawing.count)));
      for (let first = 0; first < drawing.count; first += step) {
        progress.show(progressBar(first / drawing.count));
        const { re, im } = drawn(drawing, first, Math.min(step, drawing.count - first));
        await write(complexBytes(re, im));
      }
    })
    .finally(() => progress.show(''));
}

/** MATLAB puts a matrix first and its pages last. */
function inMatlabOrder<Item>(items: readonly Item[]): Item[] {
  return [...items.slice(-2), ...items.slice(0, -2).reverse()];
}

function saveMat(file: OutputFile, drawing: Drawing): Promise<void> {
  const array = drawnWhole(drawing);
  return file.write(writeMat({ H: permuteAxes(array, inMatlabOrder([...array.shape.keys()])) }));
}

const SAVERS: Readonly<Record<string, (file: OutputFile, drawing: Drawing) => Promise<void>>> = {
  '.npy': saveNpy,
  '.npz': (file, drawing) => file.write(writeNpz({ H: drawnWhole(drawing) })),
  '.mat': saveMat,
};

/** With the defaults that a reader of the file would otherwise have to guess. */
function describeModel(spec: ChannelSpec): string {
  const { model, array, n1, n2, correlation, subcarriers, timesSeconds } = spec;
  const parts = [
    model,
    array === 'ula' ? array : `${array} ${n1} × ${n2}`,
    !isCdl(model) && `${correlation} correlation`,
    subcarriers > 1 && model !== 'rayleigh' && `subcarriers ${spec.subcarrierSpacingHz} Hz apart`,
    subcarriers > 1 && (isCdl(model) || model === 'exponential') && `delay spread ${spec.delaySpreadSeconds} s`,
    timesSeconds.length > 1 && `slots ${timesSeconds[1]} s apart, Doppler ${spec.dopplerHz} Hz`,
  ];
  return parts.filter(Boolean).join(', ');
}

async function saveChannels(words: readonly string[], { output }: { readonly output?: string }): Promise<void> {
  const { operands, fields } = readSchemeArguments(words);
  const [model, another] = [...operands, ...(fields.model === undefined ? [] : [fields.model])];
  if (model === undefined || another !== undefined) throw new InputError('model', `Give one model: ${EXAMPLE}`);
  const drawing = planDrawing({ ...fields, model });
  const { output: file } = planOutputs({ output }, []);
  const extension = extname(output ?? '').toLowerCase();
  if (!file || !Object.hasOwn(SAVERS, extension)) {
    const given = output === undefined ? '' : `, not ${quoted(output)}`;
    throw new InputError('output', `Give --output with a .npy, .npz or .mat file${given}.`);
  }
  await SAVERS[extension](file, drawing);
  const axes = [['count', drawing.count], ...drawing.axes].map(([name, length]) => `[${name} ${length}]`);
  console.log(`Saved ${output}: ${(extension === '.mat' ? inMatlabOrder(axes) : axes).join('')}`);
  console.log(`${describeModel(drawing.spec)}, seed ${drawing.seed}`);
}

export function addChannelsCommand(program: Command): void {
  program
    .command('channels')
    .description('draw seeded channels from a model, and save them')
    .usage('MODEL [--SETTING VALUE ...] --output FILE')
    .argument('[arguments...]')
    .allowUnknownOption()
    .option('-o, --output <file>', 'a .npy, .npz or .mat file')
    .addHelpText('after', HELP)
    .action(saveChannels);
}

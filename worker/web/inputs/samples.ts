import { readJsonArray, toComplexJson } from '../../formats/json/json-array.ts';
import { channelModel } from '../../link/channel-models/channel-model.ts';
import type { ModelName } from '../../link/channel-models/spec.ts';
import { Random } from '../../link/random.ts';
import { type ComplexArray, zeroArray } from '../../math/complex-array.ts';
import { type ModelSize, readModel } from '../../simulation/setup/model-request.ts';
import { jsonLines } from '../kit/format.ts';

/** As on an indoor Wi-Fi channel, and as on one subcarrier in each resource block of NR. */
const SPACING = {
  exponential: { subcarrierSpacingHz: 312_500, delaySpreadSeconds: 50e-9 },
  nr: { subcarrierSpacingHz: 360_000 },
};

/** Two decimals, wherever they lose nothing. */
function decimal(value: number): string {
  return Number(value.toFixed(2)) === value ? value.toFixed(2) : `${value}`;
}

/** A matrix as an aligned table, which is easy to edit; as JSON anything deeper, and a column, which would read as a list. */
function asText(array: ComplexArray): string {
  if (array.shape.length !== 2 || array.shape[1] === 1) return jsonLines(toComplexJson(array));
  const [rows, columns] = array.shape;
  const cells = Array.from(array.re, (re, k) => `${decimal(re)}${array.im[k] < 0 ? '' : '+'}${decimal(array.im[k])}j`);
  const widthOf = (column: number): number =>
    Math.max(...cells.filter((_, k) => k % columns === column).map((cell) => cell.length));
  const padded = cells.map((cell, k) => cell.padStart(widthOf(k % columns)));
  const line = (row: number): string => padded.slice(row * columns, (row + 1) * columns).join(' ');
  return Array.from({ length: rows }, (_, row) => line(row)).join('\n');
}

export function exampleText(channel: unknown): string {
  return asText(readJsonArray(channel, 'channel').array);
}

/** `count` fresh channels of a model, to two decimals. Throws an `InputError` for antennas that it cannot have. */
export function drawnText(model: ModelName, size: ModelSize, count: number): string {
  const { nr, nt, subcarriers } = size;
  const random = new Random(Math.floor(Math.random() * 2 ** 32));
  const array = zeroArray([...(count > 1 ? [count] : []), ...(subcarriers ? [subcarriers] : []), nr, nt]);
  const spacing = model === 'rayleigh' ? {} : SPACING[model === 'exponential' ? model : 'nr'];
  const draw = channelModel(readModel(model, spacing, size));
  const rounded = (value: number): number => Math.round(100 * value) / 100;
  for (let index = 0; index < count; index++) {
    const { re, im } = draw(random);
    array.re.set(re.map(rounded), index * re.length);
    array.im.set(im.map(rounded), index * im.length);
  }
  return asText(array);
}

// Reads the parameters of a scheme that a flag gives as a file, such as a codebook.

import { existsSync } from 'node:fs';
import {
  type ArrayFile,
  couldBePairs,
  pairsWarning,
  parseComplex,
  toComplexJson,
} from '../../../worker/entry/formats.ts';
import { InputError } from '../../../worker/entry/messages.ts';
import { type ComplexArray, permuteAxes } from '../../../worker/entry/numerics.ts';
import { type Body, fieldKinds, type Scheme } from '../../../worker/entry/operations.ts';
import { withFlags } from './channel-file.ts';
import { readAnyArray, readArrayAt } from './read-array.ts';

/** `book.mat:W` names a variable of a parameter's file. */
const PATH_AND_VARIABLE = /^(.+\.\w+):([^\\/]+)$/;

/** The flags, with every array that one gives as a file read. The files' paths are added to `inputs`. */
export async function readParameterFiles(
  scheme: Scheme,
  flags: Body,
  inputs: string[],
): Promise<{ fields: Body; warnings: string[] }> {
  const fields = { ...flags };
  const complex = flags.complex === 'pairs' ? 'pairs' : undefined;
  const warnings: string[] = [];
  for (const { name, isComplex, isList } of fieldKinds(scheme.parameters)) {
    const text = flags[name];
    if (typeof text !== 'string' || !(isComplex ? !parseComplex(text) : isList && existsSync(text))) continue;
    const file = await readParameter(name, text, complex, inputs);
    const { shape, im } = file.array;
    if (!complex && couldBePairs(shape) && !im.some(Boolean)) file.warnings.push(pairsWarning(shape, name));
    warnings.push(...file.warnings.map((warning) => aboutParameter(name, warning)));
    fields[name] = isComplex ? withPagesFirst(file) : asList(file.array, name);
  }
  return { fields, warnings };
}

async function readParameter(
  name: string,
  text: string,
  complex: 'pairs' | undefined,
  inputs: string[],
): Promise<ArrayFile> {
  try {
    if (text.startsWith('[')) return await readAnyArray(Buffer.from(text), { complex });
    const [path, variable] = (existsSync(text) ? undefined : PATH_AND_VARIABLE.exec(text)?.slice(1)) ?? [text];
    inputs.push(path);
    return await readArrayAt(path, { variable, complex });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(name, aboutParameter(name, error.message), error.kind);
  }
}

/** The readers speak of a channel, and of the option that chooses it. */
function aboutParameter(name: string, message: string): string {
  const named = message.replace(/^channel\b/, name).replace(/"variable"|variable=\S+/g, `--${name} FILE:NAME`);
  return `--${name}: ${withFlags(named)}`;
}

/** MATLAB's Nt × Ns × index becomes [index][Nt][Ns]. */
function withPagesFirst({ array, pagesLast }: ArrayFile): ComplexArray {
  if (!pagesLast || array.shape.length < 3) return array;
  return permuteAxes(array, [...[...array.shape.keys()].slice(2), 0, 1]);
}

function asList(array: ComplexArray, name: string): unknown {
  if (array.im.some(Boolean)) throw new InputError(name, `--${name} is complex. Give real numbers.`);
  return toComplexJson({ ...array, shape: array.shape.filter((length) => length > 1) }).re;
}

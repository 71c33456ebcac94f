import type { Dataset, File, Group, Metadata } from 'h5wasm/node';
import { damaged, fromColumnMajor, isNumberType, readNumbers } from '../../../worker/formats/core/binary.ts';
import type { Budget } from '../../../worker/formats/core/budget.ts';
import {
  LOGICAL,
  OBJECT,
  once,
  SPARSE,
  type Stored,
  TEXT,
  type Variables,
} from '../../../worker/formats/core/stored.ts';
import { InputError } from '../../../worker/input-error.ts';
import { type ComplexArray, elementCount, zeroArray } from '../../../worker/math/complex-array.ts';

// MATLAB's v7.3 files are HDF5, with the dimensions reversed and each value's class in the attribute MATLAB_class.

interface Source {
  h5: typeof import('h5wasm/node');
  budget: Budget;
}

const NUMERIC_CLASS = /^(?:double|single|u?int\d+)$/;
const HDF5_FLOAT = 1;

/** It is 4 MB, so it loads on demand. */
async function loadLibrary(): Promise<Source['h5']> {
  const h5 = await import('h5wasm/node');
  await h5.ready;
  return h5;
}

/** The library's own error hides the cause. */
function explainFailure(error: unknown): never {
  try {
    new WebAssembly.Memory({ initial: 1 });
  } catch {
    const message =
      'HDF5 files need WebAssembly, which the limit on virtual memory keeps from starting. Raise `ulimit -v`, or use Node 24.';
    throw new InputError('channel', message);
  }
  throw error;
}

/** Calls `use` with the variables of the file at `path`, which stays open for just that long. */
export async function withMat73<T>(path: string, budget: Budget, use: (variables: Variables) => T): Promise<T> {
  const h5 = await loadLibrary().catch(explainFailure);
  // Otherwise the library prints its errors and carries on.
  h5.Module.activate_throwing_error_handler();
  let file: File | undefined;
  try {
    file = new h5.File(path, 'r');
    return use(membersOf(file, { h5, budget }));
  } catch (error) {
    throw error instanceof InputError ? error : damaged('v7.3 .mat', 'its HDF5 structure cannot be read');
  } finally {
    file?.close();
  }
}

function membersOf(group: Group, source: Source): Variables {
  // #refs# and #subsystem# hold what cells and objects point to.
  const names = group.keys().filter((name) => !name.startsWith('#'));
  return new Map(names.map((name) => [name, describe(group.get(name), source)]));
}

function describe(entity: unknown, source: Source): Stored {
  source.budget.spendEntries(1);
  if (entity instanceof source.h5.Group) return describeGroup(entity, source);
  if (!(entity instanceof source.h5.Dataset)) return OBJECT;
  const { attrs } = entity;
  const matlabClass = String(attrs.MATLAB_class?.value);
  const shape = (entity.shape ?? []).toReversed();
  if (matlabClass === 'char') return TEXT;
  if (attrs.MATLAB_empty) return { kind: 'numbers', shape: [0, 0], complex: false, read: () => zeroArray([0, 0]) };
  if (matlabClass === 'logical') return LOGICAL;
  if (matlabClass === 'cell') return { kind: 'cells', shape, items: once(() => referredTo(entity, source)) };
  if (!NUMERIC_CLASS.test(matlabClass)) return OBJECT;
  const complex = entity.metadata.compound_type !== undefined;
  return { kind: 'numbers', shape, complex, read: () => readArray(entity, shape, source) };
}

function describeGroup(group: Group, source: Source): Stored {
  if (group.attrs.MATLAB_sparse) return SPARSE;
  if (group.attrs.MATLAB_class?.value !== 'struct') return OBJECT;
  const first = group.keys().length > 0 ? group.get(group.keys()[0]) : undefined;
  // In a struct array each field is a dataset of references, which has no class of its own.
  if (!(first instanceof source.h5.Dataset) || first.attrs.MATLAB_class) {
    return { kind: 'structs', shape: [1, 1], items: once(() => [membersOf(group, source)]) };
  }
  const items = (): Variables[] => {
    const columns = group.keys().map((name) => ({ name, values: referredTo(group.get(name), source) }));
    return columns[0].values.map(
      (_, index) => new Map(columns.map(({ name, values }) => [name, values[index] ?? OBJECT])),
    );
  };
  return { kind: 'structs', shape: (first.shape ?? []).toReversed(), items: once(items) };
}

function referredTo(dataset: unknown, source: Source): Stored[] {
  if (!(dataset instanceof source.h5.Dataset)) return [];
  source.budget.spendEntries(elementCount(dataset.shape ?? []));
  return [dataset.value]
    .flat()
    .map((reference) => describe(reference instanceof source.h5.Reference && dataset.dereference(reference), source));
}

/** Takes the raw bytes: `Dataset.value` would build a JavaScript array for every complex number. */
function readArray(dataset: Dataset, shape: number[], source: Source): ComplexArray {
  const { Module } = source.h5;
  const { size, compound_type: compound } = dataset.metadata;
  const count = elementCount(shape);
  const pointer = count * size < 2 ** 31 ? Module._malloc(count * size) : 0;
  if (!pointer)
    throw new InputError('channel', 'The array is too large to unpack. Split it into smaller files.', 'too-large');
  try {
    Module.get_dataset_data(dataset.file_id, dataset.path, null, null, null, BigInt(pointer));
    const part = (metadata: Metadata | undefined, offset: number): Float64Array => {
      const type = `${metadata?.type === HDF5_FLOAT ? 'f' : metadata?.signed ? 'i' : 'u'}${metadata?.size}`;
      if (!metadata || !isNumberType(type)) throw damaged('v7.3 .mat', 'an array has an unknown type');
      return readNumbers(Module.HEAPU8.subarray(pointer + offset), type, metadata.littleEndian, count, size);
    };
    if (!compound) return fromColumnMajor(shape, part(dataset.metadata, 0));
    const [re, im] = ['real', 'imag'].map((name) => compound.members.find((member) => member.name === name));
    return fromColumnMajor(shape, part(re, re?.offset ?? 0), part(im, im?.offset ?? 0));
  } finally {
    Module._free(pointer);
  }
}

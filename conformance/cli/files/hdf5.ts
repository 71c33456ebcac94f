// HDF5, as h5py saves it and as MATLAB does. MATLAB's v7.3 files have the dimensions reversed, and each value's class in
// the attribute MATLAB_class.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Dataset, File, Group, Metadata } from 'h5wasm/node';
import {
  asStruct,
  type Budget,
  damaged,
  findParts,
  fromColumnMajor,
  HDF5_MAGIC,
  isMat73,
  isNumberType,
  LOGICAL,
  matFile,
  OBJECT,
  type OpenFile,
  partsOfStruct,
  readNumbers,
  rowMajorFile,
  SPARSE,
  type Stored,
  startsWith,
  TEXT,
  type Variables,
} from '../../../worker/entry/formats.ts';
import { InputError } from '../../../worker/entry/messages.ts';
import { type ComplexArray, elementCount, once, zeroArray } from '../../../worker/entry/numerics.ts';
import { fileFailure } from '../../system/user-files.ts';

interface Source {
  h5: typeof import('h5wasm/node');
  budget: Budget;
}

const NUMERIC_CLASS = /^(?:double|single|u?int\d+)$/;
const [HDF5_INTEGER, HDF5_FLOAT, HDF5_STRING] = [0, 1, 3];
/** The library has HDF5's own filters, which have the ids up to this, and no plugin such as LZF. */
const LAST_OWN_FILTER = 6;
/** Links can make a group its own member. */
const DEEPEST_GROUP = 16;

export function isHdf5(bytes: Uint8Array): boolean {
  return startsWith(bytes, HDF5_MAGIC) || isMat73(bytes);
}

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

/** Calls `use` with the file, which stays open for just that long. */
export async function usingHdf5<T>(bytes: Uint8Array, budget: Budget, use: (file: OpenFile) => T): Promise<T> {
  const h5 = await loadLibrary().catch(explainFailure);
  // Otherwise the library prints its errors and carries on.
  h5.Module.activate_throwing_error_handler();
  // It needs a file that it can seek in, which a pipe is not.
  const folder = mkdtempSync(join(tmpdir(), 'beamcheck-'));
  const copy = join(folder, 'channel.h5');
  let file: File | undefined;
  try {
    writeUserCopy(copy, bytes);
    file = new h5.File(copy, 'r');
    const source = { h5, budget };
    if (isMat73(bytes)) return use(matFile(membersOf(file, source)));
    return use(rowMajorFile('hdf5', asStruct(new Map(datasetsIn(file, source, 0)))));
  } catch (error) {
    throw error instanceof InputError ? error : damaged('HDF5', 'its structure cannot be read');
  } finally {
    file?.close();
    rmSync(folder, { recursive: true });
  }
}

function writeUserCopy(path: string, bytes: Uint8Array): void {
  try {
    writeFileSync(path, bytes);
  } catch (error) {
    throw fileFailure('write', path, undefined, error);
  }
}

/** Every dataset of a plain file, by its path. A group of just a real and an imaginary part counts as one. */
function datasetsIn(group: Group, source: Source, depth: number): [string, Stored][] {
  if (group.attrs.OCTAVE_NEW_FORMAT) {
    throw new InputError('channel', "The file is Octave's own kind of HDF5. Save it with save -v7.");
  }
  const found = group.keys().flatMap((name): [string, Stored][] => {
    source.budget.spendEntries(DEEPEST_GROUP * (1 + depth));
    const entity = group.get(name);
    if (entity instanceof source.h5.Group) return depth < DEEPEST_GROUP ? datasetsIn(entity, source, depth + 1) : [];
    return entity instanceof source.h5.Dataset ? [[entity.path, describePlain(entity, source)]] : [];
  });
  const members = new Map(found.map(([path, stored]) => [path.slice(group.path.length), stored]));
  return depth > 0 && partsOfStruct(members) ? [[group.path, asStruct(members)]] : found;
}

function describePlain(dataset: Dataset, source: Source): Stored {
  const { type, compound_type: compound } = dataset.metadata;
  if (type === HDF5_STRING) return TEXT;
  if (!(compound ? partsOf(dataset) : type === HDF5_INTEGER || type === HDF5_FLOAT) || !dataset.shape) {
    return { kind: 'other', description: 'neither real nor complex numbers' };
  }
  if (dataset.filters.some(({ id }) => id > LAST_OWN_FILTER)) {
    return {
      kind: 'other',
      description: 'packed by a plugin, such as LZF',
      advice: 'Save it with compression="gzip".',
    };
  }
  const { shape } = dataset;
  const read = (): ComplexArray => {
    const [re, im = new Float64Array(re.length)] = readParts(dataset, source);
    return { shape, re, im };
  };
  return { kind: 'numbers', shape, complex: compound !== undefined, read };
}

/** The members of a compound that are re and im: `r` and `i` for h5py, `real` and `imag` for MATLAB. */
function partsOf({ metadata }: Dataset): (Metadata & { offset: number })[] | undefined {
  const members = metadata.compound_type?.members ?? [];
  const names = findParts(members.map(({ name }) => name));
  const parts = ['re', 'im'].flatMap((part) => members[names.findIndex((name) => name?.part === part)] ?? []);
  return members.length === 2 && parts.length === 2 ? parts : undefined;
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
  return { kind: 'numbers', shape, complex, read: () => fromColumnMajor(shape, ...readParts(entity, source)) };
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
function readParts(dataset: Dataset, source: Source): [re: Float64Array, im?: Float64Array] {
  const { Module } = source.h5;
  const { size, compound_type: compound } = dataset.metadata;
  const count = elementCount(dataset.shape ?? []);
  const pointer = count * size < 2 ** 31 ? Module._malloc(count * size) : 0;
  if (!pointer)
    throw new InputError('channel', 'The array is too large to unpack. Split it into smaller files.', 'too-large');
  try {
    Module.get_dataset_data(dataset.file_id, dataset.path, null, null, null, BigInt(pointer));
    const part = (metadata: Metadata | undefined, offset: number): Float64Array => {
      const type = `${metadata?.type === HDF5_FLOAT ? 'f' : metadata?.signed ? 'i' : 'u'}${metadata?.size}`;
      if (!metadata || !isNumberType(type)) throw damaged('HDF5', 'an array has an unknown type');
      return readNumbers(Module.HEAPU8.subarray(pointer + offset), type, metadata.littleEndian, count, size);
    };
    if (!compound) return [part(dataset.metadata, 0)];
    const [re, im] = partsOf(dataset) ?? [];
    return [part(re, re?.offset ?? 0), part(im, im?.offset ?? 0)];
  } finally {
    Module._free(pointer);
  }
}

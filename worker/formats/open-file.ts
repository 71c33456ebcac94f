// Tells a file's format by its content, and hands it to that format's reader.

import { describeShape, elementCount } from '../math/complex-array.ts';
import { InputError } from '../messages/input-error.ts';
import { startsWith } from './core/binary.ts';
import type { Budget } from './core/budget.ts';
import type { ColumnKind, FileOptions } from './core/file-options.ts';
import { ESP32_ADVICE, foreignAdvice } from './core/foreign.ts';
import { gunzip, isGzip } from './core/gzip.ts';
import { type Stored, storedArray, type Variables } from './core/stored.ts';
import { isZip } from './core/zip.ts';
import { openJson } from './json/json-variables.ts';
import { isMat4, openMat4 } from './mat/mat4.ts';
import { matVersion, openMat5 } from './mat/mat5.ts';
import { NPY_MAGIC, openNpy } from './numpy/npy.ts';
import { openNpz } from './numpy/npz.ts';
import { openRawSamples, rawSamplesAdvice } from './raw/raw-samples.ts';
import { parseTable } from './table/table.ts';
import { tableToArray } from './table/table-array.ts';
import { isBracketText, readBracketText } from './text/bracket-text.ts';
import { isOctaveText, openOctaveText } from './text/octave-text.ts';
import { respell } from './text/printed-arrays.ts';
import { isPromptText, openPromptText } from './text/prompt-text.ts';
import { decodeLines, looksBinary, readJsonDocument } from './text/text.ts';
import { isTouchstone, readTouchstone } from './touchstone/touchstone.ts';
import { asStruct } from './variables/variable-path.ts';

export const FORMATS = ['npy', 'npz', 'mat', 'hdf5', 'json', 'text', 'xlsx', 'touchstone', 'raw'] as const;

export interface OpenFile {
  format: (typeof FORMATS)[number];
  /** The one array, or a struct of the file's variables. */
  root: Stored;
  /** True for what MATLAB and Octave write: the default axes are rx,tx,batch. */
  pagesLast: boolean;
  columnsAre?: ColumnKind;
  /** True if a table's header says which axes are the antennas. */
  hasNamedAxes?: boolean;
  warnings: string[];
}

const PROMPT_LINE = /^[ \t]*(?:>>|K>>|octave(?::\d+)?>|julia>|In \[\d+\]:).*$/gm;
/** About what a cell of text costs once it is split off. */
const CELL_BYTES = 32;
const CELL_EDGES = ',;|\t\r\n';

export function isMat73(bytes: Uint8Array): boolean {
  return matVersion(bytes) === 2;
}

export function matFile(variables: Variables): OpenFile {
  return { format: 'mat', root: asStruct(variables), pagesLast: true, warnings: [] };
}

export function rowMajorFile(format: OpenFile['format'], root: Stored, warnings: string[] = []): OpenFile {
  return { format, root, pagesLast: false, warnings };
}

/** Describes what the file holds. */
export function openFile(packed: Uint8Array, options: FileOptions, budget: Budget): OpenFile {
  const bytes = isGzip(packed) ? gunzip(packed, budget) : packed;
  const warnings: string[] = [];
  if (options.dtype) {
    if (startsWith(bytes, NPY_MAGIC) || isZip(bytes) || startsWith(bytes, 'MATLAB') || foreignAdvice(bytes)) {
      throw new InputError('dtype', 'The file has a header, so it is not raw samples. Leave dtype out.');
    }
    if (!looksBinary(bytes)) warnings.push('The file looks like text, and was read as raw samples. Leave dtype out.');
    return rowMajorFile('raw', openRawSamples(bytes, options.dtype, warnings), warnings);
  }
  if (startsWith(bytes, NPY_MAGIC)) return rowMajorFile('npy', openNpy(bytes));
  if (isZip(bytes)) return rowMajorFile('npz', asStruct(openNpz(bytes, budget)));
  if (isMat73(bytes)) {
    throw new InputError(
      'channel',
      "This is a MATLAB v7.3 (HDF5) file, which only the beamcheck command reads. Convert it with save('channel.mat', 'H', '-v7').",
    );
  }
  if (matVersion(bytes) === 1) return matFile(openMat5(bytes, budget));
  if (isMat4(bytes)) return matFile(openMat4(bytes, budget));
  if (looksBinary(bytes)) {
    throw new InputError('channel', `The file is not text. ${foreignAdvice(bytes) ?? rawSamplesAdvice(bytes)}`);
  }
  // A server has weighed a body's JSON before, but not what was packed.
  const document = readJsonDocument(bytes, bytes === packed ? undefined : budget.bytesLeft);
  if (document !== undefined) return rowMajorFile('json', openJson(document, options.complex, budget));
  const text = decodeLines(bytes, 'channel', (decoded) => chargeText(decoded, budget));
  return openText(text, options, budget);
}

function openText(content: string, options: FileOptions, budget: Budget): OpenFile {
  if (isOctaveText(content)) return matFile(openOctaveText(content));
  if (isTouchstone(content)) {
    const warnings: string[] = [];
    const root = { ...storedArray(readTouchstone(content, options, warnings, budget)), complex: true };
    return { ...rowMajorFile('touchstone', root, warnings), columnsAre: 'ports' };
  }
  if (/CSI_DATA,.{0,400}\[/.test(content.slice(0, 1 << 16))) throw new InputError('channel', `${ESP32_ADVICE}.`);
  const { text, shape, isBracketed } = respell(content.replace(PROMPT_LINE, ''), budget);
  const file = isBracketed ? rowMajorFile('text', storedArray(readBracketText(text))) : openPlainText(text, options);
  return shape ? withDeclaredShape(file, shape) : file;
}

function openPlainText(text: string, options: FileOptions): OpenFile {
  if (/^[ \t]*\{\s*(?:"|$)/m.test(text.slice(0, 1000))) {
    throw new InputError('channel', 'The file holds JSON after other text. Remove all that is outside its braces.');
  }
  if (isBracketText(text)) return rowMajorFile('text', storedArray(readBracketText(text)));
  if (isPromptText(text)) return { ...matFile(openPromptText(text)), format: 'text' };
  const { array, warnings, hasParts, ...header } = tableToArray(parseTable(text, 'channel'), options);
  const stored = storedArray(array);
  return { ...rowMajorFile('text', { ...stored, complex: stored.complex || hasParts }, warnings), ...header };
}

/** A flat list takes the shape that its text declares, as in C. Any other array must have it, or pairs in it. */
function withDeclaredShape(file: OpenFile, shape: readonly number[]): OpenFile {
  const [stored] = file.root.kind === 'structs' ? file.root.items()[0].values() : [file.root];
  if (stored?.kind !== 'numbers') return file;
  const [found, declared] = [stored.shape, shape].map((lengths) => lengths.filter((length) => length !== 1));
  if (`${found}` === `${[...declared, 2]}`) return file;
  if (`${found}` === `${declared}` || (found.length === 1 && found[0] === elementCount(shape))) {
    return { ...file, root: storedArray({ ...stored.read(), shape }) };
  }
  throw new InputError(
    'channel',
    `The text declares ${describeShape(shape)}, but holds ${describeShape(stored.shape)}. Paste the whole array.`,
  );
}

/** Text grows many times over when it is split, or when its marks are replaced, so all those are counted first. */
function chargeText(text: string, budget: Budget): void {
  let lines = 0;
  let cells = 0;
  let strayQuotes = 0;
  for (let index = 0; index < text.length; index++) {
    // Most of it is `-./` and digits.
    const code = text.charCodeAt(index);
    if (code >= 0x2d && code <= 0x39) continue;
    const character = text[index];
    if (character <= ' ') {
      if (character === '\n' || character === '\f' || (character === '\r' && text[index + 1] !== '\n')) lines++;
      else if (character !== ' ' || text[index - 1] > ' ') cells++;
    } else if (character === '"') {
      // The CSV parser keeps a piece or an error for each quote that neither opens nor closes a cell.
      if (!CELL_EDGES.includes(text[index - 1] ?? '') && !CELL_EDGES.includes(text[index + 1] ?? '')) strayQuotes++;
    } else if (character <= '~') cells += Number(',;|[`'.includes(character));
    else if ('\u0085\u2028\u2029'.includes(character)) lines++;
    else cells++;
  }
  budget.spendEntries(lines + strayQuotes);
  budget.spendBytes(cells * CELL_BYTES + (/[^\0-\xff]/.test(text) ? 2 * text.length : 0));
}

import { InputError } from '../input-error.ts';
import { startsWith } from './core/binary.ts';
import type { Budget } from './core/budget.ts';
import { type Stored, storedArray, type Variables } from './core/stored.ts';
import { openJson } from './json/json-variables.ts';
import { isMat4, openMat4 } from './mat/mat4.ts';
import { matVersion, openMat5 } from './mat/mat5.ts';
import { NPY_MAGIC, openNpy } from './numpy/npy.ts';
import { isZip, openNpz } from './numpy/npz.ts';
import { parseTable } from './table/table.ts';
import { tableToArray } from './table/table-array.ts';
import { isBracketText, readBracketText } from './text/bracket-text.ts';
import { isOctaveText, openOctaveText } from './text/octave-text.ts';
import { isPromptText, openPromptText } from './text/prompt-text.ts';
import { decodeLines, readJsonDocument } from './text/text.ts';
import { asStruct } from './variables/variable-path.ts';

export interface OpenFile {
  format: 'npy' | 'npz' | 'mat' | 'json' | 'text';
  /** The one array, or a struct of the file's variables. */
  root: Stored;
  /** True for what MATLAB and Octave write: the default axes are rx,tx,batch. */
  pagesLast: boolean;
  warnings: string[];
}

const PROMPT_LINE = /^[ \t]*(?:>>|K>>|octave(?::\d+)?>|In \[\d+\]:).*$/gm;
/** About what a cell of text costs once it is split off. */
const CELL_BYTES = 32;
const CELL_EDGES = ',;|\t\r\n';

export function isMat73(bytes: Uint8Array): boolean {
  return matVersion(bytes) === 2;
}

export function matFile(variables: Variables): OpenFile {
  return { format: 'mat', root: asStruct(variables), pagesLast: true, warnings: [] };
}

/** Tells the format by the content, and describes what the file holds. */
export function openFile(bytes: Uint8Array, pairs: boolean, budget: Budget): OpenFile {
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
  const document = readJsonDocument(bytes);
  if (document === undefined) return openText(decodeLines(bytes, 'channel', (text) => chargeText(text, budget)));
  const warnings: string[] = [];
  return rowMajorFile('json', openJson(document, pairs, warnings, budget), warnings);
}

function rowMajorFile(format: OpenFile['format'], root: Stored, warnings: string[] = []): OpenFile {
  return { format, root, pagesLast: false, warnings };
}

function openText(content: string): OpenFile {
  if (isOctaveText(content)) return matFile(openOctaveText(content));
  const text = content.replace(PROMPT_LINE, '');
  if (/^[ \t]*\{\s*(?:"|$)/m.test(text.slice(0, 1000))) {
    throw new InputError('channel', 'The file holds JSON after other text. Remove all that is outside its braces.');
  }
  if (isBracketText(text)) return rowMajorFile('text', storedArray(readBracketText(text)));
  if (isPromptText(text)) return { ...matFile(openPromptText(text)), format: 'text' };
  const { array, warnings, hasParts } = tableToArray(parseTable(text, 'channel'));
  const stored = storedArray(array);
  return rowMajorFile('text', { ...stored, complex: stored.complex || hasParts }, warnings);
}

/** Text grows many times over when it is split, or when its marks are replaced, so all those are counted first. */
function chargeText(text: string, budget: Budget): void {
  let lines = 0;
  let cells = 0;
  let strayQuotes = 0;
  for (let index = 0; index < text.length; index++) {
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

// Reading and writing files.

export { type ArrayFile, type FileOptions, readArrayFile, readOpenFile } from '../formats/array-file.ts';
export { type CapturedReport, readCapture } from '../formats/capture/beamforming-reports.ts';
export { isCapture } from '../formats/capture/pcap.ts';
export { damaged, fromColumnMajor, isNumberType, readNumbers, startsWith } from '../formats/core/binary.ts';
export { Budget } from '../formats/core/budget.ts';
export { findDecimalMark, isNumberCell, parseLocalNumber } from '../formats/core/decimal-mark.ts';
export { HDF5_MAGIC } from '../formats/core/foreign.ts';
export { gunzip, isGzip } from '../formats/core/gzip.ts';
export { hint, respellHints } from '../formats/core/hint.ts';
export { PLAIN_REAL, parseComplex } from '../formats/core/number.ts';
export type { NumericArray } from '../formats/core/numeric-array.ts';
export { couldBePairs, pairsWarning } from '../formats/core/pairs.ts';
export { findParts } from '../formats/core/part-names.ts';
export {
  LOGICAL,
  OBJECT,
  SPARSE,
  type Stored,
  type StoredNumbers,
  TEXT,
  type Variables,
} from '../formats/core/stored.ts';
export { isZip, listMembers } from '../formats/core/zip.ts';
export { type ComplexJson, isRecord, MAX_AXES, readJsonArray, toComplexJson } from '../formats/json/json-array.ts';
export { explainBrokenJson } from '../formats/json/json-syntax.ts';
export { isMat4 } from '../formats/mat/mat4.ts';
export { matVersion } from '../formats/mat/mat5.ts';
export { type MatFields, type MatValue, writeMat } from '../formats/mat/write-mat.ts';
export { NPY_MAGIC } from '../formats/numpy/npy.ts';
export {
  complexBytes,
  type NumpyValue,
  npyHeader,
  npzPieces,
  writeNpy,
  writeNpz,
} from '../formats/numpy/write-numpy.ts';
export { isMat73, matFile, type OpenFile, openFile, rowMajorFile } from '../formats/open-file.ts';
export { type FieldColumns, ResultColumns } from '../formats/result-columns.ts';
export { complexCell, parseTable, realCell, type Table, type TableRow } from '../formats/table/table.ts';
export { splitRows } from '../formats/table/table-rows.ts';
export { type CsvCell, writeCsv } from '../formats/table/write-csv.ts';
export { readBracketText } from '../formats/text/bracket-text.ts';
export { isOctaveText } from '../formats/text/octave-text.ts';
export { decodeLines, decodeText, readJsonDocument } from '../formats/text/text.ts';
export { partsOfStruct } from '../formats/variables/stack.ts';
export { asStruct } from '../formats/variables/variable-path.ts';

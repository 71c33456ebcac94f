import type { CodebookFile } from '../../worker/scheme-kit/stored-codebooks.ts';
import { table } from '../table.ts';
import { distanceBound } from './quality.ts';

/** A distance this close to its bound, relatively, counts as meeting it. */
const MEETS_BOUND = 1e-6;

function cell({ family, nt, columns, codebooks }: CodebookFile, bits: number): string {
  const record = codebooks.find((record) => record.bits === bits);
  if (!record) return '';
  const bound = distanceBound({ family: family === 'stiefel' ? family : 'grassmannian', nt, columns, bits });
  const figure = record.minDistance.toFixed(4);
  return record.minDistance >= bound * (1 - MEETS_BOUND) ? `**${figure}**` : figure;
}

/** A Markdown table of least distances, in bold where they meet their bound. */
export function qualityTable(files: readonly CodebookFile[]): string {
  const allBits = [...new Set(files.flatMap(({ codebooks }) => codebooks.map(({ bits }) => bits)))].sort(
    (a, b) => a - b,
  );
  const header = ['File', ...allBits.map((bits) => (bits === 1 ? '1 bit' : `${bits} bits`))];
  const rows = files.map((file) => [
    `${file.family}-${file.nt}x${file.columns}`,
    ...allBits.map((bits) => cell(file, bits)),
  ]);
  return table(header, rows);
}

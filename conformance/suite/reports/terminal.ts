import { type LossTable, lossCells, lossTables, shortLossText, unusedSentences } from './loss.ts';
import { pmiRows } from './pmi.ts';
import { needsAttention, type Report, type Result } from './report.ts';
import {
  aligned,
  columnsOf,
  counted,
  diagnosisParagraphs,
  evidenceOf,
  groupAlike,
  implementationName,
  printable,
  summariesByScheme,
  verdictSentence,
} from './wording.ts';

const MOST_KINDS_SHOWN = 6;
const MOST_STALE_SHOWN = 10;
const LONGEST_VALUE = 200;
const MOST_UNUSED_SHOWN = 6;
const BAR_CELLS = 10;
const VERDICT_COLOURS = { conforms: 32, 'does-not-conform': 31, inconclusive: 33 } as const;

function heading(report: Report): string[] {
  const seed = report.seed === null ? '' : `, seed ${report.seed}`;
  const vectors = report.implementation.transport === 'log' ? '' : `vectors version ${report.vectorVersion}, `;
  return [`${implementationName(report)}: ${vectors}${report.precision} precision${seed}`];
}

function table(report: Report): string[] {
  const gammas = pmiRows(report.results);
  if (gammas.length > 0) return aligned(gammas, 1).map((line) => `  ${line}`);
  const rows = summariesByScheme(report);
  if (rows.length === 0) return [];
  const columns = columnsOf(rows);
  const width = Math.max(...rows.map(([scheme]) => scheme.length));
  const line = (name: string, cells: readonly (string | number)[]): string =>
    `  ${name.padEnd(width)}${cells.map((cell, at) => String(cell).padStart(columns[at].length + 2)).join('')}`;
  const cellsOf = (summary: Report['summary']): (string | number)[] => columns.map((column) => summary[column] || '·');
  return [line('', columns), ...rows.map(([scheme, summary]) => line(scheme, cellsOf(summary)))];
}

function failure([first, ...alike]: readonly Result[]): string[] {
  return [
    `${first.status.toUpperCase()} ${first.id}${alike.length > 0 ? ` (and ${alike.length} more like it)` : ''}`,
    `  ${first.reason}`,
    ...evidenceOf(first, LONGEST_VALUE).map(([label, value]) => `  ${label.padEnd(8)}  ${value}`),
  ];
}

function failures({ results }: Report): string[][] {
  const kinds = groupAlike(results.filter(needsAttention));
  const hidden = kinds.slice(MOST_KINDS_SHOWN).flat().length;
  const rest = hidden > 0 ? [`… and ${counted(hidden, 'other case')}. --html FILE and --json FILE list them all.`] : [];
  return [...kinds.slice(0, MOST_KINDS_SHOWN).map(failure), rest];
}

function list(title: string, items: readonly string[], most = items.length): string[] {
  const rest = items.length > most ? [`… and ${items.length - most} more`] : [];
  return items.length > 0 ? [title, ...[...items.slice(0, most), ...rest].map((item) => `  ${item}`)] : [];
}

/** In eighths of a cell. */
function bar(share: number): string {
  const eighths = Math.round(8 * BAR_CELLS * Math.max(0, Math.min(1, share)));
  return '█'.repeat(Math.floor(eighths / 8)) + ' ▏▎▍▌▋▊▉'[eighths % 8];
}

/** The table of losses, with a bar for the largest of each row. */
function losses(table: LossTable, { unusedEntries = [] }: Report): string[] {
  const { scheme, rows, follows } = table;
  const largest = rows.map(({ results }) =>
    Math.max(...results.map(({ lossDb }) => lossDb ?? Number.POSITIVE_INFINITY)),
  );
  const fullDb = Math.max(1, Math.ceil(Math.max(...largest.filter(Number.isFinite))));
  const bars = [`worst, of ${fullDb} dB`, ...largest.map((lossDb) => bar(lossDb / fullDb))];
  const cells = lossCells(table, shortLossText).map((row, at) => [...row, bars[at]]);
  const unused = unusedSentences(unusedEntries, scheme);
  return list(`${scheme}: loss in dB against the best report`, [
    ...(cells.length > 0 ? aligned(cells) : []),
    ...(follows?.status === 'passed' ? [follows.reason ?? ''] : []),
    ...unused.slice(0, MOST_UNUSED_SHOWN),
    ...(unused.length > MOST_UNUSED_SHOWN ? ['… --html FILE and --json FILE list all that it never reports.'] : []),
  ]);
}

/** The verdict comes last, where the eye is when the run ends. */
export function terminalReport(report: Report, hasColours: boolean): string {
  const stale = report.staleKnownFailures.map(({ pattern, reason }) => `${pattern}: ${reason}`);
  const paragraphs = [
    heading(report),
    table(report),
    ...lossTables(report.results).map((each) => losses(each, report)),
    ...failures(report),
    ...diagnosisParagraphs(report).map(([summary, ...advice]) =>
      advice.length > 0 ? list(`Diagnosis: ${summary}`, advice) : [`Diagnosis: ${summary}`],
    ),
    list('Stale known failures', stale, MOST_STALE_SHOWN),
    list('Not covered', report.notCovered),
    list('Notes', report.notes),
  ].filter((lines) => lines.length > 0);
  const verdict = verdictSentence(report);
  return [
    ...paragraphs.map((lines) => lines.map(printable).join('\n')),
    hasColours ? `\x1b[1;${VERDICT_COLOURS[report.verdict]}m${verdict}\x1b[0m` : verdict,
  ].join('\n\n');
}

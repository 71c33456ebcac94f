import { type Report, type Result, type Summary, summarise } from './report.ts';

export const SUMMARY_COLUMNS = ['passed', 'failed', 'errors', 'inconclusive', 'unsupported'] as const;

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Without what a terminal would act on, XML forbids or a reader cannot see: controls, bidi marks, lone surrogates. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\uFFFE\uFFFF]/gu, '\uFFFD');
}

/** Text for HTML or XML, in an element or in a quoted attribute. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function schemeOf({ id }: { readonly id: string }): string {
  return id.split('/')[0];
}

/** The schemes of which anything was asked. */
export function summariesByScheme({ results }: Report): [scheme: string, summary: Summary][] {
  return [...groupBy(results, schemeOf)]
    .filter(([, group]) => group.some(({ status }) => status !== 'unsupported'))
    .map(([scheme, group]): [string, Summary] => [scheme, summarise(group)])
    .sort(([a], [b]) => a.localeCompare(b, 'en'));
}

/** Passed and failed, and those others that are not all zero. */
export function columnsOf(rows: readonly [string, Summary][]): (keyof Summary)[] {
  return SUMMARY_COLUMNS.filter((column, at) => at < 2 || rows.some(([, summary]) => summary[column] > 0));
}

export function implementationName({ implementation: { name, version, target } }: Report): string {
  return name === undefined ? target : [name, version].filter(Boolean).join(' ');
}

/** What it takes to get the same report again. */
export function stampOf(report: Report): [label: string, value: string][] {
  const { implementation, vectorVersion, precision, choice = 'reference', seed, beamcheckVersion, startedAt } = report;
  return [
    ['implementation', implementationName(report)],
    [implementation.transport, implementation.target],
    ['precision', precision],
    ['choice', choice],
    ['vectors', `version ${vectorVersion}`],
    ['seed', seed === null ? 'none' : String(seed)],
    ['beamcheck', beamcheckVersion],
    ['started', startedAt],
  ];
}

export function verdictSentence(report: Report): string {
  const { verdict, precision, choice, summary, results, staleKnownFailures } = report;
  const { passed, failed, errors, inconclusive, unsupported } = summary;
  const known = results.filter((result) => result.known);
  const illegal = known.filter(({ kind }) => kind === 'illegal').length;
  const hidden = `${counted(known.length, 'known failure')}${illegal > 0 ? ` (${illegal} illegal)` : ''}`;
  const counts = Object.entries({ passed, failed, unanswered: errors, inconclusive, unsupported })
    .filter(([label, count]) => count > 0 || label === 'passed')
    .map(([label, count]) => `${count.toLocaleString('en')} ${label}`)
    .join(', ');
  if (results.some(({ pmi }) => pmi)) {
    const finding = { conforms: 'Meets', 'does-not-conform': 'Does not meet', inconclusive: 'May or may not meet' }[
      verdict
    ];
    return `${finding} the required γ, by this estimate: ${counts}.`;
  }
  const head = { conforms: 'Conforms', 'does-not-conform': 'Does not conform', inconclusive: 'Inconclusive' }[verdict];
  const proviso = verdict === 'conforms' && known.length > 0 ? `, apart from ${hidden}` : '';
  return [
    `${head} at ${precision} precision${choice === 'free' ? ' with a free choice' : ''}${proviso}: ${counts}.`,
    ...(passed + failed + inconclusive === 0 ? ['Nothing was graded.'] : []),
    ...(staleKnownFailures.length > 0 ? ['The known-failures file is stale.'] : []),
  ].join(' ');
}

/** Each finding, followed by where to look. */
export function diagnosisParagraphs({ diagnosis }: Report): string[][] {
  return diagnosis.map(({ summary, mistakes }) => [summary, ...mistakes.map(({ explanation }) => explanation)]);
}

/** Failures of one kind: those of a scheme and operation whose reasons differ only in their numbers. */
export function groupAlike(results: readonly Result[]): Result[][] {
  const kindOf = ({ id, status, kind, reason = '' }: Result): string =>
    `${kind} ${status === 'error' ? '' : id.split('/', 2).join()} ${reason.replace(/[-−]?\d[\d.e+-]*(?:, )?/g, '')}`;
  return [...groupBy(results, kindOf).values()];
}

/** A failure's evidence, with values cut to `longest` characters. */
export function evidenceOf(result: Result, longest: number): [label: string, value: string][] {
  const { kind, expected, actual, lossDb, mistakes, repeat } = result;
  const shown = (value: unknown): string | undefined => {
    const text: string | undefined = JSON.stringify(value);
    return text !== undefined && text.length > longest ? `${text.slice(0, longest)}…` : text;
  };
  const loss = typeof lossDb === 'number' ? `${Number(lossDb.toPrecision(3))} dB` : undefined;
  const fits = mistakes?.join(' or ');
  return Object.entries({ kind, expected: shown(expected), actual: shown(actual), loss, fits, repeat }).filter(
    (entry): entry is [string, string] => entry[1] !== undefined,
  );
}

/** Columns from `firstRight` on are aligned to the right. */
export function aligned(rows: readonly string[][], firstRight: number = Number.POSITIVE_INFINITY): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    cell[column < firstRight ? 'padEnd' : 'padStart'](widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

import { HTML_STYLE } from './html-style.ts';
import { type LossTable, lossCells, lossPlotKey, lossTables, lossText, unusedSentences } from './loss.ts';
import { needsAttention, type Report, type Result, type Summary } from './report.ts';
import {
  columnsOf,
  counted,
  diagnosisParagraphs,
  evidenceOf,
  groupAlike,
  implementationName,
  SUMMARY_COLUMNS,
  stampOf,
  summariesByScheme,
  escapeMarkup as text,
  verdictSentence,
} from './wording.ts';

const LONGEST_VALUE = 1000;
/** Further cases of a kind are listed by id, which keeps the page small when everything fails. */
const MOST_IN_FULL = 10;

function section(title: string, content: string): string {
  return content && `<section><h2>${title}</h2>${content}</section>`;
}

function list(items: readonly string[]): string {
  return items.length > 0 ? `<ul>${items.map((item) => `<li>${text(item)}</li>`).join('')}</ul>` : '';
}

function facts(entries: readonly (readonly [string, string])[]): string {
  return `<dl>${entries.map(([label, value]) => `<dt>${label}</dt><dd><code>${text(value)}</code></dd>`).join('')}</dl>`;
}

function shareBar(summary: Summary): string {
  const parts = SUMMARY_COLUMNS.filter((column) => summary[column] > 0).map(
    (column) => `<span style="flex: ${summary[column]}; background: var(--${column})"></span>`,
  );
  return `<div class="bar" aria-hidden="true">${parts.join('')}</div>`;
}

function schemeTable(report: Report): string {
  const schemes = summariesByScheme(report);
  if (schemes.length === 0) return '';
  const columns = columnsOf(schemes);
  const head = `<th>scheme</th><td class="share"></td>${columns.map((column) => `<th>${column}</th>`).join('')}`;
  const rows = schemes.map(([scheme, summary]) => {
    const cells = columns.map((column) => `<td${summary[column] ? '' : ' class="faint"'}>${summary[column]}</td>`);
    return `<tr><th scope="row">${text(scheme)}</th><td class="share">${shareBar(summary)}</td>${cells.join('')}</tr>`;
  });
  return `<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${rows.join('\n')}</tbody></table></div>`;
}

function diagnosis(report: Report): string {
  return diagnosisParagraphs(report)
    .map(([summary, ...advice]) => `<p><strong>${text(summary)}</strong></p>${list(advice)}`)
    .join('\n');
}

function finding(result: Result): string {
  const evidence = facts(evidenceOf(result, LONGEST_VALUE));
  return `<article><h3><code>${text(result.id)}</code></h3><p>${text(result.reason ?? '')}</p>${evidence}</article>`;
}

function kindOfFinding(alike: readonly Result[], isOpen: boolean): string {
  const [{ id, reason = '' }] = alike;
  const count = alike.length > 1 ? `<strong>${counted(alike.length, 'case')}</strong> like ` : '';
  const summary = `<summary>${count}<code>${text(id)}</code> <span class="faint">${text(reason)}</span></summary>`;
  const others = alike.slice(MOST_IN_FULL).map((result) => result.id);
  const rest = others.length > 0 ? `<p class="faint">Also <code>${text(others.join(', '))}</code></p>` : '';
  return `<details${isOpen ? ' open' : ''}>${summary}${alike.slice(0, MOST_IN_FULL).map(finding).join('\n')}${rest}</details>`;
}

function findings(results: readonly Result[]): string {
  const kinds = groupAlike(results);
  return kinds.map((alike) => kindOfFinding(alike, kinds.length === 1)).join('\n');
}

type Plots = ReadonlyMap<string, readonly string[]>;

/** The checks with a plot of their loss come first, and take a whole row. */
function errorRates({ results }: Report, plots: Plots): string {
  const count = ({ id }: Result): number => plots.get(id)?.length ?? 0;
  const figures = results
    .filter((result) => count(result) > 0)
    .sort((a, b) => count(b) - count(a))
    .map(({ id, status, reason = '' }) => {
      const caption = `<strong style="color: var(--${status})">${status}</strong> ${text(reason)}`;
      return `<figure>${plots.get(id)?.join('')}<figcaption>${caption}</figcaption></figure>`;
    });
  return figures.length > 0 ? `<div class="plots">${figures.join('\n')}</div>` : '';
}

function losses(table: LossTable, { unusedEntries = [] }: Report, plots: Plots): string {
  const { scheme, follows } = table;
  const [header, ...rows] = lossCells(table, (estimate) => lossText(estimate, '')).map((cells) => cells.map(text));
  const head = header?.map((cell) => `<th>${cell}</th>`).join('');
  const body = rows.map(
    ([name, ...cells]) => `<tr><th scope="row">${name}</th><td>${cells.join('</td><td>')}</td></tr>`,
  );
  const maxLossDb = table.rows[0]?.results[0].loss?.maxLossDb;
  const marks =
    maxLossDb === undefined ? '' : ` ✗ is surely above the ${maxLossDb} dB allowed, and ? is too near to tell.`;
  const figures = (plots.get(lossPlotKey(scheme)) ?? []).map((svg) => `<figure>${svg}</figure>`);
  return [
    follows &&
      `<p><strong style="color: var(--${follows.status})">${follows.status}</strong> ${text(follows.reason ?? '')}</p>`,
    head &&
      `<p class="faint">The rise in SNR, in dB, that makes up the sum rate of the best report, with its 95 % interval.${marks}</p>`,
    head &&
      `<div class="scroll"><table class="losses"><thead><tr>${head}</tr></thead><tbody>${body.join('\n')}</tbody></table></div>`,
    list(unusedSentences(unusedEntries, scheme)),
    figures.length > 0 && `<div class="plots">${figures.join('\n')}</div>`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** One file with no script and no outside resource; its policy forbids both. `plots` holds SVG, by a result's id. */
export function htmlReport(report: Report, plots: Plots = new Map()): string {
  const name = text(implementationName(report));
  const sections = [
    section('Diagnosis', diagnosis(report)),
    section('Schemes', schemeTable(report)),
    ...lossTables(report.results).map((each) => section(`Loss of ${text(each.scheme)}`, losses(each, report, plots))),
    section('Notes', list(report.notes)),
    section('Not covered', list(report.notCovered)),
    section(
      'Stale known failures',
      list(report.staleKnownFailures.map((stale) => `${stale.pattern}: ${stale.reason}`)),
    ),
    section('Not passed', findings(report.results.filter(needsAttention))),
    section('Known failures', findings(report.results.filter(({ known }) => known))),
    section(report.results.some(({ pmi }) => pmi) ? 'Throughput' : 'Error rates', errorRates(report, plots)),
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${name}: beamcheck report</title>
<style>${HTML_STYLE}</style>
</head>
<body>
<header>
<p class="faint">beamcheck conformance report</p>
<h1>${name}</h1>
<p class="verdict ${report.verdict}">${text(verdictSentence(report))}</p>
${facts(stampOf(report))}
</header>
<main>
${sections.filter(Boolean).join('\n')}
</main>
</body>
</html>
`;
}

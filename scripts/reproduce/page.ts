import { cellsOf, type Finding } from './kit/finding.ts';

const TABLE = /(?<=<!-- table: begin -->\n)[\s\S]*(?=<!-- table: end -->)/;
const HEAD = ['| experiment | figure | paper | beamcheck | check | remark |', '|---|---|---|---|---|---|'];

function firstCell(name: string): string {
  return `| [${name}](#${name}) |`;
}

export function rowsOf(name: string, findings: readonly Finding[]): string[] {
  return findings.map((finding) => `${firstCell(name)} ${cellsOf(finding).join(' | ')} |`);
}

export function rowsOnPage(page: string, name: string): string[] {
  const table = TABLE.exec(page);
  if (!table) throw new Error('The page needs the lines <!-- table: begin --> and <!-- table: end -->.');
  return table[0].split('\n').filter((line) => line.startsWith(firstCell(name)));
}

/** The page with new rows for one experiment. The others keep theirs, in the order of `names`. */
export function withRows(page: string, names: readonly string[], name: string, rows: readonly string[]): string {
  const all = names.flatMap((each) => (each === name ? rows : rowsOnPage(page, each)));
  return page.replace(TABLE, () => `\n${[...HEAD, ...all].join('\n')}\n\n`);
}

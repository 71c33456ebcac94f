// How a command that gives a verdict ends: the report on the terminal, its files, and the exit status.

import type { Command } from 'commander';
import { lossPlots } from '../../suite/choice/plots.ts';
import { htmlReport } from '../../suite/reports/html.ts';
import { junitReport } from '../../suite/reports/junit.ts';
import type { Report } from '../../suite/reports/report.ts';
import { terminalReport } from '../../suite/reports/terminal.ts';
import type { OutputFile } from '../../system/outputs.ts';
import { EXIT_STATUS } from './exit-status.ts';

export type ReportOptions = Partial<Record<'json' | 'junit' | 'html', string>>;

const EXIT_STATUS_OF_VERDICT = {
  conforms: EXIT_STATUS.conforms,
  'does-not-conform': EXIT_STATUS.doesNotConform,
  inconclusive: EXIT_STATUS.inconclusive,
} as const;

export function addReportOptions(command: Command): Command {
  return command
    .option('--json <file>', 'write the report as JSON')
    .option('--junit <file>', 'write the report as JUnit XML')
    .option('--html <file>', 'write the report as one HTML page')
    .addHelpText('after', '\nExit status: 0 conforms, 1 does not, 2 could not run, 3 inconclusive.');
}

/** `plots` draws the page's figures, by the id of their result. */
export async function deliverReport(
  report: Report,
  files: Partial<Record<keyof ReportOptions, OutputFile>>,
  plots: (report: Report) => Promise<Map<string, string[]>>,
): Promise<void> {
  process.exitCode = EXIT_STATUS_OF_VERDICT[report.verdict];
  console.log(terminalReport(report, process.stdout.isTTY && process.stdout.hasColors()));
  await files.json?.write(`${JSON.stringify(report)}\n`);
  await files.junit?.write(junitReport(report));
  await files.html?.write(htmlReport(report, new Map([...(await plots(report)), ...(await lossPlots(report))])));
}

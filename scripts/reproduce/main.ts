// Repeats the papers' experiments, all or those named, and writes docs/figures and the table of docs/reference/results.md.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Command } from 'commander';
import { linePlot } from '../../conformance/suite/plot/line-plot.ts';
import { packagePath } from '../../conformance/system/package-root.ts';
import { InputError } from '../../worker/messages/input-error.ts';
import { EXPERIMENTS, selectExperiments } from './catalogue.ts';
import type { Experiment } from './kit/experiment.ts';
import { faultOf } from './kit/finding.ts';
import { Lab } from './kit/lab.ts';
import { rowsOf, withRows } from './page.ts';

const PAGE = packagePath('docs', 'reference', 'results.md');
const FIGURES = packagePath('docs', 'figures');
const RAW_RESULTS = packagePath('node_modules', '.cache', 'reproduce');

/** Positions to a tenth of a pixel, which halves the file. */
function compact(svg: string): string {
  const round = (value: string): string => value.replace(/\d+\.\d{2,}/g, (x) => String(Number(Number(x).toFixed(1))));
  return svg.replace(/ (?:d|transform|[xy][12])="[^"]*"/g, round);
}

async function publish({ name, run }: Experiment, lab: Lab): Promise<void> {
  const before = process.cpuUsage();
  const { plots, findings } = run(lab);
  const seconds = process.cpuUsage(before).user / 1e6;
  for (const [file, plot] of Object.entries(plots)) {
    writeFileSync(`${FIGURES}/${file}.svg`, compact(await linePlot(plot)));
  }
  const names = EXPERIMENTS.map((experiment) => experiment.name);
  writeFileSync(PAGE, withRows(readFileSync(PAGE, 'utf8'), names, name, rowsOf(name, findings)));
  const faults = findings.flatMap((finding) => faultOf(finding) ?? []);
  console.log(`${name.padEnd(22)}${faults.length > 0 ? 'FAILED' : 'ok    '}${seconds.toFixed(1).padStart(7)} s`);
  for (const fault of faults) console.log(`  ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}

const command = new Command('npm run reproduce --')
  .argument('[NAME...]', 'experiments such as chao-3, or whole papers such as chao')
  .option('--reuse', 'redraw from the raw results of the last run, where there are any')
  .parse();

try {
  const lab = new Lab({ folder: RAW_RESULTS, reuse: command.opts().reuse === true });
  mkdirSync(FIGURES, { recursive: true });
  for (const experiment of selectExperiments(command.args)) await publish(experiment, lab);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  command.error(error.message, { exitCode: 2 });
}

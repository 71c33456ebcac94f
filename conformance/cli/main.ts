#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../worker/input-error.ts';
import { VERSION } from '../worker/version.ts';
import { addCheckCurveCommand } from './commands/check-curve.ts';
import { addExportCommand } from './commands/export.ts';
import { addFeedbackCommand } from './commands/feedback.ts';
import { addRunCommand } from './commands/run.ts';
import { addSchemesCommand } from './commands/schemes.ts';
import { addServeCommand } from './commands/serve.ts';
import { addSimulateCommand } from './commands/simulate.ts';
import { EXIT_STATUS } from './exit-status.ts';

const program = new Command('beamcheck')
  .description('The reference and conformance suite for limited-feedback MIMO beamforming')
  .version(VERSION)
  .exitOverride();

addFeedbackCommand(program);
addRunCommand(program);
addSimulateCommand(program);
addCheckCurveCommand(program);
addExportCommand(program);
addSchemesCommand(program);
addServeCommand(program);

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof InputError) console.error(`beamcheck: ${error.message}`);
  else if (!(error instanceof CommanderError)) console.error(error);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : EXIT_STATUS.couldNotRun;
}

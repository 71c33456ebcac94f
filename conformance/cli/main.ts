#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError, VERSION } from '../../worker/entry/messages.ts';
import { guardStandardStreams } from '../system/standard-output.ts';
import { addChannelsCommand } from './channels.ts';
import { addCheckCurveCommand } from './check-curve.ts';
import { addCompareCommand } from './compare.ts';
import { addExportCommand } from './export.ts';
import { addFeedbackCommand } from './feedback.ts';
import { addInspectCommand } from './inspect.ts';
import { addPmiTestCommand } from './pmi-test.ts';
import { addPrecoderCommand } from './precoder.ts';
import { addRunCommand } from './run.ts';
import { addSchemesCommand } from './schemes.ts';
import { addServeCommand } from './serve.ts';
import { EXIT_STATUS } from './shared/exit-status.ts';
import { addSimulateCommand } from './simulate.ts';
import { addVerifyCommand } from './verify.ts';

const program = new Command('beamcheck')
  .description('The reference and conformance suite for limited-feedback MIMO beamforming')
  .version(VERSION)
  .exitOverride();

addFeedbackCommand(program);
addPrecoderCommand(program);
addInspectCommand(program);
addCompareCommand(program);
addRunCommand(program);
addVerifyCommand(program);
addSimulateCommand(program);
addChannelsCommand(program);
addPmiTestCommand(program);
addCheckCurveCommand(program);
addExportCommand(program);
addSchemesCommand(program);
addServeCommand(program);

guardStandardStreams((error) => {
  console.error(`beamcheck: Cannot write to standard output: ${error.message}.`);
  process.once('exit', () => {
    process.exitCode = EXIT_STATUS.couldNotRun;
  });
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof InputError) console.error(`beamcheck: ${error.message}`);
  else if (!(error instanceof CommanderError)) console.error(error);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : EXIT_STATUS.couldNotRun;
}

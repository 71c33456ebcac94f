import { InputError } from '../../worker/messages/input-error.ts';
import { codebooksCommand } from './command.ts';

try {
  codebooksCommand(console.log).parse();
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}

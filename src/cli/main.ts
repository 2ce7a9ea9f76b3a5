#!/usr/bin/env node
import '../math/portable-pow.js';
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../errors.js';
import { noticeShortOutput } from '../files/output/standard-output.js';
import { printableLines } from '../files/output/terminal.js';
import { WANET_VERSION } from '../version.js';
import { addAgentCommand } from './commands/agent.js';
import { addCalibrateCommand } from './commands/calibrate.js';
import { addHuntCommand } from './commands/hunt.js';
import { addLadderCommand } from './commands/ladder.js';
import { addLayoutCommand } from './commands/layout.js';
import { addProbeCommand } from './commands/probe.js';
import { addReportCommand } from './commands/report.js';
import { addReproduceCommand } from './commands/reproduce.js';
import { addRunCommand } from './commands/run.js';
import { addSchemaCommand } from './commands/schema.js';
import { addScoreCommand } from './commands/score.js';
import { addSweepCommand } from './commands/sweep.js';
import { addTraceCommand } from './commands/trace.js';
import { addWorkerCommand } from './commands/worker.js';
import { note } from './print.js';

const EXIT_RUN_FAILED = 1;
const EXIT_BAD_INPUT = 2;

const program = new Command('wanet')
  .description('Emulates wireless ad-hoc networks whose nodes route from partial channel knowledge.')
  .version(WANET_VERSION)
  .showHelpAfterError('Add --help for usage.')
  .configureOutput({ outputError: (text, write) => write(printableLines(text)) })
  .exitOverride();

addRunCommand(program);
addLayoutCommand(program);
addCalibrateCommand(program);
addScoreCommand(program);
addProbeCommand(program);
addLadderCommand(program);
addTraceCommand(program);
addSweepCommand(program);
addHuntCommand(program);
addReproduceCommand(program);
addReportCommand(program);
addAgentCommand(program);
addWorkerCommand(program);
addSchemaCommand(program);

noticeShortOutput();
// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') note(`error: cannot write the output: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? 0 : EXIT_RUN_FAILED);
});
process.stderr.on('error', () => {});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  } else {
    note(`error: ${process.env.WANET_DEBUG && error instanceof Error ? error.stack : messageOf(error)}`);
    process.exitCode ??= error instanceof InputError ? EXIT_BAD_INPUT : EXIT_RUN_FAILED;
  }
}

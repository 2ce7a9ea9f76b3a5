import { join } from 'node:path';
import type { Command } from 'commander';
import type { ReproduceOptions } from '../../paper/reproduce.js';
import { MAX_PARALLEL_RUNS } from '../../study/pool/limits.js';
import { interruptSignal } from '../interrupt.js';
import { jsonOption, mixBuildsOption, wholeNumber } from '../options.js';
import { note, print, printJson, warn } from '../print.js';
import { withProgress } from '../progress.js';

type ReproduceFlags = Omit<ReproduceOptions, 'outDir'> & { out: string; json?: boolean };

const EXAMPLES = `
Examples:
  wanet reproduce --quick --out out/quick    a minute or two on two cores
  wanet reproduce --out out/paper            an hour or two; it prints an estimate first

It writes five figures as SVG and CSV, the claims as CSV and Markdown, and report.html with all of them.
The same command resumes after Ctrl-C or a kill.`;

export function addReproduceCommand(program: Command): void {
  program
    .command('reproduce')
    .description("compute the paper's figures, and test its claims")
    .requiredOption('--out <dir>', 'where the figures and the finished work go')
    .option('--quick', 'fewer trials, and far shorter end-to-end runs')
    .option('--seed <n>', 'for an independent repetition (default: 1)', wholeNumber(0, 1e9))
    .option(
      '--workers <n>',
      'cores to use; 0 runs all in the main thread (default: all)',
      wholeNumber(0, MAX_PARALLEL_RUNS),
    )
    .addOption(mixBuildsOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(reproduceCommand);
}

async function reproduceCommand({ out, json, ...flags }: ReproduceFlags): Promise<void> {
  const signal = interruptSignal();
  const { reproduce } = await import('../../paper/reproduce.js');
  const { durationView, reproduceView } = await import('../views/reproduce-view.js');
  const onEstimate = (seconds: number): void =>
    note(
      `This should take about ${durationView(seconds)}. After Ctrl-C the same command resumes; --quick takes minutes.`,
    );
  const options = { ...flags, outDir: out, signal, onWarning: warn, ...(!flags.quick && { onEstimate }) };
  const result = await withProgress('reproducing', (onProgress) => reproduce({ ...options, onProgress }));
  if (json) printJson(result);
  if (result.partial) return note(`Interrupted. What is finished is saved in ${out}, and the same command resumes.`);
  if (!json) print(reproduceView(result));
  note(`Saved in ${out}. The figures are in ${join(out, 'report.html')}`);
}

import type { Command } from 'commander';
import { counted } from '../../files/output/counts.js';
import { MAX_RUNS } from '../../study/pool/limits.js';
import { interruptSignal } from '../interrupt.js';
import { allowExecOption, jsonOption, noCodeOption, type SharedFlags, setOption, wholeNumber } from '../options.js';
import { announceCode, note, print, printJson, quoteForShell, warn } from '../print.js';
import { withProgress } from '../progress.js';
import { parallelRunsOption, queueOption } from './worker.js';

interface HuntFlags extends SharedFlags {
  runs?: number;
  queue?: string;
}

const EXIT_FOUND = 1;

const EXAMPLES = `
The scenario's expect says what must hold, and its hunt.faults what may be drawn; left out, a mild set is.
A trap, a hang or a failed assertion of your code is a find too. On a find, the command exits with 1.

Examples:
  wanet hunt mesh.yaml --out out/hunt
  wanet hunt mesh.yaml --set expect.deliveryRatio.min=0.9 --set hunt.maxFaults=1 --runs 1000 --out out/mild

The same command resumes after Ctrl-C or a kill. A higher --runs goes on with the search.`;

export function addHuntCommand(program: Command): void {
  program
    .command('hunt')
    .description("search for faults that break a scenario's expectations, and shrink the first find")
    .argument('<file>', 'a scenario')
    .addOption(setOption())
    .option('--runs <n>', 'the most schedules of faults to try (default: 200)', wholeNumber(1, MAX_RUNS))
    .option('--out <dir>', 'save each run there as it ends, and for a find smallest.yaml and its reports')
    .addOption(parallelRunsOption('runs at once; 0 runs all in the main thread'))
    .addOption(queueOption())
    .addOption(allowExecOption())
    .addOption(noCodeOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(huntCommand);
}

async function huntCommand(file: string, { set, out, json, ...flags }: HuntFlags): Promise<void> {
  const signal = interruptSignal();
  const { hunt } = await import('../../hunt.js');
  const { parseOverrides } = await import('../../scenario/overrides.js');
  const { huntView } = await import('../views/hunt-view.js');
  const result = await withProgress('runs', (onProgress) =>
    hunt(file, {
      ...flags,
      set: parseOverrides(set),
      outDir: out,
      signal,
      onProgress,
      onCode: announceCode,
      onWarning: warn,
      onFind: ({ faults }, run) => note(`Run ${run} fails, with ${counted(faults.length, 'fault')}. Shrinking it.`),
    }),
  );
  if (json) printJson(result);
  else print(huntView(result));
  if (result.partial) return note(`Interrupted. ${out ? 'The same command resumes.' : 'Add --out DIR to keep runs.'}`);
  if (!result.found) return;
  process.exitCode = EXIT_FOUND;
  const [scenario, ...reports] = result.files;
  if (scenario === undefined) return note('Nothing was saved: add --out DIR for smallest.yaml and its reports.');
  note(`To see it fail: wanet run ${quoteForShell(scenario)}\nReports: ${reports.join(' and ')}`);
}

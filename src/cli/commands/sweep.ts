import { type Command, InvalidArgumentError } from 'commander';
import { InputError, RunError } from '../../errors.js';
import { counted } from '../../files/output/counts.js';
import { MAX_RUNS } from '../../study/pool/limits.js';
import type { SweepFailure, SweepResult } from '../../study/sweep/result.js';
import type { SettingsOptions } from '../../study/sweep/settings.js';
import type { SweepShard } from '../../study/sweep/shard.js';
import { interruptSignal } from '../interrupt.js';
import {
  allowExecOption,
  jsonOption,
  mixBuildsOption,
  noCodeOption,
  repeated,
  type SharedFlags,
  setOption,
  wholeNumber,
} from '../options.js';
import { announceCode, note, print, printJson, warn } from '../print.js';
import { withProgress } from '../progress.js';
import { parallelRunsOption, queueOption } from './worker.js';

interface SweepFlags extends SharedFlags, Omit<SettingsOptions, 'baseline'> {
  vary?: string[];
  baseline?: string;
  shard?: SweepShard;
  merge?: boolean;
  mixBuilds?: boolean;
  queue?: string;
}

const SHOWN_FAILURES = 10;
const SHOWN_WARNINGS = 10;

const EXAMPLES = `
A value is YAML, or a range: 1..10, 0.05..0.5:0.05 (a step) or 1..1000:x10 (a factor).

Examples:
  wanet sweep lab.yaml --vary mac.pTx=0.05..0.5:0.05 --vary routing.agent=so,nbo,nn --runs 10 --out out/p
  wanet sweep lab.yaml --vary 'channel.fading={model: iid},{model: jakes, dopplerHz: 8}' --precision 1% --out out/f
  wanet sweep lab.yaml --vary routing.zoneNodes=5,10,30 --runs 100 --shard 2/8 --out out/part-2
  wanet sweep mesh.yaml --vary routing.stack=aodv,collect,flood --precision 2% --out out/stacks
  wanet sweep --merge out/part-* --out out/zones

The same command resumes after Ctrl-C or a kill, and tries failed runs again. A higher --runs adds to the study.`;

export function addSweepCommand(program: Command): void {
  program
    .command('sweep')
    .description('run a grid of scenarios with replications')
    .usage('<file> [options]\n       wanet sweep --merge <dirs...> --out <dir>')
    .argument('<file...>', "a scenario or a layout; with --merge, the shards' folders")
    .option('--vary <key=a,b,c>', 'the values of a dotted scenario key (repeatable)', repeated)
    .addOption(setOption())
    .option(
      '--runs <n>',
      'seeds at each grid point (default: 5; with --precision, at least 10)',
      wholeNumber(1, MAX_RUNS),
    )
    .option('--precision <share>', "add runs until each point's 95% interval is this close to its mean, as 1%", share)
    .option(
      '--precision-of <metric>',
      'the column of summary.csv that --precision is about (default: adorp; on a packet radio deliveryRatio, or bitMetresPerSecond if saturated)',
    )
    .option('--max-runs <n>', 'where --precision gives up (default: 200)', wholeNumber(2, MAX_RUNS))
    .option(
      '--baseline <key=value>',
      'what paired differences are taken from (default: the first stack, or else agent)',
    )
    .option('--out <dir>', 'save each run there as it ends, then runs.csv and summary.csv')
    .addOption(parallelRunsOption('runs at once; 0 runs all in the main thread'))
    .option('--shard <i/n>', 'do only part I of N, counted from 1', shard)
    .option('--merge', "gather shards' folders into --out")
    .addOption(mixBuildsOption())
    .addOption(queueOption())
    .addOption(allowExecOption())
    .addOption(noCodeOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(sweepCommand);
}

function share(text: string): number {
  const value = Number(text.trim().replace(/%$/, 'e-2'));
  if (value > 0 && value < 1) return value;
  throw new InvalidArgumentError('Give a share of the mean, such as 1% or 0.01.');
}

function shard(text: string): SweepShard {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text.trim()) ?? [];
  if (index === undefined) throw new InvalidArgumentError('Give I/N, such as 2/8.');
  return { index: Number(index), count: Number(count) };
}

async function sweepCommand(paths: string[], flags: SweepFlags): Promise<void> {
  const { result, ownFailures, isInterrupted } = await (flags.merge ? merge(paths, flags) : run(paths, flags));
  if (!result) return note('Interrupted before the first run.');
  const { requireHeld, sweepExpectationsView } = await import('../views/expectation-view.js');
  const { sweepView, sweepWarnings } = await import('../views/sweep-view.js');
  if (flags.json) printJson(result);
  else print(sweepView(result) + sweepExpectationsView(result));
  for (const warning of sweepWarnings(result)) warn(warning);
  const { out } = flags;
  const missing = counted(result.missing, 'run');
  if (isInterrupted) {
    return note(
      `Interrupted with ${missing} to go. ${out ? 'The same command resumes.' : 'Add --out DIR to keep runs.'}`,
    );
  }
  if (out === undefined) note('Nothing was saved: add --out DIR for the CSV files.');
  else if (result.missing === 0) note(`Saved in ${out}. For a page to look at: wanet report ${out}`);
  else if (flags.merge) throw new RunError(`${out} still lacks ${missing}: is a shard missing or unfinished?`);
  else note(`This shard is saved in ${out}, which lacks ${missing} of other shards.`);
  if (ownFailures > 0) {
    const advice =
      out === undefined ? '' : `; see failures.csv. Running the sweep again retries ${ownFailures > 1 ? 'them' : 'it'}`;
    throw new RunError(`${counted(ownFailures, 'run')} failed${advice}`);
  }
  requireHeld(result.expectations);
}

interface Ending {
  result?: SweepResult;
  /** A shard does not answer for the failures of others in its folder. */
  ownFailures: number;
  isInterrupted: boolean;
}

async function run([file, ...others]: string[], flags: SweepFlags): Promise<Ending> {
  if (others.length > 0)
    throw new InputError('a sweep takes one file. Quote a --vary list that has spaces; add --merge to merge folders');
  if (flags.shard && flags.out === undefined) throw new InputError('a shard needs a folder: add --out DIR');
  const signal = interruptSignal();
  const { sweep } = await import('../../study/sweep/sweep.js');
  const { parseVary } = await import('../../study/sweep/parse-vary.js');
  const { failureView } = await import('../views/sweep-view.js');
  const { parseOverrides } = await import('../../scenario/overrides.js');
  let [ownFailures, warnings] = [0, 0];
  const options = {
    ...flags,
    vary: parseVary(flags.vary),
    set: parseOverrides(flags.set),
    baseline: await baselineOf(flags),
    outDir: flags.out,
    signal,
    onCode: announceCode,
    onWarning(warning: string): void {
      if (flags.queue !== undefined || ++warnings <= SHOWN_WARNINGS) warn(warning);
      else if (warnings === SHOWN_WARNINGS + 1) warn('there are more warnings than are shown');
    },
    onFailure(failure: SweepFailure): void {
      if (++ownFailures <= SHOWN_FAILURES) note(failureView(failure));
    },
  };
  const result = await withProgress('runs', (onProgress) => sweep(file, { ...options, onProgress })).catch((error) => {
    if (error === signal.reason) return undefined;
    throw error;
  });
  return { result, ownFailures, isInterrupted: signal.aborted };
}

async function merge(folders: string[], flags: SweepFlags): Promise<Ending> {
  const extra = Object.keys(flags).find((flag) => !['merge', 'out', 'json', 'baseline', 'noCode'].includes(flag));
  if (extra) throw new InputError('--merge takes the study from the folders: give only --out, --baseline and --json');
  if (flags.out === undefined) throw new InputError('--merge needs a folder for the result: add --out DIR');
  const { mergeSweeps } = await import('../../study/sweep/merge.js');
  const { failureView } = await import('../views/sweep-view.js');
  const result = mergeSweeps(folders, { outDir: flags.out, baseline: await baselineOf(flags), onWarning: warn });
  for (const failure of result.failures.slice(0, SHOWN_FAILURES)) note(failureView(failure));
  return { result, ownFailures: result.failures.length, isInterrupted: false };
}

async function baselineOf({ baseline }: SweepFlags): Promise<Record<string, unknown> | undefined> {
  if (baseline === undefined) return undefined;
  const [, key, text] = /^([^=]+)=(.+)$/s.exec(baseline.trim()) ?? [];
  if (key === undefined) throw new InputError(`--baseline ${baseline}: write KEY=VALUE, such as routing.agent=so`);
  const { parseData } = await import('../../files/input/parse-data.js');
  return { [key.trim()]: parseData(text, '--baseline').value };
}

/** What the commands that compare agents, ladder and probe, have in common. */

import { join } from 'node:path';
import type { Command } from 'commander';
import { jsonText, writeWhole } from '../files/output/write-whole.js';
import type { Scenario } from '../scenario/schema.js';
import type { LadderOptions } from '../study/ladder.js';
import type { ProbeOptions } from '../study/probe/probe.js';
import { savingKnowledgeOnFailure } from './agent-failure.js';
import { interruptSignal } from './interrupt.js';
import { openScenario } from './open-scenario.js';
import { allowExecOption, jsonOption, noCodeOption, type SharedFlags, setOption, workersOption } from './options.js';
import { announceCode, print, printJson, warn } from './print.js';
import { withProgress } from './progress.js';

interface Comparison<Result> {
  /** What the progress bar counts. */
  unit: string;
  /** The options include the command's own flags. */
  study(scenario: Scenario, options: LadderOptions & ProbeOptions): Promise<Result>;
  /** How much a partial result rests on. */
  extentOf(result: Result): string;
  view(result: Result): string | undefined;
}

export function addComparison<Result extends { partial: boolean }>(
  command: Command,
  { unit, study, extentOf, view }: Comparison<Result>,
): Command {
  const savedFile = `${command.name()}.json`;
  async function compare(file: string | undefined, { set, out, json, ...options }: SharedFlags): Promise<void> {
    const signal = interruptSignal();
    const scenario = await openScenario(file, set);
    if (out !== undefined) (await import('../runtime/run-folder.js')).prepareRunFolder(out);
    const result = await withProgress(unit, (onProgress) =>
      study(scenario, { ...options, signal, onProgress, onCode: announceCode, onWarning: warn }),
    );
    if (result.partial) warn(`interrupted: the result is partial, from ${extentOf(result)}`);
    if (out !== undefined) writeWhole(join(out, savedFile), jsonText(result, 2));
    if (json) return printJson(result);
    const text = view(result);
    if (text) print(text);
  }
  return command
    .addOption(setOption())
    .option('--out <dir>', `save ${savedFile} there`)
    .addOption(workersOption())
    .addOption(allowExecOption())
    .addOption(noCodeOption())
    .addOption(jsonOption())
    .action((file, flags: SharedFlags) => savingKnowledgeOnFailure(flags.out, () => compare(file, flags)));
}

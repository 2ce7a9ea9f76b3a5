/** What the commands that compare agents, ladder and probe, have in common. */

import type { Command } from 'commander';
import { allowExecOption, jsonOption, noCodeOption, setOption, workersOption } from './options.js';

export interface ComparisonFlags {
  agents?: string[];
  set?: string[];
  out?: string;
  workers?: number;
  allowExec?: boolean;
  noCode?: boolean;
  json?: boolean;
}

export function addComparisonOptions(command: Command, savedFile: string): Command {
  return command
    .addOption(setOption())
    .option('--out <dir>', `save ${savedFile} there`)
    .addOption(workersOption())
    .addOption(allowExecOption())
    .addOption(noCodeOption())
    .addOption(jsonOption());
}

import { join } from 'node:path';
import type { Command } from 'commander';
import { counted } from '../../files/output/counts.js';
import { jsonText, writeWhole } from '../../files/output/write-whole.js';
import type { LadderResult } from '../../study/ladder.js';
import { savingKnowledgeOnFailure } from '../agent-failure.js';
import { addComparisonOptions, type ComparisonFlags } from '../comparison-options.js';
import { interruptSignal } from '../interrupt.js';
import { commaList, share, wholeNumber } from '../options.js';
import { announceCode, columns, figure, interval, percent, percentInterval, print, printJson, warn } from '../print.js';
import { withProgress } from '../progress.js';

interface LadderFlags extends ComparisonFlags {
  runs?: number;
  beaconShare?: number;
}

const EXAMPLES = `
The steps: ideal knowledge, discovery by beacons, channel ageing, estimation noise, beacon airtime; and, where the
scenario has them, shadowing, wrong beliefs (knowledge.assume) and faults.

Example:
  wanet ladder topologies/stale-csi.yaml --agents nbo,nbo-aged,nn`;

export function addLadderCommand(program: Command): void {
  const command = program
    .command('ladder')
    .description("drop the paper's idealisations one at a time, and price each")
    .argument('<file>', 'a scenario or a layout')
    .option('--agents <a,b>', "built-in names or paths (default: the scenario's)", commaList)
    .option('--runs <n>', 'seeds, shared by all steps and agents (default: 4)', wholeNumber(1, 10_000))
    .option('--beacon-share <share>', "the beacon's airtime (default: mac.beaconShare, or 0.1 if that is 0)", share);
  addComparisonOptions(command, 'ladder.json')
    .addHelpText('after', EXAMPLES)
    .action((file: string, flags: LadderFlags) =>
      savingKnowledgeOnFailure(flags.out, () => ladderCommand(file, flags)),
    );
}

async function ladderCommand(file: string, { set, out, json, ...options }: LadderFlags): Promise<void> {
  const signal = interruptSignal();
  const [{ ladder }, { loadScenario }, { parseOverrides }, { prepareRunFolder }] = await Promise.all([
    import('../../study/ladder.js'),
    import('../../scenario/load-scenario.js'),
    import('../../scenario/overrides.js'),
    import('../../runtime/run-folder.js'),
  ]);
  const scenario = loadScenario(file, parseOverrides(set));
  if (out !== undefined) prepareRunFolder(out);
  const result = await withProgress('runs', (onProgress) =>
    ladder(scenario, { ...options, signal, onProgress, onCode: announceCode, onWarning: warn }),
  );
  if (result.partial) warn(`interrupted: the result is partial, from ${result.seeds.length} seeds`);
  if (out !== undefined) writeWhole(join(out, 'ladder.json'), jsonText(result, 2));
  if (json) printJson(result);
  else if (result.seeds.length > 0) print(ladderView(result));
}

function ladderView({ agents, seeds, steps }: LadderResult): string {
  const tables = Object.entries(agents).map(([agent, rungs]) => {
    const rows = rungs.map(({ step, adorp, cost, shareOfIdeal }, index) => [
      index === 0 ? step : `+ ${step}`,
      figure(adorp.mean),
      interval(adorp.ci95),
      index === 0 ? '' : percent(cost?.mean),
      index === 0 ? '' : percentInterval(cost?.ci95),
      percent(shareOfIdeal?.mean),
    ]);
    return columns([[agent, 'ADORP', '95% interval', 'Cost', '95% interval', 'Left'], ...rows]);
  });
  const last = steps[steps.length - 1].overrides;
  const setting = `${last['knowledge.pilotSymbols']} pilot symbols; the beacon takes ${percent(Number(last['mac.beaconShare']))} of a slot`;
  return [
    ...tables,
    `A cost is a share of the ideal ADORP, on ${counted(seeds.length, 'paired seed')}. ${setting}.`,
  ].join('\n\n');
}

import type { Command } from 'commander';
import { counted } from '../../files/output/counts.js';
import type { LadderResult } from '../../study/ladder.js';
import { addComparison } from '../comparison.js';
import { commaList, share, wholeNumber } from '../options.js';
import { columns, figure, interval, percent, percentInterval } from '../print.js';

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
  addComparison<LadderResult>(command, {
    unit: 'runs',
    study: async (scenario, options) => (await import('../../study/ladder.js')).ladder(scenario, options),
    extentOf: ({ seeds }) => `${seeds.length} seeds`,
    view: ladderView,
  }).addHelpText('after', EXAMPLES);
}

function ladderView({ agents, seeds, steps }: LadderResult): string | undefined {
  if (seeds.length === 0) return undefined;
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

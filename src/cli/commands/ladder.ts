import type { Command } from 'commander';
import { counted } from '../../files/output/counts.js';
import type { LadderResult } from '../../study/ladder.js';
import { ladderTitleOf, settingOf } from '../../study/ladder-words.js';
import { addComparison } from '../comparison.js';
import { commaList, share, wholeNumber } from '../options.js';
import { columns, figure, interval, percent, percentInterval } from '../print.js';

const EXAMPLES = `
On the ideal radio the steps are ideal knowledge, discovery by beacons, channel ageing, estimation noise and beacon
airtime. On a packet radio they are true knowledge, and knowledge learnt from frames. Where the scenario has them,
shadowing (ideal radio), the chip's RSSI, wrong beliefs (knowledge.assume) and faults are steps too.

Examples:
  wanet ladder topologies/stale-csi.yaml --agents nbo,nbo-aged,nn
  wanet ladder topologies/stale-rssi.yaml --metric airtimePerDeliverySeconds --out ladder && wanet report ladder`;

export function addLadderCommand(program: Command): void {
  const command = program
    .command('ladder')
    .description('add the pieces of realism one at a time, and price each')
    .argument('<file>', 'a scenario or a layout')
    .option('--agents <a,b>', "built-in names or paths (default: the scenario's)", commaList)
    .option(
      '--metric <name>',
      'any metric of a sweep (default: adorp; on a packet radio deliveryRatio, or bitMetresPerSecond if saturated)',
    )
    .option('--runs <n>', 'seeds, shared by all steps and agents (default: 4)', wholeNumber(1, 10_000))
    .option('--beacon-share <share>', "the beacon's airtime (default: mac.beaconShare, or 0.1 if that is 0)", share);
  addComparison<LadderResult>(command, {
    unit: 'runs',
    study: async (scenario, options) => (await import('../../study/ladder.js')).ladder(scenario, options),
    extentOf: ({ seeds }) => `${seeds.length} seeds`,
    view: ladderView,
  }).addHelpText('after', EXAMPLES);
}

function ladderView(result: LadderResult): string | undefined {
  const { agents, seeds, metric, stack } = result;
  if (seeds.length === 0) return undefined;
  const name = metric === 'adorp' ? 'ADORP' : metric;
  const [heading, share] = metric.startsWith('reported.')
    ? (['Change', 'change'] as const)
    : (['Cost', 'cost'] as const);
  const tables = Object.entries(agents).map(([agent, rungs]) => {
    const rows = rungs.map((rung, index) => [
      index === 0 ? rung.step : `+ ${rung.step}`,
      figure(rung.value?.mean),
      interval(rung.value?.ci95),
      index === 0 ? '' : percent(rung[share]?.mean),
      index === 0 ? '' : percentInterval(rung[share]?.ci95),
      percent(rung.shareOfIdeal?.mean),
    ]);
    const title = ladderTitleOf(result, agent);
    return columns([[title, name, '95% interval', heading, '95% interval', stack ? 'Of ideal' : 'Left'], ...rows]);
  });
  const basis = `A ${share} is a share of the ideal ${name}, on ${counted(seeds.length, 'paired seed')}.`;
  return [...tables, `${basis} ${settingOf(result)}`.trimEnd()].join('\n\n');
}

import type { Command } from 'commander';
import { grouped } from '../../files/output/counts.js';
import { meanZoneNodes } from '../../math/radio.js';
import type { ProbeResult } from '../../study/probe/probe.js';
import { addComparison } from '../comparison.js';
import { commaList, share, wholeNumber } from '../options.js';
import { columns, figure, interval, percent, percentInterval } from '../print.js';

const EXAMPLES = `
The scenario gives α, p, the density, the zone and the noise. Knowledge is ideal.

Examples:
  wanet probe --agents so,nbo,nn --trials 40000 --set channel.alpha=3
  wanet probe --agents nbo-aged,nbo,nn --correlation 0.5`;

export function addProbeCommand(program: Command): void {
  const command = program
    .command('probe')
    .description("the paper's experiment: one typical transmitter in fresh Poisson networks")
    .argument('[file]', 'a scenario or a layout (default: the default settings)')
    .option('--agents <a,b>', 'built-in names or paths (default: so,bo,nso,nbo,threshold,nn)', commaList)
    .option('--trials <n>', 'networks to draw (default: 20000)', wholeNumber(1, 10_000_000))
    .option('--correlation <c>', 'between the known and the true channel (default: 1)', share);
  addComparison<ProbeResult>(command, {
    unit: 'trials',
    study: async (scenario, options) => (await import('../../study/probe/probe.js')).probe(scenario, options),
    extentOf: ({ trials }) => `${trials} trials`,
    view: probeView,
  }).addHelpText('after', EXAMPLES);
}

function probeView({ network, trials, correlation, thresholdDb, adorp, shareOfFirst }: ProbeResult): string {
  const zoneNodes = meanZoneNodes(network);
  const noise = typeof network.snrDb === 'number' ? `SNR ${figure(network.snrDb)} dB at 1` : 'no noise';
  const setting = `α ${network.alpha}, p ${network.pTx}, density ${figure(network.density)}, ${figure(zoneNodes, 3)} nodes a zone, ${noise}`;
  const rows = Object.entries(adorp).map(([agent, { mean, ci95 }], index) => [
    agent === 'threshold' ? `threshold (${thresholdDb} dB)` : agent,
    figure(mean),
    interval(ci95),
    percent(shareOfFirst[agent]?.mean),
    index === 0 ? '' : percentInterval(shareOfFirst[agent]?.ci95),
  ]);
  const header = ['Agent', 'ADORP', '95% interval', `Share of ${Object.keys(adorp)[0]}`, '95% interval'];
  return `${grouped(trials)} trials, ${setting}, correlation ${correlation}\n\n${columns([header, ...rows])}`;
}

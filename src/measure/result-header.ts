import { ratioOrNull } from '../math/statistics.js';
import { dopplerHzOf } from '../scenario/plan/channel-laws.js';
import { snrDbOf } from '../scenario/plan/physics.js';
import type { Plan } from '../scenario/plan/plan.js';
import { WANET_VERSION } from '../version.js';
import { RESULT_FORMAT, RESULT_VERSION, type RunResult } from './result.js';
import type { RunCollector, RunFacts } from './shard-output.js';

type Header = 'format' | 'version' | 'wanetVersion' | 'partial' | 'seed' | 'scenario' | 'nodes' | 'area' | 'slots';

/** How every radio's result begins: what was run, and for how long. */
export function headerOf(
  { scenario, site, network, interference }: Plan,
  { slotsDone, fingerprint }: RunCollector,
): Pick<RunResult, Header | 'fingerprint' | 'interference' | 'network'> {
  const slots = Math.max(0, slotsDone - scenario.warmupSlots);
  return {
    format: RESULT_FORMAT,
    version: RESULT_VERSION,
    wanetVersion: WANET_VERSION,
    partial: slots < scenario.slots,
    seed: scenario.seed,
    scenario: structuredClone(scenario),
    nodes: site.ids.length,
    area: site.area,
    slots,
    fingerprint,
    interference,
    network: {
      density: network.density,
      zoneRadius: network.zoneRadius,
      snrDb: snrDbOf(scenario),
      dopplerHz: dopplerHzOf(scenario),
    },
  };
}

/** And how it ends. */
export function footerOf(
  { site, warnings }: Plan,
  { slotsDone }: RunCollector,
  { halts, timing }: RunFacts<unknown>,
  doubts: string[],
): Pick<RunResult, 'agentFailures' | 'warnings' | 'timing'> {
  const crashes =
    halts.length > 0 ? [`routing code crashed ${halts.length} of the nodes; the first: ${halts[0].text}`] : [];
  return {
    agentFailures: halts.map(({ node, slot, text }) => ({ node: site.ids[node], slot, cause: text })),
    warnings: [...warnings, ...doubts, ...crashes],
    timing: { ...timing, nodeSlotsPerSecond: ratioOrNull(site.ids.length * slotsDone, timing.runSeconds) },
  };
}

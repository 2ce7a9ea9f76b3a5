import type { Network } from '../contracts/agent/agent.js';
import { fromDecibels } from '../math/radio.js';
import { purposeKey, subkey } from '../math/random.js';
import { parseScenario } from '../scenario/parse-scenario.js';
import { networkOf } from '../scenario/plan/physics.js';
import { LoneRouter } from '../study/lone-router.js';
import { PAPER_AGENTS } from '../study/probe/probe.js';
import { ProbeTrial } from '../study/probe/trial.js';
import { type Block, type ProbePoint, probeScenario } from './design.js';

export const BATCHES_PER_BLOCK = 50;

/** By agent: the mean ADORP of each batch of trials. */
export type Batches = Record<string, number[]>;

export function networkAt(point: ProbePoint): Network {
  return networkOf(parseScenario(probeScenario(point, 0)), { density: 1 });
}

/**
 * The very trials of `probe`, for the paper's six agents. It keeps the batches apart, which gives an interval to any
 * ratio between agents or between points; and agents that choose the same relay share its interference sum.
 */
export async function probeBlock({ point, seed, firstTrial, trials }: Block): Promise<Batches> {
  const scenario = parseScenario(probeScenario(point, seed));
  const network = networkAt(point);
  const trial = new ProbeTrial(network, 1, fromDecibels(scenario.channel.maxSinrDb));
  const key = purposeKey(seed, 'probe');
  const batchTrials = trials / BATCHES_PER_BLOCK;
  const weight = (network.density * network.pTx * (1 - network.pTx)) / batchTrials;
  const batches = PAPER_AGENTS.map(() => new Array<number>(BATCHES_PER_BLOCK).fill(0));
  const lones = await Promise.all(PAPER_AGENTS.map((agent) => LoneRouter.open({ agent, network, scenario })));
  const progressByRelay = new Map<number, number>();
  let view = trial.draw(key);
  // Built-in agents need no watchdog: this only starts them, or reports a failure.
  const attend = (): void => {
    for (const lone of lones)
      lone.attendInProbe(
        () => {},
        () => view,
      );
  };
  try {
    attend();
    for (let index = 0; index < trials; index++) {
      view = trial.draw(subkey(key, firstTrial + index));
      progressByRelay.clear();
      for (const [agent, { router }] of lones.entries()) {
        const relay = router.choose(view);
        if (router.failure) attend();
        const progress = progressByRelay.get(relay) ?? trial.progressVia(relay);
        progressByRelay.set(relay, progress);
        batches[agent][Math.floor(index / batchTrials)] += weight * progress;
      }
    }
  } finally {
    for (const lone of lones) lone.close();
  }
  return Object.fromEntries(PAPER_AGENTS.map((agent, index) => [agent, batches[index]]));
}

import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Network, View } from '../../contracts/agent/agent.js';
import { viewsAssuming } from '../../contracts/agent/view.js';
import type { SupervisedRouter } from '../../hosts/agent/supervised-router.js';
import { fromDecibels } from '../../math/radio.js';
import { purposeKey, subkey } from '../../math/random.js';
import { assumedNetworkOf } from '../../scenario/plan/assumptions.js';
import { gainLawOf } from '../../scenario/plan/channel-laws.js';
import type { Scenario } from '../../scenario/schema.js';
import { LoneRouter } from '../lone-router.js';
import { relayOf } from '../sample-messages.js';
import { ProbeTrial } from './trial.js';

/** Between two reports. */
const TRIALS_PER_TURN = 100;

export interface SamplingJob {
  scenario: Scenario;
  network: Network;
  correlation: number;
  /** For the agent `threshold`. */
  thresholdDb: number | undefined;
  allowExec: boolean | undefined;
  trials: number;
  /** Each gets a sample of ADORP for every trial. */
  agents: { agent: string; samples: Float64Array }[];
}

/** Takes the agents through the trials side by side, until `goesOn` answers false. */
export async function takeSamples(job: SamplingJob, goesOn: (trialsDone: number) => boolean): Promise<void> {
  const { scenario, network, correlation, thresholdDb, allowExec, trials, agents } = job;
  const { density, pTx } = network;
  const scale = density * pTx * (1 - pTx) * (1 - scenario.mac.beaconShare);
  const key = purposeKey(scenario.seed, 'probe');
  const assumed = assumedNetworkOf(scenario, network);
  const asAssumed = viewsAssuming(assumed, network);
  const maxSinr = fromDecibels(scenario.channel.maxSinrDb);
  const trial = new ProbeTrial(network, correlation, maxSinr, gainLawOf(scenario), ~key);
  const tuned = { ...scenario, routing: { ...scenario.routing, thresholdDb } };
  const routers: LoneRouter[] = [];
  let done = 0;
  try {
    for (const { agent } of agents) {
      const own = agent === 'threshold' ? tuned : scenario;
      routers.push(await LoneRouter.open({ agent, network: assumed, scenario: own, allowExec }));
    }
    do {
      const until = Math.min(trials, done + TRIALS_PER_TURN);
      for (const [agent, lone] of routers.entries()) {
        let view: View = trial.draw(key);
        const sample = (router: SupervisedRouter): void => {
          for (let index = done; index < until && scale > 0 && !router.failure; index++) {
            view = asAssumed(trial.draw(subkey(key, index)));
            agents[agent].samples[index] = scale * trial.progressVia(relayOf(router, view));
          }
        };
        lone.attendInProbe(sample, () => view);
      }
      done = until;
      await nextTurn();
    } while (goesOn(done) && done < trials);
  } finally {
    for (const lone of routers) lone.close();
  }
}

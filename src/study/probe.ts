import { setImmediate as nextTurn } from 'node:timers/promises';
import { InputError } from '../errors.js';
import { fromDecibels } from '../math/radio.js';
import { purposeKey, subkey } from '../math/random.js';
import { type Estimate, estimateMean, estimateRatio } from '../math/statistics.js';
import type { View } from '../routing/contract.js';
import { anchorAgentReference } from '../routing/hosts/settings.js';
import { describeNetwork, type Knowledge, knowledgeFrom } from '../routing/knowledge.js';
import { originOf, parseScenario } from '../scenario/parse-scenario.js';
import { networkOf } from '../scenario/physics.js';
import { checkNetwork } from '../scenario/review.js';
import type { Scenario, ScenarioInput } from '../scenario/schema.js';
import { buildSite } from '../scenario/site.js';
import { LoneRouter } from './lone-router.js';
import { ProbeTrial } from './probe-trial.js';

export const PAPER_AGENTS: readonly string[] = ['so', 'bo', 'nso', 'nbo', 'threshold', 'nn'];
export const DEFAULT_TRIALS = 20_000;
export const MAX_TRIALS = 10_000_000;
const MAX_ZONE_NODES = 10_000;
/** Between two looks at the signal. */
const TRIALS_PER_TURN = 100;

export interface ProbeOptions {
  agents?: readonly string[];
  trials?: number;
  /** Between the gains that the transmitter knows and the true ones; 1 is the paper's. */
  correlation?: number;
  allowExec?: boolean;
  signal?: AbortSignal;
  onProgress?(trialsDone: number, trials: number): void;
  onWarning?(warning: string): void;
}

export interface ProbeResult {
  format: 'wanet-probe';
  version: 1;
  partial: boolean;
  seed: number;
  trials: number;
  network: Knowledge['network'];
  correlation: number;
  thresholdDb?: number;
  adorp: Record<string, Estimate>;
  /** Each agent's ADORP over the first one's. All meet the same networks, so this is far more precise than either. */
  shareOfFirst: Record<string, Estimate | null>;
}

/** The paper's experiment: λp(1 − p) E[r log₂(1 + SINR)] for a typical transmitter, in a fresh network each trial. */
export async function probe(
  input: Scenario | ScenarioInput = { topology: { poisson: {} } },
  options: ProbeOptions = {},
): Promise<ProbeResult> {
  const { agents = PAPER_AGENTS, trials = DEFAULT_TRIALS, correlation = 1, allowExec, signal, onProgress } = options;
  const scenario = parseScenario(input);
  const network = networkOf(scenario, buildSite(scenario));
  checkNetwork(network, originOf(scenario).place);
  checkProbe(agents, trials, correlation, network.density * Math.PI * network.zoneRadius ** 2);
  if (scenario.faults.length > 0)
    options.onWarning?.('the probe has no time, so it leaves the faults out; see --correlation');

  const { density, pTx } = network;
  const scale = density * pTx * (1 - pTx) * (1 - scenario.mac.beaconShare);
  const trial = new ProbeTrial(network, correlation, fromDecibels(scenario.channel.maxSinrDb));
  const key = purposeKey(scenario.seed, 'probe');
  const samples = agents.map(() => new Float64Array(trials));
  const routers: LoneRouter[] = [];
  let done = 0;
  try {
    for (const agent of agents) {
      routers.push(
        await LoneRouter.open({ agent: anchorAgentReference(agent, process.cwd()), network, scenario, allowExec }),
      );
    }
    do {
      const until = Math.min(trials, done + TRIALS_PER_TURN);
      for (const [agent, lone] of routers.entries()) {
        let view: View = trial.draw(key);
        const ids = (): string[] => Array.from({ length: view.count + 1 }, (_, address) => String(address));
        lone.attend(
          (router) => {
            for (let index = done; index < until && scale > 0 && !router.failure; index++) {
              view = trial.draw(subkey(key, index));
              samples[agent][index] = scale * trial.progressVia(router.choose(view));
            }
          },
          () => knowledgeFrom(view, 0, network, ids()),
          'in the probe',
        );
      }
      done = until;
      onProgress?.(done, trials);
      await nextTurn();
    } while (done < trials && !signal?.aborted);
  } finally {
    for (const lone of routers) lone.close();
  }

  const measured = samples.map((values) => values.subarray(0, done));
  const byAgent = <Value>(measure: (values: Float64Array) => Value): Record<string, Value> =>
    Object.fromEntries(agents.map((agent, index) => [agent, measure(measured[index])]));
  return {
    format: 'wanet-probe',
    version: 1,
    partial: done < trials,
    seed: scenario.seed,
    trials: done,
    network: describeNetwork(network),
    correlation,
    thresholdDb: routers[agents.indexOf('threshold')]?.routing.thresholdDb,
    adorp: byAgent(estimateMean),
    shareOfFirst: byAgent((values) => estimateRatio(values, measured[0])),
  };
}

function checkProbe(agents: readonly string[], trials: number, correlation: number, zoneNodes: number): void {
  if (agents.length === 0) throw new InputError('the probe needs an agent');
  if (!(Number.isInteger(trials) && trials >= 1 && trials <= MAX_TRIALS)) {
    throw new InputError(`trials must be a whole number from 1 to ${MAX_TRIALS}, not ${trials}`);
  }
  if (!(correlation >= 0 && correlation <= 1))
    throw new InputError(`the correlation must be from 0 to 1, not ${correlation}`);
  if (zoneNodes > MAX_ZONE_NODES)
    throw new InputError(`the probe takes zones of up to ${MAX_ZONE_NODES} nodes, not ${Math.round(zoneNodes)}`);
}

import { availableParallelism } from 'node:os';
import { describeNetwork, type Knowledge } from '../../contracts/agent/knowledge.js';
import { InputError } from '../../errors.js';
import { admitAgent } from '../../hosts/agent/prepare-agent.js';
import type { CodePermissions } from '../../hosts/code/admit-code.js';
import { anchorAgentReference } from '../../hosts/code/settings.js';
import { type Estimate, estimateMean, estimateRatio } from '../../math/statistics.js';
import { chooseWorkers } from '../../runtime/choose-workers.js';
import { originOf, parseScenario } from '../../scenario/parse-scenario.js';
import { assumedNetworkOf } from '../../scenario/plan/assumptions.js';
import { networkOf } from '../../scenario/plan/physics.js';
import { checkNetwork } from '../../scenario/plan/review.js';
import { buildSite } from '../../scenario/plan/site.js';
import { tuneThresholdDb } from '../../scenario/plan/tune-threshold.js';
import type { Scenario, ScenarioInput } from '../../scenario/schema.js';
import { requireDrawableTables, requireIdealRadio, requireWhole } from '../requirements.js';
import { sampleOnThreads } from './sample-on-threads.js';
import { type SamplingJob, takeSamples } from './take-samples.js';

export const PAPER_AGENTS: readonly string[] = ['so', 'bo', 'nso', 'nbo', 'threshold', 'nn'];
export const DEFAULT_TRIALS = 20_000;
export const MAX_TRIALS = 10_000_000;
const MAX_ZONE_NODES = 10_000;
/** Fewer samples than this are taken before workers would have paid for their start. */
const LEAST_SAMPLES_FOR_WORKERS = 100_000;

export interface ProbeOptions extends CodePermissions {
  agents?: readonly string[];
  trials?: number;
  /** Between the gains that the transmitter knows and the true ones; 1 is the paper's. */
  correlation?: number;
  /** Threads that share the agents; 0 runs in the calling thread. Left out: by size. */
  workers?: number;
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
  requireIdealRadio(scenario, 'the probe measures ADORP', 'Use wanet run --agents A,B');
  const network = networkOf(scenario, buildSite(scenario));
  checkNetwork(network, originOf(scenario).place);
  if (agents.length === 0) throw new InputError('the probe needs an agent');
  requireWhole('trials', trials, 1, MAX_TRIALS);
  requireDrawableTables('the probe', network, correlation, MAX_ZONE_NODES);
  if (scenario.faults.length > 0)
    options.onWarning?.('the probe has no time, so it leaves the faults out; see --correlation');
  if (scenario.knowledge.assume?.dopplerHz !== undefined)
    options.onWarning?.('the probe has no time, so it leaves knowledge.assume.dopplerHz out: use wanet run');

  const thresholdDb = agents.includes('threshold')
    ? (scenario.routing.thresholdDb ?? tuneThresholdDb(assumedNetworkOf(scenario, network)))
    : undefined;
  const job: SamplingJob = {
    scenario,
    network,
    correlation,
    thresholdDb,
    allowExec,
    trials,
    agents: agents.map((agent) => ({
      agent: anchorAgentReference(agent, process.cwd()),
      samples: new Float64Array(new SharedArrayBuffer(trials * Float64Array.BYTES_PER_ELEMENT)),
    })),
  };
  for (const { agent } of job.agents) admitAgent(agent, options);
  let done = 0;
  const goesOn = (trialsDone: number): boolean => {
    done = trialsDone;
    onProgress?.(done, trials);
    return !signal?.aborted;
  };
  const threads = threadsFor(agents.length, trials, options.workers);
  await (threads === 0 ? takeSamples(job, goesOn) : sampleOnThreads(job, threads, goesOn));

  const measured = job.agents.map(({ samples }) => samples.subarray(0, done));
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
    thresholdDb,
    adorp: byAgent(estimateMean),
    shareOfFirst: byAgent((values) => estimateRatio(values, measured[0])),
  };
}

function threadsFor(agentCount: number, trials: number, requested: number | undefined): number {
  if (requested !== undefined) return chooseWorkers(agentCount, requested);
  const useful = Math.min(agentCount, availableParallelism());
  return useful < 2 || agentCount * trials < LEAST_SAMPLES_FOR_WORKERS ? 0 : useful;
}

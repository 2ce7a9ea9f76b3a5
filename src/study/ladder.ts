import { InputError } from '../errors.js';
import { type Estimate, estimateMean, estimateRatio } from '../math/statistics.js';
import { runPlan } from '../runtime/run.js';
import { type Overrides, withOverrides } from '../scenario/overrides.js';
import { parseScenario } from '../scenario/parse-scenario.js';
import { planRun } from '../scenario/plan/plan.js';
import type { Scenario, ScenarioInput } from '../scenario/schema.js';
import { DEFAULT_PILOT_SYMBOLS } from '../scenario/sections/knowledge.js';
import { type CompareOptions, planComparedRun } from './compare.js';
import { requireIdealRadio } from './requirements.js';
import { studyWarningsOf } from './seed-warnings.js';
import { warnOnce } from './warn-once.js';

const DEFAULT_LADDER_RUNS = 4;
/** Priced when the scenario gives the beacon no airtime. */
const DEFAULT_BEACON_SHARE = 0.1;

export interface LadderOptions extends CompareOptions {
  /** Left out: the scenario's. */
  agents?: readonly string[];
  /** Seeds, counting up from the scenario's. */
  runs?: number;
  /** Left out: the scenario's `mac.beaconShare`, or 0.1 if that is 0. */
  beaconShare?: number;
}

export interface Rung {
  step: string;
  adorp: Estimate;
  /** The fall from the rung before, as a share of the ideal ADORP, on paired seeds. */
  cost: Estimate | null;
  shareOfIdeal: Estimate | null;
}

export interface LadderResult {
  format: 'wanet-ladder';
  version: 1;
  partial: boolean;
  seeds: number[];
  /** Each step's scenario is the given one with these keys set. */
  steps: { step: string; overrides: Overrides }[];
  agents: Record<string, Rung[]>;
}

/** One piece of realism: a key, its value in the paper, and its value from this step on. */
type Piece = [step: string, key: string, ideal: unknown, real: unknown];

/** From the paper's ideal to the scenario, one idealisation at a time. Each step keeps the ones before it. */
function stepsFor(
  { channel, knowledge, mac, faults }: Scenario,
  beaconShare = mac.beaconShare || DEFAULT_BEACON_SHARE,
): LadderResult['steps'] {
  const pilotSymbols = knowledge.pilotSymbols === 'perfect' ? DEFAULT_PILOT_SYMBOLS : knowledge.pilotSymbols;
  const { assume = {} } = knowledge;
  const sigmaDb = channel.shadowing?.sigmaDb ?? 0;
  const ifUsed = (isUsed: boolean, piece: Piece): Piece[] => (isUsed ? [piece] : []);
  const pieces: Piece[] = [
    ...ifUsed(sigmaDb > 0, ['shadowing', 'channel.shadowing.sigmaDb', 0, sigmaDb]),
    ['discovery by beacons', 'knowledge.mode', 'ideal', 'discovery'],
    ['channel ageing', 'knowledge.mode', 'ideal', 'beacons'],
    ['estimation noise', 'knowledge.pilotSymbols', 'perfect', pilotSymbols],
    ['beacon airtime', 'mac.beaconShare', 0, beaconShare],
    ...ifUsed(Object.keys(assume).length > 0, ['wrong beliefs', 'knowledge.assume', {}, assume]),
    ...ifUsed(faults.length > 0, ['faults', 'faults', [], faults]),
  ];
  const paper: Overrides = { ...Object.fromEntries(pieces.map(([, key, ideal]) => [key, ideal])), faults: [] };
  const steps = [{ step: 'ideal', overrides: paper }];
  for (const [step, key, , real] of pieces)
    steps.push({ step, overrides: { ...steps[steps.length - 1].overrides, [key]: real } });
  return steps;
}

/** Prices each of the paper's idealisations. An abort keeps the seeds that every agent and step has finished. */
export async function ladder(input: Scenario | ScenarioInput, options: LadderOptions = {}): Promise<LadderResult> {
  const scenario = parseScenario(input);
  requireIdealRadio(scenario, "the ladder prices the paper's idealisations", 'Use wanet sweep to vary a setting');
  const { agents = [scenario.routing.agent], runs = DEFAULT_LADDER_RUNS, signal } = options;
  if (!(Number.isInteger(runs) && runs >= 1)) throw new InputError(`runs must be a whole number above 0, not ${runs}`);
  const steps = stepsFor(scenario, options.beaconShare);
  const variant = (agent: string, step: number, seed: number): Scenario =>
    withOverrides(scenario, { ...steps[step].overrides, 'routing.agent': agent, seed });

  // The last step has everything in it, so a mistake shows before any time is spent.
  const onWarning = warnOnce(options.onWarning);
  const planLast = options.agents ? planComparedRun : planRun;
  for (const agent of agents)
    studyWarningsOf(await planLast(variant(agent, steps.length - 1, scenario.seed), options)).forEach(onWarning);

  const cells = agents.flatMap((agent) => steps.map((_, step) => ({ agent, step, adorps: [] as number[] })));
  const seeds: number[] = [];
  for (let seed = scenario.seed; seeds.length < runs && !signal?.aborted; seed++) {
    for (const [index, { agent, step, adorps }] of cells.entries()) {
      if (signal?.aborted) break;
      const plan = await planRun(variant(agent, step, seed), options);
      if (step === steps.length - 1) studyWarningsOf(plan).forEach(onWarning);
      // The plan's own warnings have been given, in a study's words.
      const { adorp } = await runPlan({ ...plan, warnings: [] }, { workers: options.workers, signal, onWarning });
      adorps.push(adorp.mean ?? 0);
      options.onProgress?.(seeds.length * cells.length + index + 1, runs * cells.length);
    }
    if (!signal?.aborted) seeds.push(seed);
  }

  const rungsOf = (agent: string): Rung[] => {
    const adorps = cells.filter((cell) => cell.agent === agent).map((cell) => cell.adorps.slice(0, seeds.length));
    const fallsTo = (step: number): number[] => adorps[step].map((value, run) => adorps[step - 1][run] - value);
    return adorps.map((values, step) => ({
      step: steps[step].step,
      adorp: estimateMean(values),
      cost: step === 0 ? null : estimateRatio(fallsTo(step), adorps[0]),
      shareOfIdeal: estimateRatio(values, adorps[0]),
    }));
  };
  const results = seeds.length === 0 ? {} : Object.fromEntries(agents.map((agent) => [agent, rungsOf(agent)]));
  return { format: 'wanet-ladder', version: 1, partial: seeds.length < runs, seeds, steps, agents: results };
}

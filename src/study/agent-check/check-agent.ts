import type { Network } from '../../contracts/agent/agent.js';
import { AgentError } from '../../contracts/agent/agent-error.js';
import type { Knowledge } from '../../contracts/agent/knowledge.js';
import { InputError } from '../../errors.js';
import { MAX_NEIGHBOURS } from '../../hosts/agent/abi.js';
import { prepareAgent } from '../../hosts/agent/prepare-agent.js';
import { isCSource } from '../../hosts/c/sources.js';
import type { CodePermissions } from '../../hosts/code/admit-code.js';
import { anchorAgentReference } from '../../hosts/code/settings.js';
import { meanZoneNodes } from '../../math/radio.js';
import { ratioOrNull } from '../../math/statistics.js';
import { isPacketRadio } from '../../radios/catalogue.js';
import type { LinkBudget } from '../../radios/radio.js';
import { originOf, parseScenario } from '../../scenario/parse-scenario.js';
import { assumedNetworkOf } from '../../scenario/plan/assumptions.js';
import { linkCurvesOf } from '../../scenario/plan/packet/link-curves.js';
import { layOut } from '../../scenario/plan/plan.js';
import { checkNetwork } from '../../scenario/plan/review.js';
import { tuneThresholdDb } from '../../scenario/plan/tune-threshold.js';
import type { Scenario, ScenarioInput } from '../../scenario/schema.js';
import { requireDrawableTables, requireWhole } from '../requirements.js';
import { edgeCases } from './edge-cases.js';
import { difference, transcript } from './independence.js';
import { type Choices, choicesOf, type PacketWorth, packetWorthOf, type Worth, worthOf } from './measure-choices.js';
import { pastFinding } from './past-findings.js';
import { exercise, sanitizedTwin } from './sanitized.js';
import { type Subject, withTestBench } from './test-bench.js';

const DEFAULT_TRIALS = 5000;
const MAX_TRIALS = 1_000_000;
const MAX_ZONE_NODES = 1000;
/** A Poisson zone all but never holds four times its mean. */
const FULL_TABLE_ZONES = 4;

export interface CheckAgentOptions extends CodePermissions {
  /** Gives the network and the keys under `routing`. Left out: the defaults. */
  scenario?: Scenario | ScenarioInput;
  /** The agent to compare with. Left out: nbo, or arrival on a packet radio. */
  against?: string;
  /** Random tables to measure on. */
  trials?: number;
  /** Between the gains in those tables and the true ones. */
  correlation?: number;
}

export interface AgentCheck {
  name: string;
  passed: boolean;
  cause?: string;
  /** The M_j on which the code failed, for `score` to replay. */
  knowledge?: Knowledge;
}

export interface AgentMeasures extends Worth, Measures<Worth> {}
export interface PacketAgentMeasures extends PacketWorth, Measures<PacketWorth> {}

interface Measures<Value> {
  trials: number;
  correlation: number;
  /** True if its relays are those that its `route` gives a message for a far node. */
  routes: boolean;
  /** `agreement` is the share of tables in which both chose the same. */
  against: Value & { agent: string; agreement: number };
  /** Only WebAssembly has its instructions and memory counted. */
  cost: {
    medianMicroseconds: number;
    meanInstructions: number | null;
    maxInstructions: number | null;
    memoryBytesPerNode: number | null;
  };
}

export interface CheckAgentResult {
  format: 'wanet-agent-check';
  version: 1;
  agent: string;
  passed: boolean;
  /** They stop after one in which the code hung. */
  checks: AgentCheck[];
  /** For C and C++ that this machine cannot build with the sanitizer: why not. */
  notSanitized?: string;
  /** Null if it failed on ordinary tables, and on a packet radio, which has `packetMeasures` instead. */
  measures: AgentMeasures | null;
  packetMeasures?: PacketAgentMeasures;
}

/** Tries routing code on edge cases, for repeatability and for private state, and measures its choices. */
export async function checkAgent(agent: string, options: CheckAgentOptions = {}): Promise<CheckAgentResult> {
  const given = parseScenario(options.scenario ?? { topology: { poisson: {} } });
  const isPacket = isPacketRadio(given.radio);
  const { against = isPacket ? 'arrival' : 'nbo', trials = DEFAULT_TRIALS, correlation = 1 } = options;
  const { side, stated: scenario, ...laidOut } = layOut(given);
  const network = isPacket ? { ...laidOut.network, pTx: side.airShareOf(given) } : laidOut.network;
  checkNetwork(network, originOf(given).place);
  requireWhole('trials', trials, 1, MAX_TRIALS);
  requireDrawableTables('the check', network, correlation, MAX_ZONE_NODES);
  if (network.pTx === 0) throw new InputError('with mac.pTx at 0 no node ever chooses a relay');
  const subject = await subjectOf(agent, scenario, network, options);
  const yardstick = await subjectOf(against, scenario, network, options);
  const tables = { trials, correlation };
  const list = new Checklist(scenario.routing.agentTimeoutSeconds);

  const fullCount = Math.min(MAX_NEIGHBOURS, Math.max(32, Math.round(FULL_TABLE_ZONES * meanZoneNodes(network))));
  const edges = edgeCases(subject.network, fullCount);
  for (const [name, view] of edges) {
    await list.check(name, () => withTestBench(subject, (bench) => void bench.turn(0, view, { withScores: true })));
  }
  let alone: number[][] = [];
  const repeats = await list.check('the same answers twice', async () => {
    alone = await transcript(subject, { inCompany: false });
    const changed = difference(alone, await transcript(subject, { inCompany: false }));
    return changed && `${changed}. Use the node's own random stream, and no clock or uninitialised memory`;
  });
  if (repeats) {
    await list.check('no state shared between nodes', async () => {
      const changed = difference(alone, await transcript(subject, { inCompany: true }));
      return changed && `${changed} when other nodes ran too, so results would depend on --workers`;
    });
  }
  let choices: Choices | undefined;
  await list.check(`${trials} random tables`, async () => {
    choices = await choicesOf(subject, tables);
    return undefined;
  });
  const twin = subject.code.kind === 'wasm' && isCSource(agent) ? await sanitizedTwin(agent, subject) : undefined;
  if (typeof twin === 'object') await checkSanitized(list, agent, twin, edges);
  const skipped = typeof twin === 'string' && { notSanitized: twin };

  const measured: Pick<CheckAgentResult, 'measures' | 'packetMeasures'> = { measures: null };
  if (choices) {
    const theirs = await choicesOf(yardstick, tables).catch((error) => {
      throw error instanceof AgentError
        ? new AgentError(`${against} failed: ${error.message}`, error.knowledge)
        : error;
    });
    const scale = network.density * network.pTx * (1 - network.pTx) * (1 - scenario.mac.beaconShare);
    const agreement = choices.relays.filter((relay, index) => relay === theirs.relays[index]).length / trials;
    const common = { ...tables, routes: choices.routes, cost: costOf(choices) };
    const measuresOf = <Value>([ourWorth, theirWorth]: Value[]): Value & Measures<Value> => ({
      ...common,
      ...ourWorth,
      against: { agent: against, agreement, ...theirWorth },
    });
    if (isPacket) measured.packetMeasures = measuresOf(packetWorthOf(subject, tables, [choices, theirs]));
    else measured.measures = measuresOf(worthOf(subject, tables, [choices, theirs], scale));
  }
  const { checks } = list;
  const passed = checks.every((check) => check.passed);
  return { format: 'wanet-agent-check', version: 1, agent: subject.code.name, passed, checks, ...skipped, ...measured };
}

/** Once more after each finding that the code can go on from. */
async function checkSanitized(
  list: Checklist,
  agent: string,
  twin: Subject,
  edges: Parameters<typeof exercise>[1],
  isAgain = false,
): Promise<void> {
  const name = `no bad access or undefined arithmetic${isAgain ? ', past that' : ''}`;
  if (await list.check(name, () => exercise(twin, edges))) {
    if (isAgain) list.checks.pop();
    return;
  }
  const c = pastFinding(list.checks.at(-1)?.cause ?? '', twin.routing.c);
  const next = c && (await sanitizedTwin(agent, twin, c));
  if (typeof next === 'object') await checkSanitized(list, agent, next, edges, true);
}

class Checklist {
  readonly checks: AgentCheck[] = [];
  private hasHung = false;

  constructor(private readonly timeoutSeconds: number) {}

  /** `test` answers with the cause of a failure, or with nothing. */
  async check(name: string, test: () => Promise<string | undefined>): Promise<boolean> {
    if (this.hasHung) return false;
    const startMs = performance.now();
    try {
      const cause = await test();
      this.checks.push(cause ? { name, passed: false, cause } : { name, passed: true });
      return !cause;
    } catch (error) {
      if (!(error instanceof AgentError)) throw error;
      this.checks.push({ name, passed: false, cause: error.message, knowledge: error.knowledge });
      this.hasHung = performance.now() - startMs > 1000 * this.timeoutSeconds;
      return false;
    }
  }
}

async function subjectOf(
  agent: string,
  scenario: Scenario,
  trueNetwork: Network,
  permissions: CodePermissions,
): Promise<Subject> {
  const { routing, seed } = scenario;
  const code = await prepareAgent(anchorAgentReference(agent, process.cwd()), routing, {
    ...permissions,
    nodeCount: 3,
  });
  const network = assumedNetworkOf(scenario, trueNetwork);
  const thresholdDb = routing.thresholdDb ?? (agent === 'threshold' ? tuneThresholdDb(network) : undefined);
  const radio = isPacketRadio(scenario.radio)
    ? {
        curves: linkCurvesOf(scenario),
        noiseFloorDbm: (scenario.channel.linkBudget as LinkBudget).noiseFloorDbm,
      }
    : undefined;
  return { code, network, trueNetwork, routing: { ...routing, thresholdDb }, seed, radio };
}

function costOf({ medianMicroseconds, usage }: Choices): AgentMeasures['cost'] {
  return {
    medianMicroseconds,
    meanInstructions: usage ? ratioOrNull(usage.instructions, usage.decisions) : null,
    maxInstructions: usage?.maxInstructions ?? null,
    memoryBytesPerNode: usage?.memoryBytesPerNode ?? null,
  };
}

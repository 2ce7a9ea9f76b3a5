import { fileURLToPath } from 'node:url';
import { InputError, RunError } from '../../errors.js';
import { NoCompilerError } from '../../hosts/c/compile-to-wasm.js';
import { isCSource } from '../../hosts/c/sources.js';
import type { CodePermissions } from '../../hosts/code/admit-code.js';
import { anchorAgentReference } from '../../hosts/code/settings.js';
import { compileFirmware } from '../../hosts/stack/prepare-firmware.js';
import { prepareStack } from '../../hosts/stack/prepare-stack.js';
import type { PacketRunResult } from '../../measure/result.js';
import { DEFAULT_RADIO, isPacketRadio } from '../../radios/catalogue.js';
import { run } from '../../runtime/run.js';
import { type Overrides, withOverrides } from '../../scenario/overrides.js';
import { parseScenario } from '../../scenario/parse-scenario.js';
import type { Scenario, ScenarioInput } from '../../scenario/schema.js';
import type { AgentCheck } from './check-agent.js';

/** Two rows of four, some hops long on IEEE 802.15.4, with every message for the first node. */
export const STACK_CHECK_SCENARIO: ScenarioInput = {
  radio: DEFAULT_RADIO,
  topology: { nodes: Array.from({ length: 8 }, (_, id) => ({ id: String(id), x: 50 * (id >> 1), y: 40 * (id & 1) })) },
  channel: { alpha: 3, fading: { model: 'none' } },
  traffic: { model: 'poisson', to: '0', everySeconds: 10 },
};

const SANITIZED = 'no bad access or undefined arithmetic';
const SANITIZE = { 'routing.c.sanitize': true };
const WRAP_SECONDS = 2 ** 32 / 1000;
const GARBLING_STACK = fileURLToPath(new URL('./garbling-stack.js', import.meta.url));
/** A count of this size does not halve by chance, even if the run takes another course. */
const LEAST_TELLING_COUNT = 30;

export interface CheckStackOptions extends CodePermissions {
  /** A network on a packet radio. Left out: eight nodes on IEEE 802.15.4. */
  scenario?: Scenario | ScenarioInput;
  /** As each check begins. Each is a whole run. */
  onCheck?(name: string): void;
}

export interface CheckStackResult {
  format: 'wanet-stack-check';
  version: 1;
  stack: string;
  passed: boolean;
  /** They stop if the ordinary run fails, but for the sanitizer after a trap. */
  checks: AgentCheck[];
  /** Why no sanitizing build was tried, for code that is not TypeScript or JavaScript. */
  notSanitized?: string;
  /** Of the ordinary run. */
  measures: { nodes: number; seconds: number; framesSent: number; generated: number; delivered: number } | null;
}

type Outcome = PacketRunResult & { log: string[] };

/** Runs a stack in a small network: twice, through reboots and a wrap of the clock, and among broken frames. */
export async function checkStack(stack: string, options: CheckStackOptions = {}): Promise<CheckStackResult> {
  const given = parseScenario(options.scenario ?? STACK_CHECK_SCENARIO);
  if (!isPacketRadio(given.radio)) throw new InputError('a stack needs a scenario whose radio.model is a packet radio');
  const reference = anchorAgentReference(stack, process.cwd());
  const scenario = withOverrides(given, { 'routing.stack': reference, 'routing.onAgentFailure': 'stop' });
  const { allowExec, noCode, onCode } = options;
  const code = await prepareStack(reference, scenario.routing, { allowExec, noCode, onCode, nodeCount: 1 });
  const emulate = async (overrides: Overrides, workers: number): Promise<Outcome> => {
    const log: string[] = [];
    // The first run has admitted the scenario's own code by the time that the garbling stack is added.
    const permissions = { allowExec, noCode: noCode && !('routing.groups' in overrides) };
    const onLog = ({ slot, node, text }: { slot: number; node: string; text: string }): void =>
      void log.push(`node ${node} logs "${text}" in slot ${slot}`);
    const result = await run(withOverrides(scenario, overrides), { ...permissions, workers, onLog, onCode: ownCode });
    return { ...(result as PacketRunResult), log };
  };
  const ownCode = (file: string): void => (file === GARBLING_STACK ? undefined : onCode?.(file));
  const checks: AgentCheck[] = [];
  /** `judge` answers with the cause of a failure, or with nothing. */
  const check = async (
    name: string,
    overrides: Overrides,
    judge?: (outcome: Outcome) => string | undefined,
    workers = 0,
  ) => {
    options.onCheck?.(name);
    const outcome = await emulate(overrides, workers).catch((error) => {
      if (error instanceof RunError) return error;
      throw error;
    });
    const cause = outcome instanceof RunError ? outcome.message : judge?.(outcome);
    checks.push(cause ? { name, passed: false, cause } : { name, passed: true });
    return outcome instanceof RunError ? undefined : outcome;
  };

  const ordinary = await check('an ordinary run', {}, badDeliveries);
  const isCompiled = code.kind === 'wasm' || code.kind === 'process';
  const notSanitized = isCompiled ? await whyNotSanitized(reference, scenario) : undefined;
  const canSanitize = code.kind === 'wasm' && !notSanitized;
  if (ordinary) {
    const [reboots, wrap, garbled] = [rebootsIn(ordinary), wrapIn(ordinary), garblersIn(ordinary)];
    await check('the same run twice', {}, (again) => difference(ordinary, again));
    if (code.kind === 'module')
      await check('no state shared between nodes', {}, (spread) => sharing(ordinary, spread), 2);
    await check('reboots', reboots, badDeliveries);
    await check('a millisecond counter that wraps', wrap, (wrapped) => collapse(ordinary, wrapped));
    await check('truncated and random frames', garbled);
    if (canSanitize && (await check(SANITIZED, { ...SANITIZE, ...reboots, ...wrap })))
      await check(`${SANITIZED} on broken frames`, { ...SANITIZE, ...garbled });
  } else if (canSanitize && /: trap in /.test(checks[0].cause ?? '') && !scenario.routing.c?.sanitize) {
    // A trap is often far from the write that caused it.
    await check(SANITIZED, SANITIZE);
  }
  return {
    format: 'wanet-stack-check',
    version: 1,
    stack: code.name,
    passed: checks.every(({ passed }) => passed),
    checks,
    ...(notSanitized && { notSanitized }),
    measures: ordinary ? measuresOf(ordinary) : null,
  };
}

function measuresOf({ nodes, seconds, mac, messages }: Outcome): CheckStackResult['measures'] {
  return { nodes, seconds, framesSent: mac.sent, generated: messages.generated, delivered: messages.delivered };
}

/** Every node goes down twice: half of them for a twentieth of the run, the other half likewise, and all for an instant. */
function rebootsIn({ scenario, perNode }: Outcome): Overrides {
  const at = (share: number): number => scenario.warmupSlots + Math.floor(share * scenario.slots);
  const half = (parity: number): string[] => perNode.filter((_, place) => place % 2 === parity).map(({ id }) => id);
  const crashes = [
    { nodes: half(1), from: at(0.2), until: at(0.25) + 1 },
    { nodes: half(0), from: at(0.45), until: at(0.5) + 1 },
    { from: at(0.7), until: at(0.7) + 1 },
  ];
  const faults = crashes.filter(({ nodes }) => nodes?.length !== 0).map((crash) => ({ type: 'crash', ...crash }));
  return { faults: [...scenario.faults, ...faults] };
}

/** Early in the measured time: frames are counted there, and a deadline that has wrapped does its harm just before. */
function wrapIn({ scenario }: Outcome): Overrides {
  const untilWrapSeconds = (scenario.warmupSlots + scenario.slots / 10) * scenario.slotSeconds;
  return { 'routing.clockStartSeconds': Math.max(0, WRAP_SECONDS - untilWrapSeconds) };
}

/** Every third node, from the second, garbles. */
function garblersIn({ scenario, perNode }: Outcome): Overrides {
  const nodes = perNode.filter((_, place) => place % 3 === 1).map(({ id }) => id);
  const group = nodes.length > 0 ? [{ nodes, stack: GARBLING_STACK }] : [];
  return { 'routing.groups': [...scenario.routing.groups, ...group] };
}

function badDeliveries({ badDeliveries: { corrupt, forged, misplaced } }: Outcome): string | undefined {
  if (corrupt + forged + misplaced === 0) return undefined;
  return `it delivered ${corrupt} corrupt, ${forged} forged and ${misplaced} misplaced messages`;
}

function difference(first: Outcome, second: Outcome): string | undefined {
  const cure = "Use the node's own random stream and clock, and no uninitialised memory";
  const place = first.log.findIndex((line, index) => line !== second.log[index]);
  if (place >= 0) return `${first.log[place]} in only one run. ${cure}`;
  const summary = ({ fingerprint, reported, log }: Outcome): string =>
    JSON.stringify([fingerprint, reported, log.length]);
  return summary(first) === summary(second) ? undefined : `two runs with one seed differ. ${cure}`;
}

function sharing(alone: Outcome, onWorkers: Outcome): string | undefined {
  return alone.fingerprint === onWorkers.fingerprint ? undefined : 'its results depend on --workers';
}

function collapse(ordinary: Outcome, wrapped: Outcome): string | undefined {
  const counts = {
    'messages arrived': ({ messages }: Outcome) => messages.delivered,
    'frames were sent': ({ mac }: Outcome) => mac.sent,
  };
  for (const [what, count] of Object.entries(counts)) {
    const [before, after] = [count(ordinary), count(wrapped)];
    if (Math.max(before, after) < LEAST_TELLING_COUNT || (after > before / 2 && after < 4 * before)) continue;
    const start = wrapped.scenario.routing.clockStartSeconds;
    return `${after} ${what} in place of ${before}, with routing.clockStartSeconds: ${start}. Compare times by their difference`;
  }
  return undefined;
}

async function whyNotSanitized(reference: string, { routing }: Scenario): Promise<string | undefined> {
  if (!isCSource(reference)) return 'give the C or C++ source, not its build';
  try {
    await compileFirmware(reference, { ...routing.c, sanitize: true });
    return undefined;
  } catch (error) {
    if (error instanceof NoCompilerError) return error.message;
    throw error;
  }
}

import { fileURLToPath } from 'node:url';
import { InputError, RunError } from '../../errors.js';
import { isCSource } from '../../hosts/c/sources.js';
import type { CodePermissions } from '../../hosts/code/admit-code.js';
import type { CSettings } from '../../hosts/code/c-settings.js';
import { anchorAgentReference } from '../../hosts/code/settings.js';
import { compileFirmware } from '../../hosts/stack/prepare-firmware.js';
import { prepareStack } from '../../hosts/stack/prepare-stack.js';
import type { PacketRunResult } from '../../measure/result.js';
import { DEFAULT_RADIO, isPacketRadio } from '../../radios/catalogue.js';
import { createEmulation } from '../../runtime/run.js';
import { type Overrides, withOverrides } from '../../scenario/overrides.js';
import { parseScenario } from '../../scenario/parse-scenario.js';
import type { Scenario, ScenarioInput } from '../../scenario/schema.js';
import type { AgentCheck } from './check-agent.js';
import { pastFinding } from './past-findings.js';
import { END_SHARE, endOf, fellSilent, LEAST_TELLING_COUNT, neverAlive, type RunEnd } from './signs-of-life.js';

/** Two rows of four, some hops long on IEEE 802.15.4, with every message for the first node. */
export const STACK_CHECK_SCENARIO: ScenarioInput = {
  radio: DEFAULT_RADIO,
  topology: { nodes: Array.from({ length: 8 }, (_, id) => ({ id: String(id), x: 50 * (id >> 1), y: 40 * (id & 1) })) },
  channel: { alpha: 3, fading: { model: 'none' } },
  traffic: { model: 'poisson', to: '0', everySeconds: 10 },
};

const SANITIZED = 'no bad access or undefined arithmetic';
const WRAP_SECONDS = 2 ** 32 / 1000;
const GARBLING_STACK = fileURLToPath(new URL('./garbling-stack.js', import.meta.url));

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

type Outcome = PacketRunResult & { log: string[]; end: RunEnd };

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
    const runOptions = { ...permissions, workers, onLog, onCode: ownCode };
    const emulation = await createEmulation(withOverrides(scenario, overrides), runOptions);
    try {
      const start = (await emulation.result()) as PacketRunResult;
      await emulation.step(slotAt(start, END_SHARE) + 1);
      const before = (await emulation.result()) as PacketRunResult;
      await emulation.step(emulation.totalSlots);
      const result = (await emulation.result()) as PacketRunResult;
      return { ...result, log, end: endOf(before, result) };
    } finally {
      await emulation.close();
    }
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

  let c: CSettings = { ...scenario.routing.c, sanitize: true };
  /** Once more after each finding that the code can go on from. */
  const sanitize = async (name: string, overrides: Overrides): Promise<void> => {
    for (let title = name; !(await check(title, { ...overrides, 'routing.c': c })); title = `${name}, past that`) {
      const next = pastFinding(checks.at(-1)?.cause ?? '', c);
      if (!next) return;
      c = next;
    }
    if (checks.at(-1)?.name !== name) checks.pop();
  };

  const takesMessages = code.kind === 'wasm' && code.entries.message !== undefined;
  const ordinary = await check('an ordinary run', {}, (run) => badDeliveries(run) ?? neverAlive(run, takesMessages));
  const isCompiled = code.kind === 'wasm' || code.kind === 'process';
  const notSanitized = isCompiled ? await whyNotSanitized(reference, scenario) : undefined;
  const canSanitize = code.kind === 'wasm' && !notSanitized;
  if (ordinary) {
    const [reboots, wrap, garbled] = [rebootsIn(ordinary), wrapIn(ordinary), garblersIn(ordinary)];
    await check('the same run twice', {}, (again) => difference(ordinary, again));
    if (code.kind === 'module')
      await check('no state shared between nodes', {}, (spread) => sharing(ordinary, spread), 2);
    await check('reboots', reboots, (run) => badDeliveries(run) ?? fellSilent(ordinary.end, run.end));
    await check(
      'a millisecond counter that wraps',
      wrap,
      (run) => collapse(ordinary, run) ?? fellSilent(ordinary.end, run.end),
    );
    await check('truncated and random frames', garbled, (run) =>
      fellSilent(ordinary.end, run.end, garblersOf(ordinary)),
    );
    if (canSanitize) {
      await sanitize(SANITIZED, { ...reboots, ...wrap });
      await sanitize(`${SANITIZED} on broken frames`, garbled);
    }
  } else if (canSanitize && /: trap in /.test(checks[0].cause ?? '') && !scenario.routing.c?.sanitize) {
    // A trap is often far from the write that caused it.
    await sanitize(SANITIZED, {});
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

function slotAt({ scenario }: PacketRunResult, share: number): number {
  return scenario.warmupSlots + Math.floor(share * scenario.slots);
}

/** Every node goes down twice: half of them for a twentieth of the run, the other half likewise, and all for an instant. */
function rebootsIn(outcome: Outcome): Overrides {
  const { scenario, perNode } = outcome;
  const at = (share: number): number => slotAt(outcome, share);
  const half = (parity: number): string[] => perNode.filter((_, place) => place % 2 === parity).map(({ id }) => id);
  const crashes = [
    { nodes: half(1), from: at(0.2), until: at(0.25) + 1 },
    { nodes: half(0), from: at(0.45), until: at(0.5) + 1 },
    { from: at(END_SHARE), until: at(END_SHARE) + 1 },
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
function garblersOf({ perNode }: Outcome): string[] {
  return perNode.filter((_, place) => place % 3 === 1).map(({ id }) => id);
}

function garblersIn(outcome: Outcome): Overrides {
  const [{ scenario }, nodes] = [outcome, garblersOf(outcome)];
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
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

import { basename } from 'node:path';
import { types } from 'node:util';
import type { Agent, Router } from '../../contracts/agent/agent.js';
import { InputError } from '../../errors.js';
import { describeFullHeap, isHeapFull } from '../../heap.js';
import { type AgentHost, HostLostError, requireDecider } from '../code/host.js';
import type { HostSettings, PrepareOptions } from '../code/settings.js';
import { finishesWithin } from '../code/time-limit.js';
import { bundleModule, importBundle } from './bundle.js';
import { describeThrown } from './describe-thrown.js';

export interface PreparedModule {
  kind: 'module';
  name: string;
  source: string;
  timeoutSeconds: number;
  nodeCount: number;
}

const METHODS = [
  'route',
  'choose',
  'score',
  'onStart',
  'onBeacon',
  'onEnergy',
  'onOutcome',
  'onReading',
  'fillBeacon',
] as const;

/** The limit covers all of a thread's nodes at once, so it grows with their number and with the work seen so far. */
const SECONDS_PER_NODE = 0.001;
const LONGEST_WORK_FACTOR = 4;

type Method = (first: unknown, second?: unknown) => unknown;

export async function prepareModule(
  file: string,
  settings: HostSettings,
  { nodeCount, ...permissions }: PrepareOptions,
  check?: (exported: never) => void,
): Promise<PreparedModule> {
  const source = await bundleModule(file, permissions);
  const timeoutSeconds = settings.agentTimeoutSeconds;
  const exported = await importAgent(source, file, timeoutSeconds);
  check?.(exported as never);
  return { kind: 'module', name: exported.name || basename(file), source, timeoutSeconds, nodeCount };
}

export function openModule(prepared: PreparedModule): Promise<AgentHost> {
  return openModuleWith(prepared, explainedRouter);
}

/** For agents and stacks alike. `accept` checks what the module's `create` returns. */
export async function openModuleWith<Created>(
  { name, source, timeoutSeconds, nodeCount }: PreparedModule,
  accept: (created: unknown, source: string) => Created,
): Promise<Pick<AgentHost, 'name' | 'guard'> & { create(context: unknown): Created }> {
  const agent = await importAgent(source, name, timeoutSeconds);
  const create = explained(agent, 'create', source);
  let longestSeconds = 0;
  return {
    name,
    create: (context) => accept(create(context), source),
    guard(work) {
      const limitSeconds = timeoutSeconds + nodeCount * SECONDS_PER_NODE + LONGEST_WORK_FACTOR * longestSeconds;
      const startMs = performance.now();
      if (!finishesWithin(limitSeconds, work)) {
        throw new HostLostError(
          `no answer within ${timeoutSeconds} s: an endless loop? If it is only slow, raise routing.agentTimeoutSeconds`,
        );
      }
      longestSeconds = Math.max(longestSeconds, (performance.now() - startMs) / 1000);
    },
  };
}

async function importAgent(source: string, file: string, timeoutSeconds: number): Promise<Agent> {
  const exports = await importBundle(source, { file, timeoutSeconds });
  // A CommonJS file's default export is `module.exports` itself.
  const agent = (exports?.__esModule ? exports.default : exports) as Partial<Agent> | undefined;
  if (typeof agent?.create !== 'function' || (agent.name !== undefined && typeof agent.name !== 'string')) {
    throw new InputError(`${file}: the default export must be { name, create(context) }`);
  }
  if (types.isAsyncFunction(agent.create)) throw new InputError(`${file}: create must not be async`);
  return agent as Agent;
}

function explainedRouter(router: unknown, source: string): Router {
  const own = Object(router) as Record<string, unknown>;
  requireDecider(own);
  return explainedHooks(own, METHODS, source);
}

export function explainedHooks(own: Record<string, unknown>, names: readonly string[], source: string): object {
  const present = names.filter((method) => own[method] !== undefined);
  for (const method of present) {
    if (typeof own[method] !== 'function') throw new Error(`${method} is not a function`);
    if (types.isAsyncFunction(own[method])) throw new Error(`${method} must not be async`);
  }
  return Object.fromEntries(present.map((method) => [method, explained(own, method, source)]));
}

/** The method, throwing an Error that names the line of the user's file, whatever the code threw. */
function explained(owner: object, method: string, source: string): Method {
  const methods = owner as Record<string, Method>;
  return (first, second) => {
    if (isHeapFull()) throw new HostLostError(describeFullHeap(`its ${method}`));
    try {
      return methods[method](first, second);
    } catch (thrown) {
      throw new Error(describeThrown(thrown, source), { cause: thrown });
    }
  };
}

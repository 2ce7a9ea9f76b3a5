import { basename } from 'node:path';
import { types } from 'node:util';
import { InputError } from '../../errors.js';
import type { Agent, Router } from '../../routing/contract.js';
import { type AgentHost, HostLostError, requireDecider } from '../host.js';
import type { HostSettings, PrepareOptions } from '../settings.js';
import { bundleModule, importBundle } from './bundle.js';
import { describeThrown } from './describe-thrown.js';
import { finishesWithin } from './time-limit.js';

export interface PreparedModule {
  kind: 'module';
  name: string;
  source: string;
  timeoutSeconds: number;
  nodeCount: number;
}

const METHODS = ['route', 'choose', 'score', 'onStart', 'onBeacon', 'onEnergy', 'onOutcome', 'fillBeacon'] as const;

/** The limit covers all of a thread's nodes at once, so it grows with their number and with the work seen so far. */
const SECONDS_PER_NODE = 0.001;
const LONGEST_WORK_FACTOR = 4;

type Method = (first: unknown, second?: unknown) => unknown;

export async function prepareModule(
  file: string,
  settings: HostSettings,
  { nodeCount, ...permissions }: PrepareOptions,
): Promise<PreparedModule> {
  const source = await bundleModule(file, permissions);
  const timeoutSeconds = settings.agentTimeoutSeconds;
  const { name } = await importAgent(source, file, timeoutSeconds);
  return { kind: 'module', name: name || basename(file), source, timeoutSeconds, nodeCount };
}

export async function openModule({ name, source, timeoutSeconds, nodeCount }: PreparedModule): Promise<AgentHost> {
  const agent = await importAgent(source, name, timeoutSeconds);
  const create = explained(agent, 'create', source);
  let longestSeconds = 0;
  return {
    name,
    create: (context) => explainedRouter(create(context), source),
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
  const present = METHODS.filter((method) => own[method] !== undefined);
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
    try {
      return methods[method](first, second);
    } catch (thrown) {
      throw new Error(describeThrown(thrown, source), { cause: thrown });
    }
  };
}

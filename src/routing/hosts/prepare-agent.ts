import { InputError } from '../../errors.js';
import { suggest } from '../../input/suggest.js';
import { BUILT_IN_AGENTS } from '../built-in.js';
import type { AgentReference, HostSettings } from './settings.js';

/** An agent's code, read, compiled and checked. It is plain data that msgpack can carry, and needs no file. */
export type PreparedAgent = { kind: 'built-in'; name: string };

export interface PrepareOptions {
  /** How many nodes of this process will run the agent. */
  nodeCount: number;
  /** Whether the user has allowed the scenario to start programs. */
  allowExec?: boolean;
}

/** Runs once per agent and run, on the main thread. */
export async function prepareAgent(
  reference: AgentReference,
  _settings: HostSettings,
  _options: PrepareOptions,
): Promise<PreparedAgent> {
  if (BUILT_IN_AGENTS.has(reference)) return { kind: 'built-in', name: reference };
  throw new InputError(`unknown agent "${reference}". ${suggest(reference, [...BUILT_IN_AGENTS.keys()])}`);
}

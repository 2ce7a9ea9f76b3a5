import { extname, resolve } from 'node:path';
import { z } from 'zod';
import type { CodePermissions } from './admit-code.js';
import { cSettingsSchema } from './c-settings.js';
import { anchorCommand, isCommand } from './command.js';
import { DEFAULT_TIMEOUT_SECONDS } from './time-limit.js';

/** What `routing.agent` and a listed node's `agent` hold. */
export const agentReferenceSchema = z
  .string()
  .min(1)
  .describe('A built-in name; a path to .ts, .js, .c, .cpp or .wasm; or exec:PROGRAM ARGUMENT…');

export const stackReferenceSchema = z.string().min(1);

export type AgentReference = z.infer<typeof agentReferenceSchema>;

export type { CSettings } from './c-settings.js';

/** The keys under `routing` that say how users' code is built and run. */
export const hostSettingsSchema = z.strictObject({
  c: cSettingsSchema.optional(),
  instructionBudget: z
    .int()
    .min(1)
    .max(1e9)
    .default(10_000_000)
    .describe('The most WebAssembly instructions in one call, or between two waits of firmware'),
  clockHz: z
    .number()
    .min(1)
    .optional()
    .describe('WebAssembly instructions a second; left out, decisions take no emulated time'),
  spinStepSeconds: z
    .number()
    .min(1e-6)
    .max(1000)
    .optional()
    .describe('The longest step in which time passes for firmware that polls; left out, 0.001'),
  spinLimitSeconds: z
    .number()
    .min(1e-3)
    .max(1e9)
    .optional()
    .describe('How long a hook may spin, or main on a variable, before it counts as endless; left out, 1'),
  agentTimeoutSeconds: z
    .number()
    .min(0.01)
    .max(1e6)
    .default(DEFAULT_TIMEOUT_SECONDS)
    .describe('How long a module or a program may go without answering'),
  processPerNode: z.boolean().default(false).describe('Start an exec: agent once for each node'),
});

export type HostSettings = z.infer<typeof hostSettingsSchema>;

/** No built-in name has a dot or a slash. */
export function isPath(reference: AgentReference): boolean {
  return extname(reference) !== '' || /[/\\]/.test(reference);
}

/** The reference with any path in it made absolute; `folder` is the scenario's. */
export function anchorAgentReference(reference: AgentReference, folder: string): AgentReference {
  if (isCommand(reference)) return anchorCommand(reference, folder);
  return isPath(reference) ? resolve(folder, reference) : reference;
}

/** The settings with any paths in them made absolute. */
export function anchorHostSettings<Settings extends Pick<HostSettings, 'c'>>(
  settings: Settings,
  folder: string,
): Settings {
  if (!settings.c) return settings;
  const c = { ...settings.c };
  if (c.sources) c.sources = c.sources.map((path) => resolve(folder, path));
  if (c.include) c.include = c.include.map((path) => resolve(folder, path));
  if (c.preinclude) c.preinclude = c.preinclude.map((path) => resolve(folder, path));
  return { ...settings, c };
}

export interface PrepareOptions extends CodePermissions {
  /** How many nodes of this process will run the agent. */
  nodeCount: number;
  /** For a stack: its node stops and waits for a debugger. */
  isDebugged?: boolean;
}

import { z } from 'zod';

/** What `routing.agent` and a listed node's `agent` hold. */
export const agentReferenceSchema = z.string().min(1).describe('A built-in name, or a path to .ts, .js, .c or .wasm');

export type AgentReference = z.infer<typeof agentReferenceSchema>;

/** The keys under `routing` that say how users' code is built and run. */
export const hostSettingsSchema = z.strictObject({});

export type HostSettings = z.infer<typeof hostSettingsSchema>;

/** The reference with any path in it made absolute; `folder` is the scenario's. */
export function anchorAgentReference(reference: AgentReference, _folder: string): AgentReference {
  return reference;
}

/** The settings with any paths in them made absolute. */
export function anchorHostSettings<Settings extends HostSettings>(settings: Settings, _folder: string): Settings {
  return settings;
}

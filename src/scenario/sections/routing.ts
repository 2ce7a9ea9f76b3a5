import { z } from 'zod';
import { agentReferenceSchema, hostSettingsSchema } from '../../hosts/settings.js';
import { length, selectionShape } from '../../input/values.js';
import { MAX_NODES } from '../../layouts/layout.js';

export const routingSchema = z.strictObject({
  agent: agentReferenceSchema.default('nbo'),
  groups: z
    .array(z.strictObject({ agent: agentReferenceSchema, ...selectionShape }))
    .default([])
    .describe('Other agents for some nodes; a later group wins'),
  options: z.record(z.string(), z.json()).default({}).describe('Handed to the agent'),
  zoneNodes: z.number().min(1e-6).max(MAX_NODES).optional().describe('The mean number of nodes in a zone'),
  zoneRadius: length.positive().optional(),
  thresholdDb: z.number().min(-3000).max(3000).optional().describe('For threshold: the least S/ρ; left out: tuned'),
  forwarding: z
    .enum(['opportunistic', 'queue-aware', 'agent'])
    .optional()
    .describe('Left out: by the agent and the traffic'),
  onAgentFailure: z.enum(['stop', 'crash-node']).default('stop'),
  ...hostSettingsSchema.shape,
});

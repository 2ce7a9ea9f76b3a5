import { z } from 'zod';
import { length, selectionShape } from '../../files/input/values.js';
import { MAX_NODES } from '../../files/layouts/layout.js';
import { cSettingsSchema } from '../../hosts/code/c-settings.js';
import { agentReferenceSchema, hostSettingsSchema, stackReferenceSchema } from '../../hosts/code/settings.js';

const MAX_FLASH_BYTES = 64 * 2 ** 20;

export const routingSchema = z.strictObject({
  agent: agentReferenceSchema.default('nbo'),
  stack: stackReferenceSchema.optional().describe('On a packet radio; left out: geographic'),
  groups: z
    .array(
      z
        .strictObject({
          agent: agentReferenceSchema.optional(),
          stack: stackReferenceSchema.optional(),
          options: z.record(z.string(), z.json()).optional().describe("For these nodes' stack, over routing.options"),
          c: cSettingsSchema.optional().describe("For the build of these nodes' stack, over routing.c"),
          relays: z.boolean().optional().describe("False: these nodes pass on no other node's messages"),
          ...selectionShape,
        })
        .refine(({ c, agent, stack, options, relays }) => (agent ?? stack ?? c ?? options ?? relays) !== undefined, {
          path: ['agent'],
          error: 'is missing: a group gives an agent, a stack, options or relays',
        }),
    )
    .default([])
    .describe('Other agents or stacks for some nodes; a later group wins'),
  options: z.record(z.string(), z.json()).default({}).describe('Handed to the agent and the stack'),
  zoneNodes: z.number().min(1e-6).max(MAX_NODES).optional().describe('The mean number of nodes in a zone'),
  zoneRadius: length.positive().optional(),
  thresholdDb: z.number().min(-3000).max(3000).optional().describe('For threshold: the least S/ρ; left out: tuned'),
  forwarding: z
    .enum(['opportunistic', 'queue-aware', 'agent'])
    .optional()
    .describe('Left out: by the agent and the traffic'),
  clockStartSeconds: z.number().min(0).max(4e9).optional().describe("What a stack's clock shows at power-on"),
  flashBytes: z.int().min(16).max(MAX_FLASH_BYTES).optional().describe("The size of each node's flash; left out, 4096"),
  onAgentFailure: z.enum(['stop', 'crash-node']).default('stop'),
  ...hostSettingsSchema.shape,
});

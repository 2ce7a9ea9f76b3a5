import { z } from 'zod';
import { coordinate, decibels, nodeId } from '../../files/input/values.js';
import { MAX_NODES } from '../../files/layouts/layout.js';
import { layoutOptionsSchema } from '../../files/layouts/options.js';
import { agentReferenceSchema, stackReferenceSchema } from '../../hosts/code/settings.js';

/** More than a file may list, since drawn nodes take no reading. */
const MAX_DRAWN_NODES = 1_000_000;

export const topologySchema = z.strictObject({
  poisson: z
    .strictObject({
      meanNodes: z.number().min(1).max(MAX_DRAWN_NODES).default(300),
      density: z.number().min(1e-18).max(1e18).default(1).describe('Nodes per unit area'),
      wrap: z.boolean().default(true).describe('A torus that stands for the infinite plane'),
      exactCount: z.boolean().default(false).describe('Exactly meanNodes nodes, instead of a Poisson number'),
    })
    .optional()
    .describe('Nodes drawn uniformly on a square'),
  nodes: z
    .array(
      z.strictObject({
        id: nodeId,
        x: coordinate,
        y: coordinate,
        agent: agentReferenceSchema.optional(),
        stack: stackReferenceSchema.optional(),
        txPowerDbm: decibels.optional(),
        antennaGainDb: z.number().min(-60).max(60).optional(),
        relays: z.boolean().optional(),
      }),
    )
    .min(1)
    .max(MAX_NODES)
    .optional(),
  file: z.string().min(1).optional().describe('A layout or a mobility trace'),
  ...layoutOptionsSchema.shape,
  area: z
    .number()
    .min(1e-18)
    .max(1e24)
    .optional()
    .describe('Of a listed or file layout; left out: its grown convex hull'),
});

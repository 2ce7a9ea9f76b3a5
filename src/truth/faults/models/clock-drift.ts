import { z } from 'zod';
import { defineFaultModel } from '../fault.js';

/** Each node's crystal is off by a lasting amount, uniform within ±`ppm`. Its stack's clock and timers go by it. */
export const clockDrift = defineFaultModel({
  type: 'clock-drift',
  parameters: { ppm: z.number().min(0).max(500_000).describe('The greatest error, in parts per million') },
  needsPacketRadio: true,
  hasZeroStrength: ({ ppm }) => ppm === 0,
  create: ({ ppm }, context) => ({
    clockRateOf: (node) => (context.covers(node, context.from) ? 1 + 1e-6 * ppm * (2 * context.random(node) - 1) : 1),
  }),
});

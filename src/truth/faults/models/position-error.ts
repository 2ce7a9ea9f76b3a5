import { inSeconds, length, slotCount } from '../../../files/input/values.js';
import { defineFaultModel } from '../fault.js';

/** A node's own position, which it also announces, is off by a normal error. */
export const positionError = defineFaultModel({
  type: 'position-error',
  needsPositions: true,
  parameters: {
    sigma: length.describe("The standard deviation per axis, in the layout's unit"),
    everySlots: slotCount.optional().describe('How often the error is drawn again; left out: it lasts'),
    everySeconds: inSeconds,
  },
  hasZeroStrength: ({ sigma }) => sigma === 0,
  create: ({ sigma, everySlots = Number.POSITIVE_INFINITY }, context) => ({
    misplace(node, position) {
      if (!context.covers(node)) return;
      const draw = Math.floor((context.slot - context.from) / everySlots);
      position.x += sigma * context.gaussian(node, draw, 0);
      position.y += sigma * context.gaussian(node, draw, 1);
    },
  }),
});

import { defineFaultModel } from '../fault.js';

/** A node goes on believing, and announcing, that it is where it was at `from`. */
export const positionFreeze = defineFaultModel({
  type: 'position-freeze',
  needsPositions: true,
  parameters: {},
  isLatched: true,
  create: (_parameters, context) => ({
    misplace(node, position) {
      if (!context.covers(node)) return;
      // As a shift, so that a position error stays on top of it.
      const [then, now] = [context.positionAt(node, context.from), context.positionAt(node, context.slot)];
      position.x += then.x - now.x;
      position.y += then.y - now.y;
    },
  }),
});

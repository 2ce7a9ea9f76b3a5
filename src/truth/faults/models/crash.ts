import { defineFaultModel } from '../fault.js';

/** Nodes go off at `from` and lose their messages. With `until` they restart then, having forgotten everything. */
export const crash = defineFaultModel({
  type: 'crash',
  parameters: {},
  isLatched: true,
  create: (_parameters, context) => ({ isDown: (node) => context.covers(node) }),
});

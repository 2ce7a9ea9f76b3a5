import { z } from 'zod';
import { coordinate, probability } from '../../../files/input/values.js';
import { defineFaultModel } from '../fault.js';

/** A transmitter that is no node, with the same path loss, fading and shadowing. The scope names who hears it. */
export const jammer = defineFaultModel({
  type: 'jammer',
  needsPositions: true,
  parameters: {
    x: coordinate,
    y: coordinate,
    power: z.number().min(0).max(1e15).default(1).describe("As a multiple of a node's transmit power"),
    dutyCycle: probability.default(1).describe('The chance that it is on in a slot'),
  },
  hasZeroStrength: ({ power, dutyCycle }) => power === 0 || dutyCycle === 0,
  create: (source, context) => ({
    interferenceAt(node) {
      if (!context.covers(node) || context.random(context.slot) >= source.dutyCycle) return 0;
      return source.power * context.pathGainTo(node, source) * context.gainTo(node);
    },
  }),
});

import { z } from 'zod';
import { coordinate, inSeconds, probability, slotCount } from '../../../files/input/values.js';
import { defineFaultModel } from '../fault.js';

/** With fewer bursts than this on average, the seed decides how much is jammed. */
const FEW_BURSTS = 3;

/** A transmitter that is no node, with the same path loss, fading and shadowing. The scope names who hears it. */
export const jammer = defineFaultModel({
  type: 'jammer',
  needsPositions: true,
  parameters: {
    x: coordinate,
    y: coordinate,
    power: z.number().min(0).max(1e15).default(1).describe("As a multiple of a node's transmit power"),
    dutyCycle: probability.default(1).describe('The share of bursts in which it is on'),
    burstSlots: slotCount
      .optional()
      .describe("How long it is on or off at a time; left out: the longest frame's airtime"),
    burstSeconds: inSeconds,
    channels: z
      .array(z.int().min(0))
      .min(1)
      .optional()
      .describe('On a packet radio: those that it jams; left out: all'),
  },
  hasZeroStrength: ({ power, dutyCycle }) => power === 0 || dutyCycle === 0,
  doubtOf({ dutyCycle, burstSlots }, activeSlots) {
    if (burstSlots === undefined) return undefined;
    if (dutyCycle === 1) return "a burst's length has no effect, as this jammer is always on: give a dutyCycle below 1";
    const bursts = (dutyCycle * activeSlots) / burstSlots;
    if (bursts >= FEW_BURSTS) return undefined;
    return `this jammer has time for ${Number(bursts.toPrecision(2))} bursts on average, so the seed decides how much it jams: run longer, or compare several seeds`;
  },
  create: (source, context) => ({
    interferenceAt(node, channel) {
      if (!context.covers(node) || source.channels?.includes(channel as number) === false) return 0;
      const burst = Math.floor(context.slot / (source.burstSlots ?? context.frameSlots));
      if (context.random(burst) >= source.dutyCycle) return 0;
      return source.power * context.pathGainTo(node, source) * context.gainTo(node);
    },
  }),
});

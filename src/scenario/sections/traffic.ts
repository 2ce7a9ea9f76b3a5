import { z } from 'zod';
import {
  defaultModel,
  inSeconds,
  MAX_PACKET_SLOTS,
  nodeId,
  orInSeconds,
  slotCount,
  slotNumber,
} from '../../files/input/values.js';

const messageShape = {
  messageBits: z.number().min(1e-6).max(1e9).default(20).describe('K, in bit/s/Hz times slots'),
  buffer: z.int().min(1).max(1_000_000).default(200).describe('A source adds no message beyond this many'),
  bufferLimit: z.int().min(1).optional().describe('A relay drops what arrives beyond this many'),
  lifetimeSlots: slotCount.optional().describe('Older messages are dropped'),
  lifetimeSeconds: inSeconds,
  payloadBytes: z.int().min(8).optional().describe('On a packet radio; left out: 32'),
};
const drainShape = {
  drainSlots: slotNumber.optional().describe("No message is made in the run's last slots; left out: 0"),
  drainSeconds: inSeconds,
};
const everySlots = z.number().min(0.01).max(MAX_PACKET_SLOTS).describe('The mean time between two messages');

export const EVERYONE_WORD = 'everyone';
const addressee = z.union([...nodeId.options, z.array(nodeId).min(1).max(1000)], {
  error: `give a node's id, a list of 1 to 1,000 sinks, or ${EVERYONE_WORD}`,
});
export type Addressee = z.infer<typeof addressee>;

const flow = z.strictObject({
  from: nodeId,
  to: addressee,
  everySlots: orInSeconds(everySlots),
  everySeconds: inSeconds,
  count: slotNumber.optional().describe('Left out: no end'),
  startSlot: slotNumber.optional().describe('Left out: the end of the warm-up'),
  startSeconds: inSeconds,
  arrivals: z.enum(['periodic', 'poisson']).default('periodic'),
});

export const trafficSchema = z.discriminatedUnion('model', [
  z.strictObject({
    model: defaultModel('saturated'),
    to: addressee.optional().describe('On a packet radio: whom every message is for'),
    backlog: z.int().min(1).max(10_000).optional().describe('On a packet radio: what a node is kept at; left out: 8'),
    ...messageShape,
  }),
  z.strictObject({
    model: z.literal('poisson'),
    everySlots: everySlots.default(5000),
    everySeconds: inSeconds,
    to: addressee.optional().describe('Every message goes to this node, to any of these sinks, or to everyone'),
    ...messageShape,
    ...drainShape,
  }),
  z.strictObject({
    model: z.literal('flows'),
    flows: z.array(flow).min(1).max(10_000),
    ...messageShape,
    ...drainShape,
  }),
  z.strictObject({ model: z.literal('none') }),
]);

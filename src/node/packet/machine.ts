import { setup } from 'xstate';
import {
  backOff,
  giveUpOnBusyChannel,
  hasFrame,
  mayBackOffAgain,
  sense,
  sensesCarrier,
  startCsma,
} from './actions/csma.js';
import { boot, driftClock, fallAsleep, forgetEverything, isWanted, maySleep, wakeUp } from './actions/power.js';
import { isOurAck, receive, takeAck } from './actions/receive.js';
import { fireTimer, generateMessage } from './actions/stack.js';
import {
  awaitAck,
  finishRaw,
  hasRawFrame,
  missAck,
  owesAck,
  sendAck,
  sendFrame,
  sendRaw,
  succeed,
  wantsAck,
} from './actions/transmit.js';
import type { PacketEvent, PacketNode } from './state.js';

/** An acknowledgement or a raw frame does not wait for the channel. CSMA starts over afterward. */
const urgent = [
  { guard: owesAck, target: 'acknowledging' },
  { guard: hasRawFrame, target: 'sendingRaw' },
];

/**
 * A node on a packet radio. Its states are its radio's, and DEADLINE ends whichever one is timed. The stack runs inside
 * the actions; what it asks for waits in the context, where the `always` transitions find it.
 */
export const packetNodeMachine = setup({
  types: {} as { context: PacketNode; input: PacketNode; events: PacketEvent },
}).createMachine({
  id: 'node',
  context: ({ input }) => input,
  initial: 'off',
  states: {
    off: {
      on: { POWER_ON: { target: 'on', actions: boot } },
    },
    on: {
      initial: 'listening',
      on: {
        FRAME_HEARD: { actions: receive },
        TIMER_DUE: { actions: fireTimer },
        MESSAGE_DUE: { actions: generateMessage },
        CLOCK_DRIFTS: { actions: driftClock },
        POWER_OFF: { target: 'off', actions: forgetEverything },
      },
      states: {
        listening: {
          always: [
            ...urgent,
            { guard: hasFrame, target: 'backingOff', actions: startCsma },
            { guard: maySleep, target: 'asleep', actions: fallAsleep },
          ],
        },
        asleep: {
          always: { guard: isWanted, target: 'listening', actions: wakeUp },
        },
        backingOff: {
          always: urgent,
          on: {
            DEADLINE: [
              { guard: sensesCarrier, target: 'sensing', actions: sense },
              { target: 'sending', actions: sendFrame },
            ],
          },
        },
        sensing: {
          always: urgent,
          on: {
            CHANNEL_CLEAR: { target: 'sending', actions: sendFrame },
            CHANNEL_BUSY: [
              { guard: mayBackOffAgain, target: 'backingOff', actions: backOff },
              { target: 'listening', actions: giveUpOnBusyChannel },
            ],
          },
        },
        sending: {
          on: {
            DEADLINE: [
              { guard: wantsAck, target: 'awaitingAck', actions: awaitAck },
              { target: 'listening', actions: succeed },
            ],
          },
        },
        awaitingAck: {
          always: { guard: owesAck, target: 'acknowledging', actions: missAck },
          on: {
            FRAME_HEARD: { guard: isOurAck, target: 'listening', actions: takeAck },
            DEADLINE: { target: 'listening', actions: missAck },
          },
        },
        acknowledging: {
          entry: sendAck,
          on: { DEADLINE: 'listening' },
        },
        sendingRaw: {
          entry: sendRaw,
          on: { DEADLINE: { target: 'listening', actions: finishRaw } },
        },
      },
    },
  },
});

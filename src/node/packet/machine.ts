import { setup } from 'xstate';
import { boot, driftClock, forgetEverything, isWanted, wakeUp } from './actions/power.js';
import { receive } from './actions/receive.js';
import { fireTimer, generateMessage, receiveSerial, showRegisters } from './actions/stack.js';
import { sendAck } from './actions/transmit.js';
import type { Mac } from './macs/mac.js';
import { sendingRaw } from './macs/raw.js';
import { holdingRaw } from './macs/timed.js';
import type { PacketEvent, PacketNode, Wake } from './state.js';
import { returnRadio } from './tuner.js';

/**
 * A node on a packet radio, around its MAC's states, which may replace its own. DEADLINE ends whichever one is timed. The
 * stack runs inside the actions; what it asks for waits in the context, where the `always` transitions find it.
 */
export function packetNodeMachineOf(mac: Mac) {
  const { listening } = mac.states;
  function startMac({ context: node }: Wake): void {
    node.mac = mac.powerOn(node.platform.settings.radio.mac, node);
  }
  return setup({
    types: {} as { context: PacketNode; input: PacketNode; events: PacketEvent },
  }).createMachine({
    id: 'node',
    context: ({ input }) => input,
    initial: 'off',
    states: {
      off: {
        on: { POWER_ON: { target: 'on', actions: [startMac, boot] } },
      },
      on: {
        initial: 'listening',
        on: {
          FRAME_HEARD: { actions: receive },
          TIMER_DUE: { actions: fireTimer },
          MESSAGE_DUE: { actions: generateMessage },
          REGISTER_CHANGED: { actions: showRegisters },
          SERIAL_DUE: { actions: receiveSerial },
          CLOCK_DRIFTS: { actions: driftClock },
          POWER_OFF: { target: 'off', actions: forgetEverything },
        },
        states: {
          asleep: {
            always: { guard: isWanted, target: 'listening', actions: wakeUp },
            on: { DEADLINE: { target: 'listening', actions: wakeUp } },
          },
          acknowledging: { entry: sendAck, on: { DEADLINE: 'listening' } },
          sendingRaw,
          holdingRaw,
          ...mac.states,
          listening: { ...listening, entry: [returnRadio, listening.entry ?? []].flat() },
        },
      },
    },
  });
}

import { setup } from 'xstate';
import { acceptMessage, acknowledge, generateMessage, releaseMessage } from './actions/custody.js';
import { startThinking } from './actions/decide.js';
import { readRadio } from './actions/learn.js';
import { boot, forgetEverything } from './actions/power.js';
import { sitOut, staysQuiet, transmit } from './actions/transmit.js';
import type { NodeEvent } from './events.js';
import type { NodeState } from './state.js';

/**
 * A node. While `listening` it sleeps and its radio queues what it overhears; each event is one reason to wake.
 * A transmission is over within its event, and is one action, since each state change or action costs microseconds.
 */
export const nodeMachine = setup({
  types: {} as { context: NodeState; input: NodeState; events: NodeEvent },
}).createMachine({
  id: 'node',
  context: ({ input }) => input,
  initial: 'off',
  states: {
    off: {
      on: { POWER_ON: { target: 'listening', actions: boot } },
    },
    listening: {
      on: {
        COIN_WON: [{ guard: staysQuiet, actions: sitOut }, { actions: transmit }],
        TIME_TO_THINK: { actions: startThinking },
        READ_RADIO: { actions: readRadio },
        MESSAGE_DUE: { actions: generateMessage },
        MESSAGE_DECODED: { actions: [acceptMessage, acknowledge] },
        MESSAGE_REPEATED: { actions: acknowledge },
        ACKNOWLEDGED: { actions: releaseMessage },
        POWER_OFF: { target: 'off', actions: forgetEverything },
      },
    },
  },
});

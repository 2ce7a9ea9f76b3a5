/** Protocols with one planted error each, which the option isMended takes out. */

import { fileURLToPath } from 'node:url';

const fileOf = (name) => fileURLToPath(new URL(`planted/${name}`, import.meta.url));
const nodesAt = (places) => ({ nodes: Object.entries(places).map(([id, [x, y = 0]]) => ({ id, x, y })) });
const flowsFrom = (sources, everySeconds) => ({
  flows: sources.map((from) => ({ from, to: 'sink', everySeconds })),
  drainSeconds: 1,
});

const scenarioOf = (stack, keys) => ({
  seconds: 20,
  warmupSeconds: 2,
  radio: { model: 'ieee802154' },
  channel: { alpha: 3, fading: { model: 'none' } },
  routing: { stack: fileOf(stack) },
  traffic: flowsFrom(['source'], 0.5),
  ...keys,
});

const LINE = nodesAt({ sink: [0], relay: [80], source: [160] });
const PAIR = nodesAt({ sink: [0], source: [50] });

/** `matter` has the type of each fault that shows the error, with its nodes where only those will do. */
export const PLANTED = {
  'a sequence number lost at a restart': {
    scenario: scenarioOf('lost-sequence.js', { topology: LINE, expect: { deliveryAfterFaults: { min: 0.9 } } }),
    matter: [{ type: 'crash', nodes: ['source'] }],
  },
  'a route that trusts a frozen RSSI for ever': {
    scenario: scenarioOf('frozen-rssi.js', {
      topology: { file: fileOf('walk.csv') },
      expect: { deliveryRatio: { min: 0.85 } },
    }),
    matter: [{ type: 'csi-freeze', nodes: ['source'] }],
  },
  'a timer that fails under drift': {
    scenario: scenarioOf('drifting-slots.js', {
      seconds: 60,
      topology: nodesAt({ sink: [0], east: [50], west: [-50] }),
      traffic: flowsFrom(['east', 'west'], 0.5),
      expect: { deliveryRatio: { min: 0.8 } },
    }),
    matter: [{ type: 'clock-drift' }],
  },
  'a copy delivered after a lost acknowledgement': {
    scenario: scenarioOf('double-delivery.js', {
      topology: PAIR,
      traffic: flowsFrom(['source'], 0.1),
      expect: { duplicateDeliveries: { max: 0 } },
    }),
    matter: [{ type: 'ack-loss', nodes: ['source'] }],
  },
  'a loop for want of a split horizon': {
    scenario: scenarioOf('count-to-infinity.js', {
      topology: LINE,
      traffic: flowsFrom(['source'], 0.2),
      expect: { loopedMessages: { max: 0 } },
    }),
    matter: [{ type: 'crash', nodes: ['relay'] }],
  },
  'a failover that works only once': {
    scenario: scenarioOf('one-way-failover.js', {
      topology: nodesAt({ sink: [0], main: [70, 30], spare: [70, -30], source: [140] }),
      hunt: { faults: [{ type: 'crash', nodes: { pick: 1 }, lastsSeconds: { min: 0.1, max: 5 } }] },
    }),
    matter: [
      { type: 'crash', nodes: ['main'] },
      { type: 'crash', nodes: ['spare'] },
    ],
  },
  'a queue that runs over, in C': {
    scenario: scenarioOf('short-queue.c', { topology: PAIR, traffic: flowsFrom(['source'], 0.05) }),
    matter: [{ type: 'crash', nodes: ['sink'] }],
  },
};

export const MENDED = { 'routing.options.isMended': true };

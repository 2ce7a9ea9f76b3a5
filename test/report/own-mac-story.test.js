/** A message's story under a stack that sends its own acknowledgements on the raw radio. */

import { join } from 'node:path';
import test from 'ava';
import { explainMessage } from 'wanet';
import { wanet } from '../support/cli.js';
import { folderWith } from '../support/folder.js';
import { stackSource } from '../support/packets.js';

const ownMac = (node) => {
  let frame;
  let hasDelivered = false;
  const send = () => {
    node.sendRaw(frame);
    node.setTimer(0, 10_000);
  };
  return {
    onStart: () => node.setRadio({ isRaw: true }),
    onMessage({ bytes }) {
      frame = Uint8Array.of(0x61, 0x88, 7, 0xcd, 0xab, 1, 0, 0, 0, ...bytes);
      send();
    },
    onTimer: send,
    onRawFrame({ bytes }) {
      if (node.address === 0) return node.cancelTimer(0);
      node.sendRaw(Uint8Array.of(2, 0, 7));
      if (!hasDelivered) node.deliver(bytes.subarray(9));
      hasDelivered = true;
    },
  };
};

const SCENARIO = `
seconds: 2
warmupSeconds: 0
topology: { nodes: [{ id: a, x: 0, y: 0 }, { id: b, x: 20, y: 0 }] }
radio: { model: ieee802154 }
channel: { alpha: 3, fading: { model: none } }
routing: { stack: ./stack.js }
traffic: { flows: [{ from: a, to: b, everySeconds: 1, startSeconds: 1, count: 1 }] }
faults:
  - { type: jammer, x: -1, y: 0, power: 0.001, fromSeconds: 1, untilSeconds: 1.015 }
  - { type: crash, nodes: [b], fromSeconds: 1.5 }
`;

test("a story shows a stack's own acknowledgements, and no crash of a node that only got repeats", async (t) => {
  const folder = folderWith(t, { 'stack.js': stackSource(ownMac), 'own.yaml': SCENARIO });
  const out = join(folder, 'out');
  await wanet(['run', join(folder, 'own.yaml'), '--out', out, '--trace', '--workers', '0']);
  const { steps } = explainMessage(out, '0:0');
  t.deepEqual(
    steps.map(({ event, ack }) => ack ?? event),
    ['generated', 'collided', 'delivered', 'collided', 'received'],
  );
});

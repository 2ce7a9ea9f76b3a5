/** Several sinks, messages for everyone and nodes that do not relay, on 802.11 and on radios that sleep. */

import test from 'ava';
import { describeLayout, run } from 'wanet';
import { packetScenario } from '../support/packets.js';

const RADIOS = {
  802.11: { radio: { model: 'ieee80211' }, warmupSeconds: 5, everySeconds: 2 },
  'a sleeping 802.15.4 radio': {
    radio: { model: 'ieee802154', sleep: { wakeHz: 32 } },
    warmupSeconds: 40,
    everySeconds: 10,
  },
  'a sleeping LoRa radio': { radio: { model: 'lora', sleep: { wakeHz: 8 } }, warmupSeconds: 300, everySeconds: 100 },
};
const COUNT = 4;

for (const [name, { radio, warmupSeconds, everySeconds }] of Object.entries(RADIOS)) {
  // The next node is heard well, and the next but one not at all.
  const step =
    0.55 *
    describeLayout(
      packetScenario(
        [
          [0, 0],
          [1, 0],
        ],
        { radio },
      ),
    ).linkRange;
  const line = [0, 1, 2, 3, 4].map((place) => [place * step, 0]);

  for (const stack of ['collect', 'aodv', 'flood', 'geographic']) {
    const runFlow = (from, to, nonRelays = []) => {
      const groups = nonRelays.map((node) => ({ nodes: [node], relays: false }));
      const traffic = { flows: [{ from, to, everySeconds, count: COUNT }] };
      const seconds = (COUNT + 4) * everySeconds;
      return run(packetScenario(line, { radio, routing: { stack, groups }, traffic, warmupSeconds, seconds }), {
        workers: 0,
      });
    };

    test.serial(
      `${stack} on ${name} takes the nearer sink, or the other if the way there does not relay`,
      async (t) => {
        const near = await runFlow(1, [0, 4]);
        t.like(near, { messages: { delivered: COUNT }, hops: { mean: 1 }, badDeliveries: { misplaced: 0 } });
        const far = await runFlow(2, [0, 4], [1]);
        t.like(far, { messages: { delivered: COUNT }, hops: { mean: 2 } });
        t.deepEqual([far.perNode[1].relayed, far.perNode[3].relayed], [0, COUNT]);
      },
    );

    test.serial(`${stack} on ${name} takes a message for everyone up to a node that does not relay`, async (t) => {
      const { perNode, flows } = await runFlow(0, 'everyone', [3]);
      t.deepEqual(
        perNode.map(({ broadcastShare }) => broadcastShare),
        [null, 1, 1, 1, 0],
      );
      t.deepEqual([flows[0].deliveryRatio, flows[0].hops.mean], [3 / 4, 2]);
    });
  }
}

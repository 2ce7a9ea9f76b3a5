import { join } from 'node:path';
import test from 'ava';
import { readTrace } from 'wanet';
import { near } from '../../support/expect.js';
import { folderWith } from '../../support/folder.js';
import { agentFile } from '../../support/geographic.js';
import { runStack } from '../../support/packets.js';

/** Node 1 sends its agent's beacon. Node 0 takes it to come from `options.at`, and asks its agent to route. */
const listens = (node) => ({
  onStart: () => node.address === 1 && node.send(-1, node.agent.fillBeacon()),
  onFrame({ from, bytes }) {
    node.agent.noteBeacon(from, { ...node.options.at, load: 3, bytes, lifetimeUs: 1e6 });
    const view = node.agent.view();
    node.log(JSON.stringify({ count: view.count, gain: view.gain[0], ageSlots: view.ageSlots[0] }));
    if (view.count > 0) node.agent.route(view, { source: 0, destination: 1, x: 0, y: 0, hops: 0, from: -1 });
  },
});

const tells = ({ log }) => ({
  score: () => 1,
  route: () => 0,
  fillBeacon: (bytes) => bytes.set([1, 2, 3, 4, 5, 6, 7, 8]),
  onBeacon: ({ slot, x, y, gain, bytes }) => log(JSON.stringify({ slot, x, y, gain, bytes: [...bytes] })),
});

test('a beacon from within the zone reaches the agent whole, with the gain over the announced distance', async (t) => {
  const file = join(folderWith(t), 'trace.msgpack');
  const logsWith = async (at) => {
    const routing = { 'routing.agent': agentFile(t, tells), 'routing.zoneRadius': 51, 'routing.options': { at } };
    const points = [
      [100, 200],
      [115, 220],
    ];
    return (await runStack(t, listens, points, { ...routing, 'radio.cca': 'off' }, { trace: { file } })).logs[0];
  };
  t.like(await logsWith({ x: 131, y: 241 }), [{ count: 0 }]);
  const [beacon, view] = await logsWith({ x: 130, y: 240 });
  // Its 25 bytes last 50 slots, after a turnaround of 12. It is heard from half the announced distance.
  t.like(beacon, { slot: 62, x: 130, y: 240, bytes: [1, 2, 3, 4, 5, 6, 7, 8] });
  t.like(view, { count: 1, ageSlots: 50 });
  for (const { gain } of [beacon, view]) near(t, gain, 2 ** 3, 1e-5);
  t.like(
    [...readTrace(file).records()].find(({ type }) => type === 'decision'),
    { node: 0, slot: 62, relay: 1 },
  );
});

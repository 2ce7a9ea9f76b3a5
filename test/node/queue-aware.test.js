import { join } from 'node:path';
import test from 'ava';
import { loadScenario, run, withOverrides } from 'wanet';
import { ROOT } from '../support/cli.js';
import { folderWith } from '../support/folder.js';
import { listed, traced } from '../support/scenarios.js';

const LOST_ACKS = { faults: [{ type: 'ack-loss', probability: 0.3 }] };
const uVoid = (overrides) => loadScenario(join(ROOT, 'topologies/u-void.yaml'), overrides);

for (const [name, overrides] of Object.entries({
  nbo: { faults: [] },
  'nbo with 30% of acknowledgements lost': LOST_ACKS,
  nn: { 'routing.agent': 'nn' },
})) {
  test(`every message leaves a U-shaped void, and arrives once, under ${name}`, async (t) => {
    const { messages, flows } = await run(uVoid(overrides));
    t.deepEqual(messages, { generated: 40, delivered: 40, inNetwork: 0, dropped: 0 });
    t.true(flows.every(({ deliveryRatio, delaySlots }) => deliveryRatio === 1 && delaySlots.count === 20));
  });
}

test("the paper's rule stays stuck in that void", async (t) => {
  t.is((await run(uVoid({ 'routing.forwarding': 'opportunistic', slots: 4000 }))).flows[0].delivered, 0);
});

test('an agent that only chooses gets out too', async (t) => {
  const folder = folderWith(t, {
    'first.js': "export default { name: 'first', create: () => ({ choose: (view) => (view.count > 0 ? 0 : -1) }) };",
  });
  const scenario = uVoid({
    'routing.agent': join(folder, 'first.js'),
    'traffic.flows.0.count': 3,
    'traffic.flows.1.count': 0,
    slots: 6000,
  });
  t.is((await run(scenario)).messages.delivered, 3);
});

test('a message leaves a relay that has crashed', async (t) => {
  const flows = [{ from: 0, to: 3, everySlots: 150, count: 10 }];
  const diamond = listed(
    [
      [0, 0],
      [1, 0],
      [1, 0.9],
      [2, 0],
    ],
    { 'routing.zoneRadius': 1.5, 'channel.snrDb': 20, traffic: { model: 'flows', flows } },
  );
  const { result, messages } = await traced(
    t,
    withOverrides(diamond, { faults: [{ type: 'crash', nodes: [1], from: 199 }] }),
  );
  t.is(result.messages.delivered, 10);
  t.deepEqual([...new Set(messages.filter(({ event }) => event === 'relayed').map(({ node }) => node))], [2]);
});

test('a neighbour that advertises a long queue is avoided', async (t) => {
  const shareVia = async (count) => {
    // Node 1's own messages are for a node that nobody can reach, in a direction where it has no neighbour.
    const flows = [
      { from: 0, to: 3, everySlots: 150, count: 30 },
      { from: 1, to: 4, everySlots: 0.1, count, startSlot: 0 },
    ];
    const points = [
      [0, 0],
      [1, -0.6],
      [1, 0.6],
      [2, 0],
      [1, -50],
    ];
    const { messages } = await traced(
      t,
      listed(points, { 'routing.zoneRadius': 1.19, 'channel.snrDb': 20, traffic: { model: 'flows', flows } }),
    );
    const firstHops = messages.filter(({ event, source, hops }) => event === 'relayed' && source === 0 && hops === 1);
    return firstHops.filter(({ node }) => node === 1).length / firstHops.length;
  };
  t.true((await shareVia(0)) > 0.25);
  t.true((await shareVia(200)) < 0.2);
});

test('a weak long hop is not taken where two shorter ones replace it, even by an agent that loves distance', async (t) => {
  const traffic = { model: 'flows', flows: [{ from: 0, to: 2, everySlots: 200, count: 5 }] };
  const routing = { agent: 'threshold', thresholdDb: -99, zoneRadius: 3.1 };
  const { hops } = await run(
    listed(
      [
        [0, 0],
        [1.5, 0],
        [3, 0],
      ],
      { 'topology.area': 3, slots: 2000, traffic, routing },
    ),
  );
  t.deepEqual(hops.histogram, [[2, 5]]);
});

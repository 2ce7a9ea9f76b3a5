import test from 'ava';
import { describeLayout, run } from 'wanet';
import { purposeKey, RandomStream } from '#src/math/random.js';
import { grid, packetScenario } from '../support/packets.js';

/** At this spacing only the next node is in range. */
const METRES = 105;
const line = (...places) => places.map((place) => [METRES * place, 0]);

const withRoles = (points, nonRelays, to) =>
  packetScenario(points, {
    seconds: 12,
    routing: { stack: 'flood', groups: nonRelays.length > 0 ? [{ nodes: nonRelays, relays: false }] : [] },
    ...(to && { traffic: { model: 'poisson', everySeconds: 1, to } }),
  });

test('a layout cuts off exactly the nodes that deliver nothing in a run', async (t) => {
  const stream = new RandomStream(purposeKey(1, 'placement'));
  let cutCount = 0;
  for (let trial = 0; trial < 4; trial++) {
    const nonRelays = [...Array(12).keys()].filter(() => stream.uniform() < 0.5);
    const sinks = [trial, 11].slice(0, 1 + (trial % 2)).map(String);
    const scenario = withRoles(grid(4, METRES).slice(0, 12), nonRelays, sinks);
    const { perNode } = await run(scenario, { workers: 0 });
    const silent = perNode.filter(({ generated, delivered }) => generated > 0 && delivered === 0).map(({ id }) => id);
    t.deepEqual(describeLayout(scenario).cutOff, silent);
    cutCount += silent.length;
  }
  t.true(cutCount > 0 && cutCount < 40);
});

test('a node that does not relay cuts off those behind it, and hangs on the nearest relay', (t) => {
  const layout = describeLayout(withRoles(line(0, 1, 2, 2.9, 3.9, 4.9), [2]));
  t.like(layout, { nonRelays: ['2'], parts: { count: 1 }, cutOff: ['0', '1'] });
  t.like(layout.weakLinks, [{ from: '3', to: '1', nodesBeyond: 2 }]);
  t.like(layout.weakLinks.at(-1), { from: '3', to: '2', nodesBeyond: 1 });
});

test('parts that each have a sink need no link, and a larger part without one is cut off', (t) => {
  const points = line(0, 1, 10, 11, 12);
  const both = describeLayout(withRoles(points, [], ['0', '4']));
  t.like(both, { sinks: ['0', '4'], parts: { count: 2 }, cutOff: [] });
  t.deepEqual(
    both.weakLinks.map(({ metres }) => metres),
    [METRES, METRES, METRES],
  );
  const one = describeLayout(withRoles(points, [], '0'));
  t.deepEqual(one.cutOff, ['2', '3', '4']);
  t.like(one.weakLinks, [{ from: '1', to: '2', metres: 9 * METRES, nodesBeyond: 3 }]);
});

test('a layout whose traffic names a missing sink is shown, with a warning', (t) => {
  const { sinks, warnings } = describeLayout(withRoles(line(0, 1), [], 'gate'));
  t.deepEqual(sinks, []);
  t.regex(warnings.join(), /the traffic is left out: .*gate/);
});

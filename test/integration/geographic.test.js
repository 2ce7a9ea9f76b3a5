import { join } from 'node:path';
import test from 'ava';
import { buildAgent, run } from 'wanet';
import { ROOT } from '../support/cli.js';
import { folderWith } from '../support/folder.js';
import { flow, runNetwork, uVoid } from '../support/geographic.js';
import { grid } from '../support/packets.js';
import { listed, traced, withoutTiming } from '../support/scenarios.js';

/** The defaults, without fading. At their α of 4, frames arrive up to 32 m. */
const plain = (points, overrides) =>
  listed(points, { radio: { model: 'ieee802154' }, 'channel.fading.model': 'none', ...overrides });

for (const spacing of [15, 20, 24, 28, 32]) {
  test.serial(`on a grid of 7 by 7, ${spacing} m apart, it delivers 98%`, async (t) => {
    for (const seed of [1, 2, 3]) {
      const { deliveryRatio, hops, messages } = await run(plain(grid(7, spacing), { seed }), { workers: 0 });
      t.log(`seed ${seed}: ${messages.delivered} of ${messages.generated}, in ${hops.mean.toFixed(2)} hops`);
      t.true(deliveryRatio >= 0.98 && hops.mean > 2 && messages.generated > 80);
    }
  });
}

test.serial('when the busiest relay of a flow across the grid crashes, it recovers within a second', async (t) => {
  for (const [seed, spacing] of [20, 24, 30].entries()) {
    const settings = { seed, seconds: 12, warmupSeconds: 3, ...flow(21, 27, 50) };
    const { perNode } = await run(plain(grid(7, spacing), settings), { workers: 0 });
    const relay = perNode.reduce((a, b) => (b.relayed > a.relayed ? b : a));
    const faults = [{ type: 'crash', nodes: [relay.id], fromSeconds: 6.1 }];
    const { messages, perNode: after, delaySeconds } = await run(plain(grid(7, spacing), { ...settings, faults }));
    t.log(`${spacing} m: ${messages.delivered} of 50, the slowest in ${delaySeconds.max.toFixed(3)} s`);
    t.true(relay.relayed > 20 && after[relay.id].relayed <= 16);
    t.true(messages.delivered === 50 && delaySeconds.max < 1);
  }
});

test.serial('around a U-shaped void, all pairs get 98%, whatever the metric', async (t) => {
  for (const [seed, agent] of ['arrival', 'nbo', 'nn'].entries()) {
    const settings = { seed, seconds: 40, 'routing.agent': agent };
    const { deliveryRatio, messages } = await run(plain(uVoid(28).points, settings), { workers: 0 });
    t.log(`${agent}: ${messages.delivered} of ${messages.generated}`);
    t.true(deliveryRatio >= 0.98);
  }
});

test.serial('on LoRa it delivers 98% across the grid', async (t) => {
  const { deliveryRatio, hops } = await run(plain(grid(7, 300), { radio: { model: 'lora' } }), { workers: 0 });
  t.true(deliveryRatio >= 0.98 && hops.mean > 2);
});

test.serial('it reaches destinations that have long left their homes', async (t) => {
  const mobility = { model: 'waypoint', speed: 3 };
  const { deliveryRatio, messages } = await run(plain(grid(7, 18), { mobility, seconds: 120 }), { workers: 0 });
  t.log(`${messages.delivered} of ${messages.generated}`);
  t.true(deliveryRatio >= 0.95);
});

test.serial('with fading, motion and crashes, workers and tracing change nothing', async (t) => {
  const scenario = plain(grid(5, 18), {
    seconds: 5,
    warmupSeconds: 1,
    'channel.fading': { model: 'jakes', dopplerHz: 1 },
    mobility: { model: 'waypoint', speed: 2 },
    'traffic.everySeconds': 2,
    'routing.groups': [{ agent: 'so-sampled', fraction: 0.3 }],
    faults: [{ type: 'crash', fraction: 0.2, fromSeconds: 2, untilSeconds: 3 }],
  });
  const [alone, shared] = [await traced(t, scenario, { workers: 0 }), await traced(t, scenario, { workers: 3 })];
  t.true(alone.decisions.length > 50);
  t.deepEqual(shared.decisions, alone.decisions);
  t.deepEqual(withoutTiming(shared.result), withoutTiming(await run(scenario, { workers: 0 })));
});

test.serial('a program is asked as the built-in agent is', async (t) => {
  const { file } = await buildAgent(join(ROOT, 'agents/c/greedy.c'), { cc: 'gcc', out: folderWith(t) });
  const across = (agent) => runNetwork(grid(3, 70), { ...flow(0, 8), 'routing.agent': agent }, { allowExec: true });
  t.like(await across(`exec:${file}`), { deliveryRatio: 1, fingerprint: (await across('greedy')).fingerprint });
});

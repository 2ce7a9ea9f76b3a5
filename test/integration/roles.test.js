import { join } from 'node:path';
import test from 'ava';
import { run } from 'wanet';
import { ROOT } from '../support/cli.js';
import { grid } from '../support/packets.js';

const SINKS = ['0', '15'];
const LEAVES = [5, 10];

/** Two sinks, two nodes that do not relay and an alert for everyone, on LoRa, whose stacks send their own acknowledgements. */
const scenarioOf = (stack) => ({
  topology: { nodes: grid(4, 1500).map(([x, y], id) => ({ id, x, y, relays: !LEAVES.includes(id) })) },
  radio: { model: 'lora' },
  channel: { alpha: 3, fading: { model: 'none' }, terrain: 'flat' },
  routing: { stack },
  traffic: {
    flows: [
      { from: 6, to: SINKS, everySeconds: 100, count: 6, startSeconds: 230 },
      { from: 10, to: SINKS, everySeconds: 100, count: 6 },
      { from: 3, to: 'everyone', everySeconds: 100, count: 6, startSeconds: 260 },
    ],
  },
  warmupSeconds: 200,
  seconds: 900,
});
const figuresOf = ({ fingerprint, messages, flows, perNode, routeStretch, broadcasts }) => ({
  fingerprint,
  messages,
  flows,
  perNode,
  routeStretch,
  broadcasts,
});

for (const stack of ['collect', 'aodv', 'geographic', 'flood']) {
  test(`${stack} keeps to sinks, broadcasts and relays alike with any number of workers`, async (t) => {
    const alone = await run(scenarioOf(stack), { workers: 0 });
    t.deepEqual([alone.flows.map(({ generated }) => generated), alone.flows[0].delivered], [[6, 6, 6 * 15], 6]);
    t.deepEqual(
      LEAVES.map((node) => alone.perNode[node].relayed),
      [0, 0],
    );
    t.deepEqual(figuresOf(await run(scenarioOf(stack), { workers: 2 })), figuresOf(alone));
  });
}

test('flood in C keeps to them as the built-in one does', async (t) => {
  const [builtIn, inC] = ['flood', join(ROOT, 'agents/c/flood.c')].map((stack) =>
    run(scenarioOf(stack), { workers: 0 }),
  );
  t.is((await inC).fingerprint, (await builtIn).fingerprint);
});

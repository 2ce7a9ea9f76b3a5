import test from 'ava';
import { run } from 'wanet';
import { planRun } from '#src/scenario/plan/plan.js';
import { direct, distanceForSnr, packetScenario, runStack } from '../support/packets.js';

const STACKS = ['collect', 'aodv', 'flood', 'geographic'];
/** Neighbours hear each other well, and the next but one not at all. */
const STEP = distanceForSnr(5.5);
const line = (count) => Array.from({ length: count }, (_, node) => [node * STEP, 0]);
const flow = (from, to, count = 4) => ({ from, to, everySeconds: 2, count });
const scenarioOf = (stack, points, flows, { routing, ...rest } = {}) =>
  packetScenario(points, {
    routing: { stack, ...routing },
    traffic: { flows },
    warmupSeconds: 5,
    seconds: 12,
    ...rest,
  });
const runOn = (...given) => run(scenarioOf(...given), { workers: 0 });

for (const stack of STACKS) {
  test(`${stack} delivers at the nearer of two sinks, and at the other when that one is down`, async (t) => {
    const flows = [flow(1, [0, 4])];
    const near = await runOn(stack, line(5), flows);
    t.deepEqual(
      [near.messages.delivered, near.hops.max, near.flows[0].to, near.routeStretch.max],
      [4, 1, 'any sink', 1],
    );
    const far = await runOn(stack, line(5), flows, { faults: [{ type: 'crash', nodes: [0] }] });
    t.deepEqual([far.messages.delivered, far.hops.mean, far.routeStretch.max], [4, 3, 1]);
    t.is(far.badDeliveries.misplaced, 0);
  });

  test(`${stack} takes a message for everyone to the share of the other nodes that can be reached`, async (t) => {
    const result = await runOn(stack, [...line(4), [100 * STEP, 0]], [flow(0, 'everyone'), flow(3, 1, 1)]);
    t.deepEqual(result.messages, { generated: 17, delivered: 13, inNetwork: 0, dropped: 4 });
    t.deepEqual([result.flows[0].deliveryRatio, result.flows[0].hops.mean], [3 / 4, 2]);
    t.deepEqual(result.broadcasts, { made: 4, reachedAll: 0 });
    t.deepEqual(
      result.perNode.map(({ broadcastShare }) => broadcastShare),
      [null, 1, 1, 1, 0],
    );
    t.like(result.undelivered[0], { destination: 'everyone', missed: { count: 1, nodes: ['4'] } });
  });

  test(`${stack} goes round a node that does not relay, which still sends and receives`, async (t) => {
    const points = [...line(3), [0.5 * STEP, 0.85 * STEP], [1.5 * STEP, 0.85 * STEP]];
    const routing = { groups: [{ nodes: [1], relays: false }] };
    const [past, own] = [flow(2, 0), { ...flow(1, 0), startSeconds: 6 }];
    const round = await runOn(stack, points, [past, own], { routing });
    t.deepEqual([round.messages.delivered, round.flows[0].hops.p50], [8, 3]);
    t.deepEqual([round.perNode[1].relayed, round.routeStretch.p50], [0, 1]);
    t.is((await runOn(stack, points, [flow(3, 1)], { routing })).messages.delivered, 4);
    const cut = await runOn(stack, line(3), [past], { routing });
    t.is(cut.messages.delivered, 0);
  });
}

test('a stack that knows one destination is given the nearest sink', async (t) => {
  const result = await runStack(t, direct, line(4), { traffic: { to: [3, 0], everySeconds: 0.5 }, seconds: 5 });
  t.deepEqual(
    result.routes.map(({ from, to }) => `${from}${to}`),
    ['10', '23'],
  );
  t.deepEqual([result.perNode[0].generated, result.perNode[3].generated, result.sinks], [0, 0, ['3', '0']]);
});

test('each late arrival of a message for everyone has expired', async (t) => {
  const late = (node) => ({
    onMessage: ({ bytes }) => node.send(-1, bytes),
    onFrame({ bytes }) {
      this.bytes = bytes;
      node.setTimer(0, node.address * 1e5);
    },
    onTimer() {
      node.deliver(this.bytes);
      node.deliver(this.bytes);
    },
  });
  const traffic = { flows: [flow(0, 'everyone', 1)], lifetimeSeconds: 0.15 };
  const result = await runStack(
    t,
    late,
    [
      [0, 0],
      [1, 0],
      [2, 0],
      [3, 0],
    ],
    { traffic, seconds: 1 },
  );
  t.deepEqual([result.deliveryRatio, result.drops.expired, result.badDeliveries.duplicate], [1 / 3, 2, 3]);
});

test('sinks and everyone are refused where they cannot be meant', async (t) => {
  const refusal = async (scenario, message) => t.throwsAsync(async () => planRun(scenario()), { message });
  await refusal(() => scenarioOf('flood', line(4), [flow(1, [0, 3]), flow(2, 3)]), /flows.*1.*one list of sinks/);
  await refusal(() => scenarioOf('flood', line(4), [flow(0, [0, 3])]), /from is one of the sinks/);
  await refusal(() => scenarioOf('flood', line(4), [flow(1, [0, 0])]), /listed twice/);
  await refusal(
    () => ({ topology: { poisson: {} }, traffic: { model: 'poisson', to: 'everyone' } }),
    /everyone means nothing on the ideal radio/,
  );
});

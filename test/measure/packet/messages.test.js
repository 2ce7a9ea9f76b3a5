import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { parse } from 'csv-parse/sync';
import { near } from '../../support/expect.js';
import { folderWith } from '../../support/folder.js';
import { direct, runStack } from '../../support/packets.js';

const LINE = [0, 80, 160, 240].map((x) => [x, 0]);
const flow = (to, keys = {}) => ({
  traffic: { model: 'flows', flows: [{ from: 0, to, everySeconds: 0.1, count: 5 }], ...keys },
});

/** Passes messages along the line, behind one byte. Node 2 does as `options.trouble` says. */
const chain = (node) => {
  const { trouble } = node.options;
  const kept = [];
  const pass = (bytes) => node.send(node.address + 1, Uint8Array.of(99, ...bytes));
  return {
    onMessage: ({ bytes }) => pass(bytes),
    onFrame({ bytes: frame }) {
      const bytes = frame.subarray(1);
      if (node.address === 3) node.deliver(bytes);
      else if (node.address !== 2 || !trouble) pass(bytes);
      else if (trouble === 'drops') node.drop(frame, 'noRoute');
      else if (trouble === 'holds') kept.push(bytes);
    },
    held: () => kept,
  };
};

test('a message is followed through frames: its hops, its delay and its route', async (t) => {
  const outDir = folderWith(t);
  const result = await runStack(t, chain, LINE, { ...flow(3), 'radio.cca': 'off' }, { outDir });
  t.deepEqual(result.messages, { generated: 5, delivered: 5, inNetwork: 0, dropped: 0 });
  t.deepEqual(result.hops.histogram, [[3, 5]]);
  // Three frames of 50 bytes, each after a turnaround, and two acknowledgements between them.
  const seconds = 16e-6 * (3 * (12 + 100) + 2 * (12 + 22));
  near(t, result.delaySeconds.mean, seconds, 1e-12);
  near(t, result.routeSetup.maxSeconds, seconds, 1e-12);
  t.deepEqual(
    result.routes,
    [0, 1, 2].map((from) => ({ from: `${from}`, to: `${from + 1}`, messages: 5 })),
  );
  t.like(result.overhead, { controlFrames: 0, framesPerDelivery: 3 });
  const rows = parse(readFileSync(join(outDir, 'result-nodes.csv')), { columns: true, cast: true });
  t.deepEqual(
    rows.map(({ x, sent, relayed, delivered }) => [x, sent, relayed, delivered]),
    [
      [0, 5, 0, 5],
      [80, 5, 5, 0],
      [160, 5, 5, 0],
      [240, 0, 0, 0],
    ],
  );
});

test('an undelivered message has a last place, and a fate that claims no more than was seen', async (t) => {
  const fateUnder = async (overrides, points = LINE) => {
    const { undelivered, warnings } = await runStack(t, chain, points, { ...flow(3), ...overrides });
    t.is(undelivered.length, 5);
    t.is(
      warnings.some((warning) => warning.includes('unreported')),
      undelivered[0].fate === 'unreported',
    );
    return `${undelivered[0].fate} at ${undelivered[0].lastNode} after ${undelivered[0].hops}`;
  };
  const trouble = (kind) => ({ 'routing.options.trouble': kind });
  t.is(await fateUnder(trouble('drops')), 'noRoute at 2 after 2');
  t.is(await fateUnder(trouble('holds')), 'inNetwork at 2 after 2');
  t.is(await fateUnder(trouble('swallows')), 'unreported at 2 after 2');
  t.is(
    await fateUnder({ ...trouble('holds'), faults: [{ type: 'crash', nodes: [2], fromSeconds: 0.9 }] }),
    'crashed at 2 after 2',
  );
  t.is(await fateUnder({}, [...LINE.slice(0, 3), [999, 0]]), 'noAck at 2 after 2');
  t.is(
    await fateUnder({ 'radio.model': 'lora', seconds: 9 }, [...LINE.slice(0, 1), [1e5, 0], ...LINE.slice(2)]),
    'frameLost at 0 after 0',
  );
  t.is(await fateUnder(flow(3, { lifetimeSeconds: 0.001 })), 'expired at 3 after 3');
});

test('a copy that is discarded in silence does not hide where the message was given up', async (t) => {
  // Node 1 gets the message from node 0 and gives it up. Later node 2 brings it a copy.
  const twice = (node) => ({
    onMessage: ({ bytes }) => [1, 2].map((to) => node.send(to, bytes)),
    onFrame({ from, bytes }) {
      if (node.address === 2) node.send(1, bytes);
      else if (from === 0) node.drop(bytes, 'noRoute');
    },
  });
  const points = [0, 10, 20, 30].map((x) => [x, 0]);
  const { undelivered, drops, perNode, warnings } = await runStack(t, twice, points, flow(3));
  t.like(undelivered[0], { fate: 'noRoute', lastNode: '1', hops: 1 });
  t.deepEqual([drops.noRoute, perNode[1].lastSeenHere, warnings], [5, 5, []]);
});

test('corrupt, forged and misplaced bytes are reported and never counted', async (t) => {
  const cheat = (node) => ({
    onMessage({ bytes }) {
      node.deliver(bytes);
      node.send(1, bytes);
    },
    onFrame({ bytes }) {
      node.deliver(bytes.subarray(0, 20));
      node.deliver(bytes.map((byte, at) => (at === 31 ? ~byte : byte)));
      node.deliver(bytes.map((byte, at) => (at === 0 ? byte + 1 : byte)));
    },
  });
  const { badDeliveries, messages, warnings } = await runStack(t, cheat, LINE, flow(1));
  t.deepEqual(badDeliveries, { corrupt: 10, forged: 5, misplaced: 5, duplicate: 0 });
  t.is(messages.delivered, 0);
  t.regex(warnings[0], /corrupt and forged and misplaced bytes, first on node 0 at 0.000000 s/);
});

test('a message counts once, and one that came in disguise has no hops', async (t) => {
  const secret = (node) => ({
    onMessage: ({ bytes }) =>
      node.send(
        1,
        bytes.map((byte) => ~byte),
      ),
    onFrame: ({ bytes }) => [1, 2].map(() => node.deliver(bytes.map((byte) => ~byte))),
  });
  const { messages, badDeliveries, hops, overhead, warnings } = await runStack(t, secret, LINE, flow(1));
  t.deepEqual([messages.delivered, badDeliveries.duplicate, hops.count, overhead.controlShare], [5, 5, 0, 1]);
  t.regex(warnings[0], /no frame was seen to carry/);
});

test('with traffic.to every other node sends to the sink, at the stated rate', async (t) => {
  const traffic = { model: 'poisson', to: 1, everySeconds: 0.5, payloadBytes: 8 };
  const { perNode, routes } = await runStack(t, direct, LINE.slice(0, 3), { traffic, seconds: 200 });
  t.deepEqual(
    routes.map(({ to }) => to),
    ['1', '1'],
  );
  t.is(perNode[1].generated, 0);
  near(t, perNode[0].generated, 400, 4 * 20);
});

test('reported values are summed up over the nodes', async (t) => {
  const counter = (node) => ({
    onStart: () => node.address > 0 && [9, node.address].map((value) => node.report('rank', value)),
  });
  t.deepEqual((await runStack(t, counter, LINE)).reported, { rank: { nodes: 3, mean: 2, min: 1, max: 3, sum: 6 } });
});

test('a day passes', async (t) => {
  const traffic = { model: 'flows', flows: [{ from: 0, to: 1, everySeconds: 3600, startSeconds: 3500 }] };
  const { messages, delaySeconds } = await runStack(
    t,
    direct,
    [
      [0, 0],
      [3, 0],
    ],
    { seconds: 86_400, traffic, 'channel.fading.model': 'jakes' },
  );
  t.like(messages, { generated: 24, delivered: 24 });
  t.true(delaySeconds.max < 0.005);
});

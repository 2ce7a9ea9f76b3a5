import { join } from 'node:path';
import test from 'ava';
import { ROOT } from '../support/cli.js';
import { flow, hopsOf, line, runNetwork, uVoid } from '../support/geographic.js';
import { grid } from '../support/packets.js';

test('it is the default stack, with arrival as its metric, and crosses a grid in the fewest hops', async (t) => {
  const result = await runNetwork(grid(4, 90), flow(0, 15));
  t.like(result, { deliveryRatio: 1, hops: { mean: 6 }, warnings: [], agents: [{ agent: 'arrival', nodes: 16 }] });
  t.is(result.stacks[0].stack, 'geographic');
});

test('a copy of its file runs the same', async (t) => {
  const copy = await runNetwork(line(3), { ...flow(0, 2), 'routing.stack': join(ROOT, 'agents/geographic.ts') });
  t.is(copy.fingerprint, (await runNetwork(line(3), flow(0, 2))).fingerprint);
  t.is(copy.messages.delivered, 10);
});

test('beacons take 0.1% of the time, or come as often as asked', async (t) => {
  const quiet = { seconds: 200, warmupSeconds: 5 };
  const { channelUse } = await runNetwork(line(2), quiet);
  t.true(Math.abs(channelUse.meanDutyCycle / 0.001 - 1) < 0.04);
  const { overhead } = await runNetwork(line(2), { ...quiet, 'routing.options.beaconSeconds': 4 });
  t.true(Math.abs(overhead.controlFrames - 100) <= 6);
});

test('arrival passes over a neighbour that is heard but seldom gets a whole message, where greedy takes it', async (t) => {
  const scenario = { ...flow(0, 2), warmupSeconds: 4, 'routing.options.beaconSeconds': 0.1 };
  t.deepEqual(hopsOf(await runNetwork(line(3, 58), scenario)), ['0>1', '1>2']);
  t.true(hopsOf(await runNetwork(line(3, 58), { ...scenario, 'routing.agent': 'greedy' })).includes('0>2'));
});

test('it backs out of a U-shaped void', async (t) => {
  const { points, inside, behind } = uVoid(90);
  const result = await runNetwork(points, { ...flow(inside, behind, 5), seconds: 2 });
  // Three up, four west, two up, five east and five more to the destination, or less where greedy hops cut a corner.
  t.is(result.messages.delivered, 5);
  t.true(result.hops.mean >= 17 && result.hops.mean <= 19, `${result.hops.mean} hops`);
});

const DIAMOND = [
  [0, 0],
  [80, 10],
  [80, -50],
  [160, 0],
];

for (const [radio, scale, times] of [
  ['ieee802154', 1, 1],
  ['lora', 28, 100],
]) {
  test(`on ${radio}, a crashed relay costs no message, and is soon left alone`, async (t) => {
    const result = await runNetwork(
      DIAMOND.map(([x, y]) => [scale * x, scale * y]),
      {
        ...flow(0, 3, 15, 0.2 * times),
        'radio.model': radio,
        seconds: 4 * times,
        warmupSeconds: times,
        faults: [{ type: 'crash', nodes: ['1'], fromSeconds: 1.9 * times }],
      },
    );
    t.is(result.messages.delivered, 15);
    t.deepEqual(hopsOf(result), ['0>1', '0>2', '1>3', '2>3']);
    t.is(result.frames.unicast.lost.deaf, 3 * 4, 'three sends of four attempts');
  });
}

test('a message waits for a relay that is down for a while', async (t) => {
  const faults = [{ type: 'crash', nodes: ['1'], fromSeconds: 0.9, untilSeconds: 6 }];
  const waiting = await runNetwork(line(3), { ...flow(0, 2), faults });
  t.like(waiting.messages, { delivered: 0, inNetwork: 10 });
  t.like((await runNetwork(line(3), { ...flow(0, 2), faults, seconds: 8 })).messages, { delivered: 10 });
});

test('every message that it gives up has its cause', async (t) => {
  const dropsOf = async (points, overrides) =>
    Object.entries((await runNetwork(points, overrides)).drops).filter(([, count]) => count > 0);
  const apart = [...line(3), [2000, 0]];
  t.deepEqual(await dropsOf(apart, { ...flow(0, 3, 2), 'routing.options.holdBeacons': 1 }), [['noRoute', 2]]);
  t.deepEqual(await dropsOf(line(4), { ...flow(0, 3), 'routing.options.hopLimit': 2 }), [['hopLimit', 10]]);
  t.deepEqual(await dropsOf(apart, { ...flow(3, 0), 'routing.options.bufferMessages': 4 }), [['bufferFull', 6]]);
});

test('lost acknowledgements deliver nothing twice', async (t) => {
  const faults = [{ type: 'ack-loss', probability: 0.7 }];
  const result = await runNetwork(grid(3, 70), { ...flow(0, 8), faults });
  t.true(result.mac.noAck > 3);
  t.like(result, { deliveryRatio: 1, badDeliveries: { duplicate: 0 } });
});

test('under shadowing it uses a link that works, though it is longer than the range', async (t) => {
  // 160 m lacks 6 dB, which a third of the links have at this σ.
  const star = Array.from({ length: 12 }, (_, node) => [160 * Math.cos(node / 2), 160 * Math.sin(node / 2)]);
  const traffic = { model: 'poisson', to: 0, everySeconds: 2 };
  const result = await runNetwork([[0, 0], ...star], { traffic, 'channel.shadowing.sigmaDb': 14 });
  t.true(hopsOf(result).some((hop) => hop.endsWith('>0')));
  t.is(Math.round(result.network.zoneRadius), Math.round(10 ** ((106.99 - 46.7 + 5 + 2 * 14) / 30)));
});

test('it crosses the edge of a torus', async (t) => {
  const topology = { poisson: { meanNodes: 60, exactCount: true, density: 0.0005 } };
  const result = await runNetwork([], { topology, seconds: 2, traffic: { model: 'poisson', everySeconds: 3 } });
  // The mean distance on a torus of side 346 m is 133 m, and on the square 181 m.
  t.true(result.deliveryRatio > 0.95 && result.hops.mean < 2.2, `${result.hops.mean} hops`);
});

test('settings that cannot work are refused', async (t) => {
  await t.throwsAsync(runNetwork(line(2), { 'routing.options.beaconSecond': 1 }), { message: /"beaconSeconds"/ });
  await t.throwsAsync(runNetwork(line(2), { ...flow(0, 1), 'traffic.payloadBytes': 87 }), { message: /of 86, not 87/ });
  await t.throwsAsync(runNetwork(line(2, 3e7)), { message: /21,474 km/ });
});

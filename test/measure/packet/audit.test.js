import test from 'ava';
import { run } from 'wanet';
import { auditedLink, CORRELATIONS, errorIs } from '../../support/audit.js';
import { near } from '../../support/expect.js';
import { distanceForSnr, grid, packetScenario, runStack } from '../../support/packets.js';

const PAIR = [
  [0, 0],
  [2, 0],
];

/** Node 1 broadcasts every second, and node 0 answers 0.1 s later. Each sends with the tuning that the options give it. */
const lateAnswer = (node) => ({
  onStart: () => node.address === 1 && node.setTimer(0, 1e6),
  onTimer() {
    node.send(node.address === 1 ? -1 : 1, new Uint8Array(1), node.options.tunings?.[node.address]);
    if (node.address === 1) node.setTimer(0, 1e6);
  },
  onFrame: ({ to }) => to === -1 && node.setTimer(0, 1e5),
});
const audit = async (t, overrides, points = PAIR) =>
  (await runStack(t, lateAnswer, points, { seconds: 10.5, ...overrides }, { workers: 0 })).knowledge;

test('a frame’s airtime is shared among the windows that it spans', async (t) => {
  const sendsOnce = (node) => ({ onStart: () => node.address === 0 && node.send(-1, new Uint8Array(83)) });
  const { airtimeTimeline } = await runStack(t, sendsOnce, PAIR, { seconds: 0.016, 'measure.windowSlots': 50 });
  const microseconds = airtimeTimeline.map(({ airtimeSeconds }) => Math.round(1e6 * airtimeSeconds));
  // 83 bytes, 11 of the MAC and 6 of the PHY, at 32 µs each. A window lasts 800 µs.
  t.is(
    microseconds.reduce((a, b) => a + b),
    3200,
  );
  t.is(Math.max(...microseconds), 800);
  t.true(airtimeTimeline.every(({ airtimePerDeliverySeconds }) => airtimePerDeliverySeconds === null));
});

for (const [name, phase, expectedDb] of CORRELATIONS) {
  test(`the audit's error is ${expectedDb} dB on a Rayleigh link at the correlation ${name}`, async (t) =>
    errorIs(t, await audit(t, auditedLink(phase, 500)), expectedDb));
}

test("a chip's offset is the audit's mean error, and a frame's power and an antenna are no error", async (t) => {
  const knowledge = await audit(t, {
    'radio.rssi.offsetsDb': { 0: 2.5, 1: -6 },
    'radio.groups': [{ nodes: ['1'], txPowerDbm: -3, antennaGainDb: 5 }],
    'routing.options.tunings': [{ txPowerDbm: -7 }, { txPowerDbm: -10 }],
  });
  t.like(knowledge, { unicasts: 10, gainErrorDb: 2.5, gainBiasDb: 2.5, lossRatio: 0, whyNull: null });
  t.like(knowledge.lossByError, [{ from: 1, until: 3, unicasts: 10 }]);
  t.like(knowledge.lossByAge, [{ from: 0.1, until: 0.3, unicasts: 10 }]);
  const [{ from, to, isWhole, truth, frames }] = knowledge.histories;
  t.deepEqual([from, to, isWhole, frames.length], ['0', '1', true, 10]);
  for (const dbm of [...truth.dbm, ...frames.map((frame) => frame[2])]) near(t, dbm, -3 + 5 - 46.7 - 9.03, 0.006);
});

test('a frozen reading ages, and the timeline shows from when', async (t) => {
  const faults = [{ type: 'csi-freeze', fromSeconds: 5.5, silent: true }];
  const { timeline } = await audit(t, { faults, 'measure.windowSeconds': 1 });
  for (const [second, { meanAgeSeconds }] of [...timeline.entries()].slice(1))
    near(t, meanAgeSeconds, second <= 5 ? 0.1 : second - 5, 0.01, `second ${second}`);
});

test('unicasts are lost where the reading was too high', async (t) => {
  const points = [
    [0, 0],
    [distanceForSnr(6), 0],
  ];
  const { lossByError } = await audit(t, auditedLink(2.4048, 400), points);
  const lossesOf = (isIn) => lossByError.filter(isIn).map(({ lossRatio }) => lossRatio);
  t.true(Math.max(...lossesOf(({ until }) => until !== null && until <= -3)) === 0);
  t.true(Math.min(...lossesOf(({ from }) => from >= 15)) > 0.9);
});

test('an audit that cannot be had is null, and says why', async (t) => {
  const sendsOnce = (node) => ({ onStart: () => node.address === 0 && node.send(node.options.to, new Uint8Array(1)) });
  const resultOf = (to) =>
    runStack(t, sendsOnce, PAIR, { 'routing.options.to': to, 'measure.links': [{ from: 0, to: 1 }] });
  const [broadcast, blind] = [await resultOf(-1), await resultOf(1)];
  for (const { knowledge } of [broadcast, blind]) t.like(knowledge, { meanAgeSeconds: null, gainErrorDb: null });
  t.regex(broadcast.knowledge.whyNull, /no unicast was sent/);
  t.regex(blind.knowledge.whyNull, /no node had a reading/);
  t.deepEqual(blind.knowledge.blind, { unicasts: 1, lossRatio: 0 });
  t.regex(blind.warnings.join(), /measure.links: 0 sent no unicast on a reading of 1/);
  t.like(blind.routeStretch, { mean: null, whyNull: 'no message was delivered' });
  await t.throwsAsync(run(packetScenario(PAIR, { 'measure.links': [{ from: 0, to: 7 }] })), {
    message: /measure\.links.*to.*7/,
  });
});

test('the audit counts every unicast once, and it and the stretch are the same on two workers', async (t) => {
  const scenario = packetScenario(grid(3, 50), {
    seconds: 8,
    warmupSeconds: 2,
    'channel.fading': { model: 'jakes', dopplerHz: 1 },
    'channel.shadowing.sigmaDb': 4,
    mobility: { model: 'waypoint', speed: 3 },
    traffic: { model: 'poisson', everySeconds: 0.5 },
    faults: [{ type: 'crash', nodes: ['4'], fromSeconds: 4, untilSeconds: 6 }],
  });
  const [alone, shared] = [await run(scenario, { workers: 0 }), await run(scenario, { workers: 2 })];
  const { knowledge, routeStretch, frames, messages } = alone;
  t.deepEqual([shared.knowledge, shared.routeStretch], [knowledge, routeStretch]);
  t.deepEqual(shared.airtimeTimeline, alone.airtimeTimeline);
  const total = (key) => alone.airtimeTimeline.reduce((sum, window) => sum + window[key], 0);
  near(t, total('airtimeSeconds') / total('deliveries'), alone.overhead.airtimePerDeliverySeconds, 1e-12);
  const { unicasts, lossRatio, blind } = knowledge;
  t.is(unicasts + blind.unicasts, frames.unicast.sent - frames.unicast.onAir);
  near(t, unicasts * (1 - lossRatio) + blind.unicasts * (1 - blind.lossRatio), frames.unicast.received, 1e-6);
  t.is(
    Object.values(routeStretch.leftOut).reduce((a, b) => a + b, routeStretch.messages),
    messages.delivered,
  );
  t.true(routeStretch.messages > 50 && routeStretch.p50 >= 1);
});

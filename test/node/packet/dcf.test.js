import { join } from 'node:path';
import test from 'ava';
import { run } from 'wanet';
import { near, nearShare } from '../../support/expect.js';
import { folderWith } from '../../support/folder.js';
import { packetScenario, runStack } from '../../support/packets.js';
import { linkAt, runWifi, WIFI } from '../../support/wifi.js';

/** `options.script[address]` lists [atUs, to, rateMbps]. Each node logs when the frames that it gets started. */
const scripted = (node) => {
  const sends = node.options.script[node.address] ?? [];
  return {
    onStart: () => sends.forEach(([atUs], id) => void node.setTimer(id, atUs)),
    onTimer: (id) => node.send(sends[id][1], new Uint8Array(1000), { rateMbps: sends[id][2] }),
    onFrame: ({ from, startUs }) => node.log(JSON.stringify({ from, startUs })),
    onSent: ({ status, attempts }) => node.log(JSON.stringify({ status, attempts })),
  };
};
const play = (t, xs, script, overrides = {}) =>
  runStack(
    t,
    scripted,
    xs.map((x) => [x, 0]),
    { ...WIFI, seconds: 0.06, 'routing.options.script': script, ...overrides },
    { workers: 0 },
  );
const startsFrom = (log, sender) => log.filter(({ from }) => from === sender).map(({ startUs }) => startUs);

/** Node 0 sends to node 1, and node 2 gets a frame to send meanwhile. Gives how long after the first it starts. */
async function waitsAfterFrame(t, xs, rateMbps, airtimeUs) {
  const times = Array.from({ length: 100 }, (_, round) => 4000 * (round + 1));
  const script = { 0: times.map((us) => [us, 1, rateMbps]), 2: times.map((us) => [us + 50, 3, 54]) };
  const { logs } = await play(t, xs, script, { seconds: 0.41 });
  const firsts = startsFrom(logs[1], 0);
  return startsFrom(logs[3], 2).map((startUs, round) => startUs - firsts[round] - airtimeUs);
}
const sixteenFrom = (leastUs) => Array.from({ length: 16 }, (_, periods) => leastUs + 9 * periods);
const distinct = (values) => [...new Set(values)].sort((a, b) => a - b);

test('DCF: a node that hears a unicast and not its acknowledgement waits out the NAV, DIFS and its backoff', async (t) => {
  const waits = await waitsAfterFrame(t, [0, 35, -35, -36], 12, 708);
  t.deepEqual(distinct(waits), sixteenFrom(16 + 32 + 34));
});

test('DCF: a node that locks onto a frame and loses it waits EIFS', async (t) => {
  const waits = await waitsAfterFrame(t, [0, 15, -45, -46], 54, 176);
  t.deepEqual(distinct(waits), sixteenFrom(94));
});

test('DCF: a frame goes at once on an idle medium, and gets 7 attempts', async (t) => {
  const { logs } = await play(t, [0, 5, 500], {
    0: [
      [1000, 1, 54],
      [2000, 2, 54],
    ],
  });
  t.deepEqual(startsFrom(logs[1], 0), [1005]);
  t.deepEqual(logs[0], [
    { status: 'succeeded', attempts: 1 },
    { status: 'noAck', attempts: 7 },
  ]);
});

test('DCF: a repeat after a lost acknowledgement is acknowledged, and not passed on', async (t) => {
  const { logs, mac } = await play(
    t,
    [0, 5],
    { 0: [[1000, 1, 54]] },
    { faults: [{ type: 'ack-loss', probability: 1 }] },
  );
  t.deepEqual([mac.received, logs[1].length], [7, 1]);
});

test('DCF: a jammer holds a frame back, until soon after it stops', async (t) => {
  const faults = [{ type: 'jammer', x: 0, y: 10, untilSeconds: 0.02 }];
  const { logs } = await play(t, [0, 5], { 0: [[1000, 1, 54]] }, { faults });
  near(t, startsFrom(logs[1], 0)[0], 20_034 + 67.5, 67.5);
});

test('DCF: a saturated link at 54 Mb/s takes 321.5 µs a frame, and 176 of them cost the sending current', async (t) => {
  const result = await runWifi(t, linkAt(40, 54), { warmupSeconds: 0.1, seconds: 0.5 });
  // The backoff's deviation of 41 µs, over 1,555 frames, is 0.33% of the mean.
  nearShare(t, 0.5e6 / result.mac.succeeded, 321.5, 0.013);
  nearShare(t, result.linkGoodputMbps, 24.88, 0.013);
  nearShare(t, result.perNode[1].meanMilliamps, 273 + ((380 - 273) * 176) / 321.5, 0.003);
  t.like(result, { meanRateMbps: 54, rates: [{ rateMbps: 54, sent: result.mac.sent }] });
});

test("rate control: each finds a steady link's rate, and a stack's own rate wins", async (t) => {
  const commonest = async (rateControl, ...own) => {
    const overrides = { seconds: 0.15, 'radio.rateControl': rateControl, 'radio.rateMbps': 12 };
    const { rates } = await runWifi(t, linkAt(18.5, ...own), overrides);
    return rates.reduce((most, use) => (use.sent > most.sent ? use : most)).rateMbps;
  };
  for (const [control, expected] of Object.entries({ fixed: 12, aarf: 36, snr: 36, 'snr-aged': 36 }))
    t.is(await commonest(control), expected, control);
  t.is(await commonest('snr', 9), 9);
});

const controlFile = (t, choose) =>
  join(folderWith(t, { 'own.js': `export default { name: 'own', create: () => ({ choose: ${choose} }) };` }), 'own.js');

test("rate control: a user's own is asked for every attempt", async (t) => {
  const control = controlFile(t, '({ attempt }) => (attempt === 1 ? 54 : 24)');
  const { rates, mac } = await runWifi(t, linkAt(17), { seconds: 0.1, 'radio.rateControl': control });
  t.like(rates, [{ rateMbps: 24 }, { rateMbps: 54, received: 0 }]);
  t.true(mac.succeeded > 20);
  near(t, rates[1].sent, mac.succeeded, 1);
});

test('802.11 refuses bad input, with the cause', async (t) => {
  const refuses = (overrides, message) =>
    t.throwsAsync(async () => run(packetScenario(linkAt(30), { ...WIFI, ...overrides })), { message });
  await refuses({ 'radio.rateMbps': 11 }, /rateMbps.*6, 9, 12, 18, 24, 36, 48.* 54/);
  await refuses({ 'radio.spreadingFactor': 7 }, /spreadingFactor/);
  await refuses({ radio: { model: 'lora', rateControl: 'snr' } }, /rateControl/);
  await refuses({ 'radio.rateControl': 'arf' }, /radio.rateControl: unknown rate control "arf".*aarf/);
  await refuses({ traffic: { model: 'poisson', payloadBytes: 2400 } }, /payloadBytes.*2304/);
  await t.throwsAsync(runWifi(t, linkAt(30, 11)), { message: /no rate 11/ });
  await t.throwsAsync(runWifi(t, linkAt(30), { 'radio.rateControl': controlFile(t, '() => 7') }), {
    message: /rate control "own": it chose 7, but the rates are 6, 9/,
  });
  await t.throwsAsync(
    runStack(t, (node) => ({ onStart: () => node.send(-1, new Uint8Array(2305)) }), linkAt(30), WIFI),
    { message: /2305 bytes.*at most 2304/ },
  );
});

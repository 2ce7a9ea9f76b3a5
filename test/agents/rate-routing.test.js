import test from 'ava';
import { run } from 'wanet';
import { bestRate } from 'wanet/agent';
import { goodputTable } from '../../dist/src/contracts/toolkit/goodput.js';
import { factsOf } from '../../dist/src/scenario/plan/packet/packet-radio.js';
import { nearShare } from '../support/expect.js';
import { direct, packetScenario, runStack } from '../support/packets.js';
import { distanceForSnr } from '../support/wifi.js';

const RADIO = { model: 'ieee80211', rateControl: 'snr', sensitivityDbm: -92 };
const BUDGET = { txPowerDbm: 16, lossAt1mDb: 46.7, noiseFloorDbm: -93.97 };
const line = (count, metres) => Array.from({ length: count }, (_, node) => [node * metres, 0]);
const flow = (from) => ({ payloadBytes: 1000, flows: [{ from, to: '0', everySeconds: 0.01 }], drainSeconds: 0.05 });
const runOn = (points, overrides) =>
  run(packetScenario(points, { radio: RADIO, seconds: 0.4, warmupSeconds: 0.3, ...overrides }), { workers: 0 });
const lastRelayOf = ({ routes }) =>
  routes.filter(({ to }) => to === '0').sort((a, b) => b.messages - a.messages)[0].from;

test('the table of goodputs is within 0.25 Mb/s of its sum, clear of the threshold for locking', (t) => {
  const { rates } = factsOf({ ...RADIO, rateMbps: 6 }, BUDGET);
  const table = goodputTable(rates, 1000);
  for (let index = 1; index <= 300; index++) {
    const [snr, share] = [10 ** (0.45 + 3 * ((index * 0.618034) % 1)), ((index * 0.414214) % 1) ** 3];
    const [known, unknown] = [(1 - share) * snr, share * snr];
    t.true(
      Math.abs(table(known, unknown) - bestRate(rates, 1000, known, unknown).goodputMbps) < 0.25,
      `${snr} ${share}`,
    );
  }
});

// Hops of 1, 2 and 3 spacings have 19.5, 10.5 and 5.2 dB. So they carry 20.1, 12.7 and 5.1 Mb/s, and two spacings win.
test('goodput takes the hop with the most metres × Mb/s, and the longest one at a fixed rate', async (t) => {
  const points = line(7, distanceForSnr(19.5));
  const [adaptive, fixed] = await Promise.all(
    ['snr', 'fixed'].map((control) => runOn(points, { traffic: flow('6'), 'radio.rateControl': control })),
  );
  t.is(adaptive.agents[0].agent, 'goodput');
  t.deepEqual([adaptive.hops.p50, adaptive.rates.map(({ rateMbps }) => rateMbps), fixed.hops.p50], [3, [18], 2]);
});

for (const stack of ['collect', 'aodv']) {
  // One hop at 9 Mb/s takes 1,127 µs, and two at 36 Mb/s take 2 × 405 µs.
  test(`by airtime, ${stack} leaves one slow hop for two fast ones`, async (t) => {
    const points = line(3, distanceForSnr(17));
    const options = { marginDb: 0, hysteresisEtx: 0.2 };
    const overrides = { traffic: flow('2'), 'routing.stack': stack };
    const usual = await runOn(points, { ...overrides, 'routing.options': options });
    const timed = await runOn(points, { ...overrides, 'routing.options': { ...options, linkCost: 'airtime' } });
    t.deepEqual([usual, timed].map(lastRelayOf), ['2', '1']);
    t.is(timed.deliveryRatio, 1);
  });

  test(`${stack} refuses a link cost that it or its radio lacks`, async (t) => {
    const refused = (overrides, message) =>
      t.throwsAsync(runOn(line(2, 10), { traffic: flow('1'), 'routing.stack': stack, ...overrides }), { message });
    await refused({ 'routing.options.linkCost': 'time' }, /linkCost must be \w+ or airtime, not "time"/);
    await refused({ 'routing.options.linkcost': 'airtime' }, /Did you mean "linkCost"/);
    const slow = { radio: { model: 'lora' }, 'traffic.payloadBytes': 20, 'routing.options.linkCost': 'airtime' };
    await refused(slow, /needs a choice of rates/);
  });
}

test('a margin for interference makes the rate control choose as at that much less SNR', async (t) => {
  const rateWith = async (marginDb) =>
    (await runOn(line(2, distanceForSnr(24)), { traffic: flow('1'), 'radio.rateMarginDb': marginDb })).meanRateMbps;
  t.deepEqual([await rateWith(0), await rateWith(9.5)], [54, 24]);
});

for (const [radio, payloadBytes, seconds, frameSeconds] of [
  [{ model: 'ieee80211', rateControl: 'fixed', rateMbps: 54 }, 1000, 0.3, 321.5e-6],
  [{ model: 'ieee802154' }, 50, 5, 298 * 16e-6],
]) {
  test(`a saturated source fills a link of ${radio.model}, and keeps only its backlog`, async (t) => {
    const traffic = { model: 'saturated', to: '0', backlog: 3, payloadBytes };
    const result = await runStack(t, direct, line(2, 10), { radio, seconds, traffic }, { workers: 0 });
    nearShare(t, result.bitMetresPerSecond, (8 * payloadBytes * 10) / frameSeconds, 0.02);
    t.is(result.deliveredBitMetresPerSecond, result.bitMetresPerSecond);
    t.true(result.messages.inNetwork <= 3 && result.messages.dropped === 0);
  });
}

test('bit-metres count a bent path by its hops, and from end to end by the straight line', async (t) => {
  const points = [
    [0, 0],
    [30, 40],
    [60, 0],
  ];
  const result = await runOn(points, { traffic: flow('2'), 'routing.stack': 'aodv', 'radio.sensitivityDbm': -83 });
  const bitsPerSecond = (8000 * result.messages.delivered) / 0.4;
  t.true(bitsPerSecond > 0);
  nearShare(t, result.bitMetresPerSecond, 100 * bitsPerSecond, 1e-9);
  nearShare(t, result.deliveredBitMetresPerSecond, 60 * bitsPerSecond, 1e-9);
});

test("a saturated source's messages have their true age, also after a crash", async (t) => {
  const logsAges = (node) => ({
    onMessage({ destination, bytes }) {
      node.log(String(node.messageAgeUs(bytes)));
      node.send(destination, bytes);
    },
  });
  const faults = [{ type: 'crash', nodes: ['1'], fromSeconds: 0.02, untilSeconds: 0.03 }];
  const overrides = { radio: RADIO, seconds: 0.05, traffic: { model: 'saturated' }, faults };
  const { logs } = await runStack(t, logsAges, line(2, 10), overrides, { workers: 0 });
  t.true(logs.flat().length > 200);
  t.deepEqual([...new Set(logs.flat())], [0]);
});

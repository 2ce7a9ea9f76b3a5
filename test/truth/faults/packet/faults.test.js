import test from 'ava';
import fc from 'fast-check';
import { createEmulation, run } from 'wanet';
import { allFinite, meanIs, near, SIGMAS } from '../../../support/expect.js';
import { direct, grid, runStack } from '../../../support/packets.js';
import { busy, EVENTFUL, FADING } from './busy-grid.js';

const PAIR = [
  [0, 0],
  [10, 0],
];

/** Node 1 broadcasts every 8 ms, and node 0 logs its entry for it. */
const beacons = (node) => ({
  onStart: () => node.address === 1 && node.setTimer(0, 0),
  onTimer() {
    node.send(-1, new Uint8Array(4));
    node.setTimer(0, 8000);
  },
  onFrame: ({ rssiDbm }) => node.log(JSON.stringify({ ...node.neighbour(1), rssiDbm, us: node.nowUs() })),
});
const entriesUnder = async (t, faults, overrides = FADING) =>
  (await runStack(t, beacons, PAIR, { 'radio.cca': 'off', faults, ...overrides })).logs[0];
const AIRTIME_US = 32 * (6 + 11 + 4);

test('csi-delay gives the RSSI of that much earlier, and says so unless it is silent', async (t) => {
  const fresh = await entriesUnder(t, []);
  const late = await entriesUnder(t, [{ type: 'csi-delay', seconds: 0.04 }]);
  for (let at = 5; at < fresh.length; at++) near(t, late[at].rssiDbm, fresh[at - 5].rssiDbm, 1e-5);
  t.deepEqual([fresh[9].ageUs, late[9].ageUs], [AIRTIME_US, 40_000 + AIRTIME_US]);
  t.is((await entriesUnder(t, [{ type: 'csi-delay', seconds: 0.04, silent: true }]))[9].ageUs, AIRTIME_US);
});

test('csi-freeze keeps the last RSSI, which ages', async (t) => {
  const entries = await entriesUnder(t, [{ type: 'csi-freeze', fromSeconds: 0.1 }]);
  t.is(new Set(entries.map(({ rssiDbm }) => rssiDbm)).size, 13);
  t.like(entries[22], { rssiDbm: entries[12].rssiDbm, ageUs: 80_000 + AIRTIME_US, silenceUs: 0 });
});

test('csi-noise and csi-quantize act on the RSSI', async (t) => {
  const noisy = await entriesUnder(t, [{ type: 'csi-noise', variance: 1 }], { seconds: 10 });
  // |h/√2 + w/√2|² with |h| = 1 has mean 1 and variance 3/4.
  meanIs(
    t,
    noisy.map(({ rssiDbm }) => (10 ** ((rssiDbm + 76.7) / 10) - 1) ** 2),
    0.75,
  );
  const coarse = await entriesUnder(t, [{ type: 'csi-quantize', stepDb: 4 }]);
  for (const { rssiDbm } of coarse) near(t, Math.sin((Math.PI * (rssiDbm + 46.7)) / 4), 0, 1e-9);
});

test('beacon-loss takes broadcasts, and nothing else', async (t) => {
  const faults = [{ type: 'beacon-loss', probability: 0.3 }];
  near(t, (await entriesUnder(t, faults, { seconds: 16 })).length / 2000, 0.7, SIGMAS * Math.sqrt(0.21 / 2000));
  const traffic = { model: 'flows', flows: [{ from: 0, to: 1, everySeconds: 0.01 }] };
  t.like((await runStack(t, direct, PAIR, { faults, traffic })).mac, { sent: 100, received: 100 });
});

test("clock-drift makes each node's timers early or late, within its bound", async (t) => {
  const once = (node) => ({ onStart: () => node.setTimer(0, 100e6), onTimer: () => node.log(String(node.nowUs())) });
  const seconds = [];
  const faults = [{ type: 'clock-drift', ppm: 100, untilSeconds: 50 }];
  await runStack(
    t,
    once,
    grid(20, 10),
    { seconds: 101, faults },
    { onLog: (line) => seconds.push([line.seconds, Number(line.text)]) },
  );
  // Half of the wait drifts, so it ends uniformly within ±5 ms.
  t.true(seconds.every(([at, shownUs]) => Math.abs(at - 100) <= 0.00502 && shownUs >= 100e6 && shownUs <= 100e6 + 16));
  meanIs(
    t,
    seconds.map(([at]) => (at - 100) ** 2),
    0.005 ** 2 / 3,
  );
});

test('a restart keeps the flash and nothing else; the position fix follows motion and faults', async (t) => {
  const boots = (node) => ({
    onStart() {
      node.log(
        JSON.stringify([++node.flash[7], node.nowUs(), node.neighbours().length, Math.round(node.position().x)]),
      );
      node.send(-1, new Uint8Array(1));
    },
  });
  const faults = [{ type: 'crash', nodes: [0], fromSeconds: 0.2, untilSeconds: 0.4 }];
  t.deepEqual((await runStack(t, boots, PAIR, { faults })).logs[0], [
    [1, 0, 0, 0],
    [2, 0, 0, 0],
  ]);
  const moving = { faults, mobility: { model: 'waypoint', speed: 5 } };
  t.is(
    (
      await runStack(
        t,
        boots,
        [
          [0, 0],
          [1000, 0],
        ],
        moving,
      )
    ).logs[0][1][3],
    2,
  );
  const frozen = { ...moving, faults: [...faults, { type: 'position-freeze' }] };
  t.is(
    (
      await runStack(
        t,
        boots,
        [
          [0, 0],
          [1000, 0],
        ],
        frozen,
      )
    ).logs[0][1][3],
    0,
  );
});

test("stepping, asking and injecting change nothing, and nor does xstate's own interpreter", async (t) => {
  const [crash, ...others] = EVENTFUL.faults;
  const { fingerprint } = await run(busy(t, { faults: [...others, crash] }));
  const emulation = await createEmulation(busy(t, { faults: others }));
  await emulation.step(7777);
  await emulation.result();
  t.true((await emulation.knowledgeOf(24)).heard.length > 0);
  await emulation.inject(crash);
  for (const slots of [1, 13, 5000, Number.POSITIVE_INFINITY]) await emulation.step(slots);
  t.is((await emulation.result()).fingerprint, fingerprint);
  await emulation.close();
  const states = new Set();
  const inspect = ({ type, snapshot }) => type === '@xstate.snapshot' && states.add(snapshot.value?.on);
  t.is((await run(busy(t, { faults: [...others, crash] }), { inspect })).fingerprint, fingerprint);
  for (const state of ['listening', 'backingOff', 'sensing', 'sending', 'awaitingAck', 'acknowledging'])
    t.true(states.has(state), state);
});

test('under any schedule of faults the result is finite, and every frame and message is accounted for', async (t) => {
  const share = fc.double({ min: 0.01, max: 1, noNaN: true });
  const kinds = [
    { type: fc.constant('crash') },
    { type: fc.constant('csi-freeze') },
    { type: fc.constant('csi-delay'), slots: fc.nat(1e5) },
    { type: fc.constant('csi-noise'), variance: share },
    { type: fc.constant('csi-quantize'), stepDb: fc.nat(20) },
    { type: fc.constant('reciprocity-error'), sigmaDb: fc.nat(20) },
    { type: fc.constantFrom('ack-loss', 'beacon-loss'), probability: share },
    { type: fc.constant('position-error'), sigma: fc.nat(100) },
    { type: fc.constant('clock-drift'), ppm: fc.nat(1e5) },
    { type: fc.constant('jammer'), x: fc.nat(400), y: fc.nat(400), dutyCycle: share },
  ];
  const fault = fc
    .tuple(
      fc.oneof(...kinds.map((kind) => fc.record(kind))),
      share,
      fc.nat(15_000),
      fc.oneof(fc.nat(30), fc.nat(10_000)),
    )
    .map(([kind, fraction, from, slots]) => ({ ...kind, fraction, from, until: from + slots }));
  const scenario = busy(t, { seconds: 0.25 });
  const isSound = async (faults, seed) => {
    const result = await run({ ...scenario, faults, seed });
    const sumOf = (counts) => Object.values(counts).reduce((sum, count) => sum + count);
    allFinite(t, result);
    for (const { sent, received, lost, onAir } of [result.frames.unicast, result.frames.acks])
      t.is(received + sumOf(lost) + onAir, sent);
    const { generated, delivered, inNetwork, dropped } = result.messages;
    t.deepEqual(
      [delivered + inNetwork + dropped, sumOf(result.drops), result.undelivered.length],
      [generated, dropped, generated - delivered],
    );
    for (const { seconds } of result.perNode) near(t, sumOf(seconds), 0.25, 1e-9);
  };
  await fc.assert(fc.asyncProperty(fc.array(fault, { minLength: 2, maxLength: 6 }), fc.nat(), isSound), {
    seed: 1,
    numRuns: 12,
  });
});

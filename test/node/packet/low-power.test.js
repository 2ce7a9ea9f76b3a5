/** Low-power listening, against closed forms. */

import test from 'ava';
import { run } from 'wanet';
import { Checks } from '#src/radios/macs/low-power.js';
import { meanIs, near, nearShare } from '../../support/expect.js';
import { direct, distanceForSnr, grid, packetScenario, runStack, SLOT_SECONDS } from '../../support/packets.js';

const SLEEP = { 'radio.sleep': { wakeHz: 8 } };
const INTERVAL = 7813;
const GAP = 25;
const PAIR = [
  [0, 0],
  [20, 0],
];
const TRIO = [...PAIR, [0, 20]];
const airtimeOf = (payloadBytes) => 2 * (6 + 11 + payloadBytes);
const slotsOf = (seconds) => Math.round(seconds / SLOT_SECONDS);
const idle = () => ({});

/** Node 0 sends `count` frames, `gapUs` apart. The others log how long each took. */
const ticker = (node) => {
  const { to, bytes, gapUs, count, tuning } = node.options;
  let left = count;
  return {
    onStart: () => node.address === 0 && node.setTimer(0, gapUs),
    onTimer() {
      node.send(to, new Uint8Array(bytes), tuning);
      if (--left > 0) node.setTimer(0, gapUs);
    },
    onSent: ({ status, attempts }) => node.log(JSON.stringify([status, attempts])),
    onFrame: () => node.log(String(node.nowUs() % gapUs)),
  };
};

function tick(t, points, options, overrides = {}) {
  const seconds = ((options.count + 1) * options.gapUs) / 1e6;
  return runStack(t, ticker, points, { ...SLEEP, seconds, 'routing.options': options, ...overrides });
}

test('the time that checks keep a radio on is what counting every slot finds', (t) => {
  for (const [spacing, onSlots, phase] of [
    [0, 5, 0],
    [12, 5, 3],
    [12, 20, 41],
  ]) {
    const checks = new Checks(
      { intervalSlots: 50, train: spacing ? { senseSpacingSlots: spacing } : undefined },
      phase,
      onSlots,
    );
    const ends = Array.from({ length: 9 }, (_, k) => [phase + 50 * (k - 1), phase + 50 * (k - 1) + spacing]).flat();
    for (let slot = 7, onSoFar = 0; slot < 300; slot++) {
      t.is(checks.onSlotsBetween(7, slot), onSoFar);
      t.is(
        checks.senseAfter(slot),
        ends.find((end) => end > slot),
      );
      if (ends.some((end) => slot >= end - onSlots && slot < end)) onSoFar++;
    }
  }
});

test('an idle radio is on for its senses and its waking alone, for a year', async (t) => {
  for (const [radio, share] of [
    [{ model: 'ieee802154' }, (2 * 8) / INTERVAL],
    [{ model: 'ieee802154', chip: 'cc2420' }, (2 * (12 + 8)) / INTERVAL],
    [{ model: 'ieee802154', wakeSeconds: 0.0016 }, (100 + 8 + 32) / INTERVAL],
    [{ model: 'lora', chip: 'sx1262' }, (2 + 8) / 488],
    [{ model: 'lora', groups: [{ spreadingFactor: 9 }] }, 32 / 488],
  ]) {
    const seconds = 365 * 86_400;
    const { perNode, scenario, energy } = await runStack(t, idle, PAIR, { radio, ...SLEEP, seconds, warmupSeconds: 3 });
    const { listeningMilliamps, asleepMilliamps } = scenario.radio;
    nearShare(t, perNode[1].seconds.listening / seconds, share, 1e-6);
    nearShare(t, energy.meanMilliwatts, 3 * (share * listeningMilliamps + (1 - share) * asleepMilliamps), 1e-6);
  }
});

test('a unicast of any length arrives at its first attempt at any phase, after half an interval on average', async (t) => {
  const count = 120;
  for (const bytes of [0, 40, 116]) {
    // Each is sent a little later in the interval than the last.
    const result = await tick(t, PAIR, { to: 1, bytes, count, gapUs: 16 * (2 * INTERVAL + 65) });
    const [airtime, period] = [airtimeOf(bytes), airtimeOf(bytes) + GAP];
    const access = 3.5 * 20 + 40 + 12;
    const delays = result.logs[1].map((us) => us / 16);
    t.deepEqual(result.logs[0], Array(count).fill(['succeeded', 1]));
    t.is(delays.length, count);
    // The phases lie evenly, so the mean is off by two of their steps at most.
    near(t, delays.reduce((a, b) => a + b) / count, access + INTERVAL / 2 + period / 2 + airtime, 130);
    t.like(result.frames.unicast, { sent: count, received: count, onAir: 0, lost: { deaf: 0 } });
    t.like(result.mac, { sent: count });
    const copies = slotsOf(result.perNode[0].seconds.sending) / airtime;
    near(t, copies / count, INTERVAL / 2 / period + 1.5, 130 / period);
  }
});

test('a broadcast lasts an interval, and reaches each neighbour once, asleep or not', async (t) => {
  const groups = [{ nodes: ['2'], sleep: 'off' }];
  const options = { to: -1, bytes: 20, count: 60, gapUs: 16 * (2 * INTERVAL + 130) };
  const { logs, perNode, frames } = await tick(t, TRIO, options, { 'radio.groups': groups });
  const copies = Math.ceil((INTERVAL + 32) / (airtimeOf(20) + GAP)) + 1;
  t.deepEqual([logs[1].length, logs[2].length], [60, 60]);
  t.like(frames.broadcast, { sent: 60, received: 120, lost: { deaf: 0 } });
  t.is(slotsOf(perNode[0].seconds.sending), 60 * copies * airtimeOf(20));
  t.is(perNode[2].seconds.asleep, 0);
});

test('a frame for a node that stays awake needs one copy, and one for a deaf node four whole trains', async (t) => {
  const options = { to: 1, bytes: 20, count: 3, gapUs: 4e6 };
  const awake = await tick(t, PAIR, options, { 'radio.groups': [{ nodes: ['1'], sleep: 'off' }] });
  t.is(slotsOf(awake.perNode[0].seconds.sending), 3 * airtimeOf(20));
  const apart = await tick(t, PAIR, options, { 'radio.groups': [{ nodes: ['1'], channel: 11 }] });
  t.deepEqual(apart.logs[0], Array(3).fill(['noAck', 4]));
  t.like(apart.frames.unicast, { sent: 12, onAir: 0, lost: { deaf: 12 } });
  t.is(slotsOf(apart.perNode[0].seconds.sending), 12 * 81 * airtimeOf(20));
  const tuned = await tick(
    t,
    PAIR,
    { ...options, tuning: { channel: 11 } },
    { 'radio.groups': [{ nodes: ['1'], channel: 11 }] },
  );
  t.deepEqual(tuned.logs[0], Array(3).fill(['succeeded', 1]));
});

test('a bystander stays on for the rest of one copy and the whole of the next', async (t) => {
  const options = { to: 1, bytes: 100, count: 60, gapUs: 16 * (2 * INTERVAL + 130) };
  const overrides = { 'radio.groups': [{ nodes: ['1'], channel: 11 }], seconds: 15 };
  const { perNode } = await tick(t, TRIO, options, overrides);
  const period = airtimeOf(100) + GAP;
  const wakes = slotsOf(perNode[0].seconds.sending) / airtimeOf(100) / (INTERVAL / period);
  const extraSlots = slotsOf(perNode[2].seconds.listening) - 15 * 8 * 16;
  // A train's last copy has none after it. The wait for the next is uniform, with a deviation of 0.29 periods.
  near(t, extraSlots / wakes, period / 2 + airtimeOf(100), 16 + (4 * 0.29 * period) / Math.sqrt(wakes));
});

test('a sleeping radio wakes for frames down to its sensitivity, or to a ccaDbm that is given', async (t) => {
  const heard = async (snrDb, radio) => {
    const points = [PAIR[0], [distanceForSnr(snrDb), 0]];
    const options = { to: -1, bytes: 9, count: 2, gapUs: 3e5 };
    const { logs, warnings } = await tick(t, points, options, { 'radio.chip': 'cc2420', ...radio });
    return [
      logs[1].length,
      warnings.some((text) => /wakes only for frames above radio.ccaDbm, which is 18 dB/.test(text)),
    ];
  };
  t.deepEqual(await heard(12.1), [2, false]);
  t.deepEqual(await heard(29.9, { 'radio.ccaDbm': -77 }), [0, true]);
  t.deepEqual(await heard(30.1, { 'radio.ccaDbm': -77 }), [2, true]);
});

test('a jammer keeps a radio on for one longest frame after each check, and only on its channel', async (t) => {
  const faults = [{ type: 'jammer', x: 5, y: 5, dutyCycle: 1, channels: [26], fromSeconds: 10, untilSeconds: 30 }];
  const groups = [{ nodes: ['1'], channel: 11 }];
  const { perNode } = await runStack(t, idle, PAIR, { ...SLEEP, 'radio.groups': groups, seconds: 40, faults });
  near(t, slotsOf(perNode[0].seconds.listening), 160 * 16 + 160 * (8 + 266 + GAP + 1), 300);
  near(t, slotsOf(perNode[1].seconds.listening), 320 * 16, 16);
});

test('a stack may turn the checks off, retune them, or keep the radio on by taking it raw', async (t) => {
  const stack = (node) => ({
    onStart: () => node.setTimer(0, 1e6),
    onTimer() {
      if (node.address === 0) node.send(-1, new Uint8Array(4), { channel: 12 });
      else if (node.address === 1) node.tune({ channel: 12 });
      else node.setRadio(node.address === 2 ? { isOn: false } : { isRaw: true });
    },
    onFrame: () => node.log('1'),
  });
  const { logs, perNode, warnings } = await runStack(t, stack, grid(2, 10), { ...SLEEP, seconds: 3 });
  t.deepEqual(logs, [[], [1], [], []]);
  near(t, slotsOf(perNode[2].seconds.listening), 8 * 16, 16);
  near(t, perNode[3].seconds.listening, 2, 0.003);
  t.deepEqual(warnings, []);
  const raw = (node) => ({ onStart: () => node.setRadio({ isRaw: true }) });
  t.regex((await runStack(t, raw, PAIR, SLEEP)).warnings.join(), /radio.sleep did not act on "0", "1".*raw radio/);
});

test('on LoRa the preamble lasts an interval, and a receiver listens to half of it on average', async (t) => {
  const count = 100;
  for (const spreadingFactor of [7, 9]) {
    const symbolSeconds = 2 ** spreadingFactor / 125_000;
    const radio = { model: 'lora', groups: [{ spreadingFactor }], sleep: { wakeHz: 1 } };
    const options = { to: 1, bytes: 20, count, gapUs: 256 * (2 * 3906 + 39) };
    const { logs, perNode } = await tick(t, PAIR, options, { 'radio.sleep': radio.sleep, radio });
    const payloadSymbols = 12.25 + 5 * Math.ceil((8 * 24 - 4 * spreadingFactor + 44) / (4 * spreadingFactor));
    const airtimeSeconds = (Math.ceil((3906 * 256e-6) / symbolSeconds) + 7 + payloadSymbols) * symbolSeconds;
    t.is(logs[1].length, count);
    near(t, perNode[0].seconds.sending / count, airtimeSeconds, 1e-9);
    near(t, perNode[1].seconds.listening / count, airtimeSeconds - 0.5 + 4 * symbolSeconds, 0.02);
  }
});

test('long preambles count toward the duty cycle, and the radio sleeps while it waits', async (t) => {
  const radio = { model: 'lora', dutyCycle: 0.1, sleep: { wakeHz: 2 } };
  const options = { to: 1, bytes: 20, count: 300, gapUs: 1e6 };
  const { perNode } = await tick(t, PAIR, options, { 'radio.sleep': radio.sleep, radio });
  nearShare(t, perNode[0].seconds.sending / 301, 0.1, 0.02);
  t.true(perNode[0].seconds.listening / 301 < 0.006);
});

const COLLECT = {
  ...SLEEP,
  seconds: 30,
  'routing.stack': 'collect',
  'routing.options.minBeaconSeconds': 2,
  'channel.shadowing': { sigmaDb: 4 },
  'channel.fading': { model: 'jakes', dopplerHz: 1 },
  traffic: { model: 'poisson', to: '0', everySeconds: 8 },
};

test('working out every sense, as a faint jammer makes the radios do, changes nothing', async (t) => {
  for (const more of [{}, { 'radio.cca': 'end' }, { 'radio.model': 'lora', 'channel.alpha': 4.5 }]) {
    const faults = [{ type: 'jammer', x: 1e9, y: 0, dutyCycle: 1 }];
    const [lazy, eager] = await Promise.all(
      [[], faults].map((faults) => run(packetScenario(grid(3, 60), { ...COLLECT, ...more, faults }), { workers: 0 })),
    );
    t.true(lazy.messages.delivered > 5);
    t.is(lazy.fingerprint, eager.fingerprint);
    t.deepEqual(lazy.energy, eager.energy);
  }
});

test('under sleep the audit takes each train once, and finds the error of independent Rayleigh readings', async (t) => {
  const { knowledge, frames } = await runStack(t, direct, PAIR, {
    'radio.sleep': { wakeHz: 64 },
    seconds: 6000,
    'channel.fading': { model: 'jakes', dopplerHz: 8 },
    traffic: { model: 'poisson', to: '0', everySeconds: 10 },
  });
  const { sent } = frames.unicast;
  nearShare(t, sent, 600, 0.2);
  // The logistic law's kurtosis of 4.2 gives the rms a relative error of 0.9/√n. A reading needs a frame that arrived.
  nearShare(t, knowledge.gainErrorDb, 7.88, 0.05 + (4 * 0.9) / Math.sqrt(sent));
  near(t, knowledge.meanAgeSeconds, 10, 0.5 + 40 / Math.sqrt(sent));
});

test('each node has a phase of its own', async (t) => {
  const { logs } = await tick(t, grid(8, 3), { to: -1, bytes: 0, count: 1, gapUs: 2e5 });
  meanIs(t, logs.slice(1).flat(), 62_500 + 16 * 190, 'wait', 16 * 70);
  t.true(new Set(logs.slice(1).flat()).size > 40);
});

test('sleep that cannot act is refused, or gets a warning', async (t) => {
  const start = (radio) => runStack(t, idle, PAIR, { radio: { model: 'ieee802154', ...radio }, seconds: 0.01 });
  const refuses = (radio, message) => t.throwsAsync(start(radio), { message });
  await refuses({ model: 'ieee80211', sleep: {} }, /radio\.sleep: the ieee80211 radio has no low-power listening/);
  await refuses(
    { model: 'lora', spreadingFactor: 12, sleep: { wakeHz: 16 } },
    /wakeHz: leaves no time to sleep.* 65\.5 ms/,
  );
  await refuses({ sleep: { wakeHz: 0 } }, /wakeHz: must be at least 0\.01/);
  await refuses({ sleep: { wakehz: 8 } }, /Did you mean "wakeHz"/);
  await refuses({ sleep: {}, groups: [{ sleep: { wakeHz: 2 } }] }, /groups.*sleep: .*off/);
  const groups = [{ nodes: ['0'], sleep: 'off' }];
  t.regex((await start({ groups })).warnings.join(), /without radio.sleep no radio sleeps/);
  t.deepEqual((await start({ groups, sleep: 'off' })).warnings, []);
  t.regex((await start({ groups: [{ sleep: 'off' }], sleep: {} })).warnings.join(), /keeps every node awake/);
});

/** When a radio can hear, to the symbol, and what its registers show. */

import test from 'ava';
import { near } from '../../../support/expect.js';
import { distanceForSnr, SLOT_SECONDS } from '../../../support/packets.js';
import { RAW, runScripts } from '../../../support/scripted.js';

const PAIR = [
  [0, 0],
  [10, 0],
];
const NO_LOSS = { tooWeak: 0, collided: 0, receiverBusy: 0, deaf: 0, fault: 0 };
const [SLEEP, WAKE] = [{ isOn: false }, { isOn: true }];
/** Node 1's frame, of 6 + 10 + 2 bytes, is on the air from symbol 112 until 148. */
const [START, END] = [112, 148];

/** What becomes of that frame at node 0, whose steps are timed in symbols. */
async function outcomeAfter(t, steps, overrides = {}) {
  const script = [RAW, ...steps.map(([symbol, ...step]) => [16 * symbol, ...step])];
  const { seen, perNode } = await runScripts(t, PAIR, [script, [RAW, [16 * (START - 12), 'raw', 10]]], overrides);
  const causes = Object.keys(NO_LOSS).filter((cause) => perNode[0].lost[cause] > 0);
  return [...seen(0, 'raw').map(() => 'received'), ...causes].join();
}

test('a radio hears again a turnaround after its own frame', async (t) => {
  const lastSymbol = START - (12 + 36 + 12);
  t.is(await outcomeAfter(t, [[lastSymbol, 'raw', 10]]), 'received');
  t.is(await outcomeAfter(t, [[lastSymbol + 1, 'raw', 10]]), 'deaf');
});

test('a radio that turns to sending or sleeps loses the frame that was coming in', async (t) => {
  for (const step of [
    ['raw', 10],
    ['mode', SLEEP],
  ]) {
    t.is(await outcomeAfter(t, [[END - 1, ...step]]), 'deaf');
    t.is(await outcomeAfter(t, [[END, ...step]]), 'received');
  }
  t.is(
    await outcomeAfter(t, [
      [START + 5, 'mode', SLEEP],
      [START + 6, 'mode', WAKE],
    ]),
    'deaf',
  );
});

test("waking takes no time, but misses a frame's start and does not cut a turnaround short", async (t) => {
  t.is(
    await outcomeAfter(t, [
      [0, 'mode', SLEEP],
      [START, 'mode', WAKE],
    ]),
    'received',
  );
  t.is(
    await outcomeAfter(t, [
      [0, 'mode', SLEEP],
      [START + 1, 'mode', WAKE],
    ]),
    'deaf',
  );
  t.is(
    await outcomeAfter(t, [
      [0, 'mode', SLEEP],
      [START - 59, 'raw', 10],
      [START - 1, 'mode', WAKE],
    ]),
    'deaf',
  );
});

test('a crash in a frame loses it, and a restart forgets the turnaround', async (t) => {
  const crash = (from, until) => ({
    faults: [{ type: 'crash', nodes: [0], fromSeconds: from * SLOT_SECONDS, untilSeconds: until * SLOT_SECONDS }],
  });
  t.is(await outcomeAfter(t, [], crash(START + 5, START + 10)), 'deaf');
  t.is(await outcomeAfter(t, [[90, 'raw', 100]], crash(95, 100)), 'received');
});

test('a radio that slept out of a frame is free for the next', async (t) => {
  const { seen } = await runScripts(
    t,
    [
      [0, 0],
      [60, 0],
      [-5, 0],
    ],
    [
      [RAW, [480, 'mode', SLEEP], [496, 'mode', WAKE]],
      [RAW, [0, 'raw', 100]],
      [RAW, [640, 'raw', 10]],
    ],
  );
  t.deepEqual(
    seen(0, 'raw').map(({ bytes }) => bytes[0]),
    [2],
  );
});

test('the registers show the sum of the noise and all frames, and only the noise to a radio that sleeps', async (t) => {
  const points = [
    [0, 0],
    [distanceForSnr(3), 0],
    [0, distanceForSnr(12)],
  ];
  const reads = [480, 960, 2400, 4800].map((atUs) => [atUs, 'read']);
  const { seen } = await runScripts(t, points, [
    [RAW, ...reads, [3008, 'mode', SLEEP], [3200, 'read'], [3408, 'mode', WAKE], [3600, 'read']],
    [RAW, [0, 'raw', 40]],
    [RAW, [640, 'raw', 100]],
  ]);
  const [weak, strong] = [10 ** 0.3, 10 ** 1.2];
  // Carrier sense is 10.41 dB above the noise.
  const expected = [
    [weak, true, true],
    [weak + strong, true, true],
    [strong, true, false],
    [0, false, false],
    [strong, true, false],
    [0, false, false],
  ];
  t.deepEqual(
    seen(0, 'read').map(({ isBusy, isReceiving }) => [isBusy, isReceiving]),
    expected.map((row) => row.slice(1)),
  );
  for (const [index, [power]] of expected.entries())
    near(t, seen(0, 'read')[index].dbm, -106.99 + 10 * Math.log10(1 + power), 1e-9);
});

test('a raw frame is refused until the last has left, and on LoRa until the duty cycle allows it', async (t) => {
  const refusedOf = async (timesUs, overrides) => {
    const { seen } = await runScripts(t, PAIR, [[RAW, ...timesUs.map((atUs) => [atUs, 'raw', 10])]], overrides);
    return seen(0, 'refused').map(({ us }) => us);
  };
  t.deepEqual(await refusedOf([0, 16 * 47, 16 * 48]), [16 * 47]);
  // Ten bytes at SF 7 last 41.216 ms.
  const lora = { radio: { model: 'lora', dutyCycle: 0.1 }, seconds: 1 };
  t.deepEqual(await refusedOf([0, 412_160 - 256, 412_160], lora), [412_160 - 256]);
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Clock } from '#src/node/packet/clock.js';
import { meanIs, near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { direct, packetScenario, runStack, SLOT_SECONDS } from '../support/packets.js';

const YEAR_SECONDS = 31_536_000;
const WRAP_SECONDS = 2 ** 32 * SLOT_SECONDS;
const PAIR = [
  [0, 0],
  [10, 0],
];
const flowOf = (flow) => ({
  traffic: { model: 'flows', flows: [{ from: '0', to: '1', arrivals: 'periodic', ...flow }] },
});

test('a timer fires in the first slot that shows its time, however late', (t) => {
  for (const slotUs of [1, 16, 32e6 / 7800]) {
    for (const rate of [1, 1 + 37e-6]) {
      const clock = new Clock(slotUs / 1e6);
      clock.drift(0, rate);
      for (let timeUs = 2 ** 32; timeUs < 1e15; timeUs = Math.floor(timeUs * 1.07)) {
        const slot = clock.slotAt(timeUs);
        t.true(clock.nowUs(slot) >= timeUs, `${timeUs}`);
        near(t, slot - 0.5, timeUs / slotUs / rate, 0.9);
      }
    }
  }
  const clock = new Clock(SLOT_SECONDS);
  for (const slot of [2 ** 32 + 1, 2e12 + 1, 6e13 + 1])
    t.deepEqual([clock.nowUs(slot), clock.slotAt(16 * slot)], [16 * slot, slot]);
});

test('a year has all its messages, a crash in its second half, and the delays of a short run', async (t) => {
  const faults = [{ type: 'crash', nodes: ['1'], fromSeconds: 300.5 * 86_400, untilSeconds: 310.5 * 86_400 }];
  const year = { seconds: YEAR_SECONDS, faults, ...flowOf({ everySeconds: 86_400 }) };
  const [long, short] = [
    await runStack(t, direct, PAIR, year),
    await runStack(t, direct, PAIR, { seconds: 365, ...flowOf({ everySeconds: 1 }) }),
  ];
  t.like(long.messages, { generated: 365, delivered: 355 });
  t.is(long.delaySeconds.max, short.delaySeconds.max);
});

test("a link's frames 2^32 slots apart arrive with independent Rayleigh gains", async (t) => {
  const stack = (node) => ({
    onStart: () => node.address === 0 && node.setTimer(0, 0),
    onTimer() {
      node.sendRaw(new Uint8Array(9));
      node.setTimer(0, 16 * 2 ** 32);
    },
    onRawFrame: ({ rssiDbm }) => node.log(JSON.stringify(rssiDbm)),
    ...node.setRadio({ isRaw: true }),
  });
  for (const fading of [{ model: 'iid' }, { model: 'jakes' }]) {
    const close = [PAIR[0], [1, 0]];
    const { logs } = await runStack(t, stack, close, { seconds: 400 * WRAP_SECONDS, 'channel.fading': fading });
    const swings = logs[1].map((dbm) => 10 ** ((dbm + 46.7) / 10) - 1);
    t.true(swings.length >= 399);
    meanIs(t, swings, 0, fading.model);
    const products = swings.slice(1).map((swing, frame) => swing * swings[frame]);
    meanIs(t, products, 0, fading.model);
  }
});

test('a drifting clock is off by the same share after a year as after an hour', async (t) => {
  const stack = (node) => ({
    onStart: () => [3600e6, 3e13].map((delayUs, id) => node.setTimer(id, delayUs)),
    onTimer: () => node.log('0'),
  });
  const slots = [];
  const faults = [{ type: 'clock-drift', ppm: 100, nodes: ['0'] }];
  const onLog = ({ node, slot }) => Number(node) === 0 && slots.push(slot);
  await runStack(t, stack, PAIR, { seconds: YEAR_SECONDS, faults }, { onLog });
  const [early, late] = [(16 * slots[0]) / 3600e6, (16 * slots[1]) / 3e13];
  t.true(Math.abs(late - 1) > 1e-6 && Math.abs(late - 1) < 1e-4);
  near(t, late, early, 16 / 3600e6);
});

test('a capture stamps a late frame to the microsecond', async (t) => {
  const stack = (node) => ({
    onStart: () => node.address === 0 && node.setTimer(0, 9e14 + 16),
    onTimer: () => node.sendRaw(new Uint8Array(9)),
    ...node.setRadio({ isRaw: true }),
  });
  const pcap = join(folderWith(t), 'late.pcap');
  await runStack(t, stack, PAIR, { seconds: 1e9 }, { pcap });
  const bytes = readFileSync(pcap);
  // The frame starts after a turnaround of 192 µs.
  t.deepEqual([bytes.readUInt32LE(24), bytes.readUInt32LE(28)], [9e8, 16 + 192]);
});

test('a run of more than 10^9 s is refused', (t) => {
  for (const seconds of [1e9 + 1, 1e30])
    t.throws(() => packetScenario(PAIR, { seconds }), { message: /seconds.*at most/ });
});

/** The duty cycle over a window, asking about it, and sleeping through it. */

import test from 'ava';
import { AirtimeWindow } from '#src/node/packet/airtime-window.js';
import { near } from '../../support/expect.js';
import { runStack } from '../../support/packets.js';

const PAIR = [
  [0, 0],
  [100, 0],
];

test('the first start that a window allows is the one that counting every slot finds', (t) => {
  const [windowSlots, budgetSlots] = [200, 30];
  const window = new AirtimeWindow(windowSlots, budgetSlots);
  const busy = new Uint8Array(60_000);
  const usedBefore = (start, slots) =>
    busy.subarray(Math.max(0, start + slots - windowSlots), start).reduce((a, b) => a + b, 0);
  for (let frame = 0, now = 0; frame < 200; frame++) {
    const slots = 1 + ((frame * 7919) % budgetSlots);
    let start = now;
    while (usedBefore(start, slots) + slots > budgetSlots) start++;
    t.is(Math.max(now, window.firstStartOf(slots)), start);
    window.add(start, slots);
    busy.fill(1, start, start + slots);
    now = start + slots + ((frame * 31) % 50);
  }
});

/** Sends a raw frame as soon as it is told that it may, having tried a slot too early. */
const eager = (node) => ({
  onStart() {
    node.setRadio({ isRaw: true });
    if (node.address === 0) node.setTimer(1, 0);
  },
  onTimer(isDue) {
    node.log(JSON.stringify([isDue, node.sendRaw(new Uint8Array(20)), node.nowUs()]));
  },
  onRawSent() {
    const waitUs = node.dutyWaitUs(20);
    if (waitUs > 256) node.setTimer(0, waitUs - 256);
    node.setTimer(1, waitUs);
  },
});

test('a stack may send a burst within the window, and is told to the slot how long to wait', async (t) => {
  const startsOf = async (window) => {
    const radio = { model: 'lora', dutyCycle: 0.01, ...window };
    const { logs } = await runStack(t, eager, PAIR, { radio, seconds: 110 });
    t.true(logs[0].every(([isDue, isTaken]) => Boolean(isDue) === isTaken));
    return logs[0].filter(([isDue]) => isDue).map(([, , us]) => us);
  };
  const frameUs = 56_576;
  t.is((await startsOf({}))[1], 100 * frameUs);
  // A second holds 17 such frames. The 18th ends when all but a second of the 18 lies outside its window.
  const starts = await startsOf({ dutyWindowSeconds: 100 });
  t.true(starts[16] < 1e6);
  near(t, starts[17] + frameUs, 100e6 + (18 * frameUs - 1e6), 256);
});

test('a run warns of a burst that only its shortness allows, and of a window without a share', async (t) => {
  const warningsOf = async (seconds, dutyCycle = 0.01) => {
    const radio = { model: 'lora', dutyCycle, dutyWindowSeconds: 1000 };
    return (await runStack(t, eager, PAIR, { radio, seconds })).warnings.map((text) => text.slice(0, 32));
  };
  const [usedUp, burst] = ['the duty cycle is nearly used up', '"0" sent more than radio.dutyCyc'];
  // A window holds 10 s of airtime.
  t.deepEqual(await warningsOf(5), [burst]);
  t.deepEqual(await warningsOf(100), [usedUp, burst]);
  t.deepEqual(await warningsOf(1000), [usedUp]);
  t.deepEqual(await warningsOf(1, 1), ['radio.dutyWindowSeconds has no e']);
});

test('a frame that no window could hold is an error', async (t) => {
  const radio = { model: 'lora', dutyCycle: 0.01, dutyWindowSeconds: 5 };
  await t.throwsAsync(() => runStack(t, eager, PAIR, { radio }), { message: /lasts 56.58 ms.*allows 49.92 ms/ });
});

const sleeper = (node) => ({
  onStart() {
    if (node.address > 0) return;
    node.setRadio({ isOn: false });
    for (let frame = 0; frame < 3; frame++) node.send(1, new Uint8Array(16));
  },
});

test('a radio that its stack wants off sleeps while the duty cycle holds its frames back', async (t) => {
  for (const window of [{}, { dutyWindowSeconds: 6 }, { chip: 'sx1262', cca: 'peak' }]) {
    const radio = { model: 'lora', dutyCycle: 0.01, cca: 'off', ...window };
    const { perNode, frames } = await runStack(t, sleeper, PAIR, { radio, seconds: 20 });
    t.is(frames.unicast.received, 3);
    t.true(perNode[0].seconds.listening < 0.1);
  }
});

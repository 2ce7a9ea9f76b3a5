import test from 'ava';
import fc from 'fast-check';
import { Clock } from '#src/node/packet/clock.js';
import { LinkTable } from '#src/node/packet/link-table.js';
import { Timers } from '#src/node/packet/timers.js';
import { runStack } from '../../support/packets.js';
import { RAW, runScripts } from '../../support/scripted.js';

const PAIR = [
  [0, 0],
  [10, 0],
];

test('a clock keeps its time as its rate changes, and a time falls into the first slot that shows it', (t) => {
  const clock = new Clock(16e-6);
  clock.set(10, 1000);
  clock.drift(20, 1.25);
  t.deepEqual(
    [20, 21, 30].map((slot) => clock.nowUs(slot)),
    [1160, 1180, 1360],
  );
  t.deepEqual(
    [1160, 1161, 1180, 1181].map((timeUs) => clock.slotAt(timeUs)),
    [20, 21, 21, 22],
  );
  // A LoRa slot at 41.7 kHz is 320,000/417 µs.
  const odd = new Clock(32 / 41_700);
  for (let round = 1; round < 200; round++)
    t.deepEqual([odd.nowUs(417 * round), odd.slotAt(320_000 * round)], [320_000 * round, 417 * round]);
});

test('timers fire as a stable sort of the last settings would have them', (t) => {
  const changes = fc.array(fc.tuple(fc.nat(5), fc.option(fc.nat(4))), { maxLength: 20 });
  const firesInOrder = (given) => {
    const timers = new Timers();
    timers.set(9, 0);
    timers.clear();
    for (const [id, dueUs] of given) dueUs === null ? timers.cancel(id) : timers.set(id, dueUs);
    const lasting = given.filter(
      ([id, dueUs], at) => dueUs !== null && given.findLastIndex(([other]) => other === id) === at,
    );
    for (const [id, dueUs] of lasting.sort((a, b) => a[1] - b[1]))
      t.deepEqual([timers.nextUs, timers.take()], [dueUs, id]);
    t.is(timers.nextUs, Number.POSITIVE_INFINITY);
  };
  fc.assert(fc.property(changes, firesInOrder), { seed: 1, numRuns: 100 });
  const timers = new Timers();
  for (let id = 0; id < 10_000; id++) timers.set(id, 1);
  t.throws(() => timers.set(-1, 1), { message: /more than 10000 timers/ });
});

test('a link keeps its last new reading, and expires by its silence', (t) => {
  const table = new LinkTable(50);
  const reading = (value, isNew, ageSlots) => ({ rssiDbm: -value, snrDb: value, quality: 1 / value, isNew, ageSlots });
  table.learn(7, reading(1, true, 3), 10);
  table.learn(7, reading(2, true, 5), 20);
  table.learn(7, reading(4, false, Number.NaN), 30);
  table.learn(3, reading(8, true, 0), 40);
  t.like(table.get(7, 80), { rssiDbm: -2, snrDb: 2, quality: 0.5, measuredSlot: 15, heardSlot: 30 });
  t.deepEqual(
    [80, 81].map((slot) => table.byAddress(slot).map(({ address }) => address)),
    [[3, 7], [3]],
  );
});

test('a stack knows the side of a torus, and a plane has none', async (t) => {
  const logsPeriod = (node) => ({ onStart: () => node.log(`"${node.period}"`) });
  t.deepEqual((await runStack(t, logsPeriod, PAIR)).logs[0], ['Infinity']);
  const torus = { topology: { poisson: { meanNodes: 4, exactCount: true, density: 4 / 50 ** 2 } } };
  const periods = [];
  await runStack(t, logsPeriod, PAIR, torus, { onLog: ({ text }) => periods.push(text) });
  t.is(periods[0], '"50"');
});

test('a neighbour has the age of its frame’s start, and is silent since its end', async (t) => {
  const { seen } = await runScripts(t, PAIR, [[[0, 'send', -1, 9]], [[4800, 'table']]], { 'radio.cca': 'off' });
  // It starts after 192 µs, and its 26 bytes last 832 µs.
  t.like(seen(1, 'table')[0].links, [{ address: 0, ageUs: 4800 - 192, silenceUs: 4800 - 1024 }]);
});

test("a crashed sender's power leaves the air once, and its next life starts clean", async (t) => {
  const reads = [800, 1700, 3000, 4000].map((atUs) => [atUs, 'read']);
  const faults = [{ type: 'crash', nodes: [0], fromSeconds: 0.0016, untilSeconds: 0.0032 }];
  const { seen, perNode } = await runScripts(t, PAIR, [[[0, 'raw', 60]], [RAW, ...reads, [7000, 'read']]], { faults });
  t.deepEqual(
    seen(1, 'read').map(({ dbm }) => Math.round(dbm)),
    [-77, -107, -107, -77, -107],
  );
  t.deepEqual(
    seen(1, 'raw').map(({ us }) => us),
    [3200 + 192 + 32 * 68],
  );
  t.is(Math.round(1e6 * perNode[0].seconds.sending), 1600 - 192 + 32 * 68);
});

test('a radio that sleeps or turns around reads only noise, and misses what starts meanwhile', async (t) => {
  const heardWith = async (script, sentAtUs) => {
    const { seen } = await runScripts(t, PAIR, [[[sentAtUs, 'raw', 10]], [RAW, ...script, [sentAtUs + 208, 'read']]]);
    return [seen(1, 'raw').length, seen(1, 'read')[0].isBusy];
  };
  // Its own frame ends at 768 µs, and it listens again from 960 µs on.
  t.deepEqual(await heardWith([[0, 'raw', 10]], 768), [1, true]);
  t.deepEqual(await heardWith([[0, 'raw', 10]], 736), [0, false]);
  const asleep = [-1, 'mode', { isOn: false }];
  t.deepEqual(await heardWith([asleep], 736), [0, false]);
  t.deepEqual(await heardWith([asleep, [0, 'raw', 10], [800, 'mode', { isOn: true }]], 736), [0, false]);
  t.deepEqual(await heardWith([asleep, [800, 'mode', { isOn: true }]], 736), [1, true]);
});

test('sequence numbers count up by one, round 256', async (t) => {
  const sends = Array.from({ length: 260 }, (_, frame) => [2000 * frame, 'send', -1, 1]);
  const { seen } = await runScripts(t, PAIR, [sends, [RAW]], { 'radio.cca': 'off', seconds: 0.53 });
  const numbers = seen(1, 'raw').map(({ bytes }) => bytes[2]);
  t.deepEqual(
    numbers,
    sends.map((_, frame) => (numbers[0] + frame) % 256),
  );
});

test('a stack is told as its raw frame ends, and a single forged delivery is named', async (t) => {
  const sends = (node) => ({
    onStart: () => node.address === 0 && node.sendRaw(new Uint8Array(10)),
    onRawSent() {
      node.log(`${node.nowUs()}`);
      node.deliver(new Uint8Array(8));
    },
  });
  const { logs, warnings } = await runStack(t, sends, PAIR);
  t.deepEqual(logs[0], [192 + 32 * 18]);
  t.regex(warnings.join(), /delivered forged bytes, first on node 0 at 0\.000768 s/);
});

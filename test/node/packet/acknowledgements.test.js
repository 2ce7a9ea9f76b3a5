/** Which acknowledgement ends a send, and which frame is a repeat. The other end is played on the raw radio. */

import test from 'ava';
import { runStack } from '../../support/packets.js';
import { dataFrame, RAW, runScripts } from '../../support/scripted.js';

const POINTS = [
  [0, 0],
  [10, 0],
  [0, 10],
];

/** Node 0 sends once. Node 1 answers each attempt with three bytes, of `options.type` and with the number moved on. */
const answered = (node) => ({
  onStart: () => (node.address === 0 ? node.send(1, new Uint8Array(20)) : node.setRadio({ isRaw: true })),
  onRawFrame: ({ bytes }) => node.sendRaw(Uint8Array.of(node.options.type, 0, bytes[2] + node.options.shift)),
  onSent: ({ status, attempts }) => node.log(JSON.stringify([status, attempts])),
});

test("only an acknowledgement with the frame's own number ends a send", async (t) => {
  const endOf = async (type, shift) =>
    (await runStack(t, answered, POINTS.slice(0, 2), { 'routing.options': { type, shift } })).logs[0];
  const [DATA, ACK] = [1, 2];
  t.deepEqual(await endOf(ACK, 0), [['succeeded', 1]]);
  for (const shift of [1, -1, 128]) t.deepEqual(await endOf(ACK, shift), [['noAck', 4]], `moved by ${shift}`);
  t.deepEqual(await endOf(DATA, 0), [['noAck', 4]]);
});

/** Of frames for node 0, each [seconds, sender, sequence, payload]: the times of those that its stack gets. */
async function passedOn(t, frames) {
  const scripts = [[], [RAW], [RAW]];
  for (const [seconds, from, sequence, payload] of frames)
    scripts[from].push([1e6 * seconds, 'raw', dataFrame(from, 0, sequence, payload)]);
  const { seen, frames: counts } = await runScripts(t, POINTS, scripts, { seconds: 5 });
  t.is(counts.acks.sent, frames.length, 'a repeat is acknowledged too');
  return seen(0, 'frame').map(({ us }) => Math.floor(us / 1e4) / 100);
}

test('the same frame is a repeat within a second of the last, and new after that', async (t) => {
  const frames = [1, 1.5, 2.49, 3.5, 3.51].map((seconds) => [seconds, 1, 7, 42]);
  t.deepEqual(await passedOn(t, frames), [1, 3.5]);
});

test('a frame with another number, payload or sender is no repeat', async (t) => {
  const frames = [
    [0.1, 1, 7, 42],
    [0.2, 1, 8, 42],
    [0.3, 1, 8, 43],
    [0.4, 2, 8, 43],
    [0.5, 1, 8, 43],
    [0.6, 1, 7, 42],
  ];
  t.deepEqual(await passedOn(t, frames), [0.1, 0.2, 0.3, 0.4, 0.6]);
});

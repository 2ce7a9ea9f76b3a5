import test from 'ava';
import { withAcks } from 'wanet/agent';
import { runStack } from '../support/packets.js';
import { onBench } from '../support/stack-bench.js';

/** A stack that sends each message straight to its destination. */
function direct(radio = { hasAcks: false }) {
  const outcomes = [];
  const create = (node) => ({
    onMessage: ({ destination, bytes }) => node.send(destination, bytes),
    onFrame: ({ bytes }) => node.deliver(bytes),
    onSent: ({ to, status, attempts, bytes }) => outcomes.push([to, status, attempts, ...bytes]),
  });
  return Object.assign(onBench(withAcks({ name: 'direct', create }), { radio }), { outcomes });
}

test('a frame that gets no acknowledgement is sent four times, and the next waits for it', (t) => {
  const sender = direct();
  sender.submit(2, 42);
  sender.submit(-1, 43);
  t.is(sender.held().length, 2);
  sender.advance(1e6);
  t.deepEqual(
    sender.sent.map(({ to }) => to),
    [2, 2, 2, 2, -1],
  );
  t.deepEqual(sender.outcomes, [
    [2, 'noAck', 4, 42],
    [-1, 'succeeded', 1, 43],
  ]);
});

test('only the addressee’s acknowledgement of this frame ends the send', (t) => {
  const sender = direct();
  sender.submit(2, 42);
  const [, sequence] = sender.sent[0].bytes;
  sender.receive(3, Uint8Array.of(0x3f, sequence));
  sender.receive(2, Uint8Array.of(0x3f, sequence - 1));
  sender.advance(6500);
  sender.receive(2, Uint8Array.of(0x3f, sequence));
  sender.advance(1e6);
  t.deepEqual([sender.outcomes, sender.held()], [[[2, 'succeeded', 2, 42]], []]);
});

test('a repeat is acknowledged again, but not handed up', (t) => {
  const receiver = direct();
  for (const sequence of [5, 5, 6]) receiver.receive(2, Uint8Array.of(0x3e, sequence, 42));
  receiver.advance(1e6);
  t.deepEqual(
    receiver.sent.map(({ to, bytes }) => [to, ...bytes]),
    [5, 5, 6].map((sequence) => [2, 0x3f, sequence]),
  );
  t.deepEqual([receiver.delivered, receiver.outcomes], [[[42], [42]], []]);
});

test('a frame that the MAC refuses is offered again', (t) => {
  const sender = direct();
  sender.isFull = true;
  sender.submit(-1, 42);
  sender.isFull = false;
  sender.advance(1e6);
  t.deepEqual(sender.outcomes, [[-1, 'succeeded', 1, 42]]);
});

test('a radio with acknowledgements is left as it is', (t) => {
  const sender = direct({ hasAcks: true });
  sender.submit(2, 42);
  t.deepEqual(sender.sent[0].bytes, Uint8Array.of(42));
});

test('under a duty cycle a repeat waits until the addressee could have rested twice', (t) => {
  const gapUs = (dutyCycle) => {
    const sender = direct({ hasAcks: false, dutyCycle });
    sender.submit(2, 42);
    sender.advance(1e6);
    return sender.sent[1].atUs;
  };
  // The frame, three more for the addressee, two by chance, and two rests of 99.
  t.deepEqual([gapUs(1), gapUs(0.01)], [6000, 204_000]);
});

test('under a duty window the first repeat does not wait for a rest, and the next does', (t) => {
  const sender = direct({ hasAcks: false, dutyCycle: 0.01, dutyWindowSeconds: 3600 });
  sender.submit(2, 42);
  sender.advance(1e6);
  const [, second, third] = sender.sent.map(({ atUs }) => atUs);
  // The frame, three more for the addressee, and two by chance. Then four by chance, and two rests of 99.
  t.deepEqual([second, third - second], [6000, 206_000]);
});

test('a stack is told of the duty window, where there is one', async (t) => {
  const tell = (node) => ({ onStart: () => node.log(String(node.radio.dutyWindowSeconds ?? null)) });
  const toldBy = async (more) =>
    (
      await runStack(
        t,
        tell,
        [
          [0, 0],
          [9, 0],
        ],
        { radio: { model: 'lora', dutyCycle: 0.01, ...more } },
      )
    ).logs[0];
  t.deepEqual([await toldBy({}), await toldBy({ dutyWindowSeconds: 60 })], [[null], [60]]);
});

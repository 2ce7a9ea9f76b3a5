import test from 'ava';
import { flatten, unflatten } from '#src/measure/packet/message-track.js';
import { runStack } from '../../support/packets.js';

const LINE = [0, 40, 80, 120].map((x) => [x, 0]);
const FLOW = { traffic: { model: 'flows', flows: [{ from: 0, to: 3, everySeconds: 0.1, count: 5 }] } };

/** Passes ciphertexts to the next address. With `rekeys`, each relay encrypts what it got once more. */
const secret = (node) => {
  const { marks = true, rekeys, dropsAt, holdsAt } = node.options;
  const held = [];
  const shifted = (bytes, by) => bytes.map((byte) => byte + by);
  function seal(bytes) {
    const sealed = shifted(bytes, 1);
    if (marks) node.mark(sealed, bytes);
    return sealed;
  }
  const pass = (sealed) => node.send(node.address + 1, Uint8Array.of(node.address, ...sealed));
  return {
    onMessage: ({ bytes }) => pass(seal(bytes)),
    onFrame({ bytes }) {
      const sealed = bytes.subarray(1);
      if (node.address === dropsAt) node.drop(bytes, 'noRoute');
      else if (node.address === holdsAt) held.push(bytes);
      else if (node.address === 3) node.deliver(shifted(sealed, rekeys ? -3 : -1));
      else pass(rekeys ? seal(sealed) : sealed);
    },
    held: () => held,
  };
};

const runSecret = (t, options, more) => runStack(t, secret, LINE, { ...FLOW, 'routing.options': options }, more);

test('a ciphertext that its source has marked keeps its hops, and the run is otherwise the same', async (t) => {
  const [marked, unmarked] = [await runSecret(t, {}), await runSecret(t, { marks: false })];
  t.like(marked, { messages: { delivered: 5 }, hops: { mean: 3 }, overhead: { controlFrames: 0 } });
  t.like(unmarked, { messages: { delivered: 5 }, overhead: { controlFrames: 15 }, fingerprint: marked.fingerprint });
  t.notRegex(marked.warnings.join(), /no frame was seen/);
  t.regex(unmarked.warnings.join(), /no frame was seen/);
});

test('a relay can mark a new ciphertext by the old one, also across workers', async (t) => {
  t.like(await runSecret(t, { rekeys: true }, { workers: 2 }), { messages: { delivered: 5 }, hops: { mean: 3 } });
});

test('a marked ciphertext has the fate that a relay gives it', async (t) => {
  for (const [options, fate] of [
    [{ dropsAt: 2 }, 'noRoute'],
    [{ holdsAt: 2 }, 'inNetwork'],
  ]) {
    const { undelivered } = await runSecret(t, options);
    t.deepEqual(
      undelivered.map(({ fate, lastNode, hops }) => [fate, lastNode, hops]),
      Array(5).fill([fate, '2', 2]),
    );
  }
});

test('a message in fragments has the fate of a fragment that was given up, though another arrived', async (t) => {
  const halves = (node) => ({
    onMessage({ bytes }) {
      for (const piece of [bytes.subarray(0, 8), bytes.subarray(8)]) {
        node.mark(piece, bytes);
        node.send(1, piece);
      }
    },
  });
  const { undelivered, overhead } = await runStack(t, halves, LINE, { ...FLOW, 'radio.queueFrames': 1 });
  t.deepEqual(
    undelivered.map(({ fate, lastNode }) => [fate, lastNode]),
    Array(5).fill(['bufferFull', '0']),
  );
  t.is(overhead.controlFrames, 0);
  const message = { stream: 0, sequence: 1, source: 0, destination: 3, bornSlot: 5, isLate: false, isSplit: true };
  const last = { node: 0, hops: 0, isAddressed: false, isReturn: false };
  t.like(unflatten(flatten({ ...message, stops: new Map(), last, lastSlot: 5, fate: 'unreported' })), message);
});

test('a piece too short to be told from others cannot be marked', async (t) => {
  const stack = (node) => ({ onMessage: ({ bytes }) => node.mark(bytes.subarray(0, 3), bytes) });
  await t.throwsAsync(runStack(t, stack, LINE, FLOW), { message: /it marked 3 bytes, and it takes 4/ });
});

test('a flash has the size that the scenario gives, and all of it outlives a crash', async (t) => {
  const stack = (node) => ({ onStart: () => node.log(`[${node.flash.length}, ${node.flash[999_999]++}]`) });
  const faults = [{ type: 'crash', fromSeconds: 0.1, untilSeconds: 0.2 }];
  const { logs } = await runStack(t, stack, LINE, { 'routing.flashBytes': 1e6, faults });
  t.deepEqual(logs[0].flat(), [1e6, 0, 1e6, 1]);
});

test('a marked ciphertext has its message’s age at a relay, and expires with it', async (t) => {
  const aged = (node) => ({
    onMessage({ bytes }) {
      const sealed = bytes.map((byte) => byte + 1);
      if (node.options.marks) node.mark(sealed, bytes);
      node.log(String(node.nowUs()));
      node.send(1, sealed);
    },
    onFrame({ bytes }) {
      this.kept = bytes.slice();
      for (const tenths of [1, 3]) node.setTimer(tenths, 1e5 * tenths);
    },
    onTimer() {
      node.log(JSON.stringify([node.nowUs() - node.messageAgeUs(this.kept), node.isExpired(this.kept)]));
    },
  });
  const traffic = { model: 'flows', flows: [{ from: 0, to: 3, everySeconds: 0.1, count: 1 }], lifetimeSeconds: 0.2 };
  const logsWith = async (marks) => (await runStack(t, aged, LINE, { traffic, 'routing.options': { marks } })).logs;
  const [[bornUs], relay] = await logsWith(true);
  t.deepEqual(relay, [
    [bornUs, false],
    [bornUs, true],
  ]);
  t.deepEqual((await logsWith(false))[1], [
    [null, false],
    [null, false],
  ]);
});

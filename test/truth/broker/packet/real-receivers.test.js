/** What real receivers do: collisions on 802.15.4, and LoRa's preamble, takeover and channel activity detection. */

import test from 'ava';
import { bitErrorRate } from '#src/radios/phys/oqpsk.js';
import { near, SIGMAS } from '../../../support/expect.js';
import { runStack } from '../../../support/packets.js';
import { RAW, runScripts } from '../../../support/scripted.js';

/** At α = 3, the distance at which a frame is this much stronger than from `metres`. */
const closerBy = (db, metres) => metres / 10 ** (db / 30);

const colliding = (node) => ({
  onStart() {
    node.setRadio({ isRaw: true });
    if (node.address > 0) node.setTimer(0, 2000);
  },
  onTimer() {
    node.sendRaw(new Uint8Array(36));
    node.setTimer(0, 2000);
  },
});

test('of two frames that start together, a named chip receives one as the weighted formula says', async (t) => {
  for (const leadDb of [0, 1, 2, 3, 4]) {
    const points = [
      [0, 0],
      [closerBy(leadDb, 2), 0],
      [-2, 0],
    ];
    const { frames } = await runStack(t, colliding, points, { 'radio.chip': 'nrf52840', seconds: 2.002 });
    const expected = (1 - bitErrorRate(10 ** ((leadDb - 2.2) / 10))) ** (8 * (38 + 6));
    const tolerance = SIGMAS * Math.sqrt((expected * (1 - expected)) / 1000) + 1 / 1000;
    near(t, frames.broadcast.received / 1000, expected, tolerance, `${leadDb} dB`);
  }
});

const LORA = { radio: { model: 'lora', spreadingFactor: 9, preambleSymbols: 32 }, seconds: 1 };
const SYMBOL_US = 4096;
/** A frame that is asked for at time 0 starts after this turnaround. */
const START_US = 1024;
const sendsAfter = (symbols, bytes = 20) => [RAW, [symbols * SYMBOL_US, 'raw', bytes]];
const sendersHeard = ({ seen }) => seen(0, 'raw').map(({ bytes }) => bytes[0]);

test('a LoRa radio that wakes with five symbols of the preamble left receives the frame', async (t) => {
  const heardIfWoken = async (us) => {
    const listener = [
      [-1, 'mode', { isRaw: true, isOn: false }],
      [us, 'mode', { isOn: true }],
    ];
    return sendersHeard(
      await runScripts(
        t,
        [
          [0, 0],
          [300, 0],
        ],
        [listener, sendsAfter(0)],
        LORA,
      ),
    );
  };
  t.deepEqual(await heardIfWoken(START_US + 27 * SYMBOL_US), [1]);
  t.deepEqual(await heardIfWoken(START_US + 27 * SYMBOL_US + 256), []);
});

test('a LoRa radio whose own frame ends early in the preamble receives the frame', async (t) => {
  // Its own lasts 49.25 symbols, and then it turns around for a quarter of one.
  const heard = async (symbols) =>
    sendersHeard(
      await runScripts(
        t,
        [
          [0, 0],
          [300, 0],
        ],
        [sendsAfter(0, 1), sendsAfter(symbols)],
        LORA,
      ),
    );
  t.deepEqual(await heard(22.5), [1]);
  t.deepEqual(await heard(22.25), []);
});

test('a LoRa frame takes the radio over if it is captureDb stronger and starts within the preamble', async (t) => {
  const heard = async (leadDb, symbols, overrides) => {
    const points = [
      [0, 0],
      [1000, 0],
      [-closerBy(leadDb, 1000), 0],
    ];
    const scripts = [[RAW], sendsAfter(0), sendsAfter(symbols)];
    return sendersHeard(await runScripts(t, points, scripts, { ...LORA, ...overrides }));
  };
  t.deepEqual(await heard(30, 3), [2]);
  t.deepEqual(await heard(6.1, 31.75), [2]);
  t.deepEqual(await heard(5.9, 31.75), []);
  t.deepEqual(await heard(30, 32), []);
  t.deepEqual(await heard(1.1, 31.75, { 'radio.captureDb': 1 }), [2]);
});

test('LoRa senses a frame below the noise, and no jammer, which channelDbm still reads', async (t) => {
  const sensed = async (others, faults) => {
    const scripts = [[[2 * SYMBOL_US, 'read']], others];
    return (
      await runScripts(
        t,
        [
          [0, 0],
          [3500, 0],
        ],
        scripts,
        { ...LORA, faults },
      )
    ).seen(0, 'read')[0];
  };
  const frame = await sensed(sendsAfter(0), []);
  t.like(frame, { isBusy: true, isReceiving: false });
  t.true(frame.dbm < -116);
  const jammer = [{ type: 'jammer', x: 100, y: 0 }];
  const jammed = await sensed([], jammer);
  t.false(jammed.isBusy);
  near(t, jammed.dbm, 13 - 31.2 - 60, 0.01);
  const { mac } = await runScripts(
    t,
    [
      [0, 0],
      [5, 0],
    ],
    [[[0, 'send', -1, 4]]],
    { ...LORA, faults: jammer },
  );
  t.like(mac, { succeeded: 1, channelBusy: 0 });
});

const aloha = (node) => {
  const plan = () => node.setTimer(0, -node.options.meanGapUs * Math.log(node.random()));
  return {
    onStart() {
      if (node.address === 0) return;
      node.setRadio({ isOn: false });
      plan();
    },
    onTimer() {
      node.send(0, new Uint8Array(6));
      plan();
    },
  };
};

test('pure ALOHA on LoRa loses no frame to an overlap with the start of its preamble', async (t) => {
  const [senders, load, frameSymbols] = [100, 0.5, 32 + 12.25 + 20];
  const frameUs = 1024 * frameSymbols;
  const ring = Array.from({ length: senders }, (_, node) => [100 * Math.cos(node), 100 * Math.sin(node)]);
  const { frames } = await runStack(t, aloha, [[0, 0], ...ring], {
    radio: { model: 'lora', preambleSymbols: 32, cca: 'off' },
    'routing.options': { meanGapUs: (senders * frameUs) / load },
    seconds: 600,
  });
  const { sent, received } = frames.unicast;
  const expected = Math.exp(-load * (1 - 1 / senders) * (2 - 27 / frameSymbols));
  // Frames are lost in pairs, which doubles the variance.
  near(t, received / sent, expected, SIGMAS * Math.sqrt((2 * expected * (1 - expected)) / sent));
});

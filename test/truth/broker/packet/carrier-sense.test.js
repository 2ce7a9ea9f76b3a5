/** What makes the channel busy. A seed gives a node the same first backoff in every run, so frames can be placed around it. */

import test from 'ava';
import { meanIs } from '../../../support/expect.js';
import { distanceForSnr, runStack } from '../../../support/packets.js';
import { RAW, runScripts } from '../../../support/scripted.js';

/** In symbols. After it has sensed, a node turns around and sends a frame of 6 + 11 bytes. */
const [SEND, SENSE, REST] = [400, 8, 12 + 34];
const CCA_DB = 106.99 - 96.58;
const NO_LOCK = { 'radio.sensitivityDbm': -20 };

/** When node 0's broadcast ends, beside frames that are each [snrDb, first symbol, symbols]. */
async function endOf(t, frames, overrides) {
  const points = [[0, 0], [0, 5], ...frames.map(([snrDb]) => [distanceForSnr(snrDb), 0])];
  const others = frames.map(([, start, symbols]) => [RAW, [16 * (start - 12), 'raw', symbols / 2 - 8]]);
  const { seen } = await runScripts(t, points, [[[16 * SEND, 'send', -1, 0]], [], ...others], overrides);
  return seen(0, 'sent')[0].us / 16;
}

/** The first symbol that node 0 senses, and whether some frames make it back off again. */
async function sensing(t, overrides) {
  const aloneSymbol = await endOf(t, [], overrides);
  const isBusy = async (...frames) => (await endOf(t, frames, overrides)) > aloneSymbol;
  return { first: aloneSymbol - REST - SENSE, isBusy };
}

test('frames make the channel busy once together they reach ccaDbm, without the noise', async (t) => {
  const { first, isBusy } = await sensing(t, NO_LOCK);
  const around = (snrDb) => [snrDb, first - 20, 60];
  const halfDb = CCA_DB - 10 * Math.log10(2);
  t.true(await isBusy(around(CCA_DB + 0.01)));
  t.false(await isBusy(around(CCA_DB - 0.01)));
  t.true(await isBusy(around(halfDb + 0.01), around(halfDb + 0.01)));
  t.false(await isBusy(around(halfDb - 0.01), around(halfDb - 0.01)));
});

test('a frame below ccaDbm makes the channel busy if the radio is locked onto it at the end of the window', async (t) => {
  const { first, isBusy } = await sensing(t, {});
  t.true(await isBusy([3, first + SENSE - 60, 60]));
  t.false(await isBusy([3, first + SENSE - 61, 60]));
});

for (const [cca, earliestEnd] of [
  ['peak', 0],
  ['end', SENSE],
]) {
  test(`with cca: ${cca}, a frame counts if it ends from symbol ${earliestEnd} of the window on, and starts in it or before`, async (t) => {
    const { first, isBusy } = await sensing(t, { ...NO_LOCK, 'radio.cca': cca });
    t.true(await isBusy([30, first + earliestEnd - 60, 60]));
    t.false(await isBusy([30, first + earliestEnd - 61, 60]));
    t.true(await isBusy([30, first + SENSE - 1, 60]));
    t.false(await isBusy([30, first + SENSE, 60]));
  });
}

/** Node 0 sends without a pause, and logs when each send ends. */
const eager = (node) => {
  const send = () => node.send(1, new Uint8Array(0));
  return {
    onStart: () => node.address === 0 && send(),
    onSent() {
      node.log(String(node.nowUs()));
      send();
    },
  };
};

async function gapsInSlots(t, slotUs, overrides) {
  const [times] = (
    await runStack(
      t,
      eager,
      [
        [0, 0],
        [1e5, 0],
      ],
      overrides,
    )
  ).logs;
  return times.map((us, index) => (us - (times[index - 1] ?? 0)) / slotUs);
}

test('on LoRa a busy channel is sensed nine times, after backoffs that grow to 127 periods', async (t) => {
  const stack = (node) => {
    const send = () => (node.address === 0 ? node.send(-1, new Uint8Array(0)) : node.sendRaw(new Uint8Array(255)));
    return { onStart: send, onRawSent: send, onSent: () => node.log(String(node.nowUs() / 256)) ?? send() };
  };
  const { logs } = await runStack(
    t,
    stack,
    [
      [0, 0],
      [5, 0],
    ],
    { radio: { model: 'lora' }, seconds: 600, 'radio.preambleSymbols': 4000 },
  );
  const gaps = logs[0].slice(2).map((slot, index) => slot - logs[0][index + 1]);
  // Two symbols are 8 slots, and a period has 4 more.
  t.true(gaps.every((slots) => (slots - 9 * 8) % 12 === 0));
  meanIs(t, gaps, 9 * 8 + 12 * (3.5 + 7.5 + 15.5 + 31.5 + 5 * 63.5));
});

test('without carrier sense the first attempt goes at once, and each retry backs off', async (t) => {
  meanIs(t, await gapsInSlots(t, 16, { 'radio.cca': 'off', seconds: 4 }), 4 * (REST + 54) + 3 * 70);
});

/** Measured links let a test choose who hears whom, and how loudly. */

import { join } from 'node:path';
import test from 'ava';
import { near } from '../../../support/expect.js';
import { folderWith } from '../../../support/folder.js';
import { dataFrame, RAW, runScripts } from '../../../support/scripted.js';

const SYMBOL_US = 16;

function runOn(t, table, scripts, overrides = {}) {
  const file = join(folderWith(t, { 'links.csv': table }), 'links.csv');
  const points = scripts.map((_, node) => [10 * node, 0]);
  return runScripts(t, points, scripts, { channel: {}, 'channel.links.file': file, ...overrides });
}

test("a node that waits for an acknowledgement takes another's with the same number", async (t) => {
  // Node 1 never hears node 0. Node 0 hears only node 3, which answers node 2. Node 4 watches node 0.
  const table = 'src,dst,rssi\n0,4,-60\n1,4,-60\n2,3,-60\n3,0,-60\n';
  const runWith = (script) => runOn(t, table, [[[2000, 'send', 1, 5]], [], script, [], [RAW]]);
  const alone = await runWith([]);
  const [{ us: endUs, bytes }] = alone.seen(4, 'raw');
  t.is(alone.seen(0, 'sent')[0].attempts, 4);
  // A turnaround, 34 symbols of frame and a turnaround pass before node 3's acknowledgement, which lasts 22.
  const attemptsWithAckAt = async (symbols) => {
    const { seen } = await runWith([
      [-1, 'mode', { isRaw: true, readsHeaders: true }],
      [endUs + SYMBOL_US * (symbols - 58), 'raw', dataFrame(2, 3, bytes[2])],
    ]);
    return seen(0, 'sent')[0].attempts;
  };
  t.is(await attemptsWithAckAt(12), 1);
  t.is(await attemptsWithAckAt(31), 1);
  t.is(await attemptsWithAckAt(11), 4);
});

test('a link delivers below the noise floor only as far as its ratio says', async (t) => {
  const table = 'src,dst,rssi,pdr\n0,1,-125,1\n0,2,-60,0\n0,3,-60,1\n';
  const { seen } = await runOn(t, table, [[[0, 'raw', 20]], [RAW], [RAW], [RAW]]);
  t.deepEqual(
    [1, 2, 3].map((node) => seen(node, 'raw').length),
    [1, 0, 1],
  );
});

test('the channel is busy from ccaDbm on, for a frame that the radio missed the start of', async (t) => {
  const listener = [RAW, [-1, 'mode', { isOn: false }], [400, 'mode', { isOn: true }], [800, 'read']];
  const table = 'src,dst,rssi\n0,1,-79.9\n0,2,-80.1\n';
  const { seen } = await runOn(t, table, [[[0, 'raw', 50]], listener, listener], { 'radio.ccaDbm': -80 });
  t.like(seen(1, 'read')[0], { isBusy: true, isReceiving: false });
  t.like(seen(2, 'read')[0], { isBusy: false, isReceiving: false });
  near(t, seen(1, 'read')[0].dbm, 10 * Math.log10(10 ** -7.99 + 10 ** -10.699), 1e-4);
});

test('a frame that ends unheard leaves the reception of another as it was', async (t) => {
  // Node 0 locks onto node 1's long frame. Node 2's is weak and short, and node 3's comes later and is loud.
  const table = 'src,dst,rssi\n1,0,-70\n2,0,-95\n3,0,-50\n';
  const lostWith = async (loud) => {
    const { perNode } = await runOn(t, table, [[RAW], [[0, 'raw', 120]], [[320, 'raw', 5]], loud]);
    return perNode[0].lost;
  };
  t.like(await lostWith([]), { collided: 0, receiverBusy: 1 });
  t.like(await lostWith([[1600, 'raw', 20]]), { collided: 1, receiverBusy: 2 });
});

test('a frame that was slept out of does not end the reception of the next', async (t) => {
  const table = 'src,dst,rssi\n1,0,-90\n2,0,-70\n3,0,-50\n';
  const napper = [RAW, [320, 'mode', { isOn: false }], [336, 'mode', { isOn: true }]];
  const { perNode } = await runOn(t, table, [napper, [[0, 'raw', 20]], [[320, 'raw', 120]], [[1600, 'raw', 20]]]);
  t.like(perNode[0].lost, { deaf: 1, collided: 1, receiverBusy: 1 });
});

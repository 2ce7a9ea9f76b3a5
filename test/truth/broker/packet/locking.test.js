/** When a free radio locks onto a frame. A strong frame that follows shows it: only a free radio receives that. */

import test from 'ava';
import { distanceForSnr } from '../../../support/packets.js';
import { RAW, runScripts } from '../../../support/scripted.js';

const LOCK_DB = -5;
const sumDb = (...levelsDb) => 10 * Math.log10(levelsDb.reduce((sum, levelDb) => sum + 10 ** (levelDb / 10), 0));

/** The listener sleeps through the start of the interferers' long frames. */
async function locksOnto(t, snrDb, interferersDb) {
  const points = [[0, 0], ...[snrDb, 55, ...interferersDb].map((levelDb) => [distanceForSnr(levelDb), 0])];
  const { seen } = await runScripts(t, points, [
    [
      [-1, 'mode', { isRaw: true, isOn: false }],
      [480, 'mode', { isOn: true }],
    ],
    [RAW, [640, 'raw', 48]],
    [RAW, [960, 'raw', 10]],
    ...interferersDb.map(() => [RAW, [0, 'raw', 120]]),
  ]);
  return !seen(0, 'raw').some(({ bytes }) => bytes[0] === 2);
}

test('a lock needs −5 dB over the noise and all frames that are already on the air', async (t) => {
  for (const interferersDb of [[20], [0], [20, 17], [-6, -7, -8]]) {
    const leastDb = LOCK_DB + sumDb(0, ...interferersDb);
    t.true(await locksOnto(t, leastDb + 0.01, interferersDb), `above ${interferersDb}`);
    t.false(await locksOnto(t, leastDb - 0.01, interferersDb), `below ${interferersDb}`);
  }
});

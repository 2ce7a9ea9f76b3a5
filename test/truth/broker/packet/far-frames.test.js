/** What a frame adds to the power at far nodes, as they read it themselves. */

import test from 'ava';
import { nearShare } from '../../../support/expect.js';
import { SNR_AT_1M_DB } from '../../../support/packets.js';
import { runScripts } from '../../../support/scripted.js';

const NOISE_DBM = -106.99;
const [CELLS, CELL_NODES, SPACING] = [16, 17, 250];
const cells = (from, until) => Array.from({ length: until - from }, (_, index) => from + index);
/** Sixteen short rows of nodes along a slanting line. Each is a cell, and each half of the line is a region. */
const POINTS = cells(0, CELLS * CELL_NODES).map((node) => {
  const metres = SPACING * Math.floor(node / CELL_NODES) + (node % CELL_NODES) - 8;
  return [0.8 * metres, 0.6 * metres];
});
const firstOf = (cell) => cell * CELL_NODES;
const middleOf = (cell) => firstOf(cell) + 8;
const SECOND_REGION_METRES = 11.5 * SPACING;

/** Over the noise. */
const powerAt = (metres) => 10 ** (SNR_AT_1M_DB / 10) / metres ** 3;

/** By cell, what its first node reads over the noise: during all frames, after the first, and after the last. */
async function powersFrom(t, senders, overrides = {}) {
  const reads = [400, 1000, 5000].map((atUs) => [atUs, 'read']);
  const scripts = Object.fromEntries([
    ...cells(0, CELLS).map((cell) => [firstOf(cell), reads]),
    ...senders.map((cell, index) => [middleOf(cell), [[0, 'raw', index === 0 ? 10 : 100]]]),
  ]);
  const { seen } = await runScripts(t, POINTS, scripts, { 'channel.interference': 'aggregated', ...overrides });
  return cells(0, CELLS).map((cell) =>
    seen(firstOf(cell), 'read').map(({ dbm }) => 10 ** ((dbm - NOISE_DBM) / 10) - 1),
  );
}

test('a far cell gets the power at its centre, and a far region that at its own', async (t) => {
  const powers = await powersFrom(t, [0]);
  // A frame is 12 dB below the weakest that can be received, at −17 dB, from 377 m on.
  nearShare(t, powers[1][0], powerAt(SPACING - 8), 1e-6, 'near');
  for (const cell of cells(2, 8)) nearShare(t, powers[cell][0], powerAt(cell * SPACING), 1e-6, `cell ${cell}`);
  for (const cell of cells(8, 16)) nearShare(t, powers[cell][0], powerAt(SECOND_REGION_METRES), 1e-6, `cell ${cell}`);
});

test('with exact interference every node gets the power at its own place', async (t) => {
  const powers = await powersFrom(t, [0], { 'channel.interference': 'exact' });
  for (const cell of cells(1, 16)) nearShare(t, powers[cell][0], powerAt(cell * SPACING - 8), 1e-6, `cell ${cell}`);
});

test('near frames, far cells and far regions add up, and each leaves the sum as it ends', async (t) => {
  const [during, later, after] = (await powersFrom(t, [0, 1, 9, 10, 13]))[12];
  const lasting = [SECOND_REGION_METRES - SPACING, 3 * SPACING, 2 * SPACING, SPACING + 8].map(powerAt);
  const sum = lasting.reduce((total, power) => total + power);
  nearShare(t, later, sum, 1e-6);
  nearShare(t, during - later, powerAt(SECOND_REGION_METRES), 1e-6);
  t.true(Math.abs(after) < 1e-12);
});

test('a far cell gets the mean of the shadowing, to which fading adds nothing', async (t) => {
  const sigmaDb = 4;
  const meanGain = Math.exp(((sigmaDb * Math.LN10) / 10) ** 2 / 2);
  const powers = await powersFrom(t, [0], { 'channel.shadowing': { sigmaDb }, 'channel.fading': { model: 'iid' } });
  // Three deviations move the border from 377 m to 946 m.
  t.true(Math.abs(powers[3][0] / (meanGain * powerAt(3 * SPACING)) - 1) > 1e-4, 'a near node has a gain of its own');
  for (const cell of cells(4, 8)) nearShare(t, powers[cell][0], meanGain * powerAt(cell * SPACING), 1e-6);
  nearShare(t, powers[15][0], meanGain * powerAt(SECOND_REGION_METRES), 1e-6);
});

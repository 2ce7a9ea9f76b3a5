import test from 'ava';
import { meanIs, near, nearShare, SIGMAS } from '../../support/expect.js';
import { groupBy, pair } from '../../support/links.js';
import { listed, PAPER, traced } from '../../support/scenarios.js';

/** With p = 1 and ideal knowledge, every node shows its M_j in every slot. */
const WATCHED = { ...PAPER, 'mac.pTx': 1, 'routing.agent': 'nn' };

async function decisionsUnder(t, fault, overrides) {
  const { decisions } = await traced(
    t,
    pair({ ...WATCHED, slots: 40, faults: [{ nodes: [0], ...fault }], ...overrides }),
  );
  return [0, 1].map((address) => decisions.filter(({ node }) => node === address));
}

test('a jammer is on for its duty cycle, and then has its power times the path gain', async (t) => {
  const faults = [{ type: 'jammer', x: 0.5, y: 1.2, power: 7, dutyCycle: 0.3 }];
  const overrides = { slots: 4000, 'channel.snrDb': 10, 'channel.alpha': 3, 'knowledge.mode': 'ideal', faults };
  const { transmissions } = await traced(t, pair(overrides));
  const powers = transmissions.filter(({ sinr }) => sinr !== null).map(({ sinr }) => 1 / sinr - 0.1);
  const jammed = powers.filter((power) => power > 1e-9);
  near(t, jammed.length / powers.length, 0.3, SIGMAS * Math.sqrt(0.21 / powers.length));
  meanIs(t, jammed, 7 / 1.3 ** 3, 'power', 1e-6);
});

test('a delayed gain is the true one of exactly that many slots before', async (t) => {
  for (const silent of [false, true]) {
    const [late, spared] = await decisionsUnder(t, { type: 'csi-delay', slots: 7, from: 10, silent });
    for (const { slot, belief } of late) {
      const delay = slot < 10 ? 0 : 7;
      t.deepEqual([belief.gain, belief.ageSlots], [late[slot - delay].truth.gain, [silent ? 0 : delay]]);
    }
    t.true(spared.every(({ belief, truth }) => belief.gain[0] === truth.gain[0]));
  }
});

test('a frozen gain is the true one of the slot in which the freeze began', async (t) => {
  for (const silent of [false, true]) {
    const [frozen] = await decisionsUnder(t, { type: 'csi-freeze', from: 10, until: 30, silent });
    for (const { slot, belief } of frozen) {
      const source = slot >= 10 && slot < 30 ? 10 : slot;
      t.deepEqual([belief.gain, belief.ageSlots], [frozen[source].truth.gain, [silent ? 0 : slot - source]]);
    }
  }
});

test('noise of variance v spreads a gain of 1 by (2v + v²)/(1 + v)², told or not', async (t) => {
  for (const silent of [false, true]) {
    const fault = { type: 'csi-noise', variance: 0.25, silent };
    const [noisy] = await decisionsUnder(t, fault, { 'channel.fading.model': 'none', slots: 1500 });
    meanIs(
      t,
      noisy.map(({ belief }) => (belief.gain[0] - 1) ** 2),
      0.36,
    );
    near(t, noisy[0].belief.correlation[0], silent ? 1 : Math.sqrt(0.8), 1e-6);
  }
});

test('beacons are lost in whole spells of burstSlots', async (t) => {
  const fault = { type: 'beacon-loss', probability: 0.3, burstSlots: 5 };
  const [deaf, spared] = await decisionsUnder(t, fault, { slots: 2000 });
  const lost = deaf.map(({ belief }) => 1 - belief.address.length);
  const changes = [...lost.keys()].filter((slot) => slot > 0 && lost[slot] !== lost[slot - 1]);
  const spells = changes.slice(1).map((slot, index) => (slot - changes[index]) / 5);
  t.true(spells.every(Number.isInteger) && spells.includes(1));
  meanIs(
    t,
    lost.filter((_, slot) => slot % 5 === 0),
    0.3,
  );
  t.true(spared.every(({ belief }) => belief.address.length === 1));
});

test("two radios' mismatches add up to a variance of 2σ², and one in scope alone gives σ²", async (t) => {
  const points = Array.from({ length: 1000 }, (_, node) => [10 * (node >> 1), node % 2]);
  const evenNodes = [...points.keys()].filter((node) => node % 2 === 0);
  for (const [scope, variance] of [
    [{}, 18],
    [{ nodes: evenNodes }, 9],
  ]) {
    const faults = [{ type: 'reciprocity-error', sigmaDb: 3, ...scope }];
    const scenario = listed(points, { ...WATCHED, slots: 1, 'routing.zoneRadius': 2, faults });
    const { decisions } = await traced(t, scenario, { workers: 0 });
    const squares = decisions
      .filter(({ node }) => node % 2 === 1)
      .map(({ belief, truth }) => (10 * Math.log10(belief.gain[0] / truth.gain[0])) ** 2);
    meanIs(t, squares, variance);
  }
});

test('a position error lasts everySlots, and is independent on the two axes', async (t) => {
  const fault = { type: 'position-error', sigma: 0.1, everySlots: 3, from: 1 };
  const [[, ...lost]] = await decisionsUnder(t, fault, { slots: 1501 });
  const draws = [...groupBy(lost, ({ belief }) => `${belief.x} ${belief.y}`).values()];
  t.true(draws.every((draw, index) => draw.length === 3 && draw[0].slot === 1 + 3 * index));
  const moment = (first, second) => draws.map(([{ belief }]) => belief[first] * belief[second]);
  meanIs(t, moment('x', 'x'), 0.01);
  meanIs(t, moment('y', 'y'), 0.01);
  meanIs(t, moment('x', 'y'), 0);
});

test('a frozen position is the true one of the slot in which the freeze began', async (t) => {
  const mobility = { model: 'home', variance: 0.01 };
  const [frozen, spared] = await decisionsUnder(t, { type: 'position-freeze', from: 10 }, { mobility });
  for (const axis of ['x', 'y']) {
    for (const { slot, belief } of frozen) nearShare(t, belief[axis], frozen[Math.min(slot, 10)].truth[axis], 1e-9);
    t.true(spared.every(({ belief, truth }) => belief[axis] === truth[axis]));
  }
});

test('a region holds its edge and nothing beyond, and a fraction is met to the nearest node', async (t) => {
  const grid = Array.from({ length: 25 }, (_, node) => [node % 5, Math.floor(node / 5)]);
  const crashed = async (scope) => {
    const { decisions } = await traced(
      t,
      listed(grid, { ...WATCHED, slots: 1, faults: [{ type: 'crash', ...scope }] }),
    );
    return [...grid.keys()].filter((address) => !decisions.some(({ node }) => node === address));
  };
  t.deepEqual(await crashed({ region: { xMin: 1, xMax: 3, yMin: 2, yMax: 3 } }), [11, 12, 13, 16, 17, 18]);
  t.deepEqual(await crashed({ region: { x: 1, y: 2, radius: 1 } }), [6, 10, 11, 12, 16]);
  const [few, more] = [await crashed({ fraction: 0.27 }), await crashed({ fraction: 0.49 })];
  t.deepEqual([few.length, more.length], [7, 12]);
  t.true(few.every((node) => more.includes(node)));
});

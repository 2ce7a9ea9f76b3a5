import test from 'ava';
import { run } from 'wanet';
import { planRun } from '#src/scenario/plan/plan.js';
import { simdKernel } from '#src/truth/kernel/simd-kernel.js';
import { World } from '#src/truth/world/world.js';
import { near, nearShare, SIGMAS } from '../support/expect.js';
import { listed, small, traced } from '../support/scenarios.js';

test('an entry is the gain of the slot in which its neighbour last transmitted and was heard', async (t) => {
  const overrides = {
    'knowledge.pilotSymbols': 'perfect',
    'channel.fading': { model: 'gauss-markov', correlation: 0.9 },
    slots: 100,
  };
  const { decisions } = await traced(t, small(overrides));
  const { fading } = new World(await planRun(small(overrides)), simdKernel(60));
  const byNodeAndSlot = new Map(decisions.map((decision) => [`${decision.node} ${decision.slot}`, decision]));
  for (const { node, slot, belief } of decisions.slice(-100)) {
    for (const [index, neighbour] of belief.address.entries()) {
      const heardSlot = slot - belief.ageSlots[index];
      const { truth } = byNodeAndSlot.get(`${neighbour} ${heardSlot}`);
      t.false(byNodeAndSlot.has(`${node} ${heardSlot}`), 'the node was listening');
      t.is(belief.gain[index], truth.gain[truth.address.indexOf(node)], 'the gain from the neighbour');
      t.is(belief.gain[index], fading.gainOf(node, neighbour, heardSlot), 'by reciprocity, the gain toward it');
      near(t, belief.correlation[index], 0.9 ** belief.ageSlots[index], 1e-12);
    }
  }
});

test('with two nodes the mean age is 1/p', async (t) => {
  // Going back from a decision, each slot brought a beacon with chance p(1 − p).
  const { knowledge } = await run(
    listed(
      [
        [0, 0],
        [1, 0],
      ],
      { slots: 30_000, 'mac.pTx': 0.2, 'traffic.model': 'none' },
    ),
  );
  t.is(knowledge.coverage, 1);
  // Ages have a deviation of 5.7 slots, and about every third one is independent.
  near(t, knowledge.meanAgeSlots, 1 / (0.2 * 0.8), (SIGMAS * 5.7) / Math.sqrt(knowledge.auditedDecisions / 3));
});

test('entries expire', async (t) => {
  const [brief, lasting] = await Promise.all(
    [20, 'never'].map((expirySlots) => run(small({ 'knowledge.expirySlots': expirySlots }))),
  );
  t.is(brief.knowledge.ageSlots.max, 20);
  t.true(brief.knowledge.coverage < 0.9 && lasting.knowledge.coverage > 0.95);
});

test('a beacon is heard with the chance that the header threshold gives', async (t) => {
  const overrides = {
    slots: 20_000,
    'mac.pTx': 0.5,
    'channel.snrDb': 0,
    'knowledge.headerSinrDb': -3,
    'traffic.model': 'none',
  };
  const { beaconsHeard } = (
    await run(
      listed(
        [
          [0, 0],
          [1, 0],
        ],
        { ...overrides, 'channel.fading.model': 'iid' },
      ),
    )
  ).transmissions;
  const expected = 20_000 * 0.5 * Math.exp(-(10 ** -0.3));
  near(t, beaconsHeard, expected, SIGMAS * Math.sqrt(expected));
});

test('ideal knowledge is complete, fresh and exact', async (t) => {
  const { knowledge } = await run(small({ 'knowledge.mode': 'ideal', 'mobility.model': 'home' }));
  t.like(knowledge, { coverage: 1, ghostShare: 0, meanAgeSlots: 0, gainErrorDb: 0 });
  near(t, knowledge.positionError, 0, 1e-9);
});

test('discovery knows the neighbours that beacons give, with their current gains', async (t) => {
  const [discovery, beacons] = await Promise.all(
    ['discovery', 'beacons'].map((mode) => run(small({ 'knowledge.mode': mode }))),
  );
  t.is(discovery.knowledge.coverage, beacons.knowledge.coverage);
  t.true(discovery.knowledge.gainErrorDb === 0 && beacons.knowledge.gainErrorDb > 1);
});

test('an idle node uses its share of the coins', async (t) => {
  const { transmissions } = await run(small({ 'traffic.model': 'none', 'mac.idleShare': 0.25, slots: 2000 }));
  const expected = 60 * 2000 * 0.15 * 0.25;
  nearShare(t, transmissions.sent, expected, SIGMAS / Math.sqrt(expected));
});

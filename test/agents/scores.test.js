import test from 'ava';
import fc from 'fast-check';
import { score } from 'wanet';
import { meanIs, near, nearShare } from '../support/expect.js';
import { NEIGHBOURHOODS } from '../support/reference.js';

for (const agent of ['so', 'bo', 'nso', 'nbo', 'so-aged', 'nso-aged', 'nbo-aged']) {
  test(`${agent} matches the reference scores to 0.01%, and picks the best`, async (t) => {
    for (const { knowledge, scores } of NEIGHBOURHOODS) {
      const result = await score(knowledge, agent);
      for (const [index, expected] of scores[agent].entries()) nearShare(t, result.scores[index], expected, 1e-4);
      t.is(result.relay, knowledge.neighbours[scores[agent].indexOf(Math.max(...scores[agent]))].id);
    }
  });
}

test('so-sampled agrees with the exact scores within its standard error', async (t) => {
  for (const { knowledge, scores } of NEIGHBOURHOODS) {
    const runs = [];
    for (let seed = 0; seed < 40; seed++) runs.push(await score(knowledge, 'so-sampled', { overrides: { seed } }));
    const totals = runs.map((result) => result.scores.reduce((sum, value) => sum + value));
    meanIs(
      t,
      totals,
      scores.so.reduce((sum, value) => sum + value),
    );
  }
});

const network = { alpha: 4, pTx: 0.15, density: 1, zoneRadius: 3 };
const position = { x: 10, y: 10 };
const three = [
  { id: 'near', x: 10.5, y: 10, gain: 0.1 },
  { id: 'middle', x: 10, y: 11, gain: 2 },
  { id: 'far', x: 8, y: 10, gain: 8 },
];

test('nn takes the nearest, and threshold the farthest that is strong enough', async (t) => {
  const knowledge = { network, position, neighbours: three };
  const at = (thresholdDb) => score(knowledge, 'threshold', { overrides: { 'routing.thresholdDb': thresholdDb } });
  t.deepEqual(await score(knowledge, 'nn'), { scores: [-0.5, -1, -2], relay: 'near' });
  t.like(await at(0), { scores: [0.5, 1, null], relay: 'middle' });
  t.like(await at(-4), { relay: 'far' });
  t.like(await at(4), { scores: [null, null, null], relay: null });
});

const knowledges = fc
  .record({
    alpha: fc.double({ min: 2.01, max: 12, noNaN: true }),
    pTx: fc.double({ min: 0.001, max: 1, noNaN: true }),
    zoneRadius: fc.double({ min: 0.3, max: 10, noNaN: true }),
    snrDb: fc.option(fc.integer({ min: -40, max: 60 })),
    points: fc.array(fc.tuple(fc.nat(100), fc.nat(360), fc.integer({ min: -40, max: 15 }), fc.nat(10)), {
      maxLength: 20,
    }),
  })
  .map(({ points, ...settings }) => ({
    network: { density: 1, ...settings },
    position: { x: 0, y: 0 },
    neighbours: points.map(([percent, angle, gainDb, tenths], id) => ({
      id,
      x: (percent / 100) * settings.zoneRadius * Math.cos(angle),
      y: (percent / 100) * settings.zoneRadius * Math.sin(angle),
      gain: 10 ** (gainDb / 10),
      correlation: tenths / 10,
    })),
  }));

test('for any α and neighbourhood, scores are finite, and skipping hopeless candidates never loses the best', async (t) => {
  const property = fc.asyncProperty(knowledges, async (knowledge) => {
    for (const agent of ['so', 'so-aged', 'bo', 'nso', 'nso-aged', 'nbo', 'nbo-aged']) {
      const { scores, relay } = await score(knowledge, agent);
      t.true(
        scores.every((value) => value !== null && value >= 0),
        agent,
      );
      t.is(relay, scores.length === 0 ? null : scores.indexOf(Math.max(...scores)), agent);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('BO is a lower bound on SO', async (t) => {
  const property = fc.asyncProperty(knowledges, async (knowledge) => {
    const [so, bo] = [await score(knowledge, 'so'), await score(knowledge, 'bo')];
    t.true(bo.scores.every((value, index) => value <= so.scores[index] * 1.001 + 1e-9));
  });
  await fc.assert(property, { seed: 2, numRuns: 60 });
});

test('with fresh knowledge each aged metric equals its parent', async (t) => {
  const knowledge = { network, position, neighbours: three };
  for (const parent of ['so', 'nso', 'nbo']) {
    const [plain, aged] = [await score(knowledge, parent), await score(knowledge, `${parent}-aged`)];
    for (const [index, value] of plain.scores.entries()) nearShare(t, aged.scores[index], value, 1e-4, parent);
  }
});

test('with noise alone, so gives r log₂(1 + SNR)', async (t) => {
  const quiet = { network: { ...network, pTx: 1e-12, snrDb: 10 }, position, neighbours: three };
  near(t, (await score(quiet, 'so')).scores[2], 2 * Math.log2(1 + 10 * 0.5), 1e-4);
});

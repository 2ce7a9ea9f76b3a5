import test from 'ava';
import { claimsOf } from '#src/paper/claims/claims.js';
import { verdictOf, weakestCase } from '#src/paper/claims/verdict.js';
import { blocksOf, designOf, nameOf } from '#src/paper/design.js';
import { figuresOf } from '#src/paper/figures.js';
import { Findings, narrowMetrics } from '#src/paper/findings.js';

const around = (mean, margin) => ({ mean, ci95: [mean - margin, mean + margin] });

/** A made-up world in which the paper is right, unless `changes` say otherwise. ADORP peaks at p = 0.2. */
function worldWith({ boShare = 0.989, halfPowerDb = -35, eerShare = 0.95, isQuick = false } = {}) {
  const design = designOf(isQuick, 1);
  const adorpAt = ({ alpha, pTx, zoneNodes, snrDb }, agent) => {
    const narrow = alpha === 3 ? 0.974 : 0.962;
    const share = { so: 1, bo: boShare, nso: narrow, nbo: narrow, threshold: 0.8, nn: 0.92 }[agent];
    const noise = snrDb === null ? 1 : 1 / (1 + 10 ** ((halfPowerDb - snrDb) / 10));
    return (
      (1 - (Math.sqrt(pTx) - Math.sqrt(0.2)) ** 2) *
      (pTx === 0.01 && share > 0.95 ? 1 : share) *
      noise *
      -Math.expm1(-zoneNodes)
    );
  };
  const agents = ['so', 'bo', 'nso', 'nbo', 'threshold', 'nn'];
  const batchesAt = (point) =>
    Object.fromEntries(agents.map((agent) => [agent, [0.9, 1, 1.1].map((luck) => luck * adorpAt(point, agent))]));
  const runs = [1, 2].flatMap((luck) =>
    Object.entries({ nbo: 1.5, nn: 1 }).map(([agent, adorp]) => ({
      values: { 'routing.agent': agent },
      adorp: luck * adorp,
      eer: luck * adorp * eerShare,
    })),
  );
  const blocks = new Map(blocksOf(design).map(({ point }) => [nameOf(point), [batchesAt(point)]]));
  return new Findings(design, blocks, new Map(design.endToEnd.map(({ pTx }) => [pTx, runs])));
}

const claimsIn = (changes) => Object.fromEntries(claimsOf(worldWith(changes)).map((claim) => [claim.id, claim]));

test('a verdict needs the whole interval on one side', (t) => {
  const verdicts = [around(5, 1), around(3.5, 1), around(2, 1), around(8, 1), { mean: 5, ci95: null }, null].map(
    (estimate) => verdictOf(estimate, [4, 6]),
  );
  t.deepEqual(verdicts, ['holds', 'inconclusive', 'does not hold', 'does not hold', 'inconclusive', 'inconclusive']);
  t.deepEqual([verdictOf(around(1e9, 1), [0, null]), verdictOf(around(1, 0.5), [null, 0])], ['holds', 'does not hold']);
});

test('a claim about many settings is as good as its weakest', (t) => {
  const cases = [around(9, 1), around(2, 1), around(5, 6), around(-2, 1)].map((estimate, at) => ({ at, estimate }));
  t.deepEqual(
    [2, 3, 4].map((count) => weakestCase(cases.slice(0, count), [0, null]).at),
    [1, 2, 3],
  );
});

test('the claims find the values that a made-up world was given', (t) => {
  const claims = claimsIn();
  const given = {
    peak: 0.2,
    'loss-bo-alpha3': 1.1,
    'loss-nbo-alpha4': 3.8,
    'above-threshold': 100 * (0.962 / 0.8 - 1),
    'zone-of-5': 100 * Math.exp(-5),
    'noise-negligible': 100 / (1 + 10 ** -1.5),
    'nn-at-low-snr': 92,
    'eer-converges-nn': 95,
    'eer-least-gain': 50,
  };
  for (const [id, value] of Object.entries(given)) {
    t.true(Math.abs(claims[id].value.mean - value) < 1e-6, id);
    t.is(claims[id].verdict, 'holds', id);
  }
});

test('verdicts follow the data', (t) => {
  const claims = claimsIn({ boShare: 0.97, halfPowerDb: 0, eerShare: 0.6 });
  for (const id of ['loss-bo-alpha4', 'noise-negligible', 'eer-converges-nbo'])
    t.is(claims[id].verdict, 'does not hold');
  t.regex(claims['noise-negligible'].note, /\+20 dB, where the share is 99\.0%/);
  t.deepEqual(
    [claims, claimsIn()].map((all) => all['linear-at-low-snr'].verdict),
    ['holds', 'does not hold'],
  );
});

test('runs shorter than the paper’s decide no end-to-end claim', (t) => {
  const { verdict, note } = claimsIn({ eerShare: 0.6, isQuick: true })['eer-converges-nbo'];
  t.is(verdict, 'inconclusive');
  t.regex(note, /too short/);
});

test('the upper bound is SO’s best times the chance of a neighbour', (t) => {
  const { rows } = figuresOf(worldWith()).find(({ name }) => name === 'adorp-by-zone');
  const at = (agent, zoneNodes) =>
    rows.find((row) => row.alpha === 4 && row.agent === agent && row.zoneNodes === zoneNodes).adorp;
  t.true(Math.abs(at('upper bound', 1) / at('so', 30) - 0.632121) < 1e-6);
});

test('at α = 4 the metrics approach their closed forms', (t) => {
  // J is Lévy: J = c²/2Z² with c = pπ²/2, so E 1/J = 2/c² and E ln J = ln c² + Euler's γ.
  const [pTx, c] = [0.1, (0.1 * Math.PI ** 2) / 2];
  const { nso, nbo } = narrowMetrics(pTx);
  t.true(Math.abs(nso(1e-6) / ((2e-6 / c ** 2) * Math.LOG2E) - 1) < 1e-3);
  t.true(Math.abs(nso(1e10) - (Math.log(1e10 / c ** 2) - 0.5772157) * Math.LOG2E) < 1e-3);
  t.true(Math.abs(nbo(1) - Math.log2(1 + 2 / (Math.PI ** 3 * pTx ** 2))) < 1e-6);
});

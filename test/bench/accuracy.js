/** The figures of docs/validation.md: the same comparisons as the tests make, over more points and samples. */

import { compare, probe, score } from 'wanet';
import { meanOf } from '../support/expect.js';
import { ADORP_ROWS, NEIGHBOURHOODS, referenceAdorp } from '../support/reference.js';
import { PAPER, torus } from '../support/scenarios.js';

const percent = (share) => `${share > 0 ? '+' : ''}${(100 * share).toFixed(1)}%`;
const range = (shares) => `${percent(Math.min(...shares))} to ${percent(Math.max(...shares))}`;

const scoreErrors = [];
for (const { knowledge, scores } of NEIGHBOURHOODS) {
  for (const [agent, expected] of Object.entries(scores)) {
    scoreErrors.push(
      ...(await score(knowledge, agent)).scores.map((value, index) => Math.abs(value / expected[index] - 1)),
    );
  }
}
console.log(`${scoreErrors.length} scores: at most ${Math.max(...scoreErrors).toExponential(1)} off`);

const sigmas = [];
const points = ADORP_ROWS.filter(({ agent }) => agent === 'so');
for (const [seed, { alpha, pTx, zoneNodes, snrDb, correlation }] of points.entries()) {
  const rows = referenceAdorp({ alpha, pTx, zoneNodes, snrDb, correlation });
  const settings = {
    seed,
    'channel.alpha': alpha,
    'mac.pTx': pTx,
    'routing.zoneNodes': zoneNodes,
    'channel.snrDb': snrDb === '' ? null : snrDb,
  };
  const { adorp } = await probe(torus(300, settings), { agents: Object.keys(rows), trials: 10_000, correlation });
  for (const [agent, { mean, ci95 }] of Object.entries(adorp)) {
    sigmas.push((mean - rows[agent].adorp) / Math.hypot((ci95[1] - mean) / 1.96, rows[agent].standardError));
  }
}
const rootMeanSquare = Math.sqrt(meanOf(sigmas.map((value) => value ** 2)));
console.log(
  `probe, ${sigmas.length} rows, in standard errors: mean ${meanOf(sigmas).toFixed(2)}, rms ${rootMeanSquare.toFixed(2)}, worst ${Math.max(...sigmas.map(Math.abs)).toFixed(2)}`,
);

async function networkErrors(rows, overrides) {
  const results = await compare(torus(2000, { ...PAPER, slots: 200, ...overrides }), Object.keys(rows));
  return Object.entries(rows).map(([agent, { adorp }]) => results[agent].adorp.mean / adorp - 1);
}
for (const alpha of [3, 4]) {
  console.log(
    `2,000 actors, ideal, α = ${alpha}: ${range(await networkErrors(referenceAdorp({ alpha }), { 'channel.alpha': alpha }))}`,
  );
}
for (const correlation of [0.9, 0.7, 0.5, 0]) {
  const late = {
    'channel.fading': { model: 'gauss-markov', correlation: correlation ** 0.1 },
    faults: [{ type: 'csi-delay', slots: 10 }],
  };
  console.log(
    `2,000 actors, 10 slots late, c = ${correlation}: ${range(await networkErrors(referenceAdorp({ correlation }), late))}`,
  );
}

for (const fading of [{ dopplerHz: 1 }, { dopplerHz: 8 }, { dopplerHz: 200 }, { model: 'iid' }]) {
  const agents = ['nn', 'nbo', 'nbo-aged'];
  const runs = [];
  for (let seed = 1; seed <= 6; seed++) {
    const settings = {
      seed,
      slots: 600,
      'channel.fading': fading,
      'traffic.model': 'none',
      'knowledge.expirySlots': 'never',
    };
    runs.push(await compare(torus(400, settings), agents));
  }
  const means = agents.map(
    (agent) => `${agent} ${meanOf(runs.map((results) => results[agent].adorp.mean)).toFixed(3)}`,
  );
  console.log(`beacons, ${JSON.stringify(fading)}: ${means.join(', ')}`);
}

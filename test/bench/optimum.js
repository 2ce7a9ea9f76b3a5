/** An exact `so` decision against `so-sampled` with as many samples as give its best score a 1% standard error. */

import so from '#agents/so.js';
import soSampled from '#agents/so-sampled.js';
import { RandomStream } from '#src/math/random.js';
import { ProbeTrial } from '#src/study/probe/trial.js';

const network = {
  alpha: 4,
  pTx: 0.15,
  density: 1,
  zoneRadius: Math.sqrt(30 / Math.PI),
  noisePower: 0,
  minDistance: 0.001,
};
const stream = new RandomStream(1);
const sampler = (samples) => soSampled.create({ network, options: { samples }, random: () => stream.uniform() });
const exact = so.create({ network });
const trial = new ProbeTrial(network, 1, 1e10);
const views = Array.from({ length: 40 }, (_, key) => structuredClone({ ...trial.draw(key) }));

function scoreOf(router, view, relay) {
  return Array.from({ length: view.count }, (_, index) => router.score(view, index))[relay];
}

function microsecondsEach(rounds, decide) {
  const before = process.cpuUsage();
  for (let round = 0; round < rounds; round++) views.forEach(decide);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / rounds / views.length;
}

const samplesNeeded = views.map((view) => {
  const relay = exact.choose(view);
  const errors = Array.from({ length: 1000 }, () => scoreOf(sampler(1), view, relay) / exact.score(view, relay) - 1);
  return Math.ceil(Math.hypot(...errors) ** 2 / errors.length / 0.01 ** 2);
});
microsecondsEach(100, (view) => exact.choose(view));
const exactCost = microsecondsEach(500, (view) => exact.choose(view));
const sampledCost = microsecondsEach(3, (view, index) => scoreOf(sampler(samplesNeeded[index]), view, 0));
const meanSamples = Math.round(samplesNeeded.reduce((sum, samples) => sum + samples) / views.length);
console.log(
  `so: ${exactCost.toFixed(1)} µs a decision; so-sampled with ${meanSamples} samples on average: ${sampledCost.toFixed(0)} µs; ${(sampledCost / exactCost).toFixed(0)}×`,
);

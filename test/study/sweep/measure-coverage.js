/** How often the 95% intervals hold a known value. Usage: node measure-coverage.js [TRIALS] [sweeps|runs] */

import { run, sweep } from 'wanet';
import { covers, knownAdorp, knownScenario } from './known-value.js';

const trials = Number(process.argv[2] ?? 1000);
const part = process.argv[3];
const JAKES = { model: 'jakes', dopplerHz: 8 };
const SEEDS_APART = 1000;

/** `trial` gets seeds that no other has, and says for each of its intervals whether it held the value. */
async function measure(title, trial) {
  const hits = {};
  for (let index = 0; index < trials; index++) {
    for (const [name, isHit] of Object.entries(await trial(1 + index * SEEDS_APART)))
      hits[name] = (hits[name] ?? 0) + isHit;
  }
  for (const [name, count] of Object.entries(hits)) {
    const share = count / trials;
    const error = Math.sqrt((share * (1 - share)) / trials);
    console.log(`${title}, ${name}: ${(100 * share).toFixed(1)}% ± ${(100 * error).toFixed(1)}`);
  }
}

for (const fading of part === 'runs' ? [] : [{ model: 'iid' }, JAKES]) {
  const [weak, strong] = [0, 10].map((snrDb) => knownScenario({ nodes: 5, slots: 300, fading, snrDb }));
  const [low, high] = [weak, strong].map(knownAdorp);
  await measure(`5 runs, ${fading.model}`, async (seed) => {
    const options = { vary: { 'channel.snrDb': [0, 10] }, baseline: { 'channel.snrDb': 0 }, workers: 0 };
    const { summary, differences } = await sweep({ ...strong, seed }, options);
    const [{ difference, ratio }] = differences;
    return {
      mean: covers(summary[1].adorp, high),
      difference: covers(difference, high - low),
      ratio: covers(ratio, high / low),
    };
  });
  const precision = fading === JAKES ? 0.08 : 0.04;
  await measure(`to ±${100 * precision}%, ${fading.model}`, async (seed) => {
    const { summary } = await sweep({ ...strong, seed }, { precision, workers: 0 });
    return { mean: covers(summary[0].adorp, high) };
  });
}

const SINGLE_RUNS = [
  [{ model: 'iid' }, 5000],
  [JAKES, 5000],
  [JAKES, 1500],
  [{ model: 'jakes', dopplerHz: 1 }, 5000],
];
for (const [fading, slots] of part === 'sweeps' ? [] : SINGLE_RUNS) {
  const scenario = knownScenario({ nodes: 5, slots, fading });
  const known = knownAdorp(scenario);
  await measure(`one run of ${slots} slots, ${Object.values(fading).join(' ')}`, async (seed) => ({
    adorp: covers((await run({ ...scenario, seed })).adorp, known),
  }));
}

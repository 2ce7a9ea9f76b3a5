import test from 'ava';
import { ladder, run, sweep } from 'wanet';

const SPARSE = {
  slots: 5,
  warmupSlots: 0,
  topology: { poisson: { meanNodes: 30 } },
  channel: { snrDb: 20 },
  knowledge: { mode: 'ideal' },
  routing: { zoneNodes: 4 },
  traffic: { model: 'none' },
};

async function warningsOf(study, scenario, options) {
  const warnings = [];
  await study(scenario, { ...options, workers: 0, onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

test('a study names the seeds on which the network is split, also those after the first', async (t) => {
  const [whole, split] = [[], []];
  for (let seed = 1; whole.length < 1 || split.length < 2; seed++) {
    const { warnings } = await run({ ...SPARSE, seed });
    (warnings.some((warning) => warning.includes('parts')) ? split : whole).push(seed);
  }
  t.deepEqual(await warningsOf(sweep, SPARSE, { vary: { seed: [whole[0], split[0], split[1]] } }), [
    `in 2 of the runs (seeds ${split[0]}, ${split[1]}), the network is in several parts`,
  ]);
  for (const study of [sweep, ladder]) {
    const warnings = await warningsOf(study, { ...SPARSE, seed: split[0] }, { runs: 1 });
    t.regex(warnings[0], new RegExp(`^on seed ${split[0]}, the network falls into`));
    t.notRegex(warnings.join(), /several seeds/);
  }
});

test('a fault of zero strength is a sweep’s control, unless it is zero everywhere', async (t) => {
  const scenario = { ...SPARSE, routing: { zoneNodes: 21 }, faults: [{ type: 'csi-delay', slots: 0 }] };
  const warningsAt = async (vary) => (await warningsOf(sweep, scenario, { vary, runs: 1 })).join();
  t.notRegex(await warningsAt({ 'faults.0.slots': [0, 5] }), /never fire/);
  t.regex(await warningsAt({ 'mac.pTx': [0.1, 0.2] }), /its strength is zero/);
});

import { join } from 'node:path';
import test from 'ava';
import { compare, run, sweep } from 'wanet';
import { doubtsAbout } from '#src/measure/ideal/doubts.js';
import { TALLY } from '#src/measure/ideal/shard-tallies.js';
import { planRun } from '#src/scenario/plan/plan.js';
import { folderWith } from '../support/folder.js';
import { PAPER, small, torus } from '../support/scenarios.js';

async function warningsOf(study) {
  const warnings = [];
  await study({ workers: 0, onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

test('when the greatest SINR shapes ADORP, a run, a comparison and a sweep each say so once', async (t) => {
  const few = torus(8, { ...PAPER, slots: 500, 'topology.poisson.wrap': false });
  const studies = [
    (options) => run(few, options),
    (options) => compare(few, ['nn', 'nbo'], options),
    (options) => sweep(few, { ...options, runs: 2 }),
  ];
  for (const study of studies) {
    const [warning, ...rest] = await warningsOf(study);
    t.regex(warning, /maxSinrDb/);
    t.deepEqual(rest, []);
  }
  t.deepEqual((await run({ ...few, channel: { ...few.channel, snrDb: 20 } })).warnings, []);
});

test('a network in which no beacon is heard gets a warning', async (t) => {
  const warningsAt = async (headerSinrDb) => (await run(small({ 'knowledge.headerSinrDb': headerSinrDb }))).warnings;
  t.regex((await warningsAt(200)).join(), /no beacon was heard/);
  t.notRegex((await warningsAt(-10)).join(), /no beacon was heard/);
});

test("an option that a user's agent never reads gets a warning, on any thread", async (t) => {
  const code = "export default { name: 'a', create: ({ options }) => ({ score: () => options.margin ?? 1 }) };";
  const agent = join(folderWith(t, { 'a.js': code }), 'a.js');
  const scenario = small({ ...PAPER, slots: 20, 'routing.agent': agent, 'routing.options': { margin: 2, margn: 3 } });
  for (const workers of [0, 2])
    t.deepEqual((await run(scenario, { workers })).warnings, ['no agent read routing.options.margn: is it misspelt?']);
});

test('the warning about the greatest SINR starts at 1% of ADORP', async (t) => {
  const plan = await planRun(small(PAPER));
  const warnsAt = (percent) => {
    const tally = new Float64Array(TALLY.width);
    [tally[TALLY.progress], tally[TALLY.cappedProgress]] = [100, percent];
    return /maxSinrDb/.test(doubtsAbout(plan, tally, []).join());
  };
  t.deepEqual([warnsAt(0.99), warnsAt(1.01)], [false, true]);
});

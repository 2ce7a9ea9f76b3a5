import { readdirSync } from 'node:fs';
import test from 'ava';
import { InputError, probe, reproduce } from 'wanet';
import { meanOf } from '#src/math/statistics.js';
import { designOf, pointWith, probeScenario } from '#src/paper/design.js';
import { probeBlock } from '#src/paper/probe-block.js';
import { reproduceWith } from '#src/paper/reproduce.js';
import { runBlocks } from '#src/paper/run-blocks.js';
import { folderWith } from '../support/folder.js';

const blockAt = (changes, trials, firstTrial = 0) => ({ point: pointWith(changes), seed: 1, firstTrial, trials });

test('blocks hold the very trials of the probe, on any number of threads', async (t) => {
  const blocks = [0, 100].map((firstTrial) => blockAt({ snrDb: 0, zoneNodes: 5 }, 100, firstTrial));
  const found = [];
  await runBlocks(blocks, 2, undefined, (block, batches) => {
    found[blocks.indexOf(block)] = batches;
  });
  t.deepEqual(found[1], await probeBlock(blocks[1]));
  const { adorp } = await probe(probeScenario(blocks[0].point, 1), { trials: 200 });
  for (const [agent, { mean }] of Object.entries(adorp))
    t.true(Math.abs(meanOf(found.flatMap((batches) => batches[agent])) / mean - 1) < 1e-12, agent);
});

test('a folder that holds anything else is left alone', async (t) => {
  const signal = AbortSignal.abort();
  const refused = (options, message) =>
    t.throwsAsync(reproduce({ signal, ...options }), { instanceOf: InputError, message });
  const foreign = folderWith(t, { 'claims.csv': 'mine' });
  await refused({ outDir: foreign }, /is not empty \(it has claims\.csv\)/);
  t.deepEqual(readdirSync(foreign), ['claims.csv']);

  const outDir = folderWith(t);
  await reproduce({ outDir, quick: true, signal });
  await refused({ outDir }, /a different study: a quick reproduction with seed 1/);
  await refused({ outDir, quick: true, seed: 2 }, /a different study/);
  const newer = folderWith(t, { 'reproduce.json': { format: 'wanet-reproduce', version: 2 } });
  await refused({ outDir: newer }, /has version 2, and this wanet reads version 1/);
});

test('a folder that was begun with other amounts of work goes on with those', async (t) => {
  const options = { outDir: folderWith(t), signal: AbortSignal.abort() };
  const endToEnd = [0.01, 0.3].map((pTx) => ({ pTx, warmupSlots: 0, slots: 1e5 / 0.01 + 8e5 }));
  await reproduceWith({ ...designOf(false, 1), endToEnd, runs: 4 }, options);
  t.regex((await reproduce(options)).shortened[1], /from 4 networks at each of p = 0\.01, 0\.3\./);
});

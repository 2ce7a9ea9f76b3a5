import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { InputError, run } from 'wanet';
import { holdingFolder } from '#src/files/output/hold-folder.js';
import { folderWith } from '../../support/folder.js';

const REFUSAL = { instanceOf: InputError, message: /another run is writing there/ };

const heldBy = (t, host, pid) =>
  folderWith(t, { '.wanet-lock': JSON.stringify({ version: 1, host, pid }), '.draft-1': 'half', kept: '' });
const enter = (folder) => holdingFolder(folder, async () => {});

test('a second run is refused while the first holds the folder', async (t) => {
  const outDir = folderWith(t);
  const start = (seed, options) =>
    run(
      { seed, slots: 5, warmupSlots: 0, topology: { poisson: { meanNodes: 30 } } },
      { outDir, workers: 0, ...options },
    );
  const savedSeed = () => JSON.parse(readFileSync(join(outDir, 'result.json'), 'utf8')).scenario.seed;
  await holdingFolder(outDir, () => t.throwsAsync(start(1), REFUSAL));
  t.deepEqual(readdirSync(outDir), []);
  await start(2);
  t.is(savedSeed(), 2);
  await t.throwsAsync(start(3, { onProgress: () => JSON.parse('{') }), { instanceOf: SyntaxError });
  t.deepEqual(readdirSync(outDir).sort(), ['result-layout.json', 'result.json'], 'a failed run lets go');
});

test('the lock of a killed run is taken over, and its drafts are cleared', async (t) => {
  await t.throwsAsync(enter(heldBy(t, hostname(), process.ppid)), REFUSAL);
  const folder = heldBy(t, hostname(), spawnSync(process.execPath, ['--version']).pid);
  await enter(folder);
  t.deepEqual(readdirSync(folder), ['kept']);
});

test("another machine's lock lapses after a minute", async (t) => {
  const folder = heldBy(t, `not-${hostname()}`, 1);
  const age = (seconds) => utimesSync(join(folder, '.wanet-lock'), new Date(), new Date(Date.now() - 1000 * seconds));
  age(45);
  await t.throwsAsync(enter(folder), REFUSAL);
  age(61);
  await t.notThrowsAsync(enter(folder));
});

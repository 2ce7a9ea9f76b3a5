import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import test from 'ava';
import { sweep } from 'wanet';
import { HANG, isGone, savedRuns, tablesIn, until, workspace } from '../study/sweep/workspace.js';
import { wanet as freshWanet, ROOT, startWanet } from '../support/cli.js';
import { wanet } from '../support/warm-cli.js';

/** A workspace, the command for its study of six runs, and the tables that an undisturbed sweep gives. */
async function study(t) {
  const parts = workspace(t);
  const { file, at, setTrap } = parts;
  const options = { vary: { 'mac.pTx': [0.1, 0.2, 0.3] }, runs: 2, baseline: { 'mac.pTx': 0.2 } };
  await sweep(file, { ...options, workers: 0, outDir: at('plain') });
  setTrap();
  const grid = ['--vary', 'mac.pTx=0.1..0.3:0.1', '--runs', '2', '--baseline', 'mac.pTx=0.2'];
  const args = (out, workers, ...more) => ['sweep', file, ...grid, '--out', at(out), '--workers', workers, ...more];
  return { ...parts, args, tables: tablesIn(at('plain')) };
}

test('a sweep killed half-way leaves no process, and resumes to the same tables', async (t) => {
  const { at, args, tables, setTrap, started } = await study(t);
  setTrap(`if (run === 4) ${HANG}`);
  const child = startWanet(args('out', '1'), { stdio: 'ignore' });
  await until(() => started().length === 4);
  child.kill('SIGKILL');
  await until(() => isGone(started()[3]));
  t.is(savedRuns(at('out')), 3);
  setTrap();
  t.is((await wanet(args('out', '0'))).code, 0);
  t.is(started().length, 3);
  t.deepEqual(tablesIn(at('out')), tables);
});

test('Ctrl-C exits with 130, and keeps the finished runs without calling any a failure', async (t) => {
  const { at, args, setTrap, started } = await study(t);
  setTrap(`if (run === 3) ${HANG}`);
  const child = startWanet(args('out', '1'), { stdio: 'ignore', detached: true });
  await until(() => started().length === 3);
  // A terminal signals the whole group.
  process.kill(-child.pid, 'SIGINT');
  t.deepEqual(await once(child, 'exit'), [130, null]);
  const tables = tablesIn(at('out'));
  t.is(tables['runs.csv'].trim().split('\n').length, 1 + 2);
  t.false('failures.csv' in tables);
});

test('three shards give the same tables, in one folder at once or merged from three', async (t) => {
  const { at, args, tables, started } = await study(t);
  const shards = ['1', '2', '3'];
  const together = await Promise.all(shards.map((index) => freshWanet(args('shared', '0', '--shard', `${index}/3`))));
  t.deepEqual(
    together.map(({ code }) => code),
    [0, 0, 0],
  );
  t.is(started().length, 6);
  t.deepEqual(tablesIn(at('shared')), tables);
  for (const index of shards) await wanet(args(index, '0', '--shard', `${index}/3`));
  const early = await wanet(['sweep', '--merge', at('1'), at('3'), '--out', at('merged')]);
  t.is(early.code, 1);
  t.regex(early.stderr, /still lacks 2 runs/);
  t.is((await wanet(['sweep', '--merge', at('2'), '--out', at('merged')])).code, 0);
  t.deepEqual(tablesIn(at('merged')), tables);
});

test("a failed run is named, the exit code is 1, and an agent's prints stay out of the JSON", async (t) => {
  const { args, setTrap } = await study(t);
  setTrap(`process.stdout.write('noise'); if (run === 6) process.exit(3)`);
  const { code, json, stderr } = await freshWanet(args('out', '1', '--json'));
  t.is(code, 1);
  t.like(json, { format: 'wanet-sweep', missing: 0, failures: [{ values: { 'mac.pTx': 0.3 }, seed: 2 }] });
  t.is(json.runs.length, 5);
  t.regex(stderr, /failed: mac\.pTx=0\.3, seed=2: its process exited with code 3\n.*error: 1 run failed/s);
});

test('a server that never answers is reported without the password', async (t) => {
  const { file, at } = workspace(t);
  const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  t.teardown(() => server.close());
  await once(server, 'listening');
  const place = `127.0.0.1:${server.address().port}`;
  const { code, stderr } = await freshWanet(['sweep', file, '--out', at('out'), '--queue', `redis://:s3cret@${place}`]);
  t.is(code, 1);
  t.deepEqual(stderr.split('\n'), [
    `Running ${at('trapped.js')} with your rights; --no-code refuses it.`,
    `error: cannot use Redis at redis://${place}: no answer within 5 s. Is it Redis, and is the URL rediss:// if and only if the server has TLS?`,
    '',
  ]);
});

test('without the optional packages a local sweep works, and a queue says what to install', (t) => {
  const { file, at } = workspace(t);
  mkdirSync(at('wanet', 'node_modules'), { recursive: true });
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), at('wanet', name), { recursive: true });
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    if (!['bullmq', 'ioredis'].includes(name))
      symlinkSync(join(ROOT, 'node_modules', name), at('wanet', 'node_modules', name));
  }
  const bare = (...args) =>
    spawnSync(process.execPath, [at('wanet/dist/src/cli/main.js'), ...args], { encoding: 'utf8' });
  t.is(bare('sweep', file, '--runs', '1', '--workers', '0').status, 0);
  const { status, stderr } = bare('worker', '--queue', 'redis://never-reached.invalid');
  t.is(status, 2);
  t.regex(stderr, /npm install bullmq ioredis/);
});

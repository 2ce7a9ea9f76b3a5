/** Needs redis-server and openssl on PATH. Each test starts its own, on loopback. */

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import test from 'ava';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { PLANTED } from '../study/hunt/planted.js';
import { HANG, isGone, LAYOUT, savedRuns, tablesIn, until, workspace } from '../study/sweep/workspace.js';
import { MAIN, ROOT, wanet } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const PASSWORD = 's3cret';
const GRID = ['--vary', 'mac.pTx=0.1,0.2,0.3', '--runs', '2'];

/** A process that ends with the test at the latest. `output` grows as it prints. */
function start(t, command, args, options) {
  const child = spawn(command, args, options);
  const handle = { output: '', kill: (signal) => child.kill(signal), exit: once(child, 'exit').then(([code]) => code) };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (handle.output += text));
  t.teardown(() => child.kill('SIGKILL'));
  return handle;
}

/** `settingsFor(port)` gives more of the server's arguments. */
async function startRedis(t, settingsFor = () => []) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', '', '--requirepass', PASSWORD];
  args.push(...settingsFor(port));
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  let server;
  const redis = {
    url,
    port,
    async boot() {
      server = start(t, 'redis-server', args, { cwd: folderWith(t) });
      const failure = server.exit.then(() => Promise.reject(new Error(server.output)));
      await Promise.race([until(() => server.output.includes('Ready to accept')), failure]);
    },
    async crash() {
      server.kill('SIGKILL');
      await server.exit;
    },
    worker: (...flags) =>
      start(t, process.execPath, [MAIN, 'worker', '--queue', url, '--workers', '1', ...flags], { cwd: folderWith(t) }),
    sweep: (...flags) => start(t, process.execPath, [MAIN, 'sweep', ...flags, '--queue', url]),
    queue() {
      const connection = new Redis(url, { maxRetriesPerRequest: null }).on('error', () => {});
      t.teardown(() => connection.disconnect());
      return new Queue('wanet', { connection }).on('error', () => {});
    },
  };
  await redis.boot();
  return redis;
}

async function setUp(t, flags = GRID, parts = workspace(t)) {
  t.is((await wanet(['sweep', parts.file, ...flags, '--workers', '0', '--out', parts.at('plain')])).code, 0);
  parts.setTrap();
  const redis = await startRedis(t);
  const startSweep = () => redis.sweep(parts.file, ...flags, '--out', parts.at('out'));
  const checkTables = () => t.deepEqual(tablesIn(parts.at('out')), tablesIn(parts.at('plain')));
  return { ...parts, redis, startSweep, checkTables };
}

test.serial('two workers killed in the middle of one job change no row', async (t) => {
  const { redis, startSweep, checkTables, setTrap, started } = await setUp(t);
  setTrap(`if (run === 6 || run === 7) ${HANG}`);
  const sweep = startSweep();
  for (const count of [6, 7]) {
    const doomed = redis.worker('--allow-code');
    await until(() => started().length === count);
    doomed.kill('SIGKILL');
  }
  const [killedAt, heir] = [performance.now(), redis.worker('--allow-code')];
  t.is(await sweep.exit, 0, sweep.output);
  t.log(`the sweep ended ${((performance.now() - killedAt) / 1000).toFixed(0)} s after the last kill`);
  t.is(started().length, 8);
  checkTables();
  t.false(`${sweep.output}${heir.output}`.includes(PASSWORD));
  t.deepEqual(await redis.queue().getJobs(), []);
});

test.serial('a job carries its layout, its C agent and its fault', async (t) => {
  const parts = workspace(t, {
    'lab.csv': LAYOUT,
    'f.js': 'export default { create: () => ({ interferenceAt: () => 0.5 }) };',
  });
  copyFileSync(`${ROOT}agents/c/nbo-fixed.c`, parts.at('mine.c'));
  const keys = ['topology.file=lab.csv', 'routing.agent=mine.c', 'faults=[{type: custom, module: f.js}]'];
  const { redis, startSweep, checkTables, at } = await setUp(
    t,
    [...GRID, ...keys.flatMap((key) => ['--set', key])],
    parts,
  );
  const [sweep, queue] = [startSweep(), redis.queue()];
  await until(async () => (await queue.getWaitingCount()) === 6);
  for (const name of ['lab.csv', 'mine.c', 'f.js']) rmSync(at(name));
  redis.worker('--allow-code');
  t.is(await sweep.exit, 0, sweep.output);
  checkTables();
});

test.serial('a worker refuses code that it was not allowed, and a resume finds another', async (t) => {
  const { redis, startSweep, checkTables, started } = await setUp(t);
  const [strict, refused] = [redis.worker(), startSweep()];
  t.is(await refused.exit, 1);
  t.regex(refused.output, /refused by the worker on .* lacks --allow-code/);
  t.deepEqual(started(), []);
  strict.kill('SIGINT');
  t.is(await strict.exit, 130);
  redis.worker('--allow-code');
  t.is(await startSweep().exit, 0);
  checkTables();
});

test.serial('a worker refuses a job from another version, and goes on to a built-in agent', async (t) => {
  const { redis, startSweep, checkTables } = await setUp(t, ['--vary', 'routing.agent=nbo,nn', '--precision', '30%']);
  const queue = redis.queue();
  const { id } = await queue.add('run', { format: 'wanet-job', version: 1, wanetVersion: '99.0.0' });
  redis.worker();
  t.is(await startSweep().exit, 0);
  t.regex((await queue.getJob(id)).failedReason, /from wanet 99\.0\.0/);
  checkTables();
});

test.serial('Ctrl-C makes a worker hand back its job, and a sweep withdraw those that wait', async (t) => {
  const { redis, startSweep, at, setTrap, started } = await setUp(t);
  setTrap(`if (run === 3) ${HANG}`);
  const [worker, sweep, queue] = [redis.worker('--allow-code'), startSweep(), redis.queue()];
  await until(
    async () => started().length === 3 && savedRuns(at('out')) === 2 && (await queue.getWaitingCount()) === 3,
  );
  worker.kill('SIGINT');
  t.is(await worker.exit, 130);
  t.true(isGone(started()[2]));
  t.like(await queue.getJobCounts(), { active: 0, waiting: 4, failed: 0 });
  await until(() => sweep.output.includes('waiting for a worker'));
  sweep.kill('SIGINT');
  t.is(await sweep.exit, 130);
  t.deepEqual(await queue.getJobs(), []);
  t.false(sweep.output.includes(PASSWORD));
});

test.serial('a killed sweep collects what the workers did in its absence', async (t) => {
  const { redis, startSweep, checkTables, started } = await setUp(t);
  const [killed, queue] = [startSweep(), redis.queue()];
  await until(async () => (await queue.getWaitingCount()) === 6);
  killed.kill('SIGKILL');
  redis.worker('--allow-code');
  await until(async () => (await queue.getCompletedCount()) === 6);
  t.is(await startSweep().exit, 0);
  t.is(started().length, 6);
  checkTables();
});

test.serial('a Redis that restarts empty is filled again', async (t) => {
  const { redis, startSweep, checkTables } = await setUp(t, [...GRID, '--set', 'routing.agent=nn']);
  const worker = redis.worker();
  await until(() => worker.output.includes('Taking runs'));
  worker.kill('SIGSTOP');
  const [sweep, queue] = [startSweep(), redis.queue()];
  await until(async () => (await queue.getWaitingCount()) === 6);
  await redis.crash();
  worker.kill('SIGCONT');
  await until(() => [sweep, worker].every(({ output }) => output.includes('lost Redis')));
  await redis.boot();
  t.is(await sweep.exit, 0, sweep.output);
  checkTables();
});

test.serial('Ctrl-C works while Redis is away', async (t) => {
  const { redis, startSweep, setTrap, started } = await setUp(t);
  setTrap(HANG);
  const both = [redis.worker('--allow-code'), startSweep()];
  await until(() => started().length === 1);
  await redis.crash();
  await until(() => both.every(({ output }) => output.includes('lost Redis')));
  for (const process of both) process.kill('SIGINT');
  t.deepEqual(await Promise.all(both.map(({ exit }) => exit)), [130, 130]);
});

test.serial(
  'a wrong password and an absent server are named, and a password can come from the environment',
  async (t) => {
    const redis = await startRedis(t);
    const wrong = await wanet(['worker', '--queue', redis.url.replace(PASSWORD, 'hunter2')]);
    t.is(wrong.code, 1);
    t.regex(
      wrong.stderr,
      /^error: cannot use Redis at redis:\/\/127\.0\.0\.1:\d+: the password is missing or wrong\n$/,
    );
    const env = { ...process.env, WANET_QUEUE_PASSWORD: PASSWORD };
    const worker = start(t, process.execPath, [MAIN, 'worker', '--queue', redis.url.replace(`:${PASSWORD}@`, '')], {
      env,
    });
    await until(() => worker.output.includes('Taking runs'));
    await redis.crash();
    t.regex(
      (await wanet(['worker', '--queue', redis.url])).stderr,
      /^error: cannot use Redis at [^@]*nothing listens there/,
    );
  },
);

test.serial("a named user's password can come from the environment", async (t) => {
  const { port } = await startRedis(t, () => ['--user', 'lab', 'on', '>theirs', '~*', '&*', '+@all']);
  const env = { ...process.env, WANET_QUEUE_PASSWORD: 'theirs' };
  const worker = start(t, process.execPath, [MAIN, 'worker', '--queue', `redis://lab@127.0.0.1:${port}`], { env });
  await until(() => worker.output.includes('\n'));
  t.regex(worker.output, /^Taking runs/);
});

test.serial('REDISS:// speaks TLS, and checks the certificate', async (t) => {
  const [key, certificate] = ['key.pem', 'certificate.pem'].map((name) => join(folderWith(t), name));
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=lab -addext subjectAltName=IP:127.0.0.1'.split(' ');
  execFileSync('openssl', [...request, '-keyout', key, '-out', certificate], { stdio: 'pipe' });
  const files = ['--tls-key-file', key, '--tls-cert-file', certificate, '--tls-auth-clients', 'no'];
  const { url } = await startRedis(t, (port) => ['--port', '0', '--tls-port', String(port), ...files]);
  const secureUrl = url.replace('redis', 'REDISS');
  t.regex((await wanet(['worker', '--queue', secureUrl])).stderr, /certificate\. NODE_EXTRA_CA_CERTS/);
  t.regex((await wanet(['worker', '--queue', url])).stderr, /if the server has TLS/);
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: certificate };
  const worker = start(t, process.execPath, [MAIN, 'worker', '--queue', secureUrl], { env });
  await until(() => worker.output.includes('\n'));
  t.regex(worker.output, /^Taking runs from rediss:/);
});

test.serial('a server without TLS, or without that database, is not used', async (t) => {
  const { url } = await startRedis(t);
  t.regex((await wanet(['worker', '--queue', url.replace('redis', 'REDISS')])).stderr, /if the server has TLS/);
  t.regex((await wanet(['worker', '--queue', `${url}/99`])).stderr, /^error: .*has no database of that number\n$/);
});

test.serial('a sweep says so when the only worker is on another database', async (t) => {
  const redis = await startRedis(t);
  const worker = redis.worker('--queue', `${redis.url}/3`);
  await until(() => worker.output.includes('Taking runs'));
  const sweep = redis.sweep(workspace(t).file, '--set', 'routing.agent=nn');
  await until(() => sweep.output.includes('waiting for a worker'));
  t.regex(sweep.output, /on database 3, not 0/);
});

test.serial('a worker with --workers 0 keeps its lock while an agent blocks for longer than it lasts', async (t) => {
  const { redis, startSweep, checkTables, setTrap, started } = await setUp(t, ['--runs', '1']);
  setTrap('if (run === 1) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 17_000)');
  const [worker, sweep] = [redis.worker('--allow-code', '--workers', '0'), startSweep()];
  t.is(await sweep.exit, 0, sweep.output);
  t.is(started().length, 1);
  t.notRegex(worker.output, /lock/);
  checkTables();
});

test.serial("a hunt through the queue finds the same failure of a stack's code", async (t) => {
  const cwd = folderWith(t, { 's.json': PLANTED['a failover that works only once'].scenario });
  const redis = await startRedis(t);
  redis.worker('--allow-code');
  const hunt = (...flags) => wanet(['hunt', 's.json', '--json', ...flags], { cwd });
  const [plain, queued] = await Promise.all([hunt('--workers', '0'), hunt('--queue', redis.url, '--workers', '2')]);
  t.regex(queued.json.smallest.error, /assertion failed/);
  t.deepEqual(queued.json, plain.json);
});

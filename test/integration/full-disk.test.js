/** `ulimit -f` stands in for a full disk. Where a command writes several files, the limit lets the first ones through. */

import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { MAIN, startWanet, wanet } from '../support/cli.js';
import { folderWith } from '../support/folder.js';
import { makeSurvey } from '../support/surveys.js';

const TOPOLOGY = { poisson: { meanNodes: 30, exactCount: true, density: 0.002, wrap: false } };
const { links, layout } = makeSurvey(1);
const INPUTS = {
  'ideal.json': { slots: 20, warmupSlots: 0, topology: { poisson: { meanNodes: 100 } } },
  'packet.json': {
    seconds: 10,
    warmupSeconds: 5,
    topology: TOPOLOGY,
    radio: { model: 'ieee802154' },
    channel: { alpha: 3 },
    routing: { stack: 'collect' },
    traffic: { model: 'poisson', to: 0, everySeconds: 0.5 },
  },
  'links.csv': links,
  'nodes.csv': layout,
};

/** In bash, a block is 1,024 bytes. */
function shell(cwd, command, limitKiB = 'unlimited') {
  const script = `ulimit -f ${limitKiB}; exec "$0" "$1" ${command}`;
  const env = { ...process.env, WANET_CACHE_DIR: join(cwd, 'cache') };
  return new Promise((resolve) => {
    execFile('bash', ['-c', script, process.execPath, MAIN], { cwd, env }, (error, _stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stderr }),
    );
  });
}

function digestsIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  const digestOf = (name) => createHash('sha256').update(readFileSync(join(folder, name)));
  return Object.fromEntries(names.map((name) => [name, digestOf(name).digest('hex')]));
}

/** `victim` is the file that must not fit: a name, for a limit just below its older size, or [pattern, limit]. */
const keepsOlderFiles = test.macro(async (t, { before, command, victim }) => {
  const folder = folderWith(t, INPUTS);
  for (const step of before) t.like(await shell(folder, step), { code: 0 }, step);
  const older = digestsIn(folder);
  const [pattern, limitKiB] = Array.isArray(victim)
    ? victim
    : [victim, Math.floor((0.8 * statSync(join(folder, victim)).size) / 1024)];
  const { code, stderr } = await shell(folder, command, limitKiB);
  t.is(code, 1, stderr);
  t.regex(stderr, new RegExp(`^error: \\S*${pattern}: cannot be written: .*(too large|size limit)`, 'm'));
  t.notRegex(stderr, /Saved|\n {4}at /);
  t.deepEqual(digestsIn(folder), older);
});

const again = (command, change, victim) => ({ before: [command], command: `${command} ${change}`, victim });
const RUN = 'run packet.json --workers 0 --out out';
const SWEEP = 'sweep ideal.json --workers 0 --vary mac.pTx=0.1,0.2 --out out';
const SEED = '--set seed=2';

for (const [title, example] of Object.entries({
  run: again(RUN, SEED, 'out/result.json'),
  'run, at its second file': again(
    'run ideal.json --workers 0 --set topology.poisson.meanNodes=500 --out out',
    SEED,
    'out/result-layout.json',
  ),
  'run --trace': again(`${RUN} --trace --pcap out/air.pcap`, SEED, 'out/trace.msgpack'),
  'run --trace, on workers': again('run ideal.json --workers 2 --trace --out out', SEED, 'out/trace.msgpack'),
  'run --trace, with no older trace': {
    before: [RUN],
    command: `${RUN} --trace ${SEED}`,
    victim: ['trace.msgpack', 200],
  },
  'run --trace, when the trace fits': again(`${RUN} --trace-seconds 0..0.01`, SEED, 'out/result.json'),
  'run --pcap': again('run packet.json --workers 0 --pcap air.pcap', SEED, 'air.pcap'),
  layout: again('layout packet.json --out out', SEED, 'out/layout.svg'),
  calibrate: again(
    'calibrate links.csv --out out --layout nodes.csv',
    '--set radio.sensitivityDbm=-90',
    'out/calibration.html',
  ),
  probe: again('probe --trials 20 --out out', SEED, 'out/probe.json'),
  ladder: again('ladder ideal.json --runs 2 --agents nn --workers 0 --out out', SEED, 'out/ladder.json'),
  report: {
    before: [RUN, 'report out --svg charts', `${RUN} ${SEED}`],
    command: 'report out --svg charts',
    victim: 'out/report.html',
  },
  'a new sweep': { before: [], command: `${SWEEP} --runs 1`, victim: ['sweep.json', 0] },
  "a sweep's run": again(`${SWEEP} --runs 1`, '--runs 2', ['json', 0]),
  "a sweep's tables": again(`${SWEEP} --runs 2`, '', ['(csv|json)', 1]),
  reproduce: { before: [], command: 'reproduce --quick --workers 0 --out out', victim: ['json', 0] },
  'agent new': { before: [], command: 'agent new mine.c', victim: ['mine.c', 0] },
  'agent build, a module': {
    before: ['agent new mine.ts', 'agent build mine.ts'],
    command: 'agent build mine.ts',
    victim: 'mine.bundle.cjs',
  },
  'agent build, WebAssembly': {
    before: ['agent new mine.c', 'agent build mine.c'],
    command: 'agent build mine.c',
    victim: 'mine.wasm',
  },
  'agent build, a program': {
    before: ['agent new mine.c', 'agent build mine.c --cc cc'],
    command: 'agent build mine.c --cc cc',
    victim: ['\\S+', 8],
  },
})) {
  test.serial(`on a full disk, older files stay as they were: ${title}`, keepsOlderFiles, example);
}

test.serial('output that the shell sends to a full disk is an error', async (t) => {
  const folder = folderWith(t);
  t.is((await shell(folder, 'schema > whole.json')).code, 0);
  t.is(readFileSync(join(folder, 'whole.json'), 'utf8'), (await wanet(['schema'])).stdout);
  const { code, stderr } = await shell(folder, 'schema > cut.json', 1);
  t.is(code, 1);
  t.regex(stderr, /cannot write the output: EFBIG/);
});

test.serial("an agent's failure is told even if its M_j cannot be saved", async (t) => {
  const folder = folderWith(t, INPUTS);
  writeFileSync(
    join(folder, 'bad.mjs'),
    "export default { name: 'bad', create: () => ({ choose({ count }) { if (count > 10) throw new Error('oops'); return -1; } }) };",
  );
  const { code, stderr } = await shell(folder, 'run ideal.json --workers 0 --set routing.agent=./bad.mjs --out out', 1);
  t.is(code, 1);
  t.regex(stderr, /oops.*failed-knowledge.json: cannot be written/s);
  t.deepEqual(readdirSync(join(folder, 'out')), []);
});

test.serial('a run is refused while another writes to its folder, and let in once that is killed', async (t) => {
  const cwd = folderWith(t, INPUTS);
  const first = startWanet(`${RUN} --trace --set seconds=100000`.split(' '), { cwd });
  t.teardown(() => first.kill('SIGKILL'));
  while (!existsSync(join(cwd, 'out', 'trace.msgpack')) && first.exitCode === null) await sleep(20);
  const second = await shell(cwd, `${RUN} --trace ${SEED}`);
  t.is(second.code, 2);
  t.regex(second.stderr, new RegExp(`out: another run is writing there \\(process ${first.pid} `));
  first.kill('SIGKILL');
  await once(first, 'exit');
  t.is((await shell(cwd, `${RUN} --trace ${SEED}`)).code, 0);
  t.deepEqual(readdirSync(join(cwd, 'out')).sort(), [
    'result-layout.json',
    'result-nodes.csv',
    'result.json',
    'trace.msgpack',
  ]);
});

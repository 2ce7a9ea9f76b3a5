import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { wanet as freshWanet, MAIN, ROOT } from '../support/cli.js';
import { nearShare } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { NEIGHBOURHOODS } from '../support/reference.js';
import { wanet } from '../support/warm-cli.js';

const SCENARIO = 'slots: 400\ntopology: { poisson: { meanNodes: 50 } }\n';

test('run prints one JSON document, saves it, and can run the saved result again', async (t) => {
  const cwd = folderWith(t, { 's.yaml': SCENARIO });
  const { code, json } = await freshWanet(
    ['run', 's.yaml', '--json', '--out', 'out', '--set', 'mac.pTx=0.2', '--workers', '2'],
    { cwd },
  );
  t.is(code, 0);
  t.like(json, { format: 'wanet-run', version: 1, partial: false, slots: 400, scenario: { mac: { pTx: 0.2 } } });
  t.deepEqual(JSON.parse(readFileSync(join(cwd, 'out/result.json'), 'utf8')), json);
  t.regex(
    (await wanet(['run', 'out/result.json'], { cwd })).stdout,
    new RegExp(`ADORP .*\n[\\s\\S]*Fingerprint +${json.fingerprint}`),
  );
});

test('run takes a bare table of coordinates, and shows agents side by side', async (t) => {
  const cwd = folderWith(t, { 'sites.csv': 'name,lat,lon\na,41.88,-87.63\nb,41.881,-87.63\nc,41.88,-87.631\n' });
  const { stdout } = await wanet(['run', 'sites.csv', '--agents', 'nbo,nn', '--set', 'slots=300'], { cwd });
  t.regex(stdout, /^3 nodes[\s\S]*\nnbo .*100\.0%.*\nnn /);
});

test('bad usage and bad input exit with 2, the cause, and no stack trace', async (t) => {
  const cwd = folderWith(t, { 's.yaml': SCENARIO, 'empty.yaml': '' });
  const cases = [
    [['run', 'gone.yaml'], /gone\.yaml/],
    [['run', 'empty.yaml'], /empty\.yaml.*empty/],
    [['run', 's.yaml', '--set', 'mac.ptx=1'], /Did you mean "pTx"/],
    [['run', 's.yaml', '--set', 'slots'], /KEY=VALUE/],
    [['run', 's.yaml', '--workers', '-1'], /whole number/],
    [['run', 's.yaml', '--trace'], /--out/],
    [['run', 's.yaml', '--out', 's.yaml'], /output folder/],
    [
      ['run', 's.yaml', '--set', 'pTx=1'],
      /pTx: give the whole key\. Did you mean mac\.pTx or knowledge\.assume\.pTx\?/,
    ],
    [['run', 's.yaml', '--out', 'o', '--trace-slots', '900..950'], /after the run's last, 599/],
    [['score', 's.yaml'], /not a saved M_j/],
    [['probe', '--agents', 'sso'], /Did you mean/],
    [['trace', '.'], /no such trace/],
    [['rnu'], /Did you mean run/],
  ];
  for (const [args, cause] of cases) {
    const { code, stdout, stderr } = await wanet(args, { cwd });
    t.deepEqual([code, stdout], [2, ''], args.join(' '));
    t.regex(stderr, cause);
    t.notRegex(stderr, /\n +at /);
  }
});

test('score and probe print the documented JSON', async (t) => {
  const [{ knowledge, scores }] = NEIGHBOURHOODS;
  const cwd = folderWith(t, { 'mj.json': knowledge });
  const scored = (await wanet(['score', 'mj.json', '--agent', 'bo', '--json'], { cwd })).json;
  nearShare(t, scored.scores[4], scores.bo[4], 1e-4);
  t.is(scored.relay, knowledge.neighbours[scores.bo.indexOf(Math.max(...scores.bo))].id);
  const { adorp } = (await wanet(['probe', '--agents', 'nbo,nn', '--trials', '2000', '--json'])).json;
  t.true(adorp.nbo.ci95[0] > adorp.nn.ci95[1]);
});

test('trace exports JSON Lines, explains a decision, and hands its M_j to score', async (t) => {
  const cwd = folderWith(t, { 's.yaml': SCENARIO });
  await wanet(['run', 's.yaml', '--out', 'out', '--trace-slots', '300..399', '--trace-nodes', '4,5'], { cwd });
  const lines = (await wanet(['trace', 'out', '--jsonl'], { cwd })).stdout.trim().split('\n').map(JSON.parse);
  t.deepEqual([lines[0].type, lines.at(-1).type], ['header', 'end']);
  const { slot, node, relay } = lines.find(({ type }) => type === 'decision');
  const asked = ['trace', 'out', '--node', String(node), '--slot', String(slot)];
  t.regex((await wanet(asked, { cwd })).stdout, new RegExp(`chose ${relay}[\\s\\S]*← relay`));
  writeFileSync(join(cwd, 'mj.json'), (await wanet([...asked, '--knowledge'], { cwd })).stdout);
  t.is((await wanet(['score', 'mj.json', '--json'], { cwd })).json.relay, String(relay));
});

test('ladder prints a row for each step', async (t) => {
  const cwd = folderWith(t, { 's.yaml': SCENARIO });
  t.regex(
    (await wanet(['ladder', 's.yaml', '--runs', '2', '--set', 'slots=50'], { cwd })).stdout,
    /ideal[\s\S]*\+ channel ageing .*% to .*%[\s\S]*beacon airtime/,
  );
});

test('when an agent fails, its last log lines and a command that replays the failure are printed', async (t) => {
  const agent = `export default { name: 'brittle', create: ({ log, options }) => ({ choose(view) {
    if (view.count > options.most) { log('too many'); throw new Error('overflow'); }
    return -1; } }) };`;
  const cwd = folderWith(t, { 'in/s.yaml': SCENARIO, "it's.js": agent });
  const settings = ['--set', "routing.agent=./it's.js", '--set', 'routing.options.most=5'];
  const { code, stderr } = await freshWanet(['run', 'in/s.yaml', ...settings, '--out', 'out', '--workers', '2'], {
    cwd,
  });
  t.is(code, 1);
  t.regex(stderr, /node \d+: too many\nerror: the agent "brittle" failed/);
  const replay = /Replay it with: wanet (.*)/.exec(stderr)[1];
  t.regex(
    spawnSync('/bin/sh', ['-c', `"${process.execPath}" "${MAIN}" ${replay}`], { cwd, encoding: 'utf8' }).stderr,
    /overflow/,
  );
});

test('a packet run names its weakest sources, and the life of a battery', async (t) => {
  const files = { 'a.csv': 'id,x,y\ngate,0,0\nbarn,10,0\nhut,900,0\n' };
  const keys = ['radio.model=ieee802154', 'routing.stack=collect', 'traffic={to: gate, everySeconds: 5}'];
  const { stdout } = await wanet(['run', 'a.csv', ...keys.flatMap((key) => ['--set', key])], {
    cwd: folderWith(t, files),
  });
  // A radio that listens draws 18.8 mA: 1,000 mAh last 53.2 hours.
  t.regex(stdout, /Battery +2.22 days on 1,000 mAh .* 18.8 mA/);
  t.regex(stdout, /Weakest sources +Made +Delivered\nhut +\d+ +0.0%, cut off\n\n/);
});

test('a sink that keeps listening does not hide the figures of sleeping radios', async (t) => {
  const radio = 'radio={model: ieee802154, sleep: {wakeHz: 8}, groups: [{nodes: [gate], sleep: off}]}';
  const keys = [radio, 'routing.stack=flood', 'traffic.model=none'].flatMap((key) => ['--set', key]);
  const cwd = folderWith(t, { 'a.csv': 'id,x,y\ngate,0,0\nbarn,10,0\n' });
  const { stdout } = await wanet(['run', 'a.csv', ...keys], { cwd });
  // 8 checks of 256 µs a second at 18.8 mA, and else 0.02 mA, make 0.0585 mA: 1,000 mAh last 713 days.
  t.regex(stdout, /are on 0.20% of the time, apart from 1 that never slept/);
  t.regex(stdout, /Battery +713 days .* sleeping radio .* node barn\n +of those that never slept.* gate \(2.22\)/);
});

test('a network that would fill the heap is refused before it is built, with the flag that makes room', async (t) => {
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=200' };
  const settings = ['--set', 'topology.poisson.meanNodes=100000', '--set', 'topology.poisson.exactCount=true'];
  const { code, stderr } = await freshWanet(['run', `${ROOT}topologies/large.yaml`, ...settings, '--workers', '0'], {
    env,
  });
  t.is(code, 2);
  t.regex(stderr, /100,000 nodes need a heap of 344 MiB a thread.*--max-old-space-size=344/);
});

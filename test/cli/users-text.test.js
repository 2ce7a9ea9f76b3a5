import test from 'ava';
import { wanet as freshWanet } from '../support/cli.js';
import { fakeProgram } from '../support/fake-program.js';
import { folderWith } from '../support/folder.js';
import { listed } from '../support/scenarios.js';
import { wanet } from '../support/warm-cli.js';

const TEXT = 'a\x1b[31m\x07\b\r\x9bz';
const SHOWN = 'a [31m    z';
const PACKETS = { seconds: 1, radio: { model: 'ieee802154' }, routing: { stack: './stack.js' } };

function folderOf(t, onStart) {
  const source = `const text = ${JSON.stringify(TEXT)};
    export default { name: text, create: (node) => ({ onStart() { ${onStart} } }) };`;
  const nodes = ['first', TEXT].map((id, x) => ({ id, x, y: 0 }));
  const scenario = { ...PACKETS, topology: { nodes } };
  return folderWith(t, { 'stack.js': source, 'run.json': scenario });
}

async function printed(t, cwd, ...args) {
  const outcome = await wanet(args, { cwd });
  t.notRegex(outcome.stdout + outcome.stderr, /(?!\n)\p{Cc}/u, args.join(' '));
  return outcome;
}

test('logs, ids and what a module prints reach the terminal as text', async (t) => {
  const cwd = folderOf(t, 'node.log(text + "\\nforged"); console.log("c", text); process.stderr.write("e " + text);');
  const { stderr, json } = await printed(t, cwd, 'run', 'run.json', '--json', '--trace', '--out', 'out');
  for (const line of [`node ${SHOWN}: ${SHOWN} forged`, `c ${SHOWN}`, `e ${SHOWN}`])
    t.true(stderr.includes(line), line);
  t.is(json.perNode[1].id, TEXT);
  const { stdout } = await printed(t, cwd, 'trace', 'out', '--jsonl');
  t.deepEqual(JSON.parse(stdout.split('\n')[0]).ids, ['first', TEXT]);
});

test('failures and bad usage reach the terminal as text', async (t) => {
  const cwd = folderOf(t, 'node.log(text); throw new Error(text);');
  for (const args of [['run', 'run.json'], ['run', TEXT], ['run', `--${TEXT}`], [TEXT]]) {
    const { code, stderr } = await printed(t, cwd, ...args);
    t.true(code > 0 && stderr.includes(SHOWN), stderr);
  }
});

test('what a program writes to standard error reaches the terminal as text, to its last word', async (t) => {
  const atStart = `process.on('exit', () => fs.writeSync(2, ${JSON.stringify(`last ${TEXT}`)}))`;
  const cwd = folderWith(t, {
    'run.json': listed(
      [
        [0, 0],
        [1, 1],
      ],
      { slots: 20, warmupSlots: 0 },
    ),
  });
  const agent = `routing.agent=${fakeProgram(t, { atStart }).reference}`;
  const { code, stderr } = await freshWanet(['run', 'run.json', '--set', agent, '--allow-exec'], { cwd });
  t.true(code === 0 && stderr.includes(`last ${SHOWN}`), stderr);
});

test('values near the largest number keep their mean, in a run, a sweep and their reports', async (t) => {
  const cwd = folderOf(t, 'node.report("cost", 1.7e308);');
  const { stdout } = await wanet(['run', 'run.json', '--out', 'run'], { cwd });
  t.regex(stdout, /cost +2 +1\.700e\+308 +1\.700e\+308 +1\.700e\+308/);
  const sweep = ['sweep', 'run.json', '--runs', '2', '--workers', '0', '--out', 'sweep', '--json'];
  for (const time of ['first', 'resumed']) {
    const [point] = (await wanet(sweep, { cwd })).json.summary;
    t.deepEqual(point['reported.cost.mean'], { mean: 1.7e308, ci95: [1.7e308, 1.7e308] }, time);
    t.is(point['reported.cost.sum'], null, time);
  }
  for (const folder of ['run', 'sweep']) t.is((await wanet(['report', folder], { cwd })).code, 0);
});

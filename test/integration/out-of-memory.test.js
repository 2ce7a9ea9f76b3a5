import test from 'ava';
import { wanet } from '../support/cli.js';
import { folderWith } from '../support/folder.js';
import { grid } from '../support/packets.js';
import { small } from '../support/scenarios.js';

const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=100' };
const packets = (side, seconds) => ({
  seconds,
  warmupSeconds: 0,
  topology: { nodes: grid(side, 5).map(([x, y], id) => ({ id, x, y })) },
  radio: { model: 'ieee802154' },
  routing: { stack: './leak.js' },
  traffic: { model: 'none' },
});
const ticking = (work) => `{ name: 'leak', create: (node) => ({
  onStart: () => node.setTimer(0, 1e4), onTimer() { ${work}; node.setTimer(0, 1e4); } }) }`;
const AGENT = `{ name: 'leak', create: () => ({ choose() { keep(); return -1; } }) }`;

function command(t, code, scenario, ...args) {
  const source = `const kept = []; const keep = () => kept.push(Array(10000).fill(0.5)); export default ${code};`;
  const cwd = folderWith(t, { 'leak.js': source, 'run.json': scenario });
  return wanet([args[0], 'run.json', ...args.slice(1)], { cwd, env });
}

const FAULT = '{ create: () => ({ isDown() { keep(); return false; } }) }';
const faults = [{ type: 'custom', module: './leak.js' }];

const LEAKS = {
  'fault on a packet radio': [
    FAULT,
    { ...packets(2, 3600), routing: { stack: 'flood' }, traffic: { model: 'poisson', everySeconds: 1 }, faults },
  ],
  stack: [ticking('keep()'), packets(2, 3600)],
  'stack as it starts': [
    `{ name: 'leak', create() { for (let i = 0; i < 20; i++) keep(); return {}; } }`,
    packets(15, 1),
  ],
  agent: [AGENT, { ...small({ slots: 1e6 }), routing: { agent: './leak.js' } }],
  fault: [FAULT, { ...small({ slots: 1e6 }), faults }],
};

for (const [kind, [code, scenario]] of Object.entries(LEAKS)) {
  for (const workers of ['0', '2']) {
    test.serial(`a leaking ${kind} on ${workers} workers is named, with exit 1`, async (t) => {
      const { code: exit, stderr } = await command(t, code, scenario, 'run', '--workers', workers);
      t.is(exit, 1, stderr);
      const error = /^error: .*/m.exec(stderr)[0];
      t.regex(error, /memory ran out .* 100 MiB/);
      t.regex(error, new RegExp(`the ${kind.split(' ')[0]} ("leak"|\\S*leak.js)`));
    });
  }
}

test.serial('a run that only makes garbage, many times its heap, ends well', async (t) => {
  const churn = ticking('keep(); if (kept.length > 400) kept.shift()');
  const { code, stderr } = await command(t, churn, packets(2, 10), 'run', '--workers', '0');
  t.is(code, 0, stderr);
});

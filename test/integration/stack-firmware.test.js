/** Needs Debian's clang, gcc, g++, gdb, tshark, the ARM cross compiler and qemu-user. */

import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { buildAgent, checkStack, loadScenario, newAgent, run } from 'wanet';
import { formatCommand } from '#src/hosts/code/command.js';
import { ROOT } from '../support/cli.js';
import { BEHAVIOURS, expectFailure, FIRMWARE, MISTAKES, runnerOf } from '../support/firmware.js';
import { folderWith } from '../support/folder.js';

const MAIN = join(ROOT, 'dist/src/cli/main.js');
const COMPILERS = { native: { cc: 'gcc' }, arm: { cc: 'arm-linux-gnueabihf-gcc', ccFlags: ['-static'] } };

const example = (name) => join(ROOT, `topologies/firmware-${name}.yaml`);

async function programOf(t, source, route, c = {}) {
  const { file, emulator, warnings } = await buildAgent(source, { ...c, ...COMPILERS[route], out: folderWith(t) });
  if (source !== FIRMWARE) t.is(warnings, '');
  return formatCommand([...emulator, file]);
}

async function runExample(name, overrides = {}, workers = 0) {
  const log = [];
  const onLog = ({ slot, node, text }) => log.push(`${slot} ${node} ${text}`);
  return { ...(await run(loadScenario(example(name), overrides), { workers, allowExec: true, onLog })), log };
}

test.serial(
  'flooding has one fingerprint as TypeScript, WebAssembly, native and ARM, with 0 and 2 workers',
  async (t) => {
    const source = join(ROOT, 'agents/c/flood.c');
    const stacks = ['flood', source, await programOf(t, source, 'native'), await programOf(t, source, 'arm')];
    const network = {
      seconds: 10,
      warmupSeconds: 0,
      'topology.poisson.meanNodes': 16,
      'topology.poisson.density': 0.0003,
      'traffic.everySeconds': 4,
      faults: [{ type: 'crash', fraction: 0.25, fromSeconds: 3, untilSeconds: 4 }],
    };
    const results = [];
    for (const stack of stacks) {
      for (const workers of [0, 2])
        results.push(await runExample('flood', { ...network, 'routing.stack': stack }, workers));
    }
    t.true(results[0].messages.delivered >= 20 && results[0].hops.mean > 1);
    for (const { fingerprint, messages } of results)
      t.deepEqual([fingerprint, messages], [results[0].fingerprint, results[0].messages]);
  },
);

test.serial('the twins also agree under overload, with other options, and on LoRa', async (t) => {
  const settings = [
    {
      seconds: 2,
      'traffic.everySeconds': 0.05,
      'routing.options': { hopLimit: 2, windowFrames: 60, suppressAfter: 5 },
    },
    { seconds: 300, 'radio.model': 'lora', 'topology.poisson.density': 1e-7, 'traffic.everySeconds': 60 },
  ];
  for (const setting of settings) {
    const network = { warmupSeconds: 0, 'topology.poisson.meanNodes': 16, ...setting };
    const [c, ts] = [
      await runExample('flood', network),
      await runExample('flood', { ...network, 'routing.stack': 'flood' }),
    ];
    t.true(c.messages.delivered > 10);
    t.deepEqual([c.fingerprint, c.drops], [ts.fingerprint, ts.drops]);
  }
});

test.serial(
  'the blocking mesh delivers over four hops through a reboot, with either kind of acknowledgement',
  async (t) => {
    for (const chipAcknowledges of [false, true]) {
      const { deliveryRatio, hops, perNode } = await runExample('mesh', { 'routing.options': { chipAcknowledges } });
      t.true(deliveryRatio >= 0.95, `${deliveryRatio}`);
      t.is(hops.mean, 4);
      t.deepEqual(
        perNode.map(({ reported }) => reported.boots),
        [1, 1, 2, 1, 1],
      );
    }
  },
);

test.serial('the mesh and the sketch run as programs just as they do as WebAssembly', async (t) => {
  const brief = {
    mesh: { seconds: 10, faults: [{ type: 'crash', nodes: ['relay-2'], fromSeconds: 12, untilSeconds: 14 }] },
    lora: { seconds: 600, 'topology.poisson.meanNodes': 5 },
  };
  for (const [name, route] of [
    ['mesh', 'native'],
    ['mesh', 'arm'],
    ['lora', 'native'],
  ]) {
    const { routing } = loadScenario(example(name));
    const wasm = await runExample(name, brief[name]);
    const stack = await programOf(t, routing.stack, route, routing.c);
    const { fingerprint, log, reported } = await runExample(name, { ...brief[name], 'routing.stack': stack });
    t.true(log.length > 0);
    t.deepEqual([fingerprint, log, reported], [wasm.fingerprint, wasm.log, wasm.reported]);
  }
});

for (const route of Object.keys(COMPILERS)) {
  test.serial(`${route}: firmware behaves as it does as WebAssembly, and its mistakes name their lines`, async (t) => {
    const runProgram = runnerOf(await programOf(t, FIRMWARE, route));
    for (const check of Object.values(BEHAVIOURS)) await check(t, runProgram);
    const deaths = { 'null-write': /SIGSEGV/, asserts: /SIGABRT[\s\S]*Assertion `zero' failed/ };
    for (const [does, cause] of Object.entries({ ...MISTAKES, ...deaths }))
      await expectFailure(t, runProgram, does, cause);
    await expectFailure(t, runProgram, 'counting-spin', /no answer within 3 s[\s\S]*wanet_yield/, {
      'routing.agentTimeoutSeconds': 3,
    });
  });
}

test.serial('the sanitizer names the line of each planted error', async (t) => {
  const findings = {
    overruns: /an index outside its array/,
    overflows: /a signed overflow in an addition/,
    'null-write': /null pointer/,
    'short-buffer': /passed wanet 17 bytes, which its buffer does not have/,
    'past-frame': /a read of 1 byte outside the bytes that a hook was given/,
    'kept-frame': /or after it returned/,
  };
  const sanitized = (does, overrides) => runnerOf(FIRMWARE)(does, { ...overrides, 'routing.c.sanitize': true });
  for (const [does, cause] of Object.entries(findings)) await expectFailure(t, sanitized, does, cause);
  for (const check of Object.values(BEHAVIOURS)) await check(t, sanitized);
});

test.serial('a cast without emulation, and endless work within the budget, end the run', async (t) => {
  await expectFailure(t, runnerOf(FIRMWARE), 'casts', /emulateCasts/, { 'routing.c.emulateCasts': false });
  await expectFailure(t, runnerOf(FIRMWARE), 'heavy-storm', /instructions in one emulated second/);
});

test.serial("a sketch's Serial, random and polling loop work alike on both routes", async (t) => {
  const sketch = `
    void setup() {
      Serial.begin(9600);
      Serial.print(F("n ")); Serial.print(-5); Serial.print(' '); Serial.print(255, HEX); Serial.print(' ');
      Serial.print(byte(5), BIN); Serial.print(' '); Serial.print(-1, HEX); Serial.print(' '); Serial.println(2.5);
      long least = 99, most = -99;
      for (int draw = 0; draw < 200; draw++) { const long value = random(-2, 3); least = min(least, value); most = max(most, value); }
      delayMicroseconds(160);
      Serial.printf("%ld %ld %d %u\\r\\n", least, most, constrain(9, 0, 4), micros());
    }
    void loop() {
      static uint32_t last;
      if (millis() - last >= 750) Serial.println(last = millis());
    }`;
  const file = join(folderWith(t, { 'mine.ino': sketch }), 'mine.ino');
  for (const stack of [file, await programOf(t, file, 'native')]) {
    const { logs } = await runnerOf(stack)('');
    t.deepEqual(logs[0], ['n -5 FF 101 FFFFFFFF 2.50', '-2 2 4 160', '750', '1500']);
  }
});

test.serial('with only Node on the PATH, the sketch builds and runs', (t) => {
  const folder = folderWith(t);
  symlinkSync(process.execPath, join(folder, 'node'));
  const env = { PATH: folder, WANET_CACHE_DIR: join(folder, 'cache') };
  const output = execFileSync('node', [MAIN, 'run', example('lora'), '--json'], { env, stdio: 'pipe' });
  const { reported, frames } = JSON.parse(output);
  t.true(reported.heard.sum > 0.9 * reported.sent.sum && reported.sent.sum > 600);
  t.true(Math.abs(frames.unicast.received - reported.heard.sum) <= 24, 'the warm-up holds a reading a sensor at most');
});

test.serial("a .wasm from the user's own build runs, and a command is refused with the cure", async (t) => {
  const object = join(folderWith(t), 'own.o');
  execFileSync('clang', [
    '--target=wasm32-wasi',
    '-g',
    '-O2',
    `-I${join(ROOT, 'agents/c')}`,
    '-c',
    FIRMWARE,
    '-o',
    object,
  ]);
  const build = (...flags) => {
    const file = join(folderWith(t), 'own.wasm');
    execFileSync('clang', ['--target=wasm32-wasi', object, ...flags, '-o', file]);
    return runnerOf(file);
  };
  const reactor = build('-mexec-model=reactor', '-Wl,--export-if-defined=main');
  await BEHAVIOURS['main waits at any depth, until the time or a hook'](t, reactor);
  await expectFailure(t, reactor, 'divides', /divide by zero/);
  await t.throwsAsync(build()(''), { message: /linked as a command.*-mexec-model=reactor/ });
});

test.serial('every new stack and both C examples pass the check', async (t) => {
  const folder = folderWith(t);
  for (const name of ['mine.c', 'mine.cpp', 'mine.ino', 'mine.ts', 'mine.js']) {
    newAgent(join(folder, name), { stack: true });
    const { checks, measures, notSanitized } = await checkStack(join(folder, name));
    t.deepEqual([checks.filter(({ passed }) => !passed), notSanitized], [[], undefined], name);
    t.true(name === 'mine.ino' ? measures.framesSent > 30 : measures.delivered > 0.9 * measures.generated, name);
  }
  for (const name of ['flood', 'mesh']) {
    const scenario = loadScenario(
      example(name),
      name === 'flood' ? { seconds: 20, 'topology.poisson.meanNodes': 9 } : { seconds: 100 },
    );
    const { checks } = await checkStack(scenario.routing.stack, { scenario });
    t.deepEqual(
      checks.filter(({ passed }) => !passed),
      [],
      name,
    );
  }
});

test.serial('the check finds each planted error under its own heading', async (t) => {
  const template = readFileSync(join(ROOT, 'agents/templates/stack.c'), 'utf8');
  const lineOf = (text) => 1 + template.split('\n').findIndex((line) => line.includes(text));
  const failuresWith = async (name, source) => {
    const { checks } = await checkStack(join(folderWith(t, { [name]: source }), name));
    return Object.fromEntries(checks.filter(({ passed }) => !passed).map(({ name, cause }) => [name, cause]));
  };

  const trusting = await failuresWith('mine.c', template.replace('if (frame->length < sizeof head) return;', ''));
  t.regex(
    trusting['no bad access or undefined arithmetic on broken frames'],
    new RegExp(`mine.c:${lineOf('memcpy(&head')}\\)`),
  );
  t.false('an ordinary run' in trusting);

  const careless = template.replace('head.destination == here', '1');
  t.regex((await failuresWith('mine.c', careless))['an ordinary run'], /0 forged and [1-9]\d* misplaced/);

  const sketch = (loop) => `void setup() {}\nvoid loop() { ${loop} }`;
  const wrapping = sketch(
    'static uint32_t last; if (millis() > last) last = millis(), wanet_send(-1, "x", 1); delay(700);',
  );
  t.deepEqual(Object.keys(await failuresWith('mine.ino', wrapping)), ['a millisecond counter that wraps']);
  const storming = sketch(
    'static uint32_t due; if (millis() >= due) due = millis() + 3000, wanet_send(-1, "x", 1); delay(10);',
  );
  t.regex(
    (await failuresWith('mine.ino', storming))['a millisecond counter that wraps'],
    /frames were sent in place of/,
  );
  const overrunning = `struct { int table[2]; int *next; } s = {{}, s.table};
    void setup() { for (volatile int i = 0; i < 3; i++) s.table[i] = -8; }
    void loop() { Serial.println(*s.next); delay(1e8); }`;
  const trapped = await failuresWith('mine.ino', overrunning);
  t.regex(trapped['an ordinary run'], /trap in .*routing.c.sanitize[\s\S]*mine.ino:3\)/);
  t.regex(trapped['no bad access or undefined arithmetic'], /index outside its array\n.*mine.ino:2\)/);
  for (const call of ['ltoa(5, far, 10)', 'Serial.print(far)']) {
    const wild = sketch(`char *volatile far = (char *)-8; ${call};`);
    t.regex((await failuresWith('mine.ino', wild))['an ordinary run'], /trap in [\s\S]*mine.ino:2\)/, call);
  }
  const once = sketch(
    'static byte was; wanet_flash_read(0, &was, 1); if (was) abort(); wanet_flash_write(0, "1", 1); delay(1e8);',
  );
  t.regex((await failuresWith('mine.ino', once)).reboots, /mine.ino:2\)/);

  const drawing =
    'export default { name: "x", create: (node) => ({ onTimer() {}, onMessage: () => node.send(-1, Uint8Array.of(1)), onStart: () => node.report("x", Math.random()) }) };';
  t.deepEqual(Object.keys(await failuresWith('mine.js', drawing)), ['the same run twice']);
});

test.serial('--debug-node waits for gdb, which stops in that node, and the run ends as without it', async (t) => {
  const args = [MAIN, 'run', example('mesh'), '--set', 'seconds=5', '--set', 'faults=[]', '--json'];
  const refused = spawnSync('node', [...args, '--debug-node', 'relay-1'], { encoding: 'utf8' });
  t.regex(refused.stderr, /Add --allow-exec/);
  const child = spawn('node', [...args, '--debug-node', 'relay-1', '--allow-exec']);
  t.teardown(() => child.kill());
  const output = child.stdout.toArray();
  let said = '';
  while (!/gdb -p \d+\n/.test(said)) said += (await once(child.stderr, 'data'))[0];
  const commands = ['break mac_send', 'continue', 'print own_address', 'delete', 'detach'].flatMap((line) => [
    '-ex',
    line,
  ]);
  const gdb = spawn('gdb', ['-batch', '-p', /gdb -p (\d+)/.exec(said)[1], ...commands]);
  t.regex((await gdb.stdout.toArray()).join(''), /mac_send .*mac\.c:\d+[\s\S]*\$1 = 1\n/);
  const { fingerprint } = await runExample('mesh', { seconds: 5, faults: [] });
  t.is(JSON.parse((await output).join('')).fingerprint, fingerprint);
});

test.serial("the manual's port runs as printed, and its frames are in the pcap file", async (t) => {
  const manual = readFileSync(join(ROOT, 'docs/start-firmware.md'), 'utf8');
  const blocks = [...manual.matchAll(/```\w+\n((?:\/\*|#) ([\w-]+\.\w+)\b[^`]*)```/g)];
  const folder = folderWith(t, Object.fromEntries(blocks.map(([, text, name]) => [name, text])));
  const [scenario, pcap] = [loadScenario(join(folder, 'network.yaml')), join(folder, 'frames.pcap')];
  const lines = new Set();
  await run(scenario, { pcap, onLog: ({ node, text }) => lines.add(`${node} ${text}`) });
  t.true(lines.has('b heard 0 at -95 dBm'));
  const fields = ['-T', 'fields', '-e', 'wpan.src16', '-e', 'wpan.fcs_ok', '-Y', 'not _ws.malformed'];
  const frames = execFileSync('tshark', ['-r', pcap, ...fields], { encoding: 'utf8', stdio: 'pipe' });
  t.regex(frames, /^(0x0000\t(1|True)\n0x0001\t(1|True)\n0x0002\t(1|True)\n){4}$/);
  t.true((await checkStack(join(folder, 'main.c'), { scenario })).passed);
});

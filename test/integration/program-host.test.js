import { once } from 'node:events';
import { resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import test from 'ava';
import fc from 'fast-check';
import { formatCommand, parseCommand } from '#src/hosts/code/command.js';
import { anchorAgentReference } from '#src/hosts/code/settings.js';
import { contextFor, hostFor, prepare, viewOf } from '../support/agent-host.js';
import { ROOT } from '../support/cli.js';
import { eventually, fakeProgram, isRunning } from '../support/fake-program.js';

const THREE = viewOf([{}, {}, {}]);

test('any words survive being written as a command', (t) => {
  const words = fc.array(fc.string({ unit: fc.constantFrom(...'a "\\\t\n$;*\'é') }), { minLength: 1 });
  fc.assert(
    fc.property(words, (command) => void t.deepEqual(parseCommand(formatCommand(command)), command)),
    { seed: 1 },
  );
});

test("paths are taken from the scenario's folder, and names are left alone", (t) => {
  const anchored = (reference) => anchorAgentReference(reference, '/my lab');
  t.deepEqual(parseCommand(anchored('exec:qemu-arm -L /usr ./mine a/b')), [
    'qemu-arm',
    '-L',
    '/usr',
    resolve('/my lab/mine'),
    'a/b',
  ]);
  t.deepEqual(parseCommand(anchored('exec:build/mine')), [resolve('/my lab/build/mine')]);
  t.deepEqual([anchored('mine.c'), anchored('nbo')], [resolve('/my lab/mine.c'), 'nbo']);
});

test('a program needs permission, and must exist', async (t) => {
  const { reference, pids } = fakeProgram(t);
  await t.throwsAsync(prepare(reference, {}, { allowExec: false }), { name: 'InputError', message: /--allow-exec/ });
  t.deepEqual(pids(), []);
  await t.throwsAsync(prepare('exec:./no-such-program'), { name: 'InputError', message: /was not found/ });
  await t.throwsAsync(prepare('exec: '), { name: 'InputError', message: /name a program/ });
  await t.throwsAsync(prepare('exec:node "open'), { name: 'InputError', message: /quotes around a whole word/ });
});

test.serial('a program answers, gets its arguments with no shell, and has gone after close', async (t) => {
  const { reference, pids } = fakeProgram(t, {
    atStart: `record(require('node:child_process').spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)']).pid)`,
    onChoose: `fs.writeSync(1, 'TEXT\\x08\\0\\0\\0' + process.argv.slice(2).join(' '))`,
  });
  const host = await hostFor(t, `${reference} $HOME; *`);
  const context = contextFor();
  t.is(host.create(context).choose(THREE), 2);
  t.deepEqual(context.lines, ['$HOME; *']);
  const [program, itsChild] = pids();
  t.true(isRunning(program) && isRunning(itsChild));
  host.close();
  t.false(isRunning(program));
  t.true(await eventually(() => !isRunning(itsChild)));
});

const FAILURES = [
  ['exits', 'process.exit(3)', /exited with code 3/],
  ['is killed', `process.kill(process.pid, 'SIGKILL')`, /killed by SIGKILL/],
  ['babbles', `fs.writeSync(1, 'hi\\n'); hang()`, /wrote "hi\\n" where a frame should start/],
  ['floods its output', `for (;;) fs.writeSync(1, 'y\\n'.repeat(1000))`, /where a frame should start/],
  ['announces a huge frame', `fs.writeSync(1, 'TEXTzzzz')`, /TEXT frame of 2054847098 bytes/],
  ['answers another call', `send('DONE', call - 1, 0, 0)`, /answered call 1 during call 2/],
  ['hangs', 'hang()', /no answer within 2 s/],
  ['asks for ever', `for (;;) { send('RAND'); read(12); }`, /no answer within 2 s/],
];
for (const [what, onChoose, message] of FAILURES) {
  test.serial(`a program that ${what} fails for all its nodes, and is not left behind`, async (t) => {
    const { reference, pids } = fakeProgram(t, { onChoose });
    const host = await hostFor(t, reference, { agentTimeoutSeconds: 2 });
    t.throws(() => host.create(contextFor()).choose(THREE), { name: 'HostLostError', message });
    host.close();
    t.deepEqual(pids().map(isRunning), [false]);
  });
}

test.serial('a wrong version or no greeting is refused at load', async (t) => {
  const newer = fakeProgram(t, { version: 2 });
  await t.throwsAsync(hostFor(t, newer.reference), { name: 'InputError', message: /ABI version 2/ });
  const quitter = fakeProgram(t, { atStart: 'process.exit(0)' });
  await t.throwsAsync(hostFor(t, quitter.reference), { name: 'RunError', message: /greeted wanet: .*code 0/ });
  t.deepEqual([...newer.pids(), ...quitter.pids()].map(isRunning), [false, false]);
});

test.serial("with a process per node, one's death leaves the others running", async (t) => {
  const { reference, pids } = fakeProgram(t, { onChoose: 'if (address === 1) process.exit(1)' });
  const host = await hostFor(t, reference, { processPerNode: true });
  const [first, second] = [host.create(contextFor(0)), host.create(contextFor(1))];
  t.throws(() => second.choose(THREE), { name: 'Error', message: /code 1/ });
  t.is(first.choose(THREE), 2);
  t.deepEqual(pids().map(isRunning), [true, false]);
});

test.serial('a hung program is killed when the thread that waits for it is terminated', async (t) => {
  const { reference, pids } = fakeProgram(t, { onChoose: 'record(process.pid); hang()' });
  const worker = new Worker(
    `import(${JSON.stringify(`${ROOT}test/support/agent-host.js`)}).then(async ({ hostFor, contextFor, viewOf }) => {
      const host = await hostFor({ teardown() {} }, ${JSON.stringify(reference)}, { agentTimeoutSeconds: 100 });
      host.create(contextFor()).choose(viewOf([]));
    })`,
    { eval: true },
  );
  await once(worker, 'online');
  t.true(await eventually(() => pids().length === 2));
  await worker.terminate();
  t.true(await eventually(() => !pids().some(isRunning)));
});

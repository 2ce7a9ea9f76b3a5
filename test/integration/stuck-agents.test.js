import { once } from 'node:events';
import { join } from 'node:path';
import test from 'ava';
import { run } from 'wanet';
import '../support/agent-host.js';
import { startWanet } from '../support/cli.js';
import { eventually, fakeProgram, isRunning } from '../support/fake-program.js';
import { folderWith } from '../support/folder.js';

const GRID = Array.from({ length: 16 }, (_, place) => ({ id: `n${place}`, x: place % 4, y: place >> 2 }));

function scenarioWith(routing, more = {}) {
  return { slots: 60, warmupSlots: 0, topology: { nodes: GRID }, mac: { pTx: 0.3 }, routing, ...more };
}

const fileWith = (t, name, source) => join(folderWith(t, { [name]: source }), name);
const moduleWith = (t, body) => fileWith(t, 'mine.ts', `export default { name: 'mine', create(context) { ${body} } };`);

for (const [where, body] of [
  ['create', 'while (context.address === 5); return { choose: () => -1 };'],
  ...['onStart', 'onBeacon', 'onEnergy', 'onOutcome', 'fillBeacon'].map((hook) => [
    hook,
    `return { choose: (view) => view.count - 1, ${hook}() { while (context.address === 5); } };`,
  ]),
]) {
  test.serial(`an endless loop in ${where} ends the run`, async (t) => {
    const scenario = scenarioWith({ agent: moduleWith(t, body), agentTimeoutSeconds: 0.5 });
    for (const workers of where === 'create' ? [0, 1] : [0]) {
      await t.throwsAsync(run(scenario, { workers }), { message: /node n5 .*endless loop/ });
    }
  });
}

for (const [signal, workers, onChoose, exit] of [
  ['SIGINT', 1, '', [130, null]],
  ['SIGKILL', 0, 'hang()', [null, 'SIGKILL']],
]) {
  test.serial(`no program outlives a run that gets ${signal}`, async (t) => {
    const { reference, pids } = fakeProgram(t, { onChoose: `if (call < 30) record(process.pid); ${onChoose}` });
    const cwd = folderWith(t, { 'net.json': scenarioWith({ agent: reference }, { slots: 1e7 }) });
    const child = startWanet(['run', 'net.json', '--allow-exec', '--workers', workers], {
      cwd,
      detached: true,
      stdio: 'ignore',
    });
    const exited = once(child, 'exit');
    t.true(await eventually(() => pids().length > Math.max(1, workers)));
    // To the whole group, as a terminal sends it.
    process.kill(-child.pid, signal);
    t.deepEqual(await exited, exit);
    t.true(await eventually(() => !pids().some(isRunning)));
  });
}

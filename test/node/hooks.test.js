import { join } from 'node:path';
import test from 'ava';
import { createEmulation, run } from 'wanet';
import { eventually, fakeProgram, isRunning } from '../support/fake-program.js';
import { folderWith } from '../support/folder.js';
import { pair } from '../support/links.js';
import { traced } from '../support/scenarios.js';

const TELLER = `export default { name: 'teller', create: ({ log, address }) => ({
  choose: (view) => view.count - 1,
  onEnergy: (power) => log('energy ' + address + ' ' + Math.round(power)),
  onOutcome: ({ slot, carriedMessage, acknowledged }) => log('outcome ' + [address, slot, carriedMessage, acknowledged]),
}) };`;

test('each agent is told the power at its own radio, and what became of its own frames', async (t) => {
  const agent = join(folderWith(t, { 'teller.js': TELLER }), 'teller.js');
  const traffic = { model: 'flows', messageBits: 1, flows: [{ from: 0, to: 1, everySlots: 10 }] };
  const settings = { 'routing.agent': agent, 'knowledge.mode': 'ideal', slots: 60, traffic };
  const lines = [];
  const { transmissions } = await traced(t, pair(settings), { onLog: (line) => lines.push(JSON.stringify(line)) });
  const told = (pattern) => new Set(lines.join().match(pattern));
  t.deepEqual([...told(/energy \d \d+/g)].sort(), ['energy 0 0', 'energy 0 1', 'energy 1 0', 'energy 1 1']);
  const outcomes = told(/outcome \d,\d+,\w+,\w+/g);
  for (const { node, slot, message, sinr } of transmissions.filter(({ slot }) => slot < 40))
    t.true(outcomes.has(`outcome ${[node, slot, message !== null, message !== null && sinr !== null]}`));
});

test('a crash ends the node’s own agent, and the reboot starts a new one', async (t) => {
  const { reference, pids } = fakeProgram(t);
  const faults = [{ type: 'crash', nodes: ['1'], from: 20, until: 40 }];
  const scenario = pair({ 'routing.agent': reference, 'routing.processPerNode': true, slots: 60, faults });
  const emulation = await createEmulation(scenario, { allowExec: true });
  t.teardown(() => emulation.close());
  await emulation.step(20);
  const [survivor, crashed] = pids().slice(-2);
  t.deepEqual([survivor, crashed].map(isRunning), [true, true]);
  await emulation.step(1);
  await eventually(() => !isRunning(crashed));
  t.deepEqual([survivor, crashed].map(isRunning), [true, false]);
  await emulation.step(20);
  t.deepEqual(pids().slice(-3).map(isRunning), [true, false, true]);
});

test('a node may log 1,000 lines in a row, and is told once that the rest are left out', async (t) => {
  const source = `export default { create: ({ log, address }) => ({
    choose: () => -1,
    onStart() { for (let line = 1; line <= [1005, 1000][address]; line++) log(line); },
  }) };`;
  const agent = join(folderWith(t, { 'mine.js': source }), 'mine.js');
  const lines = [];
  await run(pair({ 'routing.agent': agent, slots: 1 }), { onLog: ({ text }) => lines.push(text) });
  const thousand = Array.from({ length: 1000 }, (_, index) => String(index + 1));
  t.deepEqual(lines, [...thousand, '(more lines are left out)', ...thousand]);
});

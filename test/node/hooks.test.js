import { join } from 'node:path';
import test from 'ava';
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

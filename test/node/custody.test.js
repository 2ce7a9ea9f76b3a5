import { join } from 'node:path';
import test from 'ava';
import { folderWith } from '../support/folder.js';
import { pair } from '../support/links.js';
import { traced } from '../support/scenarios.js';

/** Two messages, each far too long to arrive. */
const ENDLESS = { model: 'flows', messageBits: 100_000, flows: [{ from: 0, to: 1, everySlots: 1, count: 2 }] };

const dropsIn = (messages) =>
  messages.filter(({ event }) => event === 'dropped').map(({ message, cause }) => `${message} ${cause}`);
const carriedIn = (transmissions) => transmissions.filter(({ message }) => message);

test('a message that its agent drops in flight leaves the air, and the one that waits is untouched', async (t) => {
  const source = `export default { create() {
    let asked = 0;
    return { choose: () => -1, route: () => (++asked === 4 ? -2 : 0) };
  } };`;
  const agent = join(folderWith(t, { 'mine.js': source }), 'mine.js');
  const scenario = pair({ 'routing.agent': agent, 'knowledge.mode': 'ideal', slots: 60, traffic: ENDLESS });
  const { result, transmissions, messages } = await traced(t, scenario);
  t.regex(
    carriedIn(transmissions)
      .map(({ message }) => message)
      .join(' '),
    /^0:0 0:0 0:0( 0:1)+$/,
  );
  t.deepEqual(dropsIn(messages), ['0:0 agent']);
  t.like(result.messages, { generated: 2, dropped: 1, inNetwork: 1 });
});

test('a message that expires or is lost to a crash in flight is dropped once, and never sent again', async (t) => {
  for (const [cause, overrides] of [
    ['expired', { 'traffic.lifetimeSlots': 20 }],
    ['crashed', { faults: [{ type: 'crash', nodes: ['0'], from: 20, until: 25 }] }],
  ]) {
    const scenario = pair({ 'knowledge.mode': 'ideal', slots: 60, traffic: ENDLESS, ...overrides });
    const { transmissions, messages } = await traced(t, scenario);
    const lastSlot = carriedIn(transmissions).at(-1).slot;
    t.true(lastSlot > 10 && lastSlot <= 20, `the last frame with a message was in slot ${lastSlot}`);
    t.deepEqual(dropsIn(messages).sort(), [`0:0 ${cause}`, `0:1 ${cause}`]);
  }
});

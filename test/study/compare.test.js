import test from 'ava';
import { compare, ladder, sweep } from 'wanet';
import { small } from '../support/scenarios.js';

const withGroup = (fraction) => small({ slots: 20, 'routing.groups': [{ agent: 'nn', fraction }] });

test('no study names a row after an agent that ran on no node', async (t) => {
  const refusal = { name: 'InputError', message: /no node would run so/ };
  await t.throwsAsync(compare(withGroup(1), ['so']), refusal);
  await t.throwsAsync(ladder(withGroup(1), { agents: ['so'] }), refusal);
  await t.throwsAsync(sweep(withGroup(1), { vary: { 'routing.agent': ['so', 'nbo'] }, workers: 0 }), refusal);
});

test('a comparison says when some nodes keep their own agent', async (t) => {
  t.regex((await compare(withGroup(0.5), ['so'])).so.warnings.join(), /keep it, whichever is compared/);
});

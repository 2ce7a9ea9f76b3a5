/** Runs in the mutated copy: loads the test files, then runs the test that it is sent, under the mutant that it is sent. */

import { declared, failureOf } from 'ava';
import { state } from '#src/switch.js';

const tests = [];
for (const file of process.argv.slice(2)) {
  await import(`../${file}`);
  tests.push(...declared.splice(0).map((test) => ({ ...test, file })));
}
const reached = () => [...state.reached.keys()].filter((id) => state.reached[id]);

process.on('disconnect', () => process.exit());
process.on('message', async ({ test, mutant }) => {
  process.env.WANET_MUTANT = state.active = mutant;
  state.reached.fill(0);
  const before = process.cpuUsage();
  const failure = await failureOf(tests[test]);
  const { user, system } = process.cpuUsage(before);
  process.send({ failure, cpuSeconds: (user + system) / 1e6, reached: reached() });
});
process.send({ tests: tests.map(({ file, title }) => ({ file, title })), reachedAtLoad: reached() });

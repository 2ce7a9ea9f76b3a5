import test from 'ava';
import { runnerOf } from '../support/firmware.js';
import { INTERRUPTED, INTERRUPTS } from '../support/interrupts.js';

const run = runnerOf(INTERRUPTED);

for (const [name, check] of Object.entries(INTERRUPTS)) test.serial(name, (t) => check(t, run));

test.serial('with clockHz, a spin ends a little after the hook that sets its variable', async (t) => {
  for (const does of ['flag', 'polls']) {
    const [left] = (await run(does, { 'routing.clockHz': 1e8 })).logs[0];
    const lateUs = Number(left.slice('left '.length)) - 768;
    t.true(lateUs > 0 && lateUs < 160, left);
  }
});

/** Under clockHz, hooks and main share one processor. Each time is held against that of the same work in main alone. */

import { fileURLToPath } from 'node:url';
import test from 'ava';
import { near } from '../support/expect.js';
import { runnerOf } from '../support/firmware.js';

const run = runnerOf(fileURLToPath(new URL('fixtures/timing.c', import.meta.url)));
const [COMPUTES, SLEEPS, CHECKS_THEN_WAITS, MASKS_THEN_WAITS] = [0, 1, 2, 3];
const [FIRST_WAIT_US, LAST_WAIT_US] = [500_000, 800_000];
/** Beside the work, the code reads its options and prints: under 1,600 instructions. */
const SLACK_US = 160;

async function timesOf(options) {
  const { logs } = await run('', { 'routing.options': options, 'routing.clockHz': 1e7, seconds: 1 });
  return logs[0].map(Number);
}
const workUs = async () => (await timesOf({ does: COMPUTES }))[0];

function timesAre(t, times, expected) {
  t.is(times.length, expected.length, `${times}`);
  for (const [index, us] of expected.entries()) near(t, times[index], us, SLACK_US, `time ${index}`);
}

test.serial('a hook that calls nothing takes its time as it ends, and not from a later hook', async (t) => {
  const us = await workUs();
  t.true(us > 5000, `ten thousand rounds of over five instructions took ${us} µs`);
  timesAre(t, await timesOf({ workUs: 1600, tellUs: 3200 }), [1600 + us]);
  timesAre(t, await timesOf({ workUs: 1600, tellUs: 160_000 }), [160_000]);
});

test.serial("a hook's time is added to that of a main that computes", async (t) => {
  const [us] = await timesOf({ does: COMPUTES, workUs: 1600 });
  near(t, us, 2 * (await workUs()), SLACK_US);
});

test.serial('a waiting main wakes as a hook ends, and its next wait lasts', async (t) => {
  timesAre(t, await timesOf({ does: SLEEPS }), [FIRST_WAIT_US, LAST_WAIT_US]);
  timesAre(t, await timesOf({ does: SLEEPS, flagUs: 1600 }), [1600, LAST_WAIT_US]);
  timesAre(t, await timesOf({ does: SLEEPS, workUs: 1600 }), [1600 + (await workUs()), LAST_WAIT_US]);
});

test.serial("a hook that comes between main's look at a flag and its wait ends that wait, and no other", async (t) => {
  timesAre(t, await timesOf({ does: CHECKS_THEN_WAITS }), [FIRST_WAIT_US, LAST_WAIT_US]);
  timesAre(t, await timesOf({ does: CHECKS_THEN_WAITS, flagUs: 1600 }), [await workUs(), LAST_WAIT_US]);
});

test.serial('a hook that is masked still ends a wait', async (t) => {
  near(t, (await timesOf({ does: MASKS_THEN_WAITS, flagUs: 160_000 }))[0], 160_000, SLACK_US);
  near(t, (await timesOf({ does: MASKS_THEN_WAITS, flagUs: 1600 }))[0], await workUs(), SLACK_US);
});

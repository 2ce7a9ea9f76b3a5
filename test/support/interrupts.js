/** How firmware is interrupted, on any route. Each case takes `run(does, overrides)`, which runs fixtures/interrupts.c. */

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const INTERRUPTED = fileURLToPath(new URL('../hosts/fixtures/interrupts.c', import.meta.url));

/** The turnaround, and 32 µs for each of 6 + 10 + 2 bytes. */
const LEFT_US = 192 + 32 * 18;
const logOf = async (run, ...rest) => (await run(...rest)).logs[0];
const lineOf = (mark) => readFileSync(INTERRUPTED, 'utf8').split(`/* ${mark} */`)[0].split('\n').length;

export const INTERRUPTS = {
  async "the radio's hook interrupts a timer's that spins, and another timer waits"(t, run) {
    for (const does of ['polls', 'flag']) t.deepEqual(await logOf(run, does), [`left ${LEFT_US}`, `timer ${LEFT_US}`]);
  },
  async 'a hook that interrupts may spin too'(t, run) {
    const expected = ['radio', 'left', 'timer'].map((event) => `${event} ${LEFT_US + 320}`);
    t.deepEqual(await logOf(run, 'nested'), expected);
  },
  async "a hook's mask holds the radio's hook back until it is lifted"(t, run) {
    t.deepEqual(await logOf(run, 'masked'), ['not left 3008', 'left 3008', 'timer 3008']);
  },
  async 'an interrupted hook keeps its bytes'(t, run) {
    const traffic = { flows: [{ from: '0', to: '1', everySeconds: 0.1, startSeconds: 0, count: 1 }] };
    t.deepEqual(await logOf(run, 'message', { traffic }), [`frame ${200_000 + LEFT_US}`, 'intact 300000']);
  },
  async 'a spin on a variable ends with the hook that sets it, and keeps its locals'(t, run) {
    t.deepEqual(await logOf(run, 'main'), ['sum 10', `left ${LEFT_US}`, `left ${2 * LEFT_US}`]);
  },
  async 'a loop that serves flags may go on for longer than one spin may'(t, run) {
    t.deepEqual(await logOf(run, 'superloop'), ['ticked 1600000']);
  },
  async 'a loop that counts in a variable is no spin'(t, run) {
    t.deepEqual(await logOf(run, 'computes'), ['computed 0', 'timer 160']);
  },
  async 'an endless spin ends with its line, at the limit'(t, run) {
    for (const does of ['endless', 'endless-hook']) {
      const { message } = await t.throwsAsync(run(does, { 'routing.spinLimitSeconds': 1.5 }));
      t.regex(message, /at 1\.500016 s: \w+ has spun for 1\.5 s .*routing\.spinLimitSeconds/);
      t.regex(message, new RegExp(`interrupts\\.c:${lineOf(does)}\\b`));
    }
  },
  async 'a line without its end is logged when the run ends, the node crashes or the code fails'(t, run) {
    for (const faults of [[], [{ type: 'crash', fromSeconds: 1 }]])
      t.deepEqual(await logOf(run, 'unfinished', { faults }), ['one', 'no end']);
    await t.throwsAsync(run('last-words'), { message: /s: one\n.* s: no end$/ });
  },
};

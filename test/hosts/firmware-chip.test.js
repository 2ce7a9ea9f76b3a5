/** A chip's timing to the microsecond, with generators in place of compiled code. */

import test from 'ava';
import { FIRMWARE_SERVICES } from '#src/hosts/stack/firmware-services.js';
import { Microcontroller } from '#src/hosts/stack/microcontroller.js';
import { PaceLimit } from '#src/hosts/stack/pace-limit.js';
import { PAUSED } from '#src/hosts/stack/processor.js';
import { onBench } from '../support/stack-bench.js';

function argumentsOf(values) {
  const left = [...values];
  const next = () => left.shift();
  return { int: next, time: next, double: next, text: next, bytes: next, output: next };
}

/** An entry yields a number to compute for so many microseconds, or [name, ...arguments] to call wanet_name. */
function boot(entries) {
  const [paused, resumes] = [[], []];
  let [chip, computedUs] = [undefined, 0];
  function go(task) {
    for (let step = task.step ?? task.code.next(); ; ) {
      if (step.done) return step.value ?? 0;
      let answer;
      if (typeof step.value === 'number') computedUs += step.value;
      else answer = chip.serve(FIRMWARE_SERVICES[`wanet_${step.value[0]}`], argumentsOf(step.value.slice(1)));
      if (answer === PAUSED) return paused.push({ ...task, step }) && PAUSED;
      step = task.code.next(typeof answer === 'bigint' ? Number(answer) : answer);
    }
  }
  const processor = {
    has: (entry) => entry in entries,
    start: ({ entry, words }) => go({ code: entries[entry](...words) }),
    resume(hasWaited) {
      resumes.push(hasWaited);
      return go(paused.pop());
    },
    takeComputedUs() {
      const taken = computedUs;
      computedUs = 0;
      return taken;
    },
  };
  const create = (node) => {
    chip = new Microcontroller(node, { spinStepUs: 1000, spinLimitUs: 1e6 });
    return chip.runOn(processor);
  };
  return Object.assign(onBench({ create }, { network: { slotSeconds: 16e-6 } }), { resumes });
}

const NOW = ['now_us'];

/** What the entries note in a tenth of a second. */
function notesOf(entriesFor) {
  const notes = [];
  boot(entriesFor((value) => notes.push(value))).advance(1e5);
  return notes;
}

test('a processor is told which pauses were waits, since only those renew its budget', (t) => {
  const bench = boot({
    *main() {
      yield 160;
      yield ['wait_until', 800];
    },
  });
  bench.advance(1000);
  t.deepEqual(bench.resumes, [false, true]);
});

test('computing passes in whole slots, and the rest is carried over', (t) => {
  const notes = notesOf((note) => ({
    *main() {
      for (const computedUs of [10, 10, 40, 4]) {
        yield computedUs;
        note(yield NOW);
      }
    },
  }));
  t.deepEqual(notes, [0, 16, 48, 64]);
});

test("a hook's computing is added to that of the main which it interrupts, and then a wait ends at once", (t) => {
  const notes = notesOf((note) => ({
    *main() {
      yield ['set_timer', 5, 320];
      yield 1600;
      note(yield NOW);
      for (let wait = 0; wait < 2; wait++) {
        yield ['wait_until', 8000];
        note(yield NOW);
      }
    },
    *timer(id) {
      note([id, yield NOW]);
      yield 480;
    },
  }));
  t.deepEqual(notes, [[5, 320], 2080, 2080, 8000]);
});

test('a hook ends a wait when it has finished, and timer 0 is the firmware’s own', (t) => {
  const notes = notesOf((note) => ({
    *main() {
      yield ['set_timer', 0, 320];
      yield ['set_timer', 1, 160];
      yield ['cancel_timer', 1];
      yield ['wait_until', 8000];
      note(yield NOW);
    },
    *timer() {
      yield 480;
    },
  }));
  t.deepEqual(notes, [800]);
});

test('a spin steps by a sixteenth of its length, never past a millisecond, and starts anew after a wait or a send', (t) => {
  const notes = notesOf((note) => ({
    *main() {
      const stepUs = function* () {
        const beforeUs = yield NOW;
        yield ['yield'];
        return (yield NOW) - beforeUs;
      };
      yield ['wait_until', 500];
      for (let nowUs = 500; nowUs < 40_000; ) {
        const expectedUs = Math.ceil(Math.max(1, Math.min((nowUs - 500) / 16, 1000 - (nowUs % 1000))));
        t.is(yield* stepUs(), expectedUs);
        nowUs += expectedUs;
      }
      yield ['send', 2, Uint8Array.of(1)];
      note(yield* stepUs());
      while ((yield NOW) < 41_000) yield ['yield'];
      yield ['wait_until', 42_000];
      note(yield* stepUs());
    },
  }));
  t.deepEqual(notes, [1, 1]);
});

test('a wait for a time that has passed counts as a read, and the hundredth lets time pass', (t) => {
  const notes = notesOf((note) => ({
    *main() {
      for (let read = 0; read < 98; read++) yield ['wait_until', 0];
      note([yield NOW, yield NOW, yield NOW]);
    },
  }));
  t.deepEqual(notes, [[0, 1, 1]]);
});

test('a hook may spin for a second, and a thousand may wait', (t) => {
  const spinning = boot({
    *start() {
      for (;;) yield ['yield'];
    },
  });
  spinning.advance(1e6);
  t.throws(() => spinning.advance(1000), { message: /wanet_stack_start has spun for a second/ });
  const masked = boot({
    *main() {
      yield ['mask_hooks', 1];
      for (;;) yield ['wait_until', 1e9];
    },
    *frame() {},
  });
  for (let frame = 0; frame < 1000; frame++) masked.hear(2, Uint8Array.of(7));
  t.is(masked.held().length, 1000);
  t.throws(() => masked.hear(2, Uint8Array.of(7)), { message: /over 1000 hooks .* main has masked them/ });
});

test('a mask ends with main, and one that a hook sets means nothing', (t) => {
  const notes = notesOf((note) => ({
    *main() {
      yield ['mask_hooks', 1];
      yield ['set_timer', 1, 100];
      yield 320;
      yield NOW;
    },
    *timer(id) {
      note(yield NOW);
      yield ['mask_hooks', 1];
      if (id === 1) yield ['set_timer', 2, 100];
    },
  }));
  t.deepEqual(notes, [320, 420]);
});

test('listing what is held includes an unfinished hook, takes no time and may change nothing', (t) => {
  const times = [];
  let change = NOW;
  const bench = boot({
    *message() {
      yield 160;
      times.push(yield NOW);
    },
    *held() {
      yield 1600;
      yield change;
      yield ['hold', Uint8Array.of(9)];
    },
  });
  bench.submit(2, 7);
  t.deepEqual(bench.held(), [Uint8Array.of(7), Uint8Array.of(9)]);
  bench.advance(1000);
  bench.submit(2, 8);
  bench.advance(1000);
  t.deepEqual(times, [160, 1160]);
  for (change of [['random'], ['cancel_timer', 1]]) t.throws(bench.held, { message: /must change nothing/ });
});

test("the services give the header's units, and keep to the caller's buffers", (t) => {
  const links = [2, 3, 4].map((address) => ({
    address,
    rssiDbm: -70.5,
    snrDb: 2.25,
    silenceUs: 1999 ** (address - 1),
  }));
  links[1].silenceUs = 1e15;
  const node = {
    options: { name: 'abc', count: 3 },
    flash: new Uint8Array(4096),
    neighbours: () => links,
    radio: { airtimeUs: (bytes) => 2.5 * bytes },
  };
  let written;
  const write = (bytes) => (written = Uint8Array.from(bytes));
  const call = (name, ...values) => FIRMWARE_SERVICES[`wanet_${name}`].call({ node }, argumentsOf(values));
  t.deepEqual([call('sink'), call('airtime_us', 3), call('airtime_us', -1)], [-1, 8, 0xffff_ffff]);
  t.is(call('neighbours', write, 2), 2);
  t.deepEqual([...new Int32Array(written.buffer)], [2, -70_500, 2250, 1, 3, -70_500, 2250, -1]);
  const textIn = (size) => {
    written = [];
    return [call('option_text', 'name', write, size), Buffer.from(written).toString()];
  };
  t.deepEqual([0, 1, 3, 9].map(textIn), [
    [3, ''],
    [3, '\0'],
    [3, 'ab\0'],
    [3, 'abc\0'],
  ]);
  t.is(call('option_text', 'other', write, 9), -1);
  t.throws(() => call('option_text', 'count', write, 9), { message: /count is 3, and no text/ });
  call('flash_write', 4094, Uint8Array.of(5, 6));
  call('flash_read', 4093, write, 3);
  t.deepEqual([...written], [0, 5, 6]);
});

test('the limit on work holds for each emulated second', (t) => {
  const pace = new PaceLimit(100);
  const roomAfter = (work, nowUs) => pace.spend(work) ?? pace.roomAt(nowUs);
  t.deepEqual([roomAfter(30, 0), roomAfter(30, 999_999), roomAfter(50, 999_999)], [70, 40, 0]);
  t.deepEqual([roomAfter(0, 1e6), roomAfter(10, 1_999_999)], [100, 90]);
});

/** The budget, the pace and the arguments of WebAssembly firmware, with a hand-written module whose costs are known. */

import test from 'ava';
import { openWasmStack } from '#src/hosts/stack/wasm-stack.js';
import { FUEL_EXPORT } from '#src/hosts/wasm/meter.js';

const BYTES_AT = 65536 + 64;
const [RUNNING, UNWINDING, REWINDING] = [0, 1, 2];
const enter = (name, state) => `(func (export "asyncify_${name}") (global.set $state (i32.const ${state})))`;
const isIn = (state) => `(i32.eq (global.get $state) (i32.const ${state}))`;

/** `burn` costs its argument. `main` costs 600 before each wait, and `twice` as much before and after a timed call. */
const MODULE_TEXT = `(module
    (import "wanet" "wanet_deliver" (func $deliver (param i32 i32)))
    (import "wanet" "wanet_yield" (func $yield))
    (import "wanet" "wanet_cancel_timer" (func $cancel (param i32)))
    (memory (export "memory") 3)
    (global $fuel (export "${FUEL_EXPORT}") (mut i32) (i32.const 0))
    (global $state (mut i32) (i32.const 0))
    ${enter('start_unwind', UNWINDING)} ${enter('stop_unwind', RUNNING)}
    ${enter('start_rewind', REWINDING)} ${enter('stop_rewind', RUNNING)}
    (func $burn (export "burn") (param $cost i32)
      (global.set $fuel (i32.sub (global.get $fuel) (local.get $cost)))
      (if (i32.lt_s (global.get $fuel) (i32.const 0)) (then (unreachable))))
    (func (export "trap") (param $cost i32) (call $burn (local.get $cost)) (unreachable))
    (func (export "main")
      (loop $again
        (if ${isIn(RUNNING)} (then (call $burn (i32.const 600))))
        (call $yield)
        (br_if $again ${isIn(RUNNING)})))
    (func (export "twice") (param $cost i32)
      (if ${isIn(RUNNING)} (then (call $burn (local.get $cost))))
      (call $cancel (i32.const 0))
      (if ${isIn(RUNNING)} (then (call $burn (local.get $cost)))))
    (func (export "deep") (call $yield) (unreachable))
    (func (export "frame") (param $frame i32) (call $deliver (local.get $frame) (i32.const 32)))
    (func (export "message") (param $to i32) (param $bytes i32) (param $length i32)
      (call $deliver (local.get $bytes) (i32.add (local.get $length) (local.get $to))))
    (func (export "later") (param $to i32) (param $bytes i32) (param $length i32)
      (call $yield)
      (if ${isIn(RUNNING)} (then (call $deliver (local.get $bytes) (local.get $length)))))
    (func (export "peek") (param $length i32) (call $deliver (i32.const ${BYTES_AT}) (local.get $length)))
    (func (export "nothing")))`;

let moduleBytes;
test.before(async () => {
  const { default: binaryen } = await import('binaryen');
  moduleBytes = binaryen.parseText(MODULE_TEXT).emitBinary();
});

function boot(entries, settings = {}) {
  const bench = { timeUs: 0, delivered: [], timers: [] };
  const node = {
    network: { slotSeconds: 1e-6 },
    nowUs: () => bench.timeUs,
    setTimer: (id, delayUs) => bench.timers.push({ id, delayUs }),
    cancelTimer() {},
    deliver: (bytes) => bench.delivered.push(bytes),
  };
  const prepared = {
    bytes: moduleBytes,
    pages: 1,
    instructionBudget: 1000,
    clockHz: null,
    spinStepUs: 1000,
    spinLimitUs: 1e6,
    entries,
  };
  const lines = { files: [], offsets: [], fileIndexes: [], lines: [] };
  const stack = openWasmStack({ ...prepared, lines, ...settings }).create(node);
  stack.onStart();
  return Object.assign(bench, stack, { wake: () => stack.onTimer(bench.timers.at(-1).id) });
}

const OVER_BUDGET = { message: /^wanet_stack_timer passed its budget of 1000 .*must either change nothing/s };

test('a hook may use its whole budget, and not one instruction more', (t) => {
  const bench = boot({ timer: 'burn' });
  bench.onTimer(1000);
  t.throws(() => bench.onTimer(1001), OVER_BUDGET);
});

test('a trap on the last instruction of the budget or of the second is only a trap', (t) => {
  const onlyTrap = { message: /^trap in (?!.*must either change nothing)/s };
  t.throws(() => boot({ timer: 'trap' }).onTimer(1000), onlyTrap);
  const bench = boot({ timer: 'burn', raw_sent: 'trap' }, { instructionBudget: 1e8 });
  for (let call = 0; call < 10; call++) bench.onTimer(1e8);
  t.throws(() => bench.onRawSent({ isLate: false }), onlyTrap);
});

for (const [instructionBudget, calls] of [
  [5e7, 20],
  [3e8, 10],
]) {
  test(`an emulated second holds ${calls} budgets of ${instructionBudget}`, (t) => {
    const bench = boot({ timer: 'burn' }, { instructionBudget });
    for (const timeUs of [0, 1e6]) {
      bench.timeUs = timeUs;
      for (let call = 0; call < calls; call++) bench.onTimer(instructionBudget - (call === 0 ? 1 : 0));
    }
    bench.onTimer(1);
    const message = new RegExp(`^it ran over ${calls * instructionBudget} instructions .* last in wanet_stack_timer`);
    t.throws(() => bench.onTimer(1), { message });
  });
}

test('a second that is one instruction short of a budget stops the hook for its pace', (t) => {
  const bench = boot({ timer: 'burn' }, { instructionBudget: 1e8 });
  for (const cost of [1, ...Array(9).fill(1e8)]) bench.onTimer(cost);
  t.throws(() => bench.onTimer(1e8), { message: /^it ran over 1000000000 / });
});

test('a wait renews the budget', (t) => {
  const bench = boot({ main: 'main' });
  for (let wait = 0; wait < 5; wait++) bench.wake();
  t.is(bench.timers.length, 6);
});

test('a pause for computing takes its instructions over the clock, and does not renew the budget', (t) => {
  // The call costs 100, so 450 + 100 + 450 is the whole budget. An instruction takes 2 µs.
  const [within, beyond] = [450, 451].map((cost) => {
    const bench = boot({ timer: 'twice' }, { clockHz: 5e5 });
    bench.onTimer(cost);
    return bench;
  });
  within.wake();
  t.deepEqual(
    within.timers.map(({ delayUs }) => delayUs),
    [1100, 900],
  );
  t.throws(() => beyond.wake(), OVER_BUDGET);
});

test('fuel that a full second withheld comes back in the next', (t) => {
  const bench = boot({ timer: 'twice' }, { clockHz: 1e9, instructionBudget: 1e8 });
  const finish = () => [bench.wake(), bench.wake()];
  for (let call = 0; call < 10; call++) {
    bench.onTimer(4.7e7);
    finish();
  }
  // About 6e7 are left in this second, and the hook needs 9.8e7.
  bench.onTimer(4.9e7);
  bench.timeUs = 1e6;
  t.notThrows(finish);
});

test('a failure while the calls unwind is put down to their depth', (t) => {
  t.throws(() => boot({ main: 'deep' }), { message: /^it waits at a depth of calls/ });
});

test('a frame is laid out as wanet_frame is', (t) => {
  const bench = boot({ frame: 'frame' });
  bench.onFrame({ from: 7, to: 9, bytes: Uint8Array.of(1, 2, 3), rssiDbm: -71.25, snrDb: 12.75 });
  t.deepEqual([...new Int32Array(bench.delivered[0].buffer)], [7, 9, BYTES_AT, 3, -71, 13, -71250, 12750]);
});

test("a sanitized hook may use exactly its message's bytes, and only until it ends", (t) => {
  const bytes = Uint8Array.of(4, 5, 6);
  const refused = { message: /the sanitizer found/ };
  const start = (isSanitized) => boot({ message: 'message', timer: 'peek' }, { isSanitized });
  const [sanitized, plain] = [start(true), start(false)];
  for (const bench of [sanitized, plain]) bench.onMessage({ destination: 0, bytes });
  t.deepEqual(sanitized.delivered, [bytes]);
  t.throws(() => sanitized.onTimer(1), refused);
  t.throws(() => start(true).onMessage({ destination: 1, bytes }), refused);
  plain.onTimer(3);
  t.deepEqual(plain.delivered, [bytes, bytes]);
});

test('listing what is held leaves a paused hook its bytes', (t) => {
  const bytes = Uint8Array.of(4, 5, 6);
  const bench = boot({ message: 'later', held: 'nothing' }, { isSanitized: true });
  bench.onMessage({ destination: 0, bytes });
  t.deepEqual(bench.held(), [bytes]);
  bench.wake();
  t.deepEqual(bench.delivered, [bytes]);
});

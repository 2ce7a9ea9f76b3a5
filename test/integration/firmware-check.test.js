/** Needs Debian's clang with its WASI sysroot. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { buildAgent, checkAgent, checkStack } from 'wanet';
import { ROOT } from '../support/cli.js';
import { runnerOf } from '../support/firmware.js';
import { folderWith } from '../support/folder.js';

const HEADER = '#include <stdio.h>\n#include <string.h>\n#include "wanet_stack.h"\n';
const SENDS = 'void wanet_stack_message(int32_t to, const uint8_t *b, uint32_t n) { wanet_send(to, b, n); }\n';
const DELIVERS = 'void wanet_stack_frame(const wanet_frame *f) { wanet_deliver(f->bytes, f->length); }\n';
const SANITIZED = 'no bad access or undefined arithmetic';

const fileOf = (t, name, source) => join(folderWith(t, { [name]: source }), name);
const failuresIn = ({ checks }) => checks.filter(({ passed }) => !passed).map(({ name, cause }) => `${name}: ${cause}`);
const check = (t, name, source) => checkStack(fileOf(t, name, HEADER + source));
const logsOf = async (t, name, source, overrides) => (await runnerOf(fileOf(t, name, source))('', overrides)).logs;

test.serial("libc++'s containers pass under the sanitizer", async (t) => {
  const source = `#include <deque>\n#include <vector>
    static std::vector<uint8_t> frame; static std::deque<int32_t> sinks;
    void wanet_stack_message(int32_t to, const uint8_t *b, uint32_t n) {
      frame.assign(b, b + n), sinks.push_back(to), wanet_send(sinks.back(), frame.data(), frame.size());
    }`;
  const result = await check(t, 'mine.cpp', source + DELIVERS);
  t.deepEqual([failuresIn(result), result.notSanitized, result.checks.length], [[], undefined, 7]);
});

test.serial('where only the sanitizing build fails, the other checks run and the result says why', async (t) => {
  const inline = 'inline int twice(int n) { return 2 * n; }\n';
  const stack = await check(t, 'mine.c', `${inline}void wanet_stack_start(void) { twice(1); }${SENDS}${DELIVERS}`);
  const source = `#include "wanet.h"\n${inline}int32_t wanet_choose(const wanet_view *v) { return twice(0) - !v->count; }`;
  for (const result of [stack, await checkAgent(fileOf(t, 'agent.c', source), { trials: 10 })]) {
    t.true(result.passed && result.checks.length >= 5);
    t.regex(result.notSanitized, /undefined symbol: twice/);
  }
});

test.serial('firmware that is dead, or dies in silence, fails the check', async (t) => {
  const ticking = (start, frame = '') => `static uint8_t is_dead; ${SENDS.replace('{', '{ if (!is_dead)')}
    void wanet_stack_start(void) { ${start}; wanet_set_timer(0, wanet_random() % 1000000); }
    void wanet_stack_timer(uint32_t id) { if (!is_dead) wanet_send(-1, "x", 1), wanet_set_timer(0, 1000000); }
    void wanet_stack_frame(const wanet_frame *f) { ${frame}; if (f->length == 32) wanet_deliver(f->bytes, 32); }`;
  const once = 'wanet_flash_read(0, &is_dead, 1); wanet_flash_write(0, "1", 1)';
  const failures = async (source) => failuresIn(await check(t, 'mine.c', source)).join('\n');
  t.is(await failures(ticking('')), '');
  t.regex(await failures(ticking(once)), /^reboots: nodes 0, 1, 2, 3, 4, 5, 6, 7 sent nothing in the last 18 s/);
  t.regex(await failures(ticking(`if (wanet_address() > 5) { ${once}; }`)), /^reboots: nodes 6, 7 sent nothing/);
  t.regex(await failures(ticking('', 'is_dead |= f->length != 1 && f->length != 32')), /^truncated .* sent nothing/);
  t.regex(await failures('int main(void) { return 0; }'), /^an ordinary run: no node sent a frame/);
  t.regex(await failures(SENDS), /^an ordinary run: none of \d+ messages arrived/);
});

test.serial('harmless findings hide no overrun', async (t) => {
  const source = `static volatile uint8_t top = 0xc0; uint8_t last[24], spare[256];
    void wanet_stack_start(void) { wanet_report("a", top << 24); wanet_report("b", top + INT32_MAX); }
    void wanet_stack_frame(const wanet_frame *f) { memcpy(last, f->bytes, f->length); wanet_deliver(f->bytes, f->length); }`;
  const [shift, sum, overrun, broken, ...rest] = failuresIn(await check(t, 'mine.c', `${source}\n${SENDS}`));
  t.regex(shift, /into the sign bit[\s\S]*mine.c:5/);
  t.regex(sum, /signed overflow/);
  t.regex(overrun, /a write .* outside a static variable[\s\S]*mine.c:6/);
  t.true(broken.startsWith(`${SANITIZED} on broken frames`) && rest.length === 0);
});

test.serial("a sketch has Arduino's Print, and a seed restarts its random numbers", async (t) => {
  const sketch = `
    struct Shouting : Print { size_t write(uint8_t c) override { return Serial.write(c & ~32); } } shouting;
    struct Place : Printable { size_t printTo(Print &out) const override { return out.print(7); } };
    void setup() {
      const __FlashStringHelper *stored = F("c");
      const char *plain = F("d");
      Print &out = Serial;
      Serial.write("a"), Serial.write("bb", 1), out.print(stored), out.print(plain), shouting.print("e");
      out.print(Serial.availableForWrite() > 0), out.println(Place());
      for (int pass = 0; pass < 2; pass++) {
        randomSeed(1);
        for (int draw = 1; draw < 10000; draw++) random(10);
        randomSeed(0), Serial.println(random(INT32_MAX));
      }
    }
    void loop() { delay(1000); }`;
  // Park and Miller's own check value.
  const lines = ['abcdE17', '1043618065', '1043618065'];
  t.deepEqual((await logsOf(t, 'mine.ino', sketch)).slice(0, 2), [lines, lines]);
});

test.serial("a library finds Stream.h and ltoa, and a sketch's own utoa wins", async (t) => {
  const sketch = `#include <Stream.h>
    extern "C" char *utoa(unsigned, char *text, int) { return strcpy(text, "own"); }
    void setup() {
      char text[34];
      for (long value : (long[]){0, -40, INT32_MIN}) Serial.println(ltoa(value, text, 10));
      Serial.println(ltoa(-2, text, 16)), Serial.println(itoa(-7, text, 10)), Serial.println(ultoa(35, text, 36));
      Serial.println(utoa(1u, text, 10));
    }
    void loop() { delay(1000); }`;
  t.deepEqual((await logsOf(t, 'mine.ino', sketch))[0], ['0', '-40', '-2147483648', 'fffffffe', '-7', 'z', 'own']);
});

test.serial('clock() gives emulated time, and plain char is signed unless a flag says otherwise', async (t) => {
  const source = `${HEADER}#include <time.h>
    int main(void) { wanet_wait_until(1600000); printf("%.3f %d\\n", (double)clock() / CLOCKS_PER_SEC, (char)0xa5); }`;
  t.deepEqual((await logsOf(t, 'mine.c', source))[0], ['1.600 -91']);
  t.deepEqual((await logsOf(t, 'mine.c', source, { 'routing.c.flags': ['-funsigned-char'] }))[0], ['1.600 165']);
});

test.serial('a build that passes its time limit names the key that raises it', async (t) => {
  const source = `// ${Math.random()}\nint main(void) { return 0; }`;
  await t.throwsAsync(logsOf(t, 'mine.c', source, { 'routing.c.timeoutSeconds': 0.001 }), {
    message: /stopped after 0.001 s.*routing.c.timeoutSeconds/,
  });
});

test.serial('a built .wasm names no folder of its builder, and still gives lines', async (t) => {
  const file = fileOf(t, 'mine.ino', '#include <assert.h>\nvoid setup() { assert(millis()); }\nvoid loop() {}');
  const built = (await buildAgent(file)).file;
  for (const folder of [join(file, '..'), ROOT]) t.false(readFileSync(built, 'latin1').includes(folder), folder);
  await t.throwsAsync(runnerOf(built)(''), { message: /at \w+.*\(\S*mine.ino:2\)/ });
});

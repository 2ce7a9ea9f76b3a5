/** Firmware on its serial line, as WebAssembly and as a program. Needs clang and gcc. */

import { spawn } from 'node:child_process';
import { on, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { buildAgent, loadScenario, run } from 'wanet';
import { formatCommand } from '#src/hosts/code/command.js';
import { folderWith } from '../support/folder.js';
import { packetScenario } from '../support/packets.js';

const pathOf = (file) => fileURLToPath(new URL(`../../${file}`, import.meta.url));

const CONSOLE = `
#include <stdio.h>
#include "wanet_stack.h"

static unsigned ms(void) { return (unsigned)(wanet_now_us() / 1000); }
static char block[100000];

void wanet_stack_timer(uint32_t id) { printf("timer %u\\n", ms()); }
void wanet_stack_serial(void) { printf("%u wait, from %c\\n", (unsigned)wanet_serial_available(), wanet_serial_peek()); }

int main(void) {
  char line[20];
  block[99999] = 7;
  if (wanet_flash_bytes() == 200000) {
    wanet_flash_write(100000, block, sizeof block);
    wanet_flash_read(199999, line, 1);
    printf("flash %d\\n", line[0]);
  }
  wanet_set_timer(0, 300000);
  while (fgets(line, sizeof line, stdin)) printf("%u: %s", ms(), line);
  wanet_serial_write("end\\n", 4);
}
`;

const SKETCH = `
void setup() {
  while (!Serial.available()) {}
  Serial.println(Serial.parseInt());
  Serial.println(Serial.parseFloat());
  char word[8] = {};
  Serial.readBytesUntil(';', word, 7);
  printf("%s", word);
  Serial.println(millis());
  Serial.setTimeout(50);
  Serial.println(Serial.readBytes(word, 7));
  Serial.println(millis());
}
void loop() {}
void serialEvent() { Serial.println(Serial.read()); }
`;

async function logOf(stack, overrides) {
  const log = [];
  const scenario = packetScenario(
    [
      [0, 0],
      [10, 0],
    ],
    { 'routing.stack': stack, ...overrides },
  );
  await run(scenario, { allowExec: true, onLog: ({ node, text }) => node === '0' && log.push(text) });
  return log;
}

test('stdin waits for the serial line while hooks run, and is at its end in a run with no input', async (t) => {
  const source = join(folderWith(t, { 'console.c': CONSOLE }), 'console.c');
  const { file } = await buildAgent(source, { cc: 'gcc', out: folderWith(t) });
  const serial = [
    { atSeconds: 0.2, text: 'he' },
    { atSeconds: 0.4, text: 'llo\nyou\n' },
  ];
  const expected = ['2 wait, from h', 'timer 300', '8 wait, from l', '400: hello', '400: you'];
  for (const stack of [source, formatCommand([file])]) {
    t.deepEqual(await logOf(stack, { serial }), expected);
    t.deepEqual(await logOf(stack, { 'routing.flashBytes': 200_000 }), ['flash 7', 'end', 'timer 300']);
  }
  t.deepEqual(await logOf(source, { serial, 'routing.clockHz': 64e6 }), expected);
});

test('a sketch reads numbers and words from Serial, and gives up after its timeout', async (t) => {
  const sketch = join(folderWith(t, { 'read.ino': SKETCH }), 'read.ino');
  const serial = [
    { atSeconds: 0.1, text: 'set -4' },
    { atSeconds: 0.2, text: '2 to 1.25V;ab' },
    { atSeconds: 0.5, text: 'AB' },
  ];
  t.deepEqual(await logOf(sketch, { serial }), ['-42', '1.25', 'V200', '2', '250', '65', '66']);
});

test('a script talks to a sketch through the port of a paced run, whose result then repeats unpaced', async (t) => {
  const [out, scenario] = [folderWith(t), pathOf('topologies/firmware-console.yaml')];
  const flags = ['--serial', 'a=0', '--pace', '1', '--set', 'seconds=5', '--out', out];
  const child = spawn(process.execPath, [pathOf('dist/src/cli/main.js'), 'run', scenario, ...flags]);
  const exit = once(child, 'exit');
  t.teardown(() => child.kill());
  let port;
  for await (const [text] of on(child.stderr, 'data')) {
    port = /node a is on 127\.0\.0\.1:(\d+)/.exec(text)?.[1];
    if (port) break;
  }
  const socket = connect(Number(port), '127.0.0.1');
  const lines = [];
  for await (const line of createInterface({ input: socket })) {
    lines.push(line.replace(/-\d+ dBm/, 'some dBm'));
    if (line !== 'sent') socket.write(`I heard ${line}\n`);
  }
  t.deepEqual(await exit, [0, null]);
  t.deepEqual(lines.sort(), ['from 1 at some dBm: hello from b', 'ready', 'sent', 'sent']);
  const file = join(out, 'result.json');
  const { fingerprint } = JSON.parse(readFileSync(file, 'utf8'));
  t.is((await run(loadScenario(file))).fingerprint, fingerprint);
  t.not((await run(loadScenario(scenario, { seconds: 5 }))).fingerprint, fingerprint);
});

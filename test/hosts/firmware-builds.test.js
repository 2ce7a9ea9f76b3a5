import { join } from 'node:path';
import test from 'ava';
import { runnerOf } from '../support/firmware.js';
import { folderWith } from '../support/folder.js';

test.serial('a group builds its stack with its own sources and macros', async (t) => {
  const folder = folderWith(t, {
    'main.c':
      '#include "wanet_stack.h"\nconst char *role(void);\nint main(void) { wanet_log(role()); wanet_log(A B); }',
    'leaf.c': 'const char *role(void) { return "leaf"; }',
    'root.c': 'const char *role(void) { return "root"; }',
  });
  const { logs } = await runnerOf(join(folder, 'main.c'))('', {
    'routing.c': { sources: [join(folder, 'leaf.c')], defines: { A: '"a"', B: '"b"' } },
    'routing.groups': [{ nodes: ['1'], c: { sources: [join(folder, 'root.c')], defines: { B: '"c"' } } }],
  });
  t.deepEqual(logs.slice(0, 2).flat(), ['leaf', 'ab', 'root', 'ac']);
});

test.serial('firmware may carry a message that is longer than a frame, and a built-in stack may not', async (t) => {
  const source = `#include <string.h>
    #include "wanet_stack.h"
    static uint8_t whole[400], count;
    void wanet_stack_message(int32_t to, const uint8_t *bytes, uint32_t length) {
      for (uint32_t at = 0; at < length; at += 100) wanet_send(to, bytes + at, 100);
    }
    void wanet_stack_frame(const wanet_frame *frame) {
      memcpy(whole + 100 * (count++ % 4), frame->bytes, 100);
      if (count % 4 == 0) wanet_deliver(whole, sizeof whole);
    }`;
  const run = runnerOf(join(folderWith(t, { 'pieces.c': source }), 'pieces.c'));
  const traffic = { payloadBytes: 400, flows: [{ from: '0', to: '1', everySeconds: 0.1, count: 10 }] };
  t.like((await run('', { traffic })).result.messages, { generated: 10, delivered: 10 });
  await t.throwsAsync(runnerOf('flood')('', { traffic }), { message: /does not fit a frame/ });
  await t.throwsAsync(run('', { traffic: { ...traffic, payloadBytes: 4097 } }), { message: /4096 at most/ });
});

/** Firmware sets its chip's addresses and asks about the duty cycle, as WebAssembly and as a program. Needs clang and gcc. */

import { join } from 'node:path';
import test from 'ava';
import { buildAgent } from 'wanet';
import { formatCommand } from '#src/hosts/code/command.js';
import { runnerOf } from '../support/firmware.js';
import { folderWith } from '../support/folder.js';

const SOURCE = `
#include <stdio.h>
#include "wanet_stack.h"

static uint8_t frame[] = {0x61, 0x9c, 1, 0x34, 0x12, 8, 7, 6, 0x85, 4, 3, 2, 0xf1, 0, 5};

void wanet_stack_start(void) {
  wanet_set_radio(WANET_RADIO_ON | WANET_RADIO_RAW | WANET_RADIO_FILTERS | WANET_RADIO_ACKS);
  if (wanet_option("does", 1, 0)) {
    wanet_set_pan_id(0x1234);
    wanet_set_short_address(0x500 + wanet_address());
    wanet_set_long_address(0xf1020304, 0x85060707 + wanet_address());
  }
  if (wanet_address() == 0) wanet_send_raw(frame, sizeof frame);
}
void wanet_stack_raw_frame(const wanet_frame *heard) { printf("type %d\\n", heard->bytes[0] & 7); }
void wanet_stack_raw_sent(void) { printf("waits %u\\n", (unsigned)wanet_duty_wait_us(sizeof frame)); }
`;

test('firmware sets the addresses of its chip, and asks about the duty cycle', async (t) => {
  const source = join(folderWith(t, { 'chip.c': SOURCE }), 'chip.c');
  const { file } = await buildAgent(source, { cc: 'gcc', out: folderWith(t) });
  for (const stack of [source, formatCommand([file])]) {
    const run = runnerOf(stack);
    t.deepEqual((await run(1)).logs.slice(0, 2), [['waits 0', 'type 2'], ['type 1']]);
    // The frame lasts 181 slots of 256 µs, after a turnaround of 4.
    const { logs } = await run(0, { radio: { model: 'lora', dutyCycle: 0.1 } });
    t.deepEqual(logs[0], [`waits ${256 * (1810 - 185)}`]);
  }
});

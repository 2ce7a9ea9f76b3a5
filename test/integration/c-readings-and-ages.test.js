import { join } from 'node:path';
import test from 'ava';
import { buildAgent, run } from 'wanet';
import { folderWith } from '../support/folder.js';
import { packetScenario } from '../support/packets.js';

const STACK = `#include "wanet_stack.h"
static uint8_t kept[32];
void wanet_stack_message(int32_t to, const uint8_t *bytes, uint32_t length) {
  for (uint32_t at = 0; at < length; at++) kept[at] = bytes[at];
  wanet_send(to, bytes, length);
  wanet_report("expiredAtBirth", wanet_is_expired(kept, sizeof kept));
  wanet_set_timer(0, 400000);
}
void wanet_stack_sent(int32_t to, int32_t status, uint32_t attempts) {
  wanet_signal ack;
  if (wanet_ack_signal(&ack)) wanet_report("ackMillidbm", ack.rssi_millidbm);
}
void wanet_stack_timer(uint32_t id) {
  uint64_t age_us;
  if (wanet_message_age_us(kept, sizeof kept, &age_us)) wanet_report("ageUs", (double)age_us);
  wanet_report("expiredLater", wanet_is_expired(kept, sizeof kept));
}`;

const AGENT = `#include "wanet.h"
void wanet_on_reading(const wanet_reading *reading) {
  if (reading->is_ack) wanet_log_value("ack", reading->rssi_dbm / (WANET_ONE / 16));
}
int32_t wanet_route(const wanet_view *view, const wanet_message *message) {
  return view->count > 0 && message->age_slots >= 31250 ? 0 : WANET_HOLD;
}`;

const PAIR = [
  [0, 0],
  [10, 0],
];
const flows = [{ from: 0, to: 1, everySeconds: 1, count: 1 }];

for (const route of ['WebAssembly', 'a program']) {
  async function built(t, source) {
    const folder = folderWith(t, { 'code.c': source });
    if (route === 'WebAssembly') return join(folder, 'code.c');
    return `exec:${(await buildAgent(join(folder, 'code.c'), { cc: 'cc', out: join(folder, 'code') })).file}`;
  }

  test(`firmware as ${route} gets an acknowledgement's reading and a message's age`, async (t) => {
    const traffic = { model: 'flows', flows, lifetimeSeconds: 0.3 };
    const scenario = packetScenario(PAIR, { traffic, 'routing.stack': await built(t, STACK) });
    const { perNode } = await run(scenario, { allowExec: true });
    t.deepEqual(perNode[0].reported, { expiredAtBirth: 0, ackMillidbm: -76_700, ageUs: 400_000, expiredLater: 1 });
  });

  test(`an agent as ${route} gets each reading and a message's age`, async (t) => {
    const routing = { agent: await built(t, AGENT), options: { beaconSeconds: 0.2 } };
    const lines = [];
    const scenario = packetScenario(PAIR, { traffic: { model: 'flows', flows }, routing });
    const { delaySeconds } = await run(scenario, { allowExec: true, onLog: ({ text }) => lines.push(text) });
    t.deepEqual(lines, [`ack ${Math.trunc(-76.7 * 16)}`]);
    t.true(delaySeconds.mean > 0.5 && delaySeconds.mean < 0.6);
  });
}

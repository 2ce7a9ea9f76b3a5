/** A group's alarms, with actors that only note their events, and what shards make of their nodes' state. */

import test from 'ava';
import { Outbox } from '#src/contracts/batches/codec.js';
import { INDICATIONS } from '#src/contracts/batches/primitives.js';
import { Clock } from '#src/node/packet/clock.js';
import { PacketNodeGroup } from '#src/node/packet/node-group.js';
import { Timers } from '#src/node/packet/timers.js';
import { codeCensusOf } from '#src/runtime/packet/code-census.js';
import { meet } from '#src/runtime/packet/meeting.js';

const NEVER = Number.POSITIVE_INFINITY;
const REGISTERS = { x: 0, y: 0, channelDbm: -90, isBusy: false, isReceiving: false };

/** One node, whose slots last 10 µs. It takes a timer that is due, unless `keepsTimers`. */
function groupOfOne({ keepsTimers = false } = {}) {
  const [events, failed] = [[], []];
  const stack = { fail: (error) => Object.assign(stack, { failure: error }) };
  const node = {
    address: 0,
    stack,
    clock: new Clock(1e-5),
    timers: new Timers(),
    deadlineSlot: NEVER,
    serial: { dueSlot: NEVER },
  };
  const snapshot = { value: { on: 'idle' } };
  function send({ type }) {
    events.push(type);
    if (type === 'TIMER_DUE' && !keepsTimers) node.timers.take();
    if (type === 'MESSAGE_DUE') node.application.dueSlot = NEVER;
    if (type === 'POWER_OFF') snapshot.value = 'off';
  }
  const settings = { radio: { mac: { kind: 'csma' } } };
  const group = new PacketNodeGroup([], settings, { entered() {} }, ({ address }) => failed.push(address));
  group.members.push({ node, actor: { send, getSnapshot: () => snapshot }, state: 'idle', alarmSlot: NEVER });
  function ring(slot) {
    const outbox = new Outbox(INDICATIONS);
    outbox.add({ node: 0, registers: REGISTERS, notice: { type: 'ALARM' } });
    group.react(slot, outbox.flush());
  }
  return { group, node, events, failed, ring };
}

test('an alarm rings once, in its slot, and one that has moved does not ring in the old one', (t) => {
  const { group, node, ring } = groupOfOne();
  for (const deadlineSlot of [5, 9, 9]) {
    node.deadlineSlot = deadlineSlot;
    ring(0);
  }
  t.is(group.nextAlarmSlot, 9);
  t.is(group.alarms.length, 1);
  t.deepEqual([group.waking(8), group.waking(9), group.waking(9)], [[], [0], []]);
  t.is(group.nextAlarmSlot, NEVER);
});

test('an alarm that moves away and back rings once, and one that is called off never', (t) => {
  const { group, node, ring } = groupOfOne();
  const moveTo = (...slots) => {
    for (node.deadlineSlot of slots) ring(0);
  };
  moveTo(5, 9, 5);
  t.deepEqual(group.waking(9), [0]);
  moveTo(12, NEVER);
  t.is(group.nextAlarmSlot, NEVER);
  t.is(group.alarms.length, 0);
});

test("in one slot the radio's deadline comes first, then the timers, then the message", (t) => {
  const { group, node, events, ring } = groupOfOne();
  Object.assign(node, { deadlineSlot: 4, application: { dueSlot: 4 } });
  node.timers.set(1, 40);
  node.timers.set(2, 41);
  ring(3);
  t.deepEqual(events, []);
  ring(4);
  t.deepEqual(events, ['DEADLINE', 'TIMER_DUE', 'MESSAGE_DUE']);
  t.deepEqual([node.timers.firedInSlot, group.nextAlarmSlot], [0, 5]);
});

test('the 40,001st timer of a slot crashes the node, which then has no alarm', (t) => {
  const { group, node, events, failed, ring } = groupOfOne({ keepsTimers: true });
  node.timers.set(1, 0);
  ring(0);
  t.deepEqual([events.length, events.at(-1), failed, group.nextAlarmSlot], [40_002, 'POWER_OFF', [0], NEVER]);
  t.regex(node.stack.failure.message, /no time passed/);
});

test('shards agree on the earliest slot, tire together, and learn all frames', (t) => {
  const tuning = { channel: 3, txPowerDbm: -5, spreadingFactor: 9, rateMbps: 6 };
  const frame = {
    sender: 1,
    to: 2,
    startSlot: 3,
    endSlot: 4,
    isAck: false,
    wantsAck: true,
    train: undefined,
    marks: [{ piece: Uint8Array.of(5), ids: [{ stream: 1, sequence: 2 }] }],
    bytes: Uint8Array.of(5),
    tuning,
  };
  let theirs;
  const keep = (batch) => {
    theirs = Uint8Array.from(batch);
    return [batch];
  };
  t.false(meet(keep, { nextSlot: 7, isTired: false, frames: [frame] }).isTired);
  const { frames, ...agreed } = meet((own) => [own, theirs], { nextSlot: 9, isTired: true, frames: [] });
  t.deepEqual(agreed, { nextSlot: 7, isTired: true });
  t.deepEqual(
    frames.map((told) => ({ ...told, bytes: Uint8Array.from(told.bytes) })),
    [frame],
  );
});

test('the census credits each agent with its own nodes, and lists the options that were read', (t) => {
  const plan = { agents: [{}, {}], agentOf: [0, 1, 1] };
  const stacks = [{ hasAskedAgent: true }, {}, { router: { hearsEnergy: true } }];
  const nodes = stacks.map((stack, address) => ({ address, stack }));
  const stack = { options: { a: 1, b: 2 }, unreadOptions: new Set('a') };
  const agent = { settings: { options: { c: 3, d: 4 } }, unreadOptions: new Set('d'), host: { usage: () => 'used' } };
  t.deepEqual(codeCensusOf(plan, nodes, new Map([[0, stack]]), new Map([[1, agent]])), {
    agents: [
      { isAsked: true, hearsEnergy: false, usage: null },
      { isAsked: false, hearsEnergy: true, usage: 'used' },
    ],
    readOptions: ['b', 'c'],
  });
});

/** The figures of a busy run with a warm-up and a crash, worked out again from its trace. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { readTrace } from 'wanet';
import { near } from '../../support/expect.js';
import { folderWith } from '../../support/folder.js';
import { groupBy, sumOf } from '../../support/links.js';
import { runStack, SLOT_SECONDS } from '../../support/packets.js';

const [WARMUP_SLOTS, SLOTS, WINDOW_SLOTS] = [2500, 25_000, 6000];
const END_SLOT = WARMUP_SLOTS + SLOTS;
const LINE = [0, 70, 140, 210].map((x) => [x, 0]);

/** Passes messages along the line, and broadcasts three bytes now and then. */
const chain = (node) => {
  const pass = (to, bytes) => node.send(node.address + Math.sign(to - node.address), Uint8Array.of(to, ...bytes));
  const plan = () => node.setTimer(0, 40_000 * node.random());
  return {
    onStart: plan,
    onTimer: () => plan(node.send(-1, new Uint8Array(3))),
    onMessage: ({ destination, bytes }) => pass(destination, bytes),
    onFrame({ to, bytes }) {
      if (to === -1) return;
      if (bytes[0] === node.address) node.deliver(bytes.subarray(1));
      else pass(bytes[0], bytes.subarray(1));
    },
  };
};

async function tracedRun(t, filter = {}) {
  const folder = folderWith(t);
  const [file, pcap] = [join(folder, 'trace.msgpack'), join(folder, 'frames.pcap')];
  const overrides = {
    warmupSeconds: WARMUP_SLOTS * SLOT_SECONDS,
    seconds: SLOTS * SLOT_SECONDS,
    'measure.windowSlots': WINDOW_SLOTS,
    'radio.queueFrames': 2,
    traffic: {
      model: 'flows',
      flows: [
        { from: 0, to: 3, everySeconds: 0.01 },
        { from: 2, to: 0, everySeconds: 0.015 },
      ],
    },
    faults: [{ type: 'crash', nodes: [3], fromSeconds: 0.4 }],
  };
  const result = await runStack(t, chain, LINE, overrides, { trace: { file, ...filter }, pcap });
  const records = [...readTrace(file).records()];
  const of = (kind) => records.filter(({ type, event }) => (event ?? type) === kind);
  return { result, of, captureBytes: readFileSync(pcap).length };
}

test('frames, their fates, the overhead and the airtime agree with the trace', async (t) => {
  const { result, of, captureBytes } = await tracedRun(t);
  const frames = of('frame').filter(({ slot }) => slot >= WARMUP_SLOTS);
  const receptions = of('reception').filter(({ startSlot }) => startSlot >= WARMUP_SLOTS);
  const kindOf = ({ isAck, isBroadcast, to }) =>
    isAck ? 'acks' : isBroadcast || to === null ? 'broadcast' : 'unicast';
  for (const [kind, { sent, received, lost, onAir }] of Object.entries(result.frames)) {
    const own = frames.filter((frame) => kindOf(frame) === kind);
    t.is(sent, own.length);
    if (kind !== 'broadcast') t.is(onAir, own.filter(({ endSlot }) => endSlot >= END_SLOT).length);
    for (const [outcome, count] of Object.entries({ received, ...lost }))
      t.is(count, receptions.filter((end) => kindOf(end) === kind && end.outcome === outcome).length, outcome);
  }
  const data = frames.filter(({ isAck }) => !isAck);
  const { sent: broadcasts } = result.frames.broadcast;
  t.like(result.overhead, {
    controlFrames: broadcasts,
    controlBytes: 14 * broadcasts,
    controlShare: (14 * broadcasts) / sumOf(data, ({ byteCount }) => byteCount),
    framesPerDelivery: data.length / of('delivered').length,
  });
  const airSlots = LINE.map((_, sender) =>
    sumOf(
      of('frame').filter(({ node }) => node === sender),
      ({ slot, endSlot }) =>
        Math.max(0, Math.min(endSlot, sender === 3 ? 25_000 : END_SLOT) - Math.max(slot, WARMUP_SLOTS)),
    ),
  );
  const load = sumOf(airSlots) / SLOTS;
  t.deepEqual(result.channelUse, { load, meanDutyCycle: load / 4, maxDutyCycle: Math.max(...airSlots) / SLOTS });
  t.deepEqual(
    result.perNode.map(({ isDown }) => isDown),
    [false, false, false, true],
  );
  near(t, result.perNode[3].seconds.off, 0.04, 1e-12);
  for (const [address, { lost, received }] of result.perNode.entries()) {
    const ends = receptions.filter(({ node, isAck }) => node === address && !isAck);
    for (const [outcome, count] of Object.entries({ received, ...lost }))
      t.is(count, ends.filter((end) => end.outcome === outcome).length);
  }
  for (const { from, node, signalDbm } of receptions.filter(({ outcome }) => outcome === 'received'))
    near(t, signalDbm, -46.7 - 30 * Math.log10(70 * Math.abs(from - node)), 1e-4);
  // A capture has a head of 24 bytes, and 16 before each frame.
  t.is(captureBytes, 24 + sumOf(of('frame'), ({ byteCount }) => 16 + 20 + byteCount));
});

test('deliveries, delays and the undelivered agree with the trace', async (t) => {
  const { result, of } = await tracedRun(t);
  const born = new Map(of('generated').map((record) => [record.message, record]));
  const delays = new Map(of('delivered').map(({ message, slot }) => [message, slot - born.get(message).slot]));
  t.true(delays.size > 10 && delays.size < born.size - 5);
  const countsOf = (records) => ({
    generated: records.length,
    delivered: records.filter(({ message }) => delays.has(message)).length,
  });
  const windows = groupBy(born.values(), ({ slot }) => Math.floor((slot - WARMUP_SLOTS) / WINDOW_SLOTS));
  t.deepEqual(
    result.deliveryTimeline,
    [0, 1, 2, 3, 4].map((window) => ({
      fromSeconds: (WARMUP_SLOTS + window * WINDOW_SLOTS) * SLOT_SECONDS,
      ...countsOf(windows.get(window) ?? []),
    })),
  );
  const bySource = groupBy(born.values(), ({ node }) => `${node}`);
  for (const flow of result.flows) t.like(flow, countsOf(bySource.get(flow.from)));
  near(t, result.delaySeconds.mean, (SLOT_SECONDS * sumOf([...delays.values()])) / delays.size, 1e-12);
  t.is(
    sumOf(result.delaySeconds.histogram, ([, count]) => count),
    delays.size,
  );
  near(t, result.delaySeconds.histogram[0][0] / SLOT_SECONDS, Math.min(...delays.values()), 16);
  t.is(result.undelivered.length, born.size - delays.size);
  for (const { message, bornSeconds, lastSeconds, lastNode, fate } of result.undelivered) {
    t.is(bornSeconds, born.get(message).slot * SLOT_SECONDS);
    const isItsEnd = (drop) =>
      drop.message === message && `${drop.node}` === lastNode && drop.slot * SLOT_SECONDS === lastSeconds;
    t.is(of('dropped').find(isItsEnd)?.cause, ['noAck', 'channelBusy', 'bufferFull'].includes(fate) ? fate : undefined);
  }
  for (const { id, lastSeenHere } of result.perNode)
    t.is(lastSeenHere, result.undelivered.filter(({ lastNode }) => lastNode === id).length);
  t.is(result.mac.queueFull >= result.drops.bufferFull && result.drops.bufferFull > 0, true);
  const joules = sumOf(Object.values(result.energy.millijoules));
  near(t, result.energy.meanMilliwatts, joules / (4 * 0.4), 1e-9);
  near(t, result.energy.millijoulesPerDelivery, joules / delays.size, 1e-9);
});

test("a trace has each change of a node's state, and a late one opens with the states of its time", async (t) => {
  const [whole, late] = [await tracedRun(t), await tracedRun(t, { fromSlot: 9000 })];
  for (const [node, states] of groupBy(whole.of('state'), ({ node }) => node)) {
    t.true(states.every(({ state }, place) => state !== states[place - 1]?.state));
    const startsOf = (records) => records.filter(({ slot }) => slot < END_SLOT - 12).map(({ slot }) => slot);
    t.deepEqual(
      startsOf(states.filter(({ state }) => state === 'sending' || state === 'acknowledging')),
      whole.of('frame').flatMap((frame) => (frame.node === node ? frame.slot - 12 : [])),
    );
    t.deepEqual(
      late.of('state').filter((record) => record.node === node),
      [{ ...states.findLast(({ slot }) => slot < 9000), slot: 9000 }, ...states.filter(({ slot }) => slot >= 9000)],
    );
  }
  t.is(new Set(whole.of('state').map(({ node }) => node)).size, 4);
  t.deepEqual(
    late.of('reception'),
    whole.of('reception').filter(({ slot }) => slot >= 9000),
  );
});

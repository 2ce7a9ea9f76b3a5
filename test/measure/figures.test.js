/** Each figure of a result, worked out again from the run's trace. */

import test from 'ava';
import { readTrace, run } from 'wanet';
import { BatchMeans } from '#src/measure/ideal/batch-means.js';
import { meanOf, near, nearShare, SIGMAS } from '../support/expect.js';
import { groupBy, sumOf } from '../support/links.js';
import { torus, traced } from '../support/scenarios.js';

/** Student's 97.5% point at nine degrees of freedom. */
const T_9 = 2.262157;

const busy = (overrides) =>
  torus(20, {
    slots: 200,
    warmupSlots: 30,
    'topology.poisson.wrap': false,
    'topology.poisson.density': 0.5,
    'channel.snrDb': 20,
    'mac.pTx': 0.2,
    'routing.zoneNodes': 7,
    'routing.forwarding': 'opportunistic',
    traffic: { messageBits: 1.5, buffer: 3 },
    measure: { windowSlots: 80, auditShare: 1 },
    ...overrides,
  });

const within = (records, fromSlot, slots) => records.filter(({ slot }) => slot >= fromSlot && slot < fromSlot + slots);

function halfWidthOf(values) {
  const size = values.length / 10;
  const means = Array.from({ length: 10 }, (_, batch) => meanOf(values.slice(batch * size, (batch + 1) * size)));
  return T_9 * Math.sqrt(sumOf(means, (mean) => (mean - meanOf(means)) ** 2) / 90);
}

test('ADORP, its interval, eeR, the counts and the timeline are what the trace adds up to', async (t) => {
  const { result, file, transmissions, messages } = await traced(t, busy());
  const { x, y } = readTrace(file).header;
  const distance = (a, b) => Math.hypot(x[a] - x[b], y[a] - y[b]);
  const adorpIn = (fromSlot, slots) =>
    sumOf(within(transmissions, fromSlot, slots), ({ node, relay, rate }) => rate && rate * distance(node, relay)) /
    (slots * 40);
  t.is(result.area, 40);
  nearShare(t, result.adorp.mean, adorpIn(30, 200), 1e-9);
  const halfWidth = halfWidthOf(Array.from({ length: 200 }, (_, slot) => adorpIn(30 + slot, 1)));
  nearShare(t, result.adorp.ci95[1] - result.adorp.mean, halfWidth, 1e-5);

  const measured = within(transmissions, 30, 200);
  const count = (key) => measured.filter((record) => record[key] !== null).length;
  t.like(result.transmissions, { sent: measured.length, withRelay: count('relay'), received: count('sinr') });

  const arrivals = messages.filter(({ event }) => event === 'delivered');
  const carried = sumOf(within(arrivals, 30, 200), ({ source, destination }) => distance(source, destination));
  nearShare(t, result.eer, (1.5 * carried) / (200 * 40), 1e-9);
  nearShare(t, result.delaySlots.mean, meanOf(arrivals.map(({ slot, bornSlot }) => slot + 1 - bornSlot)), 1e-9);
  const hopsOf = groupBy(messages, ({ message }) => message);
  nearShare(t, result.hops.mean, meanOf(arrivals.map(({ message }) => hopsOf.get(message).length)), 1e-9);
  t.true(result.hops.max > 1);

  t.deepEqual(
    result.timeline.map(({ fromSlot, slots }) => `${fromSlot}+${slots}`),
    ['30+80', '110+80', '190+40'],
  );
  for (const { fromSlot, slots, adorp, delivered } of result.timeline) {
    nearShare(t, adorp, adorpIn(fromSlot, slots), 1e-9);
    t.is(delivered, within(arrivals, fromSlot, slots).length);
  }
});

test('the errors of knowledge are those between belief and truth in the trace', async (t) => {
  const faults = [{ type: 'crash', nodes: [2, 3], from: 100 }];
  const { result, decisions } = await traced(t, busy({ mobility: { model: 'waypoint', speed: 10 }, faults }));
  const whole = { ...result.knowledge, fromSlot: 30, slots: 200 };
  for (const figures of [whole, ...result.timeline]) {
    const audited = within(decisions, figures.fromSlot, figures.slots);
    const entries = audited.flatMap(({ belief, truth }) =>
      belief.address.map((_, index) => ({
        isReal: Number(truth.inZone[index]),
        age: belief.ageSlots[index],
        errorDb: 10 * Math.log10(belief.gain[index] / truth.gain[index]),
        offset: Math.hypot(belief.dx[index] - truth.dx[index], belief.dy[index] - truth.dy[index]),
      })),
    );
    const mean = (key, power = 1) => meanOf(entries.map((entry) => entry[key] ** power)) ** (1 / power);
    const zoneNodes = sumOf(audited, ({ truth }) => sumOf(truth.inZone));
    const expected = {
      coverage: (mean('isReal') * entries.length) / zoneNodes,
      ghostShare: 1 - mean('isReal'),
      meanAgeSlots: mean('age'),
      gainErrorDb: mean('errorDb', 2),
      positionError: mean('offset', 2),
    };
    for (const [key, value] of Object.entries(expected)) near(t, figures[key], value, 1e-6, key);
  }
  t.is(whole.auditedDecisions, within(decisions, 30, 200).length);
  near(t, whole.ageSlots.mean, whole.meanAgeSlots, 1e-9);
  t.true(whole.ghostShare > 0);
});

test('the stated share of the decisions is audited', async (t) => {
  const { knowledge, transmissions } = await run(busy({ 'measure.auditShare': 0.3 }));
  near(t, knowledge.auditedDecisions, 0.3 * transmissions.sent, SIGMAS * Math.sqrt(0.21 * transmissions.sent));
});

test("a long series keeps its ten batches' interval, although its bins are merged", (t) => {
  const values = Array.from({ length: 5120 }, (_, index) => 2 + Math.sin(index / 300) + (index % 7));
  const series = new BatchMeans();
  t.is(series.estimate(), null);
  for (const value of values) series.add(value);
  const { mean, ci95 } = series.estimate();
  nearShare(t, mean, meanOf(values), 1e-12);
  nearShare(t, ci95[1] - mean, halfWidthOf(values), 1e-5);
  // Values that fill no batch narrow the interval as the root of the count.
  for (let extra = 0; extra < 7; extra++) series.add(mean);
  nearShare(t, series.estimate().ci95[1] - mean, halfWidthOf(values) * Math.sqrt(5120 / 5127), 1e-5);
});

test("each flow's messages are counted apart, with their drops by cause", async (t) => {
  const flows = [0, 1, 2].map((from) => ({ from, to: 19 - from, everySlots: 5 + from }));
  const traffic = { model: 'flows', flows, messageBits: 1, buffer: 8, lifetimeSlots: 70 };
  const { result, messages } = await traced(t, busy({ traffic, 'routing.zoneNodes': 30, 'mac.pTx': 0.1 }));
  for (const [source, flow] of result.flows.entries()) {
    const own = messages.filter((record) => record.source === source);
    const count = (name) => own.filter(({ event, cause }) => event === name || cause === name).length;
    const [generated, delivered, dropped] = ['generated', 'delivered', 'dropped'].map(count);
    t.is(generated, Math.ceil(200 / (5 + source)));
    t.like(flow, { generated, delivered, dropped, inNetwork: generated - delivered - dropped });
    t.like(flow, { deliveryRatio: delivered / generated });
    t.like(flow.drops, { bufferFull: count('bufferFull'), expired: count('expired'), crashed: 0 });
  }
  t.true(result.messages.delivered > 0 && result.drops.bufferFull > 0 && result.drops.expired > 0);
});

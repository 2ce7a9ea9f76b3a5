import { readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { decisionAt, InputError, readTrace, report } from 'wanet';
import { buildReplay } from '#src/report/replay/build-replay.js';
import { LINE, pageOf, replayIn, runFolder } from '../report/pages.js';

const SHORT = { ...LINE, slots: 200 };
const CROWD = { slots: 150, warmupSlots: 20, topology: { poisson: { meanNodes: 100 } }, mac: { pTx: 0.3 } };

test('the page holds what the trace holds: belief, truth, scores and the choice', async (t) => {
  const faults = [{ type: 'position-error', sigma: 0.3 }];
  const folder = await runFolder(t, { ...CROWD, slots: 10, faults, topology: { poisson: { meanNodes: 60 } } });
  const { text } = await pageOf(folder);
  const trace = readTrace(folder);
  const { rows } = replayIn(text);
  t.is(rows.length, [...trace.records()].filter(({ type }) => type !== 'message').length);
  t.false(text.includes('id="window-note"'));
  const isClose = (shown, exact) => Math.abs(shown - exact) <= 5e-4 * Math.abs(exact);
  const isLevel = (decibels, gain) => Math.abs(decibels - 10 * Math.log10(gain)) <= 0.05;
  for (const [, slot, node, relay, , , , , , neighbours] of rows.filter(([kind]) => kind === 'decision').slice(-5)) {
    const exact = decisionAt(trace, node, slot);
    t.is(String(relay), exact.relay);
    t.is(neighbours.length, exact.candidates.length);
    for (const [index, [address, dx, dy, gainDb, inZone, held]] of neighbours.entries()) {
      const { id, truth, belief, score } = exact.candidates[index];
      t.deepEqual([String(address), inZone === 1, held?.[3]], [id, truth.inZone, belief?.ageSlots]);
      t.true(isClose(Math.hypot(dx, dy), truth.distance) && isLevel(gainDb, truth.gain));
      if (!belief) continue;
      t.true(isClose(Math.hypot(held[0], held[1]), belief.distance) && isLevel(held[2], belief.gain));
      t.true(isClose(held[5], score));
    }
  }
});

test('a trace that does not fit is windowed from the warm-up’s end, in whole slots, and the page says so', async (t) => {
  const folder = await runFolder(t, CROWD);
  const { text, bytes, replay } = await pageOf(folder, { maxMegabytes: 1 });
  t.true(bytes > 0.6e6 && bytes < 1e6, String(bytes));
  t.deepEqual([replay.firstSlot, replay.trace], [20, { firstSlot: 0, lastSlot: 169 }]);
  t.true(replay.lastSlot < 169);
  t.true(text.includes(`This is a window: slots 20 to ${replay.lastSlot} of the trace’s 0 to 169.`));
  const isInWindow = ({ type, slot }) => type !== 'message' && slot >= 20 && slot <= replay.lastSlot;
  t.is(replayIn(text).rows.length, [...readTrace(folder).records()].filter(isInWindow).length);

  const few = await pageOf(folder, { maxMegabytes: 1, nodes: ['3', '4'] });
  t.deepEqual(new Set(replayIn(few.text).rows.map(([, , node]) => node)), new Set([3, 4]));
  t.true(few.text.includes('It holds the decisions of 2 of the') && !few.text.includes('id="window-note"'));
});

test('a message is followed beyond the window, along all its hops', async (t) => {
  const folder = await runFolder(t, SHORT);
  const { slot } = [...readTrace(folder).records()].find(({ event, hops }) => event === 'relayed' && hops === 2);
  const { text } = await pageOf(folder, { fromSlot: slot, untilSlot: slot + 1 });
  const [{ stops }] = replayIn(text).journeys;
  t.deepEqual(
    stops.map(({ event, node }) => `${event} ${node}`),
    ['generated 0', 'relayed 1', 'relayed 2', 'relayed 3', 'delivered 4'],
  );
  t.deepEqual(
    stops.slice(1).map((stop) => Math.sign(stop.slot - slot)),
    [-1, 0, 1, 1],
  );
});

test('a trace left by another scenario, or by other code on the same one, is not replayed', async (t) => {
  const folder = await runFolder(t, SHORT);
  await runFolder(t, { ...SHORT, seed: 2 }, { folder, trace: false });
  const { replay, warnings, text } = await pageOf(folder);
  t.is(replay, null);
  t.regex(warnings[0], /no replay: trace\.msgpack: is of another run/);
  t.true(text.includes('is of another run'));
  await t.throwsAsync(report(folder, { fromSlot: 0 }), { instanceOf: InputError, message: /of another run/ });

  await runFolder(t, SHORT, { folder, trace: false });
  const file = join(folder, 'result.json');
  t.not((await report(folder)).replay, null);
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file)), fingerprint: '0'.repeat(16) }));
  t.regex((await report(folder)).warnings[0], /of another run/);
});

test('an interrupted run’s trace is its own', async (t) => {
  const stop = new AbortController();
  const onProgress = (done) => done > 100 && stop.abort();
  const { replay, warnings } = await report(await runFolder(t, LINE, { signal: stop.signal, onProgress }));
  t.true(replay.lastSlot > 50 && replay.lastSlot < LINE.slots);
  t.is(warnings.length, 1);
  t.regex(warnings[0], /interrupted/);
});

test('a trace that is cut off is replayed up to the cut, with or without a result', async (t) => {
  const folder = await runFolder(t, SHORT);
  const file = join(folder, 'trace.msgpack');
  truncateSync(file, statSync(file).size >> 1);
  const { replay, warnings } = await report(folder);
  t.true(replay.lastSlot > 50 && replay.lastSlot < 200);
  t.regex(warnings[0], /cut off/);
  rmSync(join(folder, 'result.json'));
  const alone = await report(folder);
  t.deepEqual(alone.replay, replay);
  t.regex(alone.warnings[0], /no result/);
});

test('slots and nodes that a filtered trace lacks are refused', async (t) => {
  const folder = await runFolder(t, SHORT, { trace: { nodes: ['d'], fromSlot: 100, untilSlot: 150 } });
  const { text } = await pageOf(folder);
  t.true(text.includes('It holds the decisions of 1 of the 5 nodes'));
  const refused = (options, message) => t.throwsAsync(report(folder, options), { instanceOf: InputError, message });
  await refused({ fromSlot: 200 }, /holds slots 1\d\d to 1\d\d, but no transmission/);
  await refused({ nodes: ['e'] }, /"e" was not traced/);
  await refused({ nodes: ['z'] }, /"z"/);
});

test('a large network is cropped to its middle, and every node that a row names is listed', async (t) => {
  const scenario = {
    ...CROWD,
    slots: 2,
    warmupSlots: 0,
    topology: { poisson: { meanNodes: 4000 } },
    knowledge: { mode: 'ideal' },
    routing: { zoneNodes: 5 },
    traffic: { model: 'none' },
  };
  const { data, keptNodes, isCropped } = buildReplay(readTrace(await runFolder(t, scenario)), { maxBytes: 5e6 });
  t.deepEqual([keptNodes, isCropped], [1500, true]);
  const traced = data.nodes.filter(([, , , , isTraced]) => isTraced);
  // 1,500 nodes at density 1 fill a square of side 39.
  t.true(traced.every(([, , x, y]) => Math.max(Math.abs(x - data.period / 2), Math.abs(y - data.period / 2)) < 22));
  const listed = new Set(data.nodes.map(([address]) => address));
  const { rows } = replayIn(`id="replay-data">${JSON.stringify(data)}</script>`);
  t.true(listed.size < 2500);
  t.true(rows.every((row) => row[0] !== 'decision' || row[9].every(([address]) => listed.has(address))));
});

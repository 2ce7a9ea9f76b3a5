import { readFileSync, writeFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { pack } from 'msgpackr';
import { decisionAt, readTrace, score } from 'wanet';
import { near, nearShare } from '../../support/expect.js';
import { small, traced } from '../../support/scenarios.js';

test('a trace holds every transmission, and gives the ADORP again', async (t) => {
  const { result, decisions, transmissions, file } = await traced(t, small({ warmupSlots: 0 }));
  t.true(readFileSync(file).length > 2 * 2 ** 20, 'it spans several chunks');
  t.is(transmissions.length, result.transmissions.sent);
  let progress = 0;
  for (const [index, { relay, rate }] of transmissions.entries()) {
    const { truth } = decisions[index];
    const place = truth.address.indexOf(relay);
    if (rate > 0) progress += rate * Math.hypot(truth.dx[place], truth.dy[place]);
  }
  nearShare(t, progress / (300 * result.area), result.adorp.mean, 1e-10);
});

test('a filter keeps only its nodes and slots', async (t) => {
  const { decisions, file } = await traced(t, small(), { trace: { nodes: ['3', '4'], fromSlot: 100, untilSlot: 200 } });
  t.deepEqual([...new Set(decisions.map(({ node }) => node))].sort(), [3, 4]);
  t.true(decisions.every(({ slot }) => slot >= 100 && slot < 200));
  t.throws(() => decisionAt(readTrace(file), '3', 200), { message: /slot 200 was not traced/ });
});

test("a decision's M_j replays to the same scores and relay", async (t) => {
  const { file } = await traced(t, small({ 'routing.agent': 'so-aged', 'channel.snrDb': 10 }), {
    trace: { nodes: ['7'] },
  });
  const { knowledge, candidates, relay, slot } = decisionAt(readTrace(file), '7', 300);
  const replay = await score(JSON.parse(JSON.stringify(knowledge)), 'so-aged');
  t.true(slot <= 300 && replay.scores.length > 3);
  t.is(replay.relay, relay);
  for (const [index, value] of replay.scores.entries()) near(t, value, candidates[index].score, 1e-9);
  t.throws(() => decisionAt(readTrace(file), '8', 300), { name: 'InputError', message: /no decision of node "8"/ });
});

test('a trace cut anywhere reads up to the cut, and says so', async (t) => {
  const { file, records } = await traced(t, small({ slots: 20, warmupSlots: 0 }));
  const bytes = readFileSync(file);
  const whole = readTrace(file);
  t.true([...whole.records()].length > 0 && whole.cutOff === undefined && whole.end.slots === 20);
  const headerBytes = pack(whole.header).length + 200;
  const property = fc.property(fc.integer({ min: headerBytes, max: bytes.length - 1 }), (length) => {
    writeFileSync(file, bytes.subarray(0, length));
    const trace = readTrace(file);
    const read = [...trace.records()];
    t.is(JSON.stringify(read), JSON.stringify(records.slice(0, read.length)));
    t.true(read.length >= Math.floor((records.length * (length - headerBytes)) / bytes.length / 4));
    t.regex(trace.cutOff, /cut off/);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });

  writeFileSync(file, 'x,y\n1,2\n');
  t.throws(() => readTrace(file), { name: 'InputError', message: /not a wanet trace/ });
  writeFileSync(file, pack({ ...whole.header, version: 2 }));
  t.throws(() => readTrace(file), { name: 'InputError', message: /version 2/ });
});

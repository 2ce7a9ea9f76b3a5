import test from 'ava';
import { run } from 'wanet';
import { flow, hopsOf, line, runNetwork, uVoid } from '../support/geographic.js';
import { indoors, messageFramesOf } from '../support/indoors.js';

const NO_SEARCH = { 'routing.options.searchAfterTroubles': 0 };
const SOON = { 'routing.options.searchAfterTroubles': 2 };

/** Node 1 is nearer to node 6 than node 0 is, and leads nowhere. The way is through node 2. */
const hook = (spacing) =>
  ['00', '10', '01', '02', '12', '22', '30', '32', '31'].map(([x, y]) => [spacing * x, spacing * y]);

test('indoors, geographic takes about the frames of a tree where its walks alone would wander', async (t) => {
  const resultOf = (overrides) =>
    run(indoors({ seed: 77, seconds: 25, warmupSeconds: 4, ...overrides }), { workers: 0 });
  const [searching, walking] = [await resultOf(), await resultOf({ ...NO_SEARCH, seconds: 3 })];
  const tree = messageFramesOf(await resultOf({ 'routing.stack': 'collect' }));
  t.true(messageFramesOf(searching) < 3 * tree, `${messageFramesOf(searching)} against ${tree}`);
  t.true(messageFramesOf(walking) > 3 * tree, `${messageFramesOf(walking)} against ${tree}`);
});

for (const [radio, scale, times] of [
  ['ieee802154', 1, 1],
  ['lora', 28, 100],
]) {
  test(`on ${radio}, a search takes later messages around a hook by the shortest path`, async (t) => {
    const points = hook(100 * scale);
    const settings = { ...flow(0, 6, 20, 0.2 * times), 'radio.model': radio, seconds: 6 * times, warmupSeconds: times };
    const { messages, hops } = await runNetwork(points, { ...settings, ...SOON });
    t.is(messages.delivered, 20);
    t.is(hops.p50, 7);
    t.is((await runNetwork(points, { ...settings, ...NO_SEARCH })).hops.p50, 9);
  });
}

test('a search is not made for a few walks', async (t) => {
  const { points, inside, behind } = uVoid(90);
  const scenario = { ...flow(inside, behind, 3), seconds: 1 };
  const { fingerprint } = await runNetwork(points, scenario);
  t.is(fingerprint, (await runNetwork(points, { ...scenario, ...NO_SEARCH })).fingerprint);
});

test('once searches have had no answer, messages wait where they are until the way opens', async (t) => {
  const faults = [{ type: 'crash', nodes: ['3'], untilSeconds: 12 }];
  const cutOff = { ...flow(0, 4, 20, 0.5), faults, seconds: 10 };
  const sentIn = ({ mac, overhead }) => mac.sent - overhead.controlFrames;
  const waiting = await runNetwork(line(5), { ...cutOff, ...SOON });
  t.true(sentIn(waiting) < 20, `${sentIn(waiting)} frames, where reaching the gap would take 40`);
  const reopened = await runNetwork(line(5), { ...cutOff, ...SOON, seconds: 18 });
  t.is(reopened.messages.delivered, 20);
  t.true(hopsOf(reopened).includes('3>4'));
});

test('a relay that restarts has lost its costs, and the loop through it brings a new search', async (t) => {
  const faults = [{ type: 'crash', nodes: ['2'], fromSeconds: 5.5, untilSeconds: 5.6 }];
  const { messages, hops } = await runNetwork(hook(100), { ...flow(0, 6, 8, 1), ...SOON, faults, seconds: 9 });
  t.is(messages.delivered, 8);
  t.true(hops.max < 100, `${hops.max} hops`);
});

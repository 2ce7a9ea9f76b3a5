import test from 'ava';
import { run } from 'wanet';
import { flow, hopsOf, line, runNetwork, uVoid } from '../support/geographic.js';
import { indoors, messageFramesOf } from '../support/indoors.js';

const NO_SEARCH = { 'routing.options.searchAfterTroubles': 0 };
const SOON = { 'routing.options.searchAfterTroubles': 2 };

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
    // Node 1 is nearer to node 6 than node 0 is, and leads nowhere.
    const cells = [
      [0, 0],
      [1, 0],
      [0, 1],
      [0, 2],
      [1, 2],
      [2, 2],
      [3, 0],
      [3, 2],
      [3, 1],
    ];
    const points = cells.map(([x, y]) => [100 * scale * x, 100 * scale * y]);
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

import test from 'ava';
import { walk } from '#src/node/ideal/forwarding/detour.js';
import { NETWORK, viewOf } from '../support/agent-host.js';

/** A dead end: the destination lies 10 to the east, and the only neighbours to the north-west and the south-west. */
const [NORTH_WEST, SOUTH_WEST] = [0, 1];
const NEIGHBOURS = [
  { address: 1, dx: -1, dy: 1 },
  { address: 2, dx: -1, dy: -1 },
];

function stepFrom(detour, { slot = 0, bornSlot = 0, nodesRoam = false } = {}) {
  const node = { address: 0, platform: { settings: { nodesRoam, network: NETWORK } } };
  return walk(node, viewOf(NEIGHBOURS, { slot }), { detour, bornSlot }, 10, 0);
}

/** Takes hops that never gain nor meet the first edge again, and says how each of the walks began and how long it was. */
function fruitlessWalks(count, options) {
  const walks = [];
  for (let step = stepFrom(undefined, options); step.detour.attempts <= count; ) {
    walks[step.detour.attempts - 1] ??= { firstHop: step.index, hops: 0 };
    walks.at(-1).hops++;
    step = stepFrom({ ...step.detour, firstEdge: -1 }, options);
  }
  return walks;
}

test('a walk lasts 64 hops, and then starts over the other way round with twice the hops', (t) => {
  t.deepEqual(fruitlessWalks(4), [
    { firstHop: NORTH_WEST, hops: 64 },
    { firstHop: SOUTH_WEST, hops: 128 },
    { firstHop: NORTH_WEST, hops: 256 },
    { firstHop: SOUTH_WEST, hops: 512 },
  ]);
});

test('a walk that comes back to its first edge rests until the message is twice as old', (t) => {
  const { detour } = stepFrom(undefined);
  const at = (slot) => stepFrom(detour, { slot, bornSlot: 100 });
  t.deepEqual([at(400), at(699)], [undefined, undefined]);
  t.like(at(700), { index: SOUTH_WEST, detour: { attempts: 2 } });
});

test('where nodes roam a walk lasts 12 hops, and must gain a tenth of the zone’s radius', (t) => {
  const walks = fruitlessWalks(2, { nodesRoam: true, slot: 10_000_000 });
  t.like(walks, [{ hops: 12 }, { hops: 24 }]);
  t.is(stepFrom(undefined, { nodesRoam: true }).detour.entryDistance, 10 - NETWORK.zoneRadius / 10);
  t.is(stepFrom(undefined).detour.entryDistance, 10);
});

test('where nodes roam a failed walk is tried again at an age of 60 s, 240 s and 960 s', (t) => {
  for (const [failed, ageSlots] of [60_000, 240_000, 960_000].entries()) {
    const at = (age) =>
      stepFrom({ attempts: failed + 1, hopsLeft: 0 }, { nodesRoam: true, bornSlot: 500, slot: 500 + age });
    t.is(at(ageSlots - 1), undefined);
    t.is(at(ageSlots).detour.attempts, failed + 2);
  }
});

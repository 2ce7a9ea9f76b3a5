/** What passes between a stack and its agent, with a router that only takes notes. */

import test from 'ava';
import { SIGHTING } from '#src/contracts/batches/frames.js';
import { HostLostError } from '#src/hosts/code/host.js';
import { SupervisedStack } from '#src/hosts/stack/supervised-stack.js';
import { Clock } from '#src/node/packet/clock.js';
import { stackAgentFor } from '#src/node/packet/stack-agent.js';

/** The node stands at (10, 20) in slot 50, hears node 3, and has a zone of radius 5. */
function agentWith(hooks = {}, period = Number.POSITIVE_INFINITY) {
  const [sightings, verdicts, failures, link] = [[], [], [], { rssiDbm: -70 }];
  const router = {
    hearsBeacons: true,
    agent: { host: { name: 'mine' } },
    onBeacon: (sighting, at) => sightings.push([...sighting.subarray(at + SIGHTING.subject)].slice(0, 7)),
    ...hooks,
  };
  const network = { zoneRadius: 5, noisePower: 1, pathLossExponent: 2 };
  const agent = stackAgentFor({
    address: 1,
    slot: 50,
    registers: { x: 10, y: 20 },
    clock: new Clock(16e-6),
    table: { get: (address) => (address === 3 ? link : undefined) },
    stack: Object.assign(new SupervisedStack({}, router), {
      startedRouter: () => router,
      fail: (error) => failures.push(error),
    }),
    platform: {
      settings: { period, network, facts: { noiseFloorDbm: -100 } },
      log: { decided: (_address, _view, verdict) => verdicts.push(verdict) },
    },
  });
  return { agent, sightings, verdicts, failures, link };
}

const BEACON = { x: 13, y: 24, load: 2, bytes: Uint8Array.of(1, 1, 0, 0, 7, 0, 0, 0, 9), lifetimeUs: 160 };
const VIEW = { count: 3, address: [5, 6, 7] };

test('a beacon reaches the agent from the edge of its zone, and not from beyond', (t) => {
  const { agent, sightings, link } = agentWith();
  agent.noteBeacon(3, BEACON);
  t.deepEqual(link.announced, { x: 13, y: 24, load: 2, lifetimeSlots: 10 });
  for (const beyond of [{ x: 13.01 }, { y: 24.01 }]) agent.noteBeacon(3, { ...BEACON, ...beyond });
  t.deepEqual(sightings, [[3, 13, 24, 2, 257, 7, 50]]);
  agent.forget(4);
  t.truthy(link.announced);
  agent.forget(3);
  t.is(link.announced, undefined);
});

test('a beacon goes the short way round a torus, and only to an agent that hears beacons', (t) => {
  const [wrapped, deaf] = [agentWith({}, 100), agentWith({ hearsBeacons: false })];
  wrapped.agent.noteBeacon(3, { ...BEACON, x: 113, y: -76 });
  deaf.agent.noteBeacon(3, BEACON);
  t.deepEqual([wrapped.sightings.length, deaf.sightings.length], [1, 0]);
});

test('each fault of an announcement is refused by itself', (t) => {
  const { agent } = agentWith();
  agent.noteBeacon(3, { ...BEACON, lifetimeUs: 0 });
  for (const fault of [{ x: Number.NaN }, { y: 1 / 0 }, { load: '2' }, { lifetimeUs: -0.5 }, { bytes: [1] }])
    t.throws(() => agent.noteBeacon(3, { ...BEACON, ...fault }), { message: /^an announcement has/ });
  t.throws(() => agent.noteBeacon(4, BEACON), { message: /beacon of 4, which the radio has not heard/ });
});

test("an agent's beacon is two little-endian words, and an outcome bears the slot", (t) => {
  const outcomes = [];
  const { agent } = agentWith({
    fillBeacon: (words, at) => words.set([258, 2 ** 32 - 1], at),
    onOutcome: (outcome) => outcomes.push(outcome),
  });
  t.deepEqual([...agent.fillBeacon()], [2, 1, 0, 0, 255, 255, 255, 255]);
  agent.noteOutcome(6, false);
  t.deepEqual(outcomes, [{ slot: 50, relayAddress: 6, carriedMessage: true, acknowledged: false }]);
});

test('the best neighbour has the highest score times worth, and the verdict tells why there is none', (t) => {
  const { agent, verdicts } = agentWith({ choose: () => 0, explain: () => [4, 1, Number.NEGATIVE_INFINITY] });
  const { allowed, best } = agent.ask(VIEW);
  t.deepEqual(allowed, [true, true, false]);
  t.deepEqual([best([0.1, 0.5, 9]), best([0, 0, 0.5]), best([0, 0, 0])], [1, -1, -1]);
  t.deepEqual(verdicts, [
    { relay: 6, agentRelay: 5 },
    { relay: -1, isRuledOut: true },
    { relay: -1, isRuledOut: false },
  ]);
  for (const worths of [undefined, [1, 1], [1, 1, -0.5], [1, 1, 1 / 0]])
    t.throws(() => best(worths), { message: /for each of the view's 3 neighbours/ });
});

test('an agent that declines is logged without a verdict, and neighbour 0 is a relay', (t) => {
  const { agent, verdicts } = agentWith({ choose: () => -1, route: (_, { index }) => index });
  t.is(agent.ask(VIEW), undefined);
  t.deepEqual([agent.route(VIEW, { index: 0 }), agent.route(VIEW, { index: -1 })], [0, -1]);
  t.deepEqual(verdicts, [undefined, { relay: 5, routed: { index: 0 } }, undefined]);
});

test("an agent's failure is its stack's, and a lost host stays lost", (t) => {
  for (const canSurvive of [true, false]) {
    const { agent, failures } = agentWith({ failure: { cause: 'oops', canSurvive } });
    t.throws(() => agent.routes, { message: 'its agent "mine" failed: oops' });
    t.deepEqual(
      failures.map((error) => error instanceof HostLostError),
      [!canSurvive],
    );
  }
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { findStrays } from '#src/files/layouts/strays.js';
import { NO_WRAP, squaredLength } from '#src/math/plane.js';
import { purposeKey, RandomStream } from '#src/math/random.js';
import { run } from '#src/runtime/run.js';
import { loadScenario } from '#src/scenario/load-scenario.js';
import { parseOverrides, withOverrides } from '#src/scenario/overrides.js';
import { packetReach } from '#src/scenario/plan/packet/packet-reach.js';
import { planRun } from '#src/scenario/plan/plan.js';
import { joiningLinks, zoneGraph } from '#src/scenario/plan/zone-graph.js';
import { describeLayout } from '#src/study/layout/summary.js';
import { site } from '../../files/layouts/support.js';
import { near, nearShare } from '../../support/expect.js';
import { folderWith } from '../../support/folder.js';
import { direct, stackFile } from '../../support/packets.js';
import { listed, torus } from '../../support/scenarios.js';
import { wanet } from '../../support/warm-cli.js';

const load = (name, overrides) => loadScenario(site(name), overrides);
const loadText = (t, text, overrides) => loadScenario(join(folderWith(t, { input: text }), 'input'), overrides);
const warningOf = async (scenario, pattern) =>
  (await planRun(scenario)).warnings.find((warning) => pattern.test(warning));
const settingsIn = (text) => [...text.matchAll(/--set (\S+=[\w.+-]*\w)/g)].map(([, setting]) => setting);
const following = (scenario, warning) => withOverrides(scenario, parseOverrides(settingsIn(warning)));
const REFERENCE = readFileSync(site('stray-reference.csv'), 'utf8');
const onRadio = (t, model) => ({ 'radio.model': model, 'routing.stack': stackFile(t, direct) });
const onLora = (t, unit) => ({ ...onRadio(t, 'lora'), 'channel.fading.model': 'none', 'topology.unit': unit });
const LINE = Array.from({ length: 12 }, (_, step) => [step, 0]);

test('strays are named, and the rest keep the area, density and zone that they have alone', (t) => {
  const { area, density, zoneRadius, warnings } = describeLayout(load('stray-reference.csv'));
  near(t, zoneRadius, 516.89, 0.01);
  t.deepEqual(warnings, []);
  const swapped = Array.from({ length: 15 }, (_, row) => `s${row},11.5${row}1,48.1`);
  const scattered = ['a,48.3,11.5', 'b,49,11.5', 'c,52,13', 'd,40,-74'];
  const cases = [
    [load('stray-typo.csv'), ['typo'], /"typo" \(111 km away\)/],
    [load('stray-near-null.csv'), ['nofix'], /"nofix"/],
    [
      loadText(t, REFERENCE + swapped.join('\n')),
      swapped.map((row) => row.split(',')[0]),
      /15 nodes lie .* and 10 more/,
    ],
    [loadText(t, REFERENCE + scattered.join('\n')), ['a', 'b', 'c', 'd'], /"a" .*"d"/],
  ];
  for (const [scenario, strays, message] of cases) {
    const summary = describeLayout(scenario);
    t.like(summary, { area, density, zoneRadius, strays });
    t.is(summary.warnings.length, 1);
    t.regex(summary.warnings[0], message);
    t.like(describeLayout(withOverrides(scenario, { 'topology.strays': 'keep' })), { area, strays, warnings: [] });
    const skipped = describeLayout(withOverrides(scenario, { 'topology.strays': 'skip' }));
    t.like(skipped, { area, strays: [], warnings: [], distinctPoints: 40 });
  }
});

test('a stray leaves ADORP as it is, and is no split', async (t) => {
  const [alone, withStray] = await Promise.all(
    ['stray-reference.csv', 'stray-typo.csv'].map((name) => run(load(name, { slots: 200, warmupSlots: 50 }))),
  );
  // The others draw the same numbers, and the stray's power is 10⁻⁸ of a neighbour's.
  nearShare(t, withStray.adorp.mean, alone.adorp.mean, 0.02);
  t.notRegex(withStray.warnings.join(), /falls into/);
});

test('ordinary layouts have no strays', (t) => {
  const stream = new RandomStream(purposeKey(15, 'layouts'));
  const normal = () => Math.sqrt(2 * stream.exponential()) * Math.cos(2 * Math.PI * stream.uniform());
  const shapes = {
    square: () => [stream.uniform(), stream.uniform()],
    town: () => [normal(), normal()],
    road: () => [stream.uniform(), 0],
    'two villages': (node) => [stream.uniform() + 100 * (node % 3 === 0), stream.uniform()],
  };
  for (const [shape, place] of Object.entries(shapes)) {
    for (let count = 8; count < 200; count += 3) {
      const points = Array.from({ length: count }, (_, node) => place(node));
      t.deepEqual(findStrays([0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]))), [], shape);
    }
  }
});

test('vehicles that wait at their entry point get the ground that they cover', async (t) => {
  // The road is 600 m long. At their widest, each vehicle's nearest is about 30 m away.
  const { area, warnings } = describeLayout(load('one-entry.tcl'));
  near(t, area, 2 * 15 * 600 + Math.PI * 15 ** 2, 1);
  t.is(warnings.length, 1);
  t.true((await run(load('one-entry.tcl', { slots: 2000 }))).adorp.ci95[0] > 0);
  const lanes = [0, 1, 2].map(
    (lane) => `0 0 ${3 * lane} ${10 * lane + 1} 0 ${3 * lane} ${10 * lane + 101} 1000 ${3 * lane}`,
  );
  // They drive 100 m apart, so the road of 1,000 m by 6 m grows by 50 m.
  nearShare(t, describeLayout(loadText(t, lanes.join('\n'))).area, 6000 + 50 * 2012 + Math.PI * 50 ** 2, 0.001);
  // Twenty cars 50 m apart cross 1,000 m. Their queues at either end add no margin.
  const cars = Array.from({ length: 20 }, (_, car) => `0 0 0 ${5 * car + 1} 0 0 ${5 * car + 101} 1000 0`);
  nearShare(t, describeLayout(loadText(t, cars.join('\n'))).area, 2 * 25 * 1000 + Math.PI * 25 ** 2, 0.1);
  const later = describeLayout(load('start-seconds.yaml'));
  t.deepEqual([later.nodes[0].x, later.warnings], [305, []]);
});

test('a split network gives its parts, and what cannot arrive', async (t) => {
  t.regex(
    await warningOf(load('chain.csv'), /parts/),
    /40 parts .* 2 of 80 nodes.* 99% of the pairs .*zoneRadius=1600$/,
  );
  t.regex(await warningOf(load('unreachable.yaml'), /parts/), /2 parts .*1 of 1 flow cannot arrive: "a" → "far"/);
  for (const scenario of [load('grid.csv'), torus(300), load('one-trace.txt')])
    t.is(await warningOf(scenario, /parts/), undefined);
});

test('with the settings that join the parts, messages arrive', async (t) => {
  const split = load('unreachable.yaml');
  const joined = following(split, await warningOf(split, /parts/));
  t.is((await run(split)).messages.delivered, 0);
  t.true((await run(joined)).messages.delivered >= 15);
});

test('on a packet radio, a sink out of range gets nothing until the advice is followed', async (t) => {
  const traffic = { model: 'poisson', to: '2', everySeconds: 20 };
  for (const [model, metres] of [
    ['ieee802154', 60],
    ['lora', 700],
  ]) {
    const settings = {
      radio: { model },
      'channel.fading.model': 'none',
      traffic,
      seconds: 200,
      warmupSeconds: 10,
      'routing.stack': stackFile(t, direct),
    };
    const split = listed(
      [
        [0, 0],
        [5, 0],
        [metres, 0],
      ],
      settings,
    );
    const warning = await warningOf(split, /parts/);
    t.regex(warning, /2 parts at the radio's range.*2 of 2 flows cannot arrive: "0" → "2", "1" → "2"/);
    t.is((await run(split)).messages.delivered, 0);
    const { generated, delivered } = (await run(following(split, warning))).messages;
    t.true(generated > 5 && delivered >= generated - 2, `${model}: ${delivered} of ${generated}`);
  }
});

test('a gap that no usual power crosses is named, with no setting', async (t) => {
  const points = [
    [0, 0],
    [5, 0],
    [5005, 0],
  ];
  const warning = await warningOf(listed(points, onRadio(t, 'ieee802154')), /parts/);
  t.regex(warning, /The widest gap is 5000 m, from "1" to "2". No usual power crosses it: add nodes there/);
  t.deepEqual(settingsIn(warning), []);
});

test('a stated zone limits the geographic stack alone', async (t) => {
  const { scenario, network } = await planRun(
    load('grid.csv', { ...onRadio(t, 'ieee802154'), 'routing.zoneRadius': 5 }),
  );
  const reachOf = (stack) => packetReach({ ...scenario, routing: { ...scenario.routing, stack } }, network);
  t.like(reachOf('geographic'), { range: 5, limit: 'the zone radius' });
  t.is(reachOf('geographic').settingsFor(11), '--set routing.zoneRadius=11');
  t.is(reachOf('flood').limit, "the radio's range");
});

test("the joining links are the long ones of Prim's tree, on a plane and on a torus", (t) => {
  const grid = fc.array(fc.tuple(fc.nat(99), fc.nat(99)), { minLength: 1, maxLength: 80, size: 'max' });
  const property = fc.property(grid, fc.nat(12), fc.constantFrom(100, NO_WRAP), (points, radius, period) => {
    const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
    const gaps = new Map(points.map((_, node) => [node, node === 0 ? 0 : Number.POSITIVE_INFINITY]));
    const lengths = [];
    while (gaps.size > 0) {
      const [node, gap] = [...gaps].reduce((one, other) => (other[1] < one[1] ? other : one));
      gaps.delete(node);
      if (gap > radius) lengths.push(gap);
      for (const [other, old] of gaps)
        gaps.set(other, Math.min(old, Math.sqrt(squaredLength(x[other] - x[node], y[other] - y[node], period))));
    }
    t.deepEqual(
      joiningLinks({ x, y }, zoneGraph({ x, y }, radius, period).partOf, period).map(({ length }) => length),
      lengths.sort((a, b) => b - a),
    );
  });
  fc.assert(property, { seed: 15, numRuns: 60 });
});

const BUDGET = { txPowerDbm: 0, lossAt1mDb: 40, noiseFloorDbm: -95 };
const SQUARE = '0 0 0 9 0 0\n0 1 0 9 10 0\n0 1 1 9 10 10\n0 0 1 9 0 10';
const LATE_LOG = 't,id,x,y\n21600,a,0,0\n21600,b,5,0\n21700,a,0,9\n21700,b,5,9';

/** A warning, a scenario that gets it, and the settings to follow where it only names their keys. */
const ADVICE = {
  'a split at the zone': [/falls into/, () => load('chain.csv')],
  'a split by noise': [/beacons' range/, () => load('unreachable.yaml', { 'routing.zoneRadius': 400 })],
  'a split under a link budget': [/falls into/, () => load('unreachable.yaml', { 'channel.linkBudget': BUDGET })],
  'a split that moves': [/stays split/, () => load('chain.csv', { 'mobility.model': 'waypoint' })],
  'a split torus': [/falls into/, () => torus(200, { 'routing.zoneNodes': 2 })],
  'an 802.15.4 radio out of range': [
    /radio's range.*txPowerDbm/,
    (t) => load('chain.csv', { ...onRadio(t, 'ieee802154'), 'topology.unit': 0.05 }),
  ],
  'a LoRa radio out of range': [/radio's range.*spreadingFactor/, (t) => load('chain.csv', onLora(t, 0.4))],
  'LoRa beyond any spreading factor': [/spreadingFactor=12.*txPowerDbm/, (t) => load('chain.csv', onLora(t, 1))],
  'a sliver on a packet radio': [/covers only/, (t) => loadText(t, LATE_LOG, onRadio(t, 'ieee802154'))],
  'a small torus': [/wider than the torus/, () => torus(20)],
  'faint links': [/little will be heard/, () => load('stray-reference.csv', { 'channel.snrDb': 10 })],
  'a faint link budget': [
    /little will be heard/,
    () => load('chain.csv', { 'channel.linkBudget': { ...BUDGET, txPowerDbm: -30 } }),
  ],
  'a listed stray': [/far from all/, () => listed([...LINE, [900, 0]])],
  'an entry point': [/wait close together/, () => load('one-entry.tcl')],
  'a sliver of a trace': [/covers only/, () => load('one-entry.tcl')],
  'a start past the end': [/covers only 0 s/, () => load('one-entry.tcl', { 'mobility.startSeconds': 900 })],
  'a log that starts late': [/covers only 0 s of the trace's 100 s/, (t) => loadText(t, LATE_LOG)],
  'a log of days': [/covers only/, (t) => loadText(t, LATE_LOG.replaceAll('21700', '900000'))],
  'nodes that spread out': [/start on an area/, (t) => loadText(t, SQUARE)],
  'fast nodes, by the carrier': [/Doppler/, () => load('start-seconds.yaml'), { 'channel.fading.carrierHz': 2.4e9 }],
  'fast nodes, by the Doppler frequency': [
    /Doppler/,
    () => load('start-seconds.yaml'),
    { 'channel.fading.dopplerHz': 80 },
  ],
  'shadowing that stays': [
    /keeps its shadowing/,
    () => load('one-entry.tcl', { 'channel.shadowing.sigmaDb': 6 }),
    { 'channel.shadowing.decorrelationDistance': 20 },
  ],
};

for (const [cause, [pattern, scenarioFor, named]] of Object.entries(ADVICE)) {
  test(`the advice on ${cause} ends the warning`, async (t) => {
    const scenario = scenarioFor(t);
    const warning = await warningOf(scenario, pattern);
    for (const key of Object.keys(named ?? {})) t.true(warning.includes(key));
    t.is(
      await warningOf(named ? withOverrides(scenario, named) : following(scenario, warning), pattern),
      undefined,
      warning,
    );
  });
}

test('a bare layout says that its sources are saturated, and its command for light traffic delivers', async (t) => {
  const { stdout } = await wanet(['run', site('grid.csv'), '--workers', '0', '--set', 'slots=100']);
  t.regex(
    stdout,
    /sources are saturated.*\nFor light traffic: wanet run \S*grid.csv\S* --set slots=100 --set traffic.model=poisson/,
  );
  const { messages } = await run(withOverrides(following(load('grid.csv'), stdout), { slots: 3000 }));
  // A message takes some 200 slots, so about 7% are still under way at the end.
  t.true(messages.delivered > 0.75 * messages.generated && messages.dropped === 0, JSON.stringify(messages));
});

import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import test from 'ava';
import { loadScenario, run, scenarioJsonSchema, withOverrides } from 'wanet';
import { ROOT } from '../support/cli.js';
import { meanIs, near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { listed, small, torus } from '../support/scenarios.js';
import { checkShipped, isHeavy, SHIPPED } from './shipped.js';

const POISSON = 'topology: { poisson: { meanNodes: 20 } }\n';
const TWO = 'topology:\n  nodes:\n    - { id: a, x: 0, y: 0 }\n    - { id: b, x: 1, y: 0 }\n';

const BAD = [
  [`${POISSON}chanel: { alpha: 3 }`, /s\.yaml:2: chanel: unknown key\. Did you mean "channel"/],
  [`${POISSON}mac:\n  ptx: 0.2`, /s\.yaml:3: mac\.ptx: unknown key\. Did you mean "pTx"/],
  ['topolgy: { poisson: {} }\nslots: 5', /topolgy: unknown key\. Did you mean "topology"/],
  ['slots: 5\nseed: 2', /topology: is missing/],
  [`${POISSON}channel: { alpha: 2 }`, /:2: channel\.alpha: must be above 2/],
  [`${POISSON}mac: { pTx: 1.5 }`, /mac\.pTx: must be at most 1, not 1\.5/],
  [`${POISSON}mac: { pTx: "0.1" }`, /mac\.pTx: must be a number, not "0\.1"/],
  [`${POISSON}mac: { pTx: .nan }`, /mac\.pTx: must be a number/],
  [`${POISSON}slots: 1e15`, /slots: must be at most 1000000000/],
  ['topology: { poisson: { meanNodes: 1e9 } }', /meanNodes: must be at most 1000000/],
  ['topology: { poisson: { meanNodes: 100000 } }\nrouting: { zoneNodes: 5000 }', /zones would hold/],
  [`${POISSON}channel: { fading: { model: jake } }`, /fading\.model: cannot be "jake"\. Did you mean "jakes"/],
  [`${POISSON}radio: { model: lora, sleep: true }`, /sleep: cannot be true\. Give a section with wakeHz, or "off"/],
  [`${POISSON}radio: { model: lora, sleep: { wakeHz: 8Hz } }`, /radio\.sleep\.wakeHz: must be a number, not "8Hz"/],
  [`${POISSON}channel: { fading: { model: gauss-markov } }`, /correlation: is missing/],
  [`${POISSON}channel: { fading: { speed: 3 } }`, /both carrierHz and speed/],
  [`${POISSON}routing: { agent: nboo }`, /:2: routing\.agent: .*Did you mean "nbo"/],
  [`${POISSON}routing: { zoneNodes: 3, zoneRadius: 2 }`, /zoneRadius: cannot stand beside zoneNodes/],
  [`${POISSON}mobility: { model: trace }`, /layout has no movement/],
  [`${POISSON}version: 2`, /reads version 1 only/],
  [`${TWO}    - { id: a, x: 2, y: 0 }`, /s\.yaml:5: topology\.nodes\.2\.id: duplicate id "a"/],
  ['topology: { file: gone.csv }', /gone\.csv/],
  [`${TWO}faults:\n  - { type: crash, nodes: [c] }`, /s\.yaml:6: faults\.0\.nodes\.0: no node has the id "c"/],
  [`${TWO}faults: [{ type: crash, from: 9, until: 3 }]`, /faults\.0\.until: slot 3 is before from/],
  [`${TWO}faults: [{ type: crash, region: { xMin: 2, xMax: 1, yMin: 0, yMax: 1 } }]`, /region: xMin and yMin must not/],
  [`${TWO}faults: [{ type: csi-dealy, slots: 3 }]`, /Did you mean "csi-delay"/],
  [`${TWO}traffic: { model: flows, flows: [{ from: a, to: a, everySlots: 5 }] }`, /the same node/],
];

for (const [text, message] of BAD) {
  test(`bad input is refused with its place and cause: ${message.source}`, async (t) => {
    const file = join(folderWith(t, { 's.yaml': text }), 's.yaml');
    await t.throwsAsync(async () => run(loadScenario(file)), { name: 'InputError', message });
  });
}

test('a fault that can never fire is a warning', async (t) => {
  const faults = [
    { type: 'crash', from: 9999 },
    { type: 'crash', region: { x: 1, y: 1, radius: 0 } },
    { type: 'position-freeze' },
  ];
  const { warnings } = await run(small({ slots: 1, faults }));
  t.deepEqual(
    warnings.flatMap((warning) => /faults\.(\d): .* can never fire/.exec(warning)?.[1] ?? []),
    ['0', '1', '2'],
  );
});

test('the defaults are the documented ones', async (t) => {
  const { scenario } = await run({ topology: { poisson: {} }, slots: 1 });
  t.like(scenario, {
    seed: 1,
    warmupSlots: 200,
    slotSeconds: 0.001,
    topology: { poisson: { meanNodes: 300, density: 1, wrap: true } },
    mobility: { model: 'static' },
    channel: { alpha: 4, fading: { model: 'jakes', dopplerHz: 8 } },
    mac: { pTx: 0.15 },
    knowledge: { mode: 'beacons', pilotSymbols: 16, headerSinrDb: -10, expirySlots: 500 },
    routing: { agent: 'nbo', zoneNodes: 30, forwarding: 'opportunistic' },
    traffic: { model: 'saturated', messageBits: 20, buffer: 200 },
  });
});

test('the number of nodes is Poisson', async (t) => {
  const { buildSite } = await import('#src/scenario/plan/site.js');
  const base = torus(30, { 'topology.poisson.exactCount': false });
  const counts = Array.from({ length: 2000 }, (_, seed) => buildSite({ ...base, seed }).ids.length);
  meanIs(t, counts, 30);
  meanIs(
    t,
    counts.map((count) => (count - 30) ** 2),
    30,
  );
});

test('setting a key takes out the keys that it replaces, and no misspelt one', (t) => {
  const scenario = small({ 'channel.fading.dopplerHz': 50, 'channel.snrDb': 3 });
  t.deepEqual(withOverrides(scenario, { 'channel.fading.model': 'iid' }).channel.fading, { model: 'iid' });
  t.deepEqual(withOverrides(scenario, { 'traffic.model': 'none' }).traffic, { model: 'none' });
  t.false('zoneNodes' in withOverrides(scenario, { 'routing.zoneRadius': 2 }).routing);
  t.false('snrDb' in withOverrides(scenario, { 'channel.snrDb': null }).channel);
  t.is(
    withOverrides(scenario, { 'faults.0': { type: 'csi-delay', slots: 1 }, 'faults.0.slots': 4 }).faults[0].slots,
    4,
  );
  t.throws(() => withOverrides(scenario, { 'channel.fading.model': 'iid', 'channel.fading.dopplerHz': 3 }), {
    message: /unknown key/,
  });
  t.throws(() => withOverrides({ ...scenario, traffic: { bufer: 3 } }, { 'traffic.model': 'poisson' }), {
    message: /"buffer"/,
  });
  t.throws(() => withOverrides(scenario, { 'faults.3.slots': 1 }), { message: /a list of 0/ });
  t.throws(() => withOverrides(scenario, { '__proto__.x': 1 }), { name: 'InputError' });
});

test('a link budget, and a carrier with a speed, stand for snrDb and dopplerHz', async (t) => {
  const points = [
    [0, 0],
    [30, 0],
    [60, 10],
  ];
  const physical = await run(
    listed(points, {
      slots: 200,
      'channel.linkBudget': { txPowerDbm: 10, lossAt1mDb: 40, noiseFloorDbm: -100 },
      'channel.fading': { carrierHz: 2.99792458e9, speed: 2 },
    }),
  );
  near(t, physical.network.dopplerHz, 20, 1e-9);
  t.is(
    physical.fingerprint,
    (await run(listed(points, { slots: 200, 'channel.snrDb': 70, 'channel.fading.dopplerHz': 20 }))).fingerprint,
  );
});

test('a scenario reads the same in UTF-16 with Windows line ends, and its paths are relative to it', async (t) => {
  const text = 'slots: 50\r\ntopology:\r\n  file: lab/nodes.csv\r\n';
  const folder = folderWith(t, {
    'a.yaml': text,
    'b.yaml': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'lab/nodes.csv': 'x,y\n0,0\n1,0\n',
  });
  t.deepEqual(loadScenario(join(folder, 'b.yaml')), loadScenario(join(folder, 'a.yaml')));
  t.is((await run(loadScenario(join(folder, 'b.yaml')))).nodes, 2);
});

test('every light shipped scenario says what it shows, and runs', async (t) => {
  for (const name of SHIPPED.filter((name) => !isHeavy(name))) await checkShipped(t, name);
});

test('the published JSON Schema is current (to renew it: wanet schema > docs/scenario.schema.json)', (t) => {
  t.deepEqual(
    JSON.parse(readFileSync(join(ROOT, 'docs/scenario.schema.json'), 'utf8')),
    JSON.parse(JSON.stringify(scenarioJsonSchema())),
  );
});

test('names in a scenario that is not Unicode come with a warning', async (t) => {
  const folder = folderWith(t, {
    's.yaml': Buffer.from('slots: 1\ntopology: { nodes: [{ id: caf\xe9, x: 0, y: 0 }] }', 'latin1'),
  });
  t.regex((await run(loadScenario(join(folder, 's.yaml')))).warnings[0], /s\.yaml: not Unicode/);
});

test("an overridden path means the working folder's file if there is one, else the scenario's", (t) => {
  const folder = folderWith(t, { 's.yaml': POISSON });
  const routingWith = (overrides) => loadScenario(join(folder, 's.yaml'), overrides).routing;
  t.is(routingWith({ 'routing.agent': './agents/nn.ts' }).agent, resolve('agents/nn.ts'));
  t.is(routingWith({ 'routing.agent': './mine.ts' }).agent, join(folder, 'mine.ts'));
  t.true(routingWith({ 'routing.agent': 'exec:node ./agents/nn.ts' }).agent.includes(resolve('agents/nn.ts')));
  t.deepEqual(routingWith({ 'routing.c': { include: ['agents/c', 'own'] } }).c.include, [
    resolve('agents/c'),
    join(folder, 'own'),
  ]);
});

test('the least distance clips no real link, however far apart the clusters lie', async (t) => {
  const points = [0, 50_000].flatMap((far) => [0, 1, 2].map((step) => [far + step, far]));
  const adorpWith = async (overrides) =>
    (await run(listed(points, { slots: 200, 'routing.zoneRadius': 10_000, 'channel.snrDb': 20, ...overrides }))).adorp;
  t.deepEqual(await adorpWith({}), await adorpWith({ 'channel.minDistance': 1e-6 }));
});

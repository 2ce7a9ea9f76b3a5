import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { InputError, RunError, run, withOverrides } from 'wanet';
import { planRun } from '#src/scenario/plan/plan.js';
import { inputsOf } from '#src/study/pool/digest.js';
import { pack, unpack } from '#src/study/queue/parcel.js';
import { near, SIGMAS } from '../../support/expect.js';
import { folderWith } from '../../support/folder.js';
import { stackFile } from '../../support/packets.js';
import { chanceAt } from '../../support/surveys.js';

const NOISE_DBM = -106.99;

/** Each of `senders` sends a frame every `gapUs`, without the MAC. Every node logs [seconds, sender, RSSI]. */
const beacon = (node) => {
  const { senders, gapUs = 5000, frameBytes = 100, lagUs = 0 } = node.options;
  return {
    onStart() {
      node.setRadio({ isRaw: true });
      if (senders.includes(node.address)) node.setTimer(0, 1000 + lagUs * senders.indexOf(node.address));
    },
    onTimer() {
      node.setTimer(0, gapUs);
      node.sendRaw(new Uint8Array(frameBytes - 2).fill(node.address));
    },
    onRawFrame: ({ bytes, rssiDbm }) => node.log(JSON.stringify([node.nowUs() / 1e6, bytes[0], rssiDbm])),
  };
};

function scenarioWith(t, table, overrides = {}) {
  const file = join(folderWith(t, { 'links.csv': table }), 'links.csv');
  const base = { seconds: 1, warmupSeconds: 0, radio: { model: 'ieee802154' }, channel: { links: { file } } };
  return withOverrides({ ...base, traffic: { model: 'none' }, routing: { stack: 'flood' } }, overrides);
}

async function listen(t, table, options, overrides = {}, create = beacon) {
  const heard = {};
  const onLog = ({ node, text }) => {
    heard[node] ??= [];
    heard[node].push(JSON.parse(text));
  };
  const scenario = scenarioWith(t, table, { routing: { stack: stackFile(t, create), options }, ...overrides });
  return { ...(await run(scenario, { workers: 0, onLog })), heard };
}

const levelsIn = (frames = []) => [...new Set(frames.map((frame) => Number(frame[2].toFixed(6))))];
const shareIs = (t, frames = [], sent, chance, label) =>
  near(t, frames.length / sent, chance, SIGMAS * Math.sqrt((chance * (1 - chance)) / sent) + 1 / sent, label);

test('each direction has its own power, and a missing link is silence', async (t) => {
  const table = 'src,dst,rssi\na,b,-60\nb,a,-75.5\nc,a,-50\n';
  const { heard } = await listen(t, table, { senders: [0, 1], gapUs: 10_000, lagUs: 5000 });
  t.deepEqual([heard.a, heard.b, heard.c].map(levelsIn), [[-75.5], [-60], []]);
  t.deepEqual([heard.a.length, heard.b.length], [100, 100]);
});

test("an SNR counts from the noise floor, and powers follow the transmit power if the survey's is given", async (t) => {
  const overrides = { 'channel.linkBudget': { noiseFloorDbm: -95, txPowerDbm: -3 }, 'channel.links.txPowerDbm': 4 };
  const { heard, warnings } = await listen(t, 'src,dst,snr\na,b,20\n', { senders: [0] }, overrides);
  t.deepEqual([levelsIn(heard.b), warnings], [[-82], []]);
});

test("without a ratio, the radio's error curve decides", async (t) => {
  const { heard, mac } = await listen(t, `src,dst,rssi\na,b,${NOISE_DBM - 1}\n`, { senders: [0] }, { seconds: 5 });
  shareIs(t, heard.b, mac.sent, chanceAt(-1, 100));
});

test('a lone frame of the measured length arrives with the given ratio, whatever its power', async (t) => {
  const table = 'src,dst,rssi,pdr\na,b,-50,0.3\na,c,-120,0.8\na,d,-50,0\na,e,-115,1\n';
  const overrides = { seconds: 5, 'channel.links.frameBytes': 94, 'radio.sensitivityDbm': -95 };
  const { heard, mac } = await listen(t, table, { senders: [0], frameBytes: 94 }, overrides);
  for (const [id, ratio] of Object.entries({ b: 0.3, c: 0.8, d: 0, e: 1 })) shareIs(t, heard[id], mac.sent, ratio, id);
  const half = await listen(t, table, { senders: [0], frameBytes: 44 }, overrides);
  shareIs(t, half.heard.b, half.mac.sent, Math.sqrt(0.3), 'half the airtime');
});

test('LoRa keeps to a given ratio too', async (t) => {
  const overrides = { seconds: 200, radio: { model: 'lora' } };
  const { heard, mac } = await listen(
    t,
    'src,dst,rssi,pdr\na,b,-140,0.6\n',
    { senders: [0], gapUs: 200_000 },
    overrides,
  );
  shareIs(t, heard.b, mac.sent, 0.6);
});

test('a frame interferes with the power of its link, even where it is never delivered', async (t) => {
  const table = 'src,dst,rssi,pdr\na,c,-60,0.8\nb,c,-59,0\na,d,-60,0.8\n';
  // The second frame covers all but the first 0.16 ms, or 5 bytes, of the first.
  const { heard, mac } = await listen(t, table, { senders: [0, 1], lagUs: 160 }, { seconds: 5 });
  shareIs(t, heard.c, mac.sent / 2, 0.8 * chanceAt(-1, 95), 'beside the interferer');
  shareIs(t, heard.d, mac.sent / 2, 0.8, 'with no link from it');
});

test('carrier sense goes by the same powers', async (t) => {
  const sensing = (node) => ({
    onStart: () => (node.address === 0 ? node.sendRaw(new Uint8Array(100)) : node.setTimer(0, 2000)),
    onTimer: () => node.log(JSON.stringify([node.isChannelBusy(), Math.round(node.channelDbm())])),
  });
  const table = 'src,dst,rssi,pdr\na,b,-70,0\na,c,-90,0\nd,a,-50,1\n';
  const { heard } = await listen(t, table, {}, { 'radio.ccaDbm': -80 }, sensing);
  t.deepEqual(heard, { b: [[true, -70]], c: [[false, -90]], d: [[false, -107]] });
});

const CHANGING = 'time,src,dst,rssi\n0,a,b,-60\n1,a,b,\n2,a,b,-70\n1,a,c,-80\n';
/** What a node hears halfway through each second. */
async function timeline(t, table, links, id = 'b', overrides = {}) {
  const keys = Object.fromEntries(Object.entries(links).map(([key, value]) => [`channel.links.${key}`, value]));
  const { heard, warnings } = await listen(
    t,
    table,
    { senders: [0], gapUs: 250_000 },
    { seconds: 5, ...keys, ...overrides },
  );
  const at = (second) => levelsIn(heard[id]?.filter(([seconds]) => Math.abs(seconds - second - 0.5) < 0.1))[0] ?? null;
  return { levels: [0, 1, 2, 3, 4].map(at), warnings };
}

test('links change when the file says so, and past its end do as afterEnd says', async (t) => {
  const held = await timeline(t, CHANGING, {});
  t.deepEqual(held.levels, [-60, null, -70, -70, -70]);
  t.regex(held.warnings.join(), /links end at 3 s and the run at 5 s.*afterEnd/);
  t.deepEqual(await timeline(t, CHANGING, { afterEnd: 'hold' }), { levels: held.levels, warnings: [] });
  t.deepEqual((await timeline(t, CHANGING, { afterEnd: 'loop' })).levels, [-60, null, -70, -60, null]);
  t.deepEqual((await timeline(t, CHANGING, { afterEnd: 'silence' })).levels, [-60, null, -70, null, null]);
  t.deepEqual((await timeline(t, CHANGING, { startSeconds: 1 })).levels, [null, -70, -70, -70, -70]);
  t.deepEqual((await timeline(t, CHANGING, {}, 'c')).levels, [null, -80, -80, -80, -80]);
  t.deepEqual((await timeline(t, CHANGING, { holdSeconds: 2 }, 'c')).levels, [null, -80, -80, null, null]);
});

test("a k7 file's first round holds from the start, and a link of a later round does not", async (t) => {
  const rows = ['00,1,0,-50', '01,0,1,-60', '03,1,0,-50', '04,0,1,-70', '04,0,2,-80'];
  const k7 = `{"node_count": 3}\ndatetime,src,dst,mean_rssi\n${rows.map((row) => `2020-01-01 00:00:${row}\n`).join('')}`;
  t.deepEqual((await timeline(t, k7, {}, '1')).levels, [-60, -60, -60, -60, -70]);
  t.deepEqual((await timeline(t, k7, {}, '2')).levels, [null, null, null, null, -80]);
  t.deepEqual((await timeline(t, k7, { firstRound: 'as-timed' }, '1')).levels, [null, -60, -60, -60, -70]);
});

test('a late estimate keeps the power of its time', async (t) => {
  const table = 'time,src,dst,rssi\n0,a,b,-60\n2,a,b,-70\n';
  const delayed = await timeline(t, table, {}, 'b', { faults: [{ type: 'csi-delay', seconds: 1 }] });
  t.deepEqual(delayed.levels, [-60, -60, -60, -70, -70]);
});

test('rows of one time are samples: their mean is the power, and the share heard the ratio', async (t) => {
  const { heard, mac } = await listen(
    t,
    'src,dst,rssi\na,b,-60\na,b,-64\na,b,\na,b,\n',
    { senders: [0] },
    { seconds: 5 },
  );
  t.deepEqual(levelsIn(heard.b), [-62]);
  shareIs(t, heard.b, mac.sent, 0.5);
});

test("a chip adds its steps, its floor and a node's stated offset, but no second random one", async (t) => {
  const table = 'src,dst,rssi\na,b,-60.4\na,c,-97\na,d,-70\n';
  const radio = { model: 'ieee802154', chip: 'at86rf231', rssi: { offsetsDb: { d: 3 } } };
  const { heard } = await listen(t, table, { senders: [0] }, { radio });
  t.deepEqual([heard.b, heard.c, heard.d].map(levelsIn), [[-60], [-91], [-67]]);
});

test("random offsets last, and fill the chip's range", async (t) => {
  const table = `src,dst,rssi\n${Array.from({ length: 200 }, (_, node) => `0,${node + 1},-60\n`).join('')}`;
  const { heard } = await listen(t, table, { senders: [0] }, { seconds: 0.02, 'radio.rssi.maxOffsetDb': 5 });
  const offsets = Object.values(heard).flatMap((frames) => levelsIn(frames).map((dbm) => dbm + 60));
  t.is(offsets.length, 200);
  t.true(offsets.every((offset) => Math.abs(offset) <= 5));
  // The square of a uniform offset has mean 25/3, and standard deviation 7.45.
  near(t, offsets.reduce((sum, offset) => sum + offset ** 2, 0) / 200, 25 / 3, (SIGMAS * 7.45) / Math.sqrt(200));
});

const CHAIN = 'src,dst,rssi,pdr\na,b,-70,0.9\nb,a,-72,0.8\nb,c,-80,0.9\nc,b,-81,0.9\nc,d,-60,1\nd,c,-60,1\n';
const COLLECTING = { seconds: 10, 'routing.stack': 'collect', traffic: { model: 'poisson', to: 'a', everySeconds: 1 } };

test('collect needs no positions, and the saved layout says that it only draws the graph', async (t) => {
  const outDir = folderWith(t);
  const result = await run(scenarioWith(t, CHAIN, COLLECTING), { workers: 0, outDir });
  t.true(result.deliveryRatio > 0.9 && result.hops.max === 3 && result.isGraphLayout);
  const { isGraphLayout, links, nodes } = JSON.parse(readFileSync(join(outDir, 'result-layout.json'), 'utf8'));
  t.deepEqual([isGraphLayout, links.join(' ')], [true, '0,1 1,0 1,2 2,1 2,3 3,2']);
  const apart = (node) => Math.hypot(nodes[node].x - nodes[0].x, nodes[node].y - nodes[0].y);
  t.true(apart(1) > 0 && apart(1) < apart(3));
  t.notRegex(readFileSync(join(outDir, 'result-nodes.csv'), 'utf8'), /^id,x,y/);
});

test('neither workers nor positions change the result', async (t) => {
  const scenario = scenarioWith(t, CHAIN, COLLECTING);
  const nodes = ['a', 'b', 'c', 'd'].map((id, node) => ({ id, x: 1e4 * node, y: node % 2 }));
  const [alone, placed] = [
    await run(scenario, { workers: 0 }),
    await run(withOverrides(scenario, { topology: { nodes } })),
  ];
  t.deepEqual([placed.perNode, placed.isGraphLayout], [alone.perNode, undefined]);
  t.is((await run(scenario, { workers: 2 })).fingerprint, alone.fingerprint);
});

test('geographic uses measured links that path loss would not allow', async (t) => {
  const nodes = ['a', 'b', 'c', 'd'].map((id, node) => ({ id, x: 500 * node, y: node % 2 }));
  const overrides = { ...COLLECTING, warmupSeconds: 10, 'routing.stack': 'geographic', topology: { nodes } };
  const { deliveryRatio, hops } = await run(scenarioWith(t, CHAIN, overrides), { workers: 0 });
  t.true(deliveryRatio > 0.9, `${deliveryRatio}`);
  t.is(hops.max, 3);
});

test('no node sees the drawing as a position', async (t) => {
  const asking = (node) => ({ onStart: () => node.position() });
  await t.throwsAsync(listen(t, CHAIN, {}, {}, asking), { instanceOf: RunError, message: /asks for its position/ });
  const told = (node) => ({ onMessage: ({ x, y }) => node.log(JSON.stringify([x, y])) });
  const { heard } = await listen(t, CHAIN, {}, { traffic: COLLECTING.traffic, seconds: 5 }, told);
  t.deepEqual([...new Set(Object.values(heard).flat(2))], [null]);
});

const TWO_NODES = { nodes: ['a', 'b'].map((id, x) => ({ id, x, y: 0 })) };
const REFUSED = [
  [{ 'routing.stack': null }, /routing\.stack: geographic needs positions.*choose collect/],
  [{ faults: [{ type: 'jammer', x: 0, y: 0 }] }, /jammer needs positions/],
  [{ faults: [{ type: 'crash', region: { x: 0, y: 0, radius: 1 } }] }, /faults\.0\.region: needs positions/],
  [{ 'channel.fading': { carrierHz: 2.4e9 } }, /carrierHz: needs positions/],
  [{ 'channel.shadowing.sigmaDb': 6 }, /shadowing: cannot stand beside links/],
  [{ mobility: { model: 'waypoint', speed: 1 } }, /cannot move the nodes of channel\.links/],
  [{ topology: { poisson: {} } }, /draws other nodes/],
  [{ topology: TWO_NODES }, /links\.csv:4: the layout has no node "c"/],
  [{ radio: null, routing: {} }, /channel\.links: means nothing on the ideal radio/],
  [
    {},
    /no rows of the run's channel, 26\. The file has channels 11, 25\..*radio\.channel=11.*links\.channel=11/,
    'src,dst,ch,rssi\na,b,11,-60\na,b,25,-70\n',
  ],
];
for (const [overrides, message, table = CHAIN] of REFUSED) {
  test(`what does not fit measured links is refused: ${message.source}`, async (t) => {
    await t.throwsAsync(async () => planRun(scenarioWith(t, table, overrides)), { instanceOf: InputError, message });
  });
}

test('a run warns of what the links cannot do for it', async (t) => {
  const warningsOf = async (table, overrides) => (await planRun(scenarioWith(t, table, overrides))).warnings.join('|');
  t.is(await warningsOf(CHAIN, COLLECTING), '');
  t.regex(await warningsOf('src,dst,rssi\na,b,-60\nc,a,-60\n', COLLECTING), /1 of 2 flows with no path: "b" → "a"/);
  t.regex(await warningsOf('time,src,dst,rssi\n500,a,b,-60\n'), /first measured after the run has ended/);
  t.regex(await warningsOf(CHAIN, { 'channel.linkBudget.txPowerDbm': 5 }), /txPowerDbm changes no measured link/);
  t.regex(await warningsOf(CHAIN, { 'channel.links.txPowerDbm': 5 }), /delivery ratios are those of 5 dBm/);
  t.regex(await warningsOf(CHAIN, { 'channel.fading.model': 'jakes' }), /Rayleigh fading multiplies/);
});

test("the links count in a sweep's digest, and travel with a job", async (t) => {
  const scenario = scenarioWith(t, CHAIN, COLLECTING);
  const { file } = scenario.channel.links;
  const plan = await planRun(scenario);
  const inputs = await inputsOf(plan, {});
  writeFileSync(file, CHAIN.replace('-70', '-71'));
  t.not((await inputsOf(await planRun(scenario), {}))[file], inputs[file]);
  rmSync(file);
  t.deepEqual(unpack(JSON.parse(JSON.stringify(pack(plan, inputs))), {}).site.links, plan.site.links);
});

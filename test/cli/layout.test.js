import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import iconv from 'iconv-lite';
import { childrenNamed, parseXml } from '#src/files/input/parse-xml.js';
import { drawLayoutMap } from '#src/report/layout-map.js';
import { placeLabels } from '#src/report/place-labels.js';
import { describeLayout } from '#src/study/layout/summary.js';
import { MAIN, ROOT } from '../support/cli.js';
import { near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { wanet } from '../support/warm-cli.js';

const SAMPLES = join(ROOT, 'topologies/layouts');
const COURIER = join(SAMPLES, 'courier.ns_movements');
const LINE = 'id,x,y\na,0,0\nb,10,0\nc,20,0\nd,50,0\n';

const layoutIn = (t, files, args) => wanet(['layout', ...args], { cwd: folderWith(t, files) });

test('--json gives the nodes and the figures of a run', async (t) => {
  const { json, stderr } = await layoutIn(t, { 'a.csv': LINE }, ['a.csv', '--json', '--set', 'routing.zoneRadius=10']);
  t.is(stderr, '');
  t.deepEqual(json.nodes[3], { id: 'd', x: 50, y: 0 });
  t.like(json, {
    format: 'table',
    extent: { xMin: 0, xMax: 50, yMin: 0, yMax: 0 },
    neighbours: { least: 0, mean: 1, most: 2 },
    parts: { count: 2, largest: 3, isolated: 1 },
  });
  // The nearest neighbours are 10, 10, 10 and 30 away, so the line of 50 grows by 7.5 all round.
  t.true(Math.abs(json.area - (2 * 7.5 * 50 + Math.PI * 7.5 ** 2)) < 1e-9);
  t.is(json.density, 4 / json.area);
});

test('the summary is readable, and warnings go to standard error', async (t) => {
  const { stdout, stderr } = await layoutIn(t, { 'a.csv': `${LINE}e,,\n` }, ['a.csv']);
  t.regex(stdout, /format +table\nnodes +4\nextent +x 0 to 50 m.*neighbours per zone.*connected parts/s);
  t.regex(stderr, /^warning: .*a\.csv: skipped 1 of 5 nodes.*--unplaced skip.*\n$/);
});

test('on a packet radio, links reach as far as in a run, and the longest ones have their margins', async (t) => {
  const sites = 'id,x,y\nhut,9000,0\ngate,0,0\nbarn,1000,0\nmill,3000,0\nweir,3500,0\nwell,0,300\n';
  const args = [
    'a.csv',
    ...['radio.model=lora', 'channel.alpha=3', 'channel.shadowing.sigmaDb=6'].flatMap((key) => ['--set', key]),
  ];
  const { json } = await layoutIn(t, { 'a.csv': sites }, [...args, '--json']);
  // 13 dBm, less 31.2 dB at 1 m, against 7.5 dB below a noise floor of −117 dBm.
  const budgetDb = 13 - 31.2 + 124.5;
  near(t, json.linkRange, 10 ** (budgetDb / 30), 0.01);
  t.true(json.zoneRadius > 5500);
  t.like(json, { parts: { count: 2, largest: 5 }, cutOff: ['hut'] });
  t.like(json.weakLinks, [
    { from: 'weir', to: 'hut', metres: 5500, nodesBeyond: 1 },
    { from: 'barn', to: 'mill', metres: 2000, nodesBeyond: 3 },
    { from: 'barn', to: 'gate', metres: 1000, nodesBeyond: 2 },
  ]);
  near(t, json.weakLinks[2].marginDb, budgetDb - 90, 1e-6);
  const { stdout } = await layoutIn(t, { 'a.csv': sites }, args);
  t.regex(stdout, /SF 7.*\nlinks +up to 3,494 m.*cut off +hut\n.*weir – hut +5,500 m +-5.9 dB +1\n/s);
});

test('with measured links, neighbours are those that hear each other', async (t) => {
  const files = {
    'a.csv': LINE,
    'links.csv': 'src,dst,rssi\na,d,-70\nd,a,-71\nd,c,-80\nc,d,-80\na,b,-60\n',
    's.yaml': 'topology: { file: a.csv }\nradio: { model: ieee802154 }\nchannel: { links: { file: links.csv } }',
  };
  const { json } = await layoutIn(t, files, ['s.yaml', '--json', '--svg', 'map.svg']);
  t.like(json, { linkRange: null, neighbours: { least: 0, mean: 1, most: 2 }, cutOff: ['b'] });
});

test('labels keep clear of each other, and one without room is left out', (t) => {
  const crowd = Array.from({ length: 12 }, (_, node) => ({ id: `sensor ${node}`, x: 0, y: 0 }));
  const [above, below, ...others] = placeLabels(crowd, 1);
  t.like(
    [above, below],
    [
      { x: 0, y: 15 },
      { x: 0, y: -15 },
    ],
  );
  t.deepEqual(
    others.map(({ x, y }) => [Math.sign(x), y]),
    [
      [1, 0],
      [-1, 0],
    ],
  );
});

test('reading options are flags, and keys in a scenario of any encoding', async (t) => {
  const scenario = 'topology:\r\n  file: ../a.txt\r\n  xColumn: 2\r\n  yColumn: up\r\n  unit: 2\r\n';
  const files = { 'a.txt': 'up across\n1 3\n', 's/a.yaml': iconv.encode(scenario, 'utf-16le', { addBOM: true }) };
  for (const args of [['a.txt', '--x-column', '2', '--y-column', 'up', '--unit', '2'], ['s/a.yaml']]) {
    t.deepEqual((await layoutIn(t, files, [...args, '--json'])).json.nodes, [{ id: '0', x: 6, y: 2 }]);
  }
});

test('a layout may come through a pipe', (t) => {
  const pipeline = '/bin/cat "$1" | "$2" "$3" layout /dev/stdin --json';
  t.is(JSON.parse(execFileSync('/bin/sh', ['-c', pipeline, 'sh', COURIER, process.execPath, MAIN])).format, 'ns2');
});

test('--at follows a trace', async (t) => {
  const { json } = await wanet(['layout', COURIER, '--at', '1.5', '--json']);
  t.deepEqual(json.nodes[4], { id: '4', x: 30, y: 10 });
  t.deepEqual(json.trace, { durationSeconds: 5, loops: false, movingNodes: 1 });
});

test("a scenario's mobility decides where nodes are", (t) => {
  const courierAt = (mobility, atSeconds) =>
    describeLayout({ topology: { file: COURIER }, mobility }, { atSeconds }).nodes[4].x;
  t.is(courierAt({ model: 'trace', startSeconds: 1 }, 0.5), 30);
  t.is(courierAt({ model: 'static' }, 1.5), 10);

  const scenario = { topology: { poisson: { meanNodes: 50, wrap: false } }, mobility: { model: 'waypoint', speed: 2 } };
  const [start, later] = [0, 0.01].map((atSeconds) => describeLayout(scenario, { atSeconds }).nodes[0]);
  t.true(Math.abs(Math.hypot(later.x - start.x, later.y - start.y) - 0.02) < 1e-9);
});

test('--out saves a table that reads back, and a map in which ids stay text', async (t) => {
  const cwd = folderWith(t, { 'a.csv': 'id,lat,lon\n=1+1,50,8\n<b>&\x01,50.01,8\n' });
  const { json } = await wanet(['layout', 'a.csv', '--out', 'new/out', '--json'], { cwd });
  const table = join(cwd, 'new/out/layout.csv');
  t.regex(readFileSync(table, 'utf8'), /^id,x,y\n'=1\+1,0,-556/);
  t.deepEqual(describeLayout({ topology: { file: table } }).nodes, json.nodes);
  const textsIn = (element) => [
    ...childrenNamed(element, 'text').map(({ text }) => text),
    ...element.children.flatMap(textsIn),
  ];
  t.true(textsIn(parseXml(readFileSync(join(cwd, 'new/out/layout.svg'), 'utf8'), 'map')).includes('<b>&'));
});

test('the shipped samples, and a single node, draw without a warning or a NaN', async (t) => {
  const topologies = readdirSync(SAMPLES).map((name) => ({ file: join(SAMPLES, name) }));
  for (const topology of [...topologies, { nodes: [{ id: 'a', x: 1, y: 1 }] }]) {
    t.deepEqual(describeLayout({ topology }).warnings, []);
    t.notRegex(await drawLayoutMap({ topology }), /NaN|undefined/);
  }
});

test('bad usage and input exit with 2 and the cause, and lose nothing', async (t) => {
  const cwd = folderWith(t, { 'a.csv': LINE, 'bad.csv': 'x,y\n1,two\n', 'p.yaml': 'topology: { poisson: {} }' });
  for (const [args, cause] of [
    [['bad.csv'], /bad\.csv:2: "y" is "two"/],
    [['a.csv', '--at', '-1'], /seconds from 0 up/],
    [['a.csv', '--csv', 'a.csv'], /it is the file being read/],
    [['p.yaml', '--unit', 'km'], /--unit is for a layout file/],
  ]) {
    const { code, stdout, stderr } = await wanet(['layout', ...args], { cwd });
    t.deepEqual([code, stdout], [2, '']);
    t.regex(stderr, cause);
  }
  t.is(readFileSync(join(cwd, 'a.csv'), 'utf8'), LINE);
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { readLayout } from '#src/files/layouts/read-layout.js';
import { loadScenario } from '#src/scenario/load-scenario.js';
import { parseOverrides } from '#src/scenario/overrides.js';
import { folderWith } from '../../support/folder.js';
import { metresBetween, nodesOf, read, refuses, site, warnsOnce, zipOf } from './support.js';

const TWO_SITES = 'id,lat,lon\nHill,48.1,11.5\nBarn,48.11,11.51';
const KML = readFileSync(site('sites.kml'), 'utf8');
const each = (write) => [write('Hill', 48.1, 11.5), write('Barn', 48.11, 11.51)];
const rows = (header, write) => [header, ...each(write)].join('\n');
const feature = (type, coordinates, properties) => ({ type: 'Feature', properties, geometry: { type, coordinates } });

const SAME_SITES = {
  'a workbook': readFileSync(site('sites.xlsx')),
  KML,
  'KML with prefixes': KML.replace(/<(\/?)(?=\w)/g, '<$1kml:'),
  KMZ: zipOf({ 'files/icon.png': 'png', 'files/legend.kml': '<kml/>', 'doc.kml': KML }),
  'a zipped table': zipOf({ 'sites.csv': TWO_SITES, '__MACOSX/._sites.csv': 'x' }),
  'GPX waypoints': `<gpx>${each((id, lat, lon) => `<wpt lat="${lat}" lon="${lon}"><time>2024-05-01T10:00:0${id.length}Z</time><name>${id}</name></wpt>`).join('')}</gpx>`,
  'WKT cells': readFileSync(site('points-wkt.csv')),
  'PostGIS cells': rows('name|the_geom', (id, lat, lon) => `${id}|SRID=4326;POINT Z(${lon} ${lat} 5)`),
  'a cell that names its order': rows('name,Lat/Long', (id, lat, lon) => `${id},"${lat}, ${lon}"`),
  'a cell with hemispheres': rows('name;GPS', (id, lat, lon) => `${id};${lat}°N ${lon}°E`),
  'a drawn box': `┏━━┳━━┳━━┓\n┃ name ┃ lat ┃ lon ┃\n┡━━╇━━╇━━┩\n${each((...cells) => `│ ${cells.join(' │ ')} │\n`).join('')}└──┴──┴──┘\nDone`,
  "Freifunk's nodelist": { version: '1.0.1', nodes: each((id, lat, long) => ({ id, position: { lat, long } })) },
  "OpenWifiMap's rows": { JSON: { rows: each((id, lat, lon) => ({ id, value: { latlng: [lat, lon] } })) } },
  'a wrapped list': { status: 'ok', data: { links: [{}], routers: each((name, lat, lon) => ({ name, lat, lon })) } },
  'nested geometry': each((id, lat, lon) => ({ id, geometry: { type: 'Point', coordinates: [lon, lat] } })),
  "MeshCore's map": each((adv_name, adv_lat, adv_lon) => ({ adv_name, adv_lat, adv_lon })),
  "Meshtastic's positions": each((id, lat, lon) => ({
    user: { id },
    position: { latitudeI: Math.round(lat * 1e7), longitudeI: Math.round(lon * 1e7) },
  })),
  'a map with neighbours under their addresses': each((id, latitude, longitude) => ({
    seen: Object.fromEntries(Array.from({ length: 900 }, (_, other) => [`${id}${other}`, 1])),
    id,
    nodeinfo: { location: { latitude, longitude } },
  })),
  'the output of meshtastic --info': `Connected to radio\n\nOwner: Hill (H)\nMy info: { "myNodeNum": 1 }\n\nNodes in mesh: ${JSON.stringify(Object.fromEntries(each((id, latitude, longitude) => [id, { position: { latitude, longitude } }])), null, 2)}\n\nPreferences: {\n  "device": {}\n}`,
  'MultiPoints of one point': each((name, lat, lon) => feature('MultiPoint', [[lon, lat]], { name })),
};

for (const [way, content] of Object.entries(SAME_SITES)) {
  test(`sites in ${way} read as they do in a table`, (t) => {
    const layout = read(t, content);
    t.deepEqual(nodesOf(layout), nodesOf(read(t, TWO_SITES)));
    t.deepEqual(layout.warnings, []);
  });
}

test('a pair that does not name its order is a guess, which the options settle', (t) => {
  const guesses = {
    'geo.x': each((id, lat, lon) => ({ id, geo: [lat, lon] })),
    'coordinates.y': each((id, lat, lon) => ({ id, coordinates: [lon, lat, 0] })),
    'Location.x': rows('name,Location', (id, lat, lon) => `${id},"(${lat},${lon})"`),
  };
  for (const [latColumn, content] of Object.entries(guesses)) {
    const lonColumn = latColumn.replace(/.$/, (axis) => (axis === 'x' ? 'y' : 'x'));
    t.deepEqual(nodesOf(read(t, content)), nodesOf(read(t, TWO_SITES)));
    t.true(read(t, content).warnings[0].includes(`--lat-column ${latColumn} --lon-column ${lonColumn}`));
    t.deepEqual(read(t, content, { latColumn, lonColumn }), { ...read(t, content), warnings: [] });
  }
  const country = (key) => [{ [key]: [48.1, 11.5] }, { [key]: [53.5, 10.1] }];
  t.deepEqual(nodesOf(read(t, country('geo'))), nodesOf(read(t, 'lat,lon\n48.1,11.5\n53.5,10.1')));
  warnsOnce(t, country('location'), 'unit', 'm', /look like degrees/);
  t.deepEqual(nodesOf(read(t, 'WKT\nPOINT (500 20.5)\nPOINT EMPTY')), [['0', 500, 20.5]]);
  refuses(t, 'id,WKT\na,POINT (1 2)\nb,POINT (3)', /:3: "WKT" is "POINT \(3\)", which is not one pair/);
  refuses(t, 'id,accel_x,accel_y\na,1,2', /no positions/);
});

test("Freifunk's and Meshtastic's lists give their placed nodes", (t) => {
  // From the lengths of a degree on WGS 84: 111,285 m by 66,982 m at 53.1°, and 111,192 m by 74,474 m at 48.105°.
  const expected = {
    'freifunk-nodes.json': [['aa01', 'aa03'], 229.7],
    'meshtastic-nodes.txt': [['!aa000001', '!aa000003'], 1338.3],
    'meshtastic-e7.json': [['1', '2'], 1338.3],
  };
  for (const [name, [ids, metres]] of Object.entries(expected)) {
    const layout = readLayout(site(name));
    t.deepEqual(layout.ids, ids);
    t.true(Math.abs(metresBetween(layout, 0, 1) - metres) < 0.2, `${name}: ${metresBetween(layout, 0, 1)}`);
  }
  warnsOnce(t, 'lat,lon\n48100000,11500000\n48110000,11510000', 'unit', 'degrees', /could be degrees × 10⁶/);
  refuses(t, 'lat,lon\n5330000,690000\n5330100,690100', /not in degrees/);
});

test('every point of a MultiPoint is a node', (t) => {
  t.deepEqual(
    nodesOf(readLayout(site('multipoint.geojson'))),
    nodesOf(read(t, 'lon,lat\n10,50\n10.001,50\n10,50.001')),
  );
  const masts = feature(
    'MultiPoint',
    [
      [8, 50],
      [8, 50.1],
    ],
    { name: 'mast' },
  );
  t.deepEqual(read(t, [masts, feature('Point', [8.1, 50], { name: 'hut' })]).ids, ['mast-1', 'mast-2', 'hut']);
});

test('an impossible position is refused, or skipped on request', (t) => {
  t.throws(() => readLayout(site('junk-latitude.csv')), { message: /:4: the latitude 1234.5 .*--unplaced skip/ });
  t.deepEqual(readLayout(site('junk-latitude.csv'), { unplaced: 'skip' }).ids, ['a', 'b', 'c']);
  t.deepEqual(read(t, `${TWO_SITES}\nMill,unknown,unknown`, { unplaced: 'skip' }).ids, ['Hill', 'Barn']);
  refuses(t, 'lat,lon\n-118,34\n-117,34\n34,-118', /swapped/, { unplaced: 'skip' });
});

test('ids stay as they were typed', (t) => {
  const typed = ['007', '0x1A', '1e3', '1.10', '0012004100000001234', '12345678901234567891'];
  t.deepEqual(readLayout(site('number-like-ids.yaml')).ids, typed);
  t.deepEqual(read(t, '007: {x: 1, y: 2}\n1.10: {x: 3, y: 4}').ids, ['007', '1.10']);
  t.deepEqual(read(t, '[{"id": 12345678901234567891, "x": 1.50, "y": 2}, {"id": 1.10, "x": 3, "y": 4}]').ids, [
    typed[5],
    '1.10',
  ]);
  t.deepEqual(readLayout(site('sumo-text-ids.tcl')).ids, ['veh0', 'flow1.0']);
  t.deepEqual(read(t, '$node_(007) set X_ 1 # first\n$node_(bus#1) set X_ 2').ids, ['007', 'bus#1']);
});

test("a scenario's ids stay as typed too, and an agent's options stay numbers", (t) => {
  const text = `topology: { nodes: [{ id: 007, x: 0, y: 0 }, { id: 1.10, x: 1.0, y: 0 }] }
traffic: { model: flows, flows: [{ from: 007, to: 7, everySlots: 1e2 }] }
routing: { options: { id: 1.10 } }
faults: [{ type: crash, nodes: [1.10] }]`;
  const file = join(folderWith(t, { 'a.yaml': text }), 'a.yaml');
  const { topology, traffic, routing, faults } = loadScenario(file, parseOverrides(['traffic.flows.0.to=1.10']));
  t.deepEqual(topology.nodes[1], { id: '1.10', x: 1, y: 0 });
  t.like(traffic.flows[0], { from: '007', to: '1.10', everySlots: 100 });
  t.deepEqual([routing.options.id, faults[0].nodes], [1.1, ['1.10']]);
});

test('a repeated name gets a number, and the others stay', (t) => {
  const { ids, warnings } = readLayout(site('repeated-name.geojson'));
  t.deepEqual(ids, ['hill', 'barn', 'barn-2']);
  t.regex(warnings.join(), /the second "barn" is "barn-2"/);
  for (const heading of ['name', 'label', 'Standort']) {
    const table = `${heading},x,y\na,0,0\na-2,0,1\na,1,1`;
    t.deepEqual(read(t, table).ids, ['a', 'a-2', 'a-3']);
    warnsOnce(t, table, 'idColumn', 'none', /3 nodes have only 2 names/);
  }
  t.deepEqual(read(t, KML.replace('Barn', 'Hill')).ids, ['Hill', 'Hill-2']);
});

test('an inch mark swallows no rows', (t) => {
  const expected = ['a', 1, 2, 'b', 3, 4, 'c', 5, 7, 'd', 8, 9];
  const text = readFileSync(site('inch.tsv'), 'utf8');
  for (const content of [text, text.replaceAll('\t', ','), text.replace('5"', '5')]) {
    t.deepEqual(nodesOf(read(t, content)).flat(), expected);
    t.regex(read(t, content).warnings.join(), /the quote that opens on line 2 was kept as text/);
  }
  t.like(read(t, 'id,x,y\n5" mast,1,2\n"big" one,3,4'), { ids: ['5" mast', '"big" one'], warnings: [] });
});

test('quoted cells split as csv-parse splits them', (t) => {
  const note = fc.string({ unit: fc.constantFrom(...'a ,;"\n'), maxLength: 8 });
  const property = fc.property(
    fc.array(note, { minLength: 1, maxLength: 4 }),
    fc.constantFrom(...',;\t'),
    (notes, delimiter) => {
      const text = stringify(
        [['x', 'id', 'y'], ...notes.map((words, row) => [row, `n${words}${'abcd'[row]}${'z'.repeat(9 * row)}`, 5])],
        { delimiter },
      );
      t.deepEqual(
        nodesOf(read(t, text)),
        parse(text, { delimiter, from: 2 }).map(([x, id, y]) => [id, +x, +y]),
      );
    },
  );
  fc.assert(property, { seed: 15, numRuns: 100 });
});

test('a YAML block may hold what would be a mistake outside it', (t) => {
  t.is(loadScenario(site('block-scalar.yaml')).routing.options.code, '// note\nx\n');
  const code = `\`\`\`\n/* table */\n${'1 2 3\n'.repeat(20)}`;
  const text = `topology: {poisson: {}}\nrouting:\n  options:\n    code: |\n${code.replace(/^(?=.)/gm, '      ')}`;
  const folder = folderWith(t, { good: text, bad: `${text}// slots: 5` });
  t.is(loadScenario(join(folder, 'good')).routing.options.code, code);
  t.throws(() => loadScenario(join(folder, 'bad')), { message: /:27: a comment starts with #/ });
});

test('a refusal gives the true cause', (t) => {
  t.throws(() => readLayout(site('tsch-no-positions.json')), { message: /no positions in this file/ });
  t.throws(() => readLayout(site('ansim.xml')), {
    message: /in no known format: it is XML with the root "simulation"/,
  });
  refuses(t, '<!DOCTYPE html>\n<html><br></html>', /in no known format: it is XML with the root "html"/);
  refuses(t, '<kml><NetworkLink/></kml>', /only links to a map elsewhere/);
  refuses(t, KML.replace('11.5,48.1,0', '11,5,48,1'), /:2: coordinates must be longitude,latitude/);
  refuses(t, zipOf({ a: '1', b: '2' }), /a zip archive of 2 files/);
  const tsch = { NODE_TYPES: [{ NAME: 'n' }], POSITIONS: [{ ID: 1, X: 5, Y: 6 }], SIMULATION_DURATION_SEC: 1 };
  t.deepEqual(nodesOf(read(t, tsch)), [['1', 5, 6]]);
});

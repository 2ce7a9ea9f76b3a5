import test from 'ava';
import { nodesOf, read, refuses, warnsOnce } from './support.js';

const point = (coordinates, more) => ({ type: 'Feature', geometry: { type: 'Point', coordinates }, ...more });
const collection = (...features) => ({ type: 'FeatureCollection', features });

const SAME_LIST = {
  'a plain array': '[{"id": "a", "x": 1, "y": 2}, {"id": "b", "x": 3, "y": 4}]',
  'a YAML list': '- { name: a, X: 1, Y: 2 }\n- { name: b, X: 3, Y: 4 }',
  'nested positions': 'nodes:\n  - { id: a, position: { x: 1, y: 2 } }\n  - { id: b, position: { x: 3, y: 4 } }',
  'a map of pairs': '{"a": [1, 2], "b": [3, 4]}',
  'a map of records': 'a: { x: 1, y: 2 }\nb: { x: 3, y: 4 }',
  'a map of columns': '{"id": ["a", "b"], "x": [1, 3], "y": [2, 4]}',
  'a data frame': '{"x": {"a": 1, "b": 3}, "y": {"a": 2, "b": 4}}',
  'an array of rows': '[["a", 1, 2], ["b", 3, 4]]',
  'a list that is not OTNS': 'nodes:\n  - { id: a, pos: [1, 2] }\n  - { id: b, pos: [3, 4] }',
};

for (const [way, content] of Object.entries(SAME_LIST)) {
  test(`${way} is a node list`, (t) => {
    const layout = read(t, content);
    t.deepEqual(nodesOf(layout).flat(), ['a', 1, 2, 'b', 3, 4]);
    t.like(layout, { format: 'node-list', warnings: [] });
  });
}

test("IoT-LAB's blank coordinates are no position, not 0", (t) => {
  const items = [
    { network_address: 'm3-1', uid: 'c0', x: '0.5', y: '2', z: '1' },
    { network_address: 'm3-2', uid: 'c1', x: ' ', y: ' ', z: ' ' },
  ];
  t.is(read(t, { items }).format, 'iotlab');
  t.deepEqual(nodesOf(read(t, { items })), [['m3-1', 0.5, 2]]);
  warnsOnce(t, { items }, 'unplaced', 'skip', /skipped 1 of 2/);
});

test('OTNS positions are shifted, in tenths of a metre', (t) => {
  const text =
    'network:\n  pos-shift: [100, 0, 0]\n  radio-range: 220\nnodes:\n  - { id: 4, type: br, pos: [3, 85, 0] }';
  t.deepEqual(nodesOf(read(t, text)), [['4', 10.3, 8.5]]);
  t.like(read(t, text), { format: 'otns', rangeMetres: 22, warnings: [] });
  t.deepEqual(nodesOf(read(t, text, { unit: 'm' })), [['4', 103, 85]]);
  t.is(read(t, `${text}\n  - { id: 5, pos: [9, 9, 0], radio-range: 50 }`).rangeMetres, undefined);
});

test("Meshtasticator's keys are the ids, and y is not a boolean", (t) => {
  const layout = read(t, '0:\n  x: -5.0\n  y: 7.0\n  z: 1.0\n  isRouter: false\n1:\n  x: 1\n  y: 2\n  z: 1.0\n');
  t.deepEqual(nodesOf(layout).flat(), ['0', -5, 7, '1', 1, 2]);
  t.like(layout, { format: 'meshtasticator', warnings: [] });
});

test('GeoJSON is longitude first, and only its points are nodes', (t) => {
  const table = nodesOf(read(t, 'id,lat,lon\na,50,8\nb,50.1,8.3'));
  const [a, b] = [point([8, 50], { properties: { name: 'a' } }), point([8.3, 50.1], { properties: { name: 'b' } })];
  const road = { type: 'Feature', geometry: { type: 'LineString', coordinates: [] } };
  t.deepEqual(nodesOf(read(t, collection(a, road, b))), table);
  warnsOnce(t, collection(a, road, b), 'unplaced', 'skip', /skipped 1 of 3/);
  refuses(t, collection(road), /no positions/);
  refuses(t, collection(point(['east', 50])), /must be \[longitude, latitude\]/);
});

test('GeoJSON in a projected system needs its unit', (t) => {
  const projected = { ...collection(point([40, 50])), crs: { properties: { name: 'urn:ogc:def:crs:EPSG::32632' } } };
  refuses(t, projected, /EPSG::32632.*--unit m/);
  t.deepEqual(nodesOf(read(t, projected, { unit: 'm' })), [['0', 40, 50]]);
});

test('a NetJSON graph reads if it has locations, and is refused with the cause if not', (t) => {
  const graph = (nodes) => ({ type: 'NetworkGraph', nodes, links: [{ source: 'a', target: 'b' }] });
  t.deepEqual(nodesOf(read(t, graph([{ id: 'a', location: { lat: 41, lng: 12 } }]))), [['a', 0, 0]]);
  refuses(t, graph([{ id: 'a' }, { id: 'b' }]), /graph of links, and none of its 2 nodes has a location/);
});

test('a bad node is named by its line, in JSON and in YAML', (t) => {
  refuses(t, '[\n{"x": 1, "y": 2},\n{"x": true, "y": 2}\n]', /:3: "x" is "true"/);
  refuses(t, '0: { x: 1, y: 2 }\n1: { x: .inf, y: 2 }', /:2: "x" is "Infinity"/);
  refuses(t, '- { x: 1, y: 2 }\n- 7', /:2: a node must be like/);
  refuses(t, '{"name": "lab"}', /no list of nodes under "name"/);
  refuses(t, 'sensors=[\n{ id: 1, x: 2, y: 3 },\n]', /:1: in no known format: it is program code/);
});

import { gzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { NO_WRAP, squaredLength } from '#src/math/plane.js';
import { looksLikeScenario } from '#src/scenario/looks-like-scenario.js';
import { zoneGraph } from '#src/scenario/plan/zone-graph.js';
import { layoutCsv } from '#src/study/layout/summary.js';
import { check, checkMangled, coordinate, geoJson, numbered, reader, WRITERS } from './random-layouts.js';
import { metresBetween, nodesOf, where } from './support.js';

const saving = fc.constantFrom(
  (text) => text,
  (text) => gzipSync(text),
  (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  (text) => text.replaceAll('\n', '\r'),
  (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  (text) => iconv.encode(text, 'utf-16be'),
);

for (const [format, write] of Object.entries(WRITERS)) {
  test(`any layout written as ${format} reads back the same, however it is saved`, (t) => {
    const read = reader(t);
    const rounded = (nodes) => nodes.map(([id, x, y]) => [id, Math.round(x * 1e8) + 0, Math.round(y * 1e8) + 0]);
    check(40, numbered, saving, (nodes, save) => {
      t.deepEqual(rounded(nodesOf(read(save(write(nodes))))), rounded(nodes));
      t.false(looksLikeScenario(write(nodes)));
    });
  });
}

test('any ids survive the conversion to CSV', (t) => {
  const read = reader(t);
  const letters = fc.constantFrom(...'ab1=+-@#\'",;:|<{[$ \té日');
  const id = fc.string({ unit: letters, minLength: 1, maxLength: 6 }).filter((text) => text === text.trim());
  check(400, fc.uniqueArray(id, { minLength: 1, maxLength: 4 }), (ids) => {
    t.deepEqual(read(layoutCsv(ids.map((id, x) => ({ id, x, y: 0.5 })))).ids, ids);
  });
});

test('GeoJSON anywhere keeps its distances, to the 0.6% by which the Earth is no sphere', (t) => {
  const read = reader(t);
  const degrees = (most) => fc.integer({ min: -1000 * most, max: 1000 * most }).map((value) => value / 1000);
  check(100, degrees(179), degrees(88), degrees(1), degrees(1), (lon, lat, east, north) => {
    const [from, to, across] = [lat, lat + north, east].map((angle) => (angle * Math.PI) / 180);
    const haversine = Math.sin((to - from) / 2) ** 2 + Math.cos(from) * Math.cos(to) * Math.sin(across / 2) ** 2;
    const expected = 2 * 6_371_000 * Math.asin(Math.sqrt(haversine));
    const layout = read(
      geoJson([
        ['a', lon, lat],
        ['b', lon + east, lat + north],
      ]),
    );
    t.true(Math.abs(metresBetween(layout, 0, 1) - expected) <= 0.006 * expected);
  });
});

test('one path written for BonnMotion and for ns-2 gives one movement', (t) => {
  const read = reader(t);
  const legs = fc.array(fc.tuple(fc.integer({ min: 1, max: 50 }), coordinate, coordinate), { minLength: 1 });
  check(60, legs, fc.nat(300), (path, seconds) => {
    const [waypoints, commands] = [[[0, 0, 0]], []];
    for (const [duration, x, y] of path) {
      const [start, fromX, fromY] = waypoints.at(-1);
      commands.unshift(`$ns_ at ${start} "$node_(0) setdest ${x} ${y} ${Math.hypot(x - fromX, y - fromY) / duration}"`);
      waypoints.push([start + duration, x, y]);
    }
    const [x, y] = where(read(waypoints.flat().join(' '), { dimensions: 2 }), 0, seconds);
    const [otherX, otherY] = where(read(commands.join('\n')), 0, seconds);
    t.true(Math.hypot(x - otherX, y - otherY) < 1e-6);
  });
});

test('mangled input gives a finite reading or an error that names the file', (t) => checkMangled(t, 700));

test('zones and parts match brute force, on a plane and on a torus', (t) => {
  const grid = fc.array(fc.tuple(fc.nat(39), fc.nat(39)), { minLength: 1, maxLength: 150, size: 'max' });
  check(60, grid, fc.nat(30), fc.constantFrom(40, NO_WRAP), (list, radius, period) => {
    const [x, y] = [0, 1].map((axis) => Float64Array.from(list, (point) => point[axis]));
    const zones = list.map((_, node) =>
      [...list.keys()].filter((other) => squaredLength(x[other] - x[node], y[other] - y[node], period) <= radius ** 2),
    );
    const reached = new Set([0]);
    for (const node of reached) for (const other of zones[node]) reached.add(other);
    const { neighbours, partOf, partSizes } = zoneGraph({ x, y }, radius, period);
    t.deepEqual(
      [...neighbours],
      zones.map((zone) => zone.length - 1),
    );
    t.deepEqual(
      new Set([...list.keys()].filter((node) => partOf[node] === partOf[0])),
      new Set([...reached].sort((a, b) => a - b)),
    );
    t.is(partSizes[partOf[0]], reached.size);
  });
});

import test from 'ava';
import { walkXml } from '#src/files/input/walk-xml.js';
import { metresBetween, nodesOf, read, refuses, where } from './support.js';

const vehicle = (id, x, y, rest = '') => `<vehicle id="${id}" x="${x}" y="${y}" ${rest}/>`;
const fcd = (...steps) =>
  `<fcd-export>\n${steps.map(([time, ...records]) => `<timestep time="${time}">${records.join('')}</timestep>\n`).join('')}</fcd-export>`;

test('a trace of more fixes than one block keeps every one', (t) => {
  const steps = Array.from({ length: 3000 }, (_, at) => [at, ...[0, 1, 2].map((v) => vehicle(v, 10 * v + at, 7 * v))]);
  const { tracks } = read(t, fcd(...steps)).movement;
  const isRight = ({ timesSeconds, x, y }, v) =>
    x.length === 3000 && timesSeconds.every((time, at) => time === at && x[at] === 10 * v + at && y[at] === 7 * v);
  t.deepEqual(tracks.map(isRight), [true, true, true]);
});

test('times may be those of a clock, and positions degrees', (t) => {
  const clock = fcd(['00:00:59'], ['00:01:00', vehicle('a', 0, 0)], ['00:01:04', vehicle('a', 8, 0)]);
  t.deepEqual(where(read(t, clock), 'a', 1), [2, 0]);
  const geo = fcd(...[0, 1].map((time) => [time, vehicle('a', 11, 48), vehicle('b', 11, 48.01)]));
  t.regex(read(t, geo).warnings[0], /look like degrees/);
  t.is(Math.round(metresBetween(read(t, geo, { unit: 'degrees' }), 0, 1)), 1112);
});

test('one step is a layout that stands still', (t) => {
  const layout = read(t, fcd([5, vehicle('a', 100, 200), vehicle('b', 300, 400)]));
  t.deepEqual(nodesOf(layout).flat(), ['a', 100, 200, 'b', 300, 400]);
  t.is(layout.movement, undefined);
});

test('faults and doubts name their line', (t) => {
  const after = (time, record) =>
    fcd([0, vehicle('a', 100, 200, 'z="1"')], [1, vehicle('a', 101, 200)], [time, record]);
  refuses(t, after(2, vehicle('a', '1x', 2)), /:4: "x" is "1x", which is not a number/);
  refuses(t, after('soon', vehicle('a', 1, 2)), /:4: the time "soon" cannot be read/);
  refuses(t, after(2, vehicle('a', 1, 2)).slice(0, -5), /:5: not well-formed XML/);
  refuses(t, fcd([0], [1]), /lists no nodes/);
  t.regex(read(t, after(2, '<vehicle id="a"/>')).warnings[0], /skipped 1 of 3 records.* line 4/);
  t.regex(read(t, after(2, vehicle('a', 102, 200, 'z="3"'))).warnings[0], /z from 1 to 3/);
});

test('XML reads alike wherever it is cut into pieces', (t) => {
  const text = '<?xml version="1.0"?>\r\n<a>\r\n<p:b c="1&amp;2"/><!-- <d> -->\r\n<e/></a>';
  for (let cut = 1; cut < text.length; cut++) {
    const seen = [];
    walkXml([text.slice(0, cut), text.slice(cut)], 'file', { open: (...element) => seen.push(element) });
    t.is(JSON.stringify(seen), '[["a",{},2,0],["b",{"c":"1&2"},3,1],["e",{},4,1]]');
  }
});

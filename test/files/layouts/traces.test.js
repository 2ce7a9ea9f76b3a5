import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { Packr } from 'msgpackr';
import { readLayout } from '#src/files/layouts/read-layout.js';
import { folderWith } from '../../support/folder.js';
import { cscOf, nodesOf, read, refuses, warnsOnce, where } from './support.js';

const CASES = JSON.parse(readFileSync(new URL('fixtures/movement-cases.json', import.meta.url)));
const MOTES = [
  ['7', 1.5, -2],
  ['3', 30, 40],
];
const MOBILITY =
  '<plugin>a.Mobility<plugin_config><positions>[CONFIG_DIR]/js/p.dat</positions></plugin_config></plugin>';

for (const { format, name, input, node, expect } of CASES) {
  test(`${format}: ${name}`, (t) => {
    for (const content of [input, input.replaceAll('\n', '\r\n'), gzipSync(input)]) {
      const layout = read(t, content);
      t.true(layout.format.startsWith(format));
      for (const { t: seconds, x, y } of expect) {
        const [foundX, foundY] = where(layout, node, seconds);
        t.true(Math.hypot(foundX - x, foundY - y) < 1e-9, `at ${seconds} s: ${foundX}, ${foundY}`);
      }
    }
  });
}

test('an ns-2 trace has only the nodes it names, and lasts until the last arrival', (t) => {
  const layout = read(t, '$ns_ at 2 "$node_(10) setdest 30 40 5"\n$node_(6) set X_ 9');
  t.deepEqual(nodesOf(layout).flat(), ['6', 9, 0, '10', 0, 0]);
  t.like(layout.movement, { durationSeconds: 12, loops: false });
});

test('a 3-D setdest never takes z for the speed', (t) => {
  const text = '$ns_ at 0 "$node_(0) setdest 30 0 40 5"';
  t.deepEqual(where(read(t, text), 0, 5), [15, 0]);
  warnsOnce(t, text, 'heights', 'drop', /z from 0 to 40/);
});

test('an ns-2 trace whose speeds are all 0 says that nothing moves', (t) => {
  t.regex(read(t, '$ns_ at 1 "$node_(0) setdest 5 5 0"').warnings.join(), /speed 0/);
});

test('bad ns-2 lines are named', (t) => {
  const bad = {
    '$ns_ at -1 "$node_(0) setdest 1 1 1"': /time is -1/,
    '$ns_ at 1 "$node_(0) setdest 1 1 -2"': /speed is -2/,
    '$ns_ at 1 "$node_(0) setdest 1 nan 2"': /y is "nan"/,
    '$ns_ at 1 "$node_(0) setdest 1 1"': /not an ns-2 movement command/,
    '$ns_ at 1 "$node_(0) setdest 1 1 1': /not an ns-2 movement command/,
    '$node_(1.5) set X_ 1': /node id "1.5"/,
    '$node_(-1) set X_ 1': /node id "-1"/,
  };
  for (const [line, cause] of Object.entries(bad)) {
    refuses(t, `$node_(0) set X_ 1\n\n${line}\n`, new RegExp(`:3: .*${cause.source}`));
  }
});

test('BonnMotion is 3-D when only that fits, and a guess when both do', (t) => {
  t.deepEqual(where(read(t, '0 10 20 5 10 30 0 5 20 50 0 5'), 0, 5), [20, 10]);
  const both = '0 1 2 3 4 5 6 7 8 9 10 11';
  warnsOnce(t, both, 'dimensions', 2, /fit both 2-D and 3-D/);
  t.deepEqual(where(read(t, both), 0, 3), [4, 5]);
  t.deepEqual(where(read(t, both, { dimensions: 3 }), 0, 4), [5, 6]);
});

test('bad BonnMotion lines are named', (t) => {
  const first = '0 0 0 5 1 1 9 2 2\n';
  refuses(t, `${first}0 0 0 5 1 1 9 2`, /:2: .*8 numbers leave one incomplete/);
  refuses(t, `${first}0 0 0 5 1 1 4 2 2`, /:2: .*time falls from 5 to 4/);
  refuses(t, `${first}0 0 0 5 1 1 5 2 2`, /:2: .*two positions at time 5/);
  refuses(t, `${first}0 0 0 5 x 1 9 2 2`, /:2: .*"x", which is not a number/);
});

test('bare numbers that fit a trace and a table get a warning', (t) => {
  warnsOnce(t, '0 5 5\n0 9 9', 'format', 'bonnmotion', /could be a table/);
  warnsOnce(t, '0 0 5 5\n1 0 9 9', 'format', 'cooja-positions', /could be a table/);
  t.like(read(t, '0 5 5\n0 9 9', {}, 'still.movements'), { format: 'bonnmotion', warnings: [] });
  t.like(read(t, '# id x y z\n0 0 5 0\n1 0 9 0'), { format: 'table', warnings: [] });
  t.is(read(t, '1 20 5 0\n2 10 9 0').format, 'table');
});

test('both styles of .csc give the motes and the radio range', (t) => {
  for (const old of [true, false]) {
    const layout = read(t, cscOf(MOTES, { old }));
    t.deepEqual(nodesOf(layout), MOTES);
    t.like(layout, { format: 'cooja-csc', rangeMetres: 35.5, warnings: [] });
  }
});

test("positions.dat moves a .csc's motes by their place in the list, and loops", (t) => {
  const files = { 'a.csc': cscOf(MOTES, { plugins: MOBILITY }), 'js/p.dat': '1 2 5 5\n1 4 6 6\n9 5 0 0\n0 10 8 8' };
  const layout = readLayout(join(folderWith(t, files), 'a.csc'));
  t.deepEqual(nodesOf(layout), MOTES);
  const times = [1, 2, 9, 11, 12];
  t.deepEqual(
    times.map((seconds) => where(layout, 3, seconds)[0]),
    [30, 5, 6, 6, 5],
  );
  t.regex(layout.warnings.join(), /skipped the moves of 1 mote, first index 9 on line 3/);
});

test('a missing positions.dat is a warning that an option settles', (t) => {
  const csc = cscOf(MOTES, { plugins: MOBILITY });
  t.regex(read(t, csc).warnings.join(), /stand still.*--positions FILE \(topology.positions/);
  const positions = join(folderWith(t, { p: '0 0 4 4\n0 1 4 4' }), 'p');
  t.like(read(t, csc, { positions }), { x: Float64Array.of(4, 30), warnings: [] });
});

test('bad Cooja files are refused with the cause', (t) => {
  refuses(t, '0 0 1 1\n0 5 2 2\n0 4 3 3', /:3: the time falls from 5 to 4/);
  refuses(t, '0 0 1 1\n0 5 2 2\n0 6 3', /:3: expected a Cooja position/);
  refuses(t, cscOf([['1', 'left', 0]]), /:4: x is "left"/);
  refuses(t, cscOf(MOTES).slice(0, -30), /:\d+: not well-formed XML/);
  refuses(t, cscOf([]), /no positions/);
  refuses(t, '<svg></svg>', /XML with the root "svg"/);
  refuses(t, '<!DOCTYPE a [<!ENTITY b "c">]><simconf>&b;</simconf>', /XML entities/);
  refuses(t, '<kml>'.repeat(100_000), /nested more than 64/);
});

test('a layout is plain data that msgpack carries', (t) => {
  const layout = read(t, CASES[0].input);
  const packr = new Packr({ moreTypes: true });
  t.deepEqual(packr.unpack(packr.pack(layout)), layout);
});

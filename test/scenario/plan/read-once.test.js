import { rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { withOverrides } from 'wanet';
import { readOnce } from '#src/files/input/read-once.js';
import { planRun } from '#src/scenario/plan/plan.js';
import { folderWith } from '../../support/folder.js';

const PACKETS = { radio: { model: 'ieee802154' }, routing: { stack: 'flood' } };
const survey = (dbm) => `src,dst,rssi\na,b,${dbm}\nb,a,${dbm}\n`;
const plan = (overrides) => planRun(withOverrides(PACKETS, overrides));

/** As a copying tool may leave it: with the size and the time that it had. */
function rewrite(file, text) {
  const { atime, mtime } = statSync(file);
  writeFileSync(file, text);
  utimesSync(file, atime, mtime);
}

test('a file is read once for each purpose, and again when it has changed or gone', (t) => {
  const file = join(folderWith(t, { 'a.txt': 'one' }), 'a.txt');
  let reads = 0;
  const read = (purpose) => readOnce(file, purpose, () => ++reads);
  t.deepEqual([read('x'), read('x'), read('y'), read('x')], [1, 1, 2, 1]);
  rewrite(file, 'two');
  t.deepEqual([read('x'), read('x')], [3, 3]);
  rmSync(file);
  t.deepEqual([read('x'), read('x')], [4, 5]);
});

test('only the 32 values that were used last are kept', (t) => {
  const file = join(folderWith(t, { 'a.txt': 'one' }), 'a.txt');
  let reads = 0;
  const read = (purpose) => readOnce(file, purpose, () => ++reads);
  for (let purpose = 1; purpose <= 33; purpose++) read(purpose);
  t.deepEqual([read(2), read(1)], [2, 34]);
});

for (const [name, layout] of [
  ['without positions', {}],
  ['with positions', { 'topology.nodes': ['a', 'b'].map((id, at) => ({ id, x: 9 * at, y: at })) }],
]) {
  test.serial(`runs share a survey ${name}, until its file or its settings change`, async (t) => {
    const file = join(folderWith(t, { 'links.csv': survey(-60) }), 'links.csv');
    const linksOf = async (more) => (await plan({ 'channel.links.file': file, ...layout, ...more })).site.links;
    const first = await linksOf({ seed: 1 });
    t.is(await linksOf({ seed: 2 }), first);
    const decibelsOverFirst = ({ powers }) => Math.round(10 * Math.log10(powers[0] / first.powers[0]));
    t.is(decibelsOverFirst(await linksOf({ 'channel.links.txPowerDbm': 3 })), -3);
    rewrite(file, survey(-70));
    t.is(decibelsOverFirst(await linksOf()), -10);
  });
}

test.serial('runs share a trace, but not the positions that users are given', async (t) => {
  const file = join(folderWith(t, { 'a.movements': '0 0 0 9 5 5\n0 20 9 9 30 7\n' }), 'a.movements');
  const siteOf = async () => (await plan({ 'topology.file': file })).site;
  const first = await siteOf();
  first.x[1] = 99;
  const second = await siteOf();
  t.is(second.movement, first.movement);
  t.is(second.x[1], 20);
  rewrite(file, '0 0 0 9 5 5\n0 40 9 9 30 7\n');
  t.is((await siteOf()).x[1], 40);
});

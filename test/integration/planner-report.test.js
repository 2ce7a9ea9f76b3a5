/** What a planner does on the page of a valley with two sites out of range, in real Chromium. */

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { loadScenario, run } from 'wanet';
import { runFolder } from '../report/pages.js';
import { cellsOf, checkNarrow, clickNode, open, useChromium } from '../support/browser.js';
import { ROOT } from '../support/cli.js';

useChromium();

const EXPLORER = '#explorer:not([hidden])';
const VALLEY = loadScenario(join(ROOT, 'topologies/valley.yaml'));
const cardOf = (title) => `.card:has(> h2:text-is("${title}"))`;
const lanesOn = (page) => page.$$eval('#lanes [data-id]', (lanes) => lanes.map(({ dataset }) => dataset.id));
const folder = mkdtempSync(join(tmpdir(), 'wanet-valley-'));
let result;

test.before(async () => {
  result = await run(VALLEY, { workers: 0, outDir: folder, trace: { file: join(folder, 'trace.msgpack') } });
});
test.after.always(() => rmSync(folder, { recursive: true }));

test.serial('the weakest site and the first battery are found by name, and so is any message', async (t) => {
  const { page, troubles } = await open(t, folder, {}, EXPLORER);
  const namesIn = async (panel) => (await cellsOf(page, panel)).map(([name]) => name);
  const byCurrent = result.perNode.toSorted((a, b) => b.meanMilliamps - a.meanMilliamps).map(({ id }) => id);
  t.deepEqual((await namesIn(cardOf('Which site is weakest?'))).sort(), ['Far Hut', 'Glacier Gauge']);
  t.deepEqual(await namesIn(cardOf('Which battery ends first?')), byCurrent.slice(0, 5));
  const tips = await page.locator(`${cardOf('Energy')} .wide path > title`).allTextContents();
  t.deepEqual([tips.length, tips.at(-1).split(/\s*Power/)[0]], [40, byCurrent[0]], 'the hungriest is drawn on top');
  t.true((await page.locator(`${cardOf('Energy')} .wide text`).allTextContents()).includes(byCurrent[0]));
  t.regex(await page.textContent('#message-answer .answer'), /^Nobody hears its source/);

  const byEnergy = page.locator(`${cardOf('Nodes')} th:has-text("Energy")`);
  await byEnergy.dblclick();
  t.is((await namesIn(cardOf('Nodes')))[0], byCurrent[0]);

  const lostFrom = (id) => result.undelivered.filter(({ source }) => source === id).length;
  const counts = {
    Gateway: result.undelivered.length,
    'far hut': lostFrom('Far Hut'),
    Far: lostFrom('Far Hut'),
    '38:': lostFrom('Far Hut'),
  };
  for (const [typed, count] of Object.entries(counts)) {
    await page.fill('#message-search', typed);
    t.is((await namesIn('#message-list')).length, count, typed);
  }

  await clickNode(page, 'Dairy');
  t.regex(await page.textContent('#list-note'), /None is under “all undelivered”/);
  t.true((await lanesOn(page)).includes('Dairy'));
  await page.focus('#message-list .scroll');
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter', 'Tab']) await page.keyboard.press(key);
  t.true(await page.evaluate(() => document.activeElement.matches('#message-answer .scroll')));
  t.is(await page.textContent('#message-list .chosen button'), (await namesIn('#message-list'))[1]);

  await page.click('#time-out');
  const shown = () =>
    Promise.all(['#message-list', '#message-answer', '#frame-list'].map((part) => page.textContent(part)));
  const before = await shown();
  await page.waitForTimeout(800);
  await page.reload();
  await page.waitForSelector(EXPLORER);
  t.deepEqual(await shown(), before);

  await checkNarrow(t, page);
  const table = page.locator(`${cardOf('Nodes')} .scroll`);
  await table.evaluate((list) => list.scrollTo(10_000, 0));
  const [box, name] = await Promise.all([table, table.locator('td').first()].map((part) => part.boundingBox()));
  t.true(Math.abs(name.x - box.x) < 1 && name.width < box.width / 2);
  t.deepEqual(troubles, []);
});

test.serial('a trace of some nodes lists the result’s losses, and says whose timeline it lacks', async (t) => {
  const partly = await runFolder(t, VALLEY, { trace: { nodes: ['Mill', 'St. Anna', 'Weir'] } });
  const { page, troubles } = await open(t, partly, {}, EXPLORER);
  const names = (await cellsOf(page, '#message-list')).map(([name]) => name);
  t.deepEqual(names.sort(), result.undelivered.map(({ message }) => message).sort());
  t.regex(await page.textContent('#timeline-note'), /no timeline of (Far Hut|Glacier Gauge)/);
  t.deepEqual(await lanesOn(page), []);
  t.deepEqual(troubles, []);
});

test.serial('long ids stay distinct and apart on the replay, which comes back after a reload', async (t) => {
  const places = [
    [0, 0],
    [3, 2],
    [5, -1],
    [6, 4],
    [60, 5],
    [63, 7],
    [120, 0],
    [900, 40],
  ];
  const nodes = places.map(([x, y], node) => ({ id: `${'north-wing-'.repeat(5)}0000${node}`, x, y }));
  const scenario = { slots: 60, warmupSlots: 20, topology: { nodes }, routing: { zoneRadius: 70 } };
  const { page, troubles } = await open(t, await runFolder(t, scenario));
  for (const map of ['#field text.name', `${cardOf('Map')} .wide .mark-text.role-mark text`]) {
    const labels = await page.$$eval(map, (texts) =>
      texts.map((text) => [text.textContent, text.getBoundingClientRect().toJSON()]),
    );
    t.is(new Set(labels.map(([text]) => text)).size, nodes.length);
    const overlap = (a, b) =>
      a !== b && a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
    t.false(labels.some(([, one]) => labels.some(([, other]) => overlap(one, other))));
  }
  await page.fill('#scrub', '55');
  await page.fill('#node-choice', nodes[4].id.toUpperCase());
  await page.waitForURL(/slot=55&node=.*00004/);
  await page.reload();
  await page.waitForSelector('#replay:not([hidden])');
  t.deepEqual([await page.inputValue('#scrub'), await page.inputValue('#node-choice')], ['55', nodes[4].id]);
  t.deepEqual(troubles, []);
});

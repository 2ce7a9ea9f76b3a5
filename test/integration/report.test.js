/** The pages in real Chromium. */

import { join } from 'node:path';
import test from 'ava';
import { decisionAt, readTrace, sweep } from 'wanet';
import { AWKWARD_IDS, LINE, runFolder } from '../report/pages.js';
import { cellsOf, checkNarrow, clickNode, open, useChromium } from '../support/browser.js';
import { folderWith } from '../support/folder.js';

useChromium();

const slotOn = async (page) => Number(await page.inputValue('#scrub'));

test.serial('a traced run of 300 nodes is windowed under 10 MB, and replays offline without an error', async (t) => {
  const folder = await runFolder(t, {
    slots: 350,
    warmupSlots: 50,
    topology: { poisson: { meanNodes: 300, exactCount: true } },
  });
  const { page, troubles, bytes, replay } = await open(t, folder);
  t.log(`${bytes} bytes, slots ${replay.firstSlot} to ${replay.lastSlot}`);
  t.true(bytes < 10e6);
  t.is(
    await page.textContent('#window-note'),
    `This is a window: slots 50 to ${replay.lastSlot} of the trace’s 0 to 399.`,
  );

  await page.click('#step-on');
  await page.keyboard.press('ArrowRight');
  await page.click('#step-back');
  t.is(await slotOn(page), 51);
  await page.fill('#scrub', String(replay.lastSlot - 3));
  await page.click('#play');
  await page.waitForSelector('#step-on:disabled');
  t.deepEqual([await slotOn(page), await page.textContent('#play')], [replay.lastSlot, 'Play']);

  await page.fill('#scrub', '200');
  const trace = readTrace(folder);
  const sent = [...trace.records()].filter(({ type, slot }) => type === 'transmission' && slot === 200);
  const senders = await page.$$eval('#field .sending', (dots) => dots.map(({ dataset }) => Number(dataset.id)));
  t.deepEqual(
    senders,
    sent.map(({ node }) => node),
  );
  await clickNode(page, '7');
  const { slot, relay, candidates } = decisionAt(trace, '7', 200);
  t.regex(await page.textContent('#decision'), new RegExp(`^In slot ${slot}.*, 7 chose ${relay} among`));
  const rows = await cellsOf(page, '#node-panel');
  const { score, belief, truth } = candidates.find(({ id }) => id === relay);
  const level = (gain) => (10 * Math.log10(gain)).toFixed(1).replace('-', '−');
  t.is(rows.length, candidates.length);
  t.deepEqual(rows[0].slice(0, 4), [`${relay}relay`, score.toPrecision(4), level(belief.gain), level(truth.gain)]);
  const dots = await page.$$eval('.twins svg', (plots) =>
    plots.map((plot) => plot.querySelectorAll('.neighbour').length),
  );
  t.deepEqual(dots, [candidates.filter(({ belief }) => belief).length, candidates.length]);

  await page.click('#zoom-in');
  t.true((await page.locator('#field .node').count()) < 150);
  await checkNarrow(t, page);
  t.deepEqual(troubles, []);
});

test.serial('a message is followed hop by hop, and awkward ids stay text', async (t) => {
  const { page, troubles } = await open(t, await runFolder(t, LINE));
  await page.selectOption('#message-choice', { index: 1 });
  const [first, second, third] = AWKWARD_IDS;
  const stops = await cellsOf(page, '#message-panel');
  t.deepEqual(
    stops.map(([, where]) => where),
    [first, `${first} → ${second}`, `${second} → ${third}`, `${third} → d`, 'd → e'],
  );
  t.is(await page.locator('#field .hop.ahead').count(), 4);
  await page.locator('#message-panel tbody button').nth(2).click();
  t.is(await page.locator('#field .hop.ahead').count(), 2);
  t.is(await page.inputValue('#node-choice'), second);
  await page.fill('#node-choice', first);
  t.true((await page.textContent('#decision')).includes(`${first} chose ${second}`));
  t.is(await page.locator('b').count(), 0);
  t.deepEqual(troubles, []);
});

test.serial('moving nodes are drawn where the trace has them', async (t) => {
  const topology = { poisson: { meanNodes: 40, exactCount: true } };
  const folder = await runFolder(t, {
    slots: 30,
    warmupSlots: 0,
    topology,
    mobility: { model: 'home' },
    routing: { zoneNodes: 8 },
  });
  const { page, troubles } = await open(t, folder);
  const trace = readTrace(folder);
  const { slot, node, truth } = [...trace.records()].findLast(({ type }) => type === 'decision');
  await page.fill('#scrub', String(slot));
  const pixelsPerUnit = (await page.getAttribute('#field .ground', 'width')) / trace.header.period;
  t.true(Math.abs((await page.getAttribute(`#field [data-id="${node}"]`, 'cx')) / pixelsPerUnit - truth.x) < 1e-3);
  t.deepEqual(troubles, []);
});

test.serial('a sweep’s page is usable in a narrow window', async (t) => {
  const outDir = join(folderWith(t), 'sweep');
  const vary = { 'mac.pTx': [0.1, 0.3], 'routing.agent': ['nbo', 'nn'] };
  await sweep({ ...LINE, slots: 100 }, { vary, runs: 2, outDir, workers: 0 });
  const { page, troubles } = await open(t, outDir);
  t.is(await page.locator('.chart').first().locator('.wide .mark-area path').count(), 2);
  await checkNarrow(t, page);
  t.deepEqual(troubles, []);
});

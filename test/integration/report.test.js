/** The pages in real Chromium. */

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { chromium } from 'playwright-core';
import { decisionAt, readTrace, report, sweep } from 'wanet';
import { findProgram } from '#src/hosts/find-program.js';
import { AWKWARD_IDS, LINE, runFolder } from '../report/pages.js';
import { folderWith } from '../support/folder.js';

const NARROW = { width: 360, height: 740 };
let browser;

test.before(async () => {
  const executablePath = findProgram('chromium');
  if (!executablePath) throw new Error('these tests need chromium on PATH');
  browser = await chromium.launch({ executablePath });
});
test.after.always(() => browser?.close());

/** `troubles` gathers every request but the page's own, and all that the console says. */
async function open(t, folder, options) {
  const written = await report(folder, options);
  const url = pathToFileURL(written.file).href;
  const page = await browser.newPage({ viewport: { width: 1280, height: 1000 }, offline: true });
  t.teardown(() => page.close());
  page.setDefaultTimeout(120_000);
  const troubles = [];
  page.on('request', (request) => request.url() !== url && troubles.push(request.url()));
  page.on('console', (message) => troubles.push(message.text()));
  page.on('pageerror', (error) => troubles.push(error.message));
  await page.goto(url);
  if (written.replay) await page.waitForSelector('#replay:not([hidden])');
  return { page, troubles, ...written };
}

const slotOn = async (page) => Number(await page.inputValue('#scrub'));
const cellsOf = (page, panel) =>
  page.$$eval(`${panel} tbody tr`, (rows) => rows.map(({ cells }) => [...cells].map(({ textContent }) => textContent)));

async function clickNode(page, id) {
  await page.locator('#field').scrollIntoViewIfNeeded();
  const { x, y, width, height } = await page.locator(`#field [data-id=${JSON.stringify(id)}]`).boundingBox();
  await page.mouse.click(x + width / 2, y + height / 2);
}

async function checkNarrow(t, page) {
  await page.setViewportSize(NARROW);
  t.is(await page.evaluate(() => document.documentElement.scrollWidth), NARROW.width);
  const heights = await page.$$eval('.chart text', (texts) => texts.map((text) => text.getBoundingClientRect().height));
  t.true(heights.some((height) => height > 0) && heights.every((height) => height === 0 || height >= 10));
}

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

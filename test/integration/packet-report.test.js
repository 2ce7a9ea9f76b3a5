/** The page of a packet radio's run in real Chromium. */

import test from 'ava';
import { explainMessage } from 'wanet';
import { AWKWARD_LOG, chainFolder, IDS } from '../report/packet-runs.js';
import { LINE, runFolder } from '../report/pages.js';
import { cellsOf, checkNarrow, clickNode, open, useChromium } from '../support/browser.js';
import { distanceForSnr, grid, packetScenario } from '../support/packets.js';

useChromium();

const EXPLORER = '#explorer:not([hidden])';
const lanesOn = (page) => page.$$eval('#lanes [data-id]', (lanes) => lanes.map(({ dataset }) => dataset.id));
const crashedOn = (page) => page.$$eval('#field .crashed', (marks) => marks.map(({ dataset }) => dataset.id));

test.serial('the page says why a message did not arrive, and shows the radios at that moment', async (t) => {
  const folder = await chainFolder(t);
  const { page, troubles } = await open(t, folder, {}, EXPLORER);
  await page.selectOption('#fate-choice', 'noAck');
  const [[name]] = await cellsOf(page, '#message-list');
  t.is(await page.textContent('.answer'), explainMessage(folder, name).answer.join(' '));
  t.deepEqual(await crashedOn(page), ['d']);
  t.is(await page.locator('#field .hop').count(), 2);
  t.is(await page.locator('#field .lost').count(), 1);

  await page.locator('#message-answer tbody button').nth(4).click();
  t.deepEqual(await lanesOn(page), IDS.slice(1, 4));
  t.is(await page.textContent('#lanes [data-id=d] .inside'), 'crashed');
  const frames = await cellsOf(page, '#frame-list');
  t.true(frames.some(([, , node, , holds, outcome]) => node === 'd' && holds === name && /deaf/.test(outcome)));
  await page.fill('#lane-choice', IDS[0]);
  await page.keyboard.press('Enter');
  await page.click('#lane-chips button');
  t.deepEqual(await lanesOn(page), [IDS[2], 'd', IDS[0]]);
  await page.click('#time-all');
  t.true((await cellsOf(page, '#frame-list')).length > frames.length);

  await page.selectOption('#fate-choice', '');
  await clickNode(page, 'e');
  t.regex(await page.textContent('.answer'), /never got beyond its source, node e.*No frame on the air ever showed it/);

  t.deepEqual(
    (await cellsOf(page, '#log-list')).map(([, node, text]) => [node, text]),
    IDS.map((id) => [id, AWKWARD_LOG]),
  );
  await page.fill('#log-search', '=1+');
  t.deepEqual(await cellsOf(page, '#log-list').then((rows) => rows.map(([, node]) => node)), [IDS[1]]);
  await page.fill('#log-search', 'no such text');
  t.deepEqual(await cellsOf(page, '#log-list'), []);
  await checkNarrow(t, page);
  t.deepEqual(troubles, []);
});

test.serial('without a trace, the page still has an answer', async (t) => {
  const { page, troubles } = await open(t, await chainFolder(t, { trace: false }), {}, EXPLORER);
  await page.fill('#message-search', '1:0');
  t.regex(await page.textContent('.answer'), /never got beyond its source, node e.*knew no route/);
  t.is(await page.locator('#lanes').count(), 0);
  t.deepEqual(troubles, []);
});

test.serial('a busy flood is cut to the size asked for, and says so', async (t) => {
  const scenario = packetScenario(grid(15, distanceForSnr(6)), {
    seconds: 3,
    'routing.stack': 'flood',
    traffic: { model: 'poisson', everySeconds: 5 },
  });
  const { page, troubles, bytes } = await open(t, await runFolder(t, scenario), { maxMegabytes: 1 }, EXPLORER);
  t.log(`${bytes} bytes`);
  t.true(bytes <= 1e6);
  t.regex(await page.textContent('#window-note'), /This is a window/);
  t.is(await page.textContent('#nodes-note'), 'It holds 200 of the 225 nodes.');
  t.deepEqual(troubles, []);
});

test.serial('on the ideal radio, a node looks crashed for as long as it is', async (t) => {
  const faults = [{ type: 'crash', nodes: ['d'], from: 100, until: 200 }];
  const { page, troubles } = await open(t, await runFolder(t, { ...LINE, slots: 250, faults }));
  for (const [slot, crashed] of Object.entries({ 99: [], 100: ['d'], 199: ['d'], 200: [] })) {
    await page.fill('#scrub', slot);
    t.deepEqual(await crashedOn(page), crashed);
  }
  t.deepEqual(troubles, []);
});

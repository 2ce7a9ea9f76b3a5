import { pathToFileURL } from 'node:url';
import test from 'ava';
import { chromium } from 'playwright-core';
import { report } from 'wanet';
import { findProgram } from '#src/hosts/code/find-program.js';

const NARROW = { width: 360, height: 740 };
let browser;

export function useChromium() {
  test.before(async () => {
    const executablePath = findProgram('chromium');
    if (!executablePath) throw new Error('these tests need chromium on PATH');
    browser = await chromium.launch({ executablePath });
  });
  test.after.always(() => browser?.close());
}

/** `troubles` gathers every request but the page's own, and all that the console says. `ready` is what to wait for. */
export async function open(t, folder, options, ready) {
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
  if (ready || written.replay) await page.waitForSelector(ready ?? '#replay:not([hidden])');
  return { page, troubles, ...written };
}

export const cellsOf = (page, panel) =>
  page.$$eval(`${panel} tbody tr`, (rows) => rows.map(({ cells }) => [...cells].map(({ textContent }) => textContent)));

export async function clickNode(page, id) {
  await page.locator('#field').scrollIntoViewIfNeeded();
  const { x, y, width, height } = await page.locator(`#field [data-id=${JSON.stringify(id)}]`).boundingBox();
  await page.mouse.click(x + width / 2, y + height / 2);
}

export async function checkNarrow(t, page) {
  await page.setViewportSize(NARROW);
  t.is(await page.evaluate(() => document.documentElement.scrollWidth), NARROW.width);
  const heights = await page.$$eval('.chart text', (texts) => texts.map((text) => text.getBoundingClientRect().height));
  t.true(heights.some((height) => height > 0) && heights.every((height) => height === 0 || height >= 10));
}

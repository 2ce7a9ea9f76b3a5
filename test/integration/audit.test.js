import { fileURLToPath } from 'node:url';
import test from 'ava';
import { ladder, loadScenario, run, withOverrides } from 'wanet';
import { jsonText, writeWhole } from '#src/files/output/write-whole.js';
import { auditedLink, CORRELATIONS, errorIs } from '../support/audit.js';
import { open, useChromium } from '../support/browser.js';
import { folderWith } from '../support/folder.js';
import { packetScenario } from '../support/packets.js';

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const PAIR = [
  [0, 0],
  [1, 0],
];
const fadingMesh = () =>
  withOverrides(loadScenario(pathOf('../../topologies/firmware-mesh.yaml')), {
    seconds: 40,
    faults: [],
    'channel.fading': { model: 'jakes', dopplerHz: 0.2, ricianKDb: 6 },
  });

useChromium();

for (const [name, phase, expectedDb] of CORRELATIONS) {
  test.serial(`the audit of a stack in C gives ${expectedDb} dB at the correlation ${name}`, async (t) => {
    const overrides = { 'routing.stack': pathOf('fixtures/late-answer.c'), ...auditedLink(phase, 10_000) };
    const { knowledge } = await run(packetScenario(PAIR, overrides), { workers: 0 });
    t.log(knowledge.gainErrorDb, knowledge.unicasts);
    errorIs(t, knowledge, expectedDb);
  });
}

test.serial('the report of the C mesh shows one link’s belief at a time, and opens another on a click', async (t) => {
  const outDir = folderWith(t);
  await run(fadingMesh(), { workers: 0, outDir });
  const { page, troubles } = await open(t, outDir);
  const charts = page.locator('details > .chart');
  const shown = async () => Promise.all((await charts.all()).map((chart) => chart.isVisible()));
  t.deepEqual(await shown(), [true, false, false]);
  await page.locator('details:has(> .chart) > summary').nth(2).click();
  t.deepEqual(await shown(), [false, false, true]);
  t.deepEqual(troubles, []);
});

test.serial(
  'the ladder of the C mesh has a page, which says that true knowledge cannot reach that stack',
  async (t) => {
    const folder = folderWith(t);
    writeWhole(`${folder}/ladder.json`, jsonText(await ladder(fadingMesh(), { runs: 2, workers: 0 })));
    const { page, troubles, kind } = await open(t, folder);
    t.is(kind, 'ladder');
    t.regex(await page.textContent('.notices'), /true knowledge reached no node/);
    t.deepEqual(await page.locator('tbody td:first-child').allTextContents(), [
      'true knowledge',
      '+ learnt from frames',
    ]);
    t.deepEqual(troubles, []);
  },
);

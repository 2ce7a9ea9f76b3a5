import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { sweep } from 'wanet';
import { pageOf } from '../report/pages.js';
import { folderWith } from '../support/folder.js';

test('a sweep’s figure says what it shows, its bands stay possible, and its page has the warnings', async (t) => {
  const [outDir, svgDir] = [folderWith(t), folderWith(t)];
  const scenario = {
    seconds: 1,
    warmupSeconds: 0,
    radio: { model: 'ieee802154' },
    channel: { alpha: 3 },
    topology: { nodes: [0, 30, 5000].map((x, id) => ({ id: `n${id}`, x, y: 0 })) },
    routing: { stack: 'flood' },
    traffic: { to: 'n0' },
  };
  const vary = {
    'traffic.everySeconds': [0.25, 0.5, 1],
    'channel.linkBudget.txPowerDbm': [-10, 10],
    'traffic.payloadBytes': [20, 40],
  };
  const told = [];
  const { summary } = await sweep(scenario, { vary, runs: 2, outDir, workers: 0, onWarning: (one) => told.push(one) });
  t.true(summary.some(({ meanDelaySeconds }) => meanDelaySeconds?.ci95?.[0] < 0));
  const { text } = await pageOf(outDir, { svgDir });
  t.true(told.some((warning) => /falls into 2 parts/.test(warning)));
  t.regex(text, /class="notices">.*falls into 2 parts/);

  const svg = readFileSync(join(svgDir, 'mean-delay-by-message-interval-at-transmit-power-minus-10-dbm.svg'), 'utf8');
  const texts = [...svg.matchAll(/>([^<]+)<\/text>/g)].map(([, words]) => words);
  for (const part of [
    'transmit power −10 dBm',
    'Message interval (s)',
    'Payload (bytes)',
    'means of 2 seeds',
    '95% confidence',
  ])
    t.true(texts.join(' ').includes(part), part);
  t.true(texts.every((words) => !/^[−-]?[\d.]+$/.test(words) || Number(words) >= 0));
  t.is(new Set(svg.match(/stroke-dasharray="[^"]+"/g)).size, 2);
});

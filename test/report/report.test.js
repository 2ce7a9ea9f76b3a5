import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { SaxesParser } from 'saxes';
import { report, sweep } from 'wanet';
import { folderWith } from '../support/folder.js';
import { wanet } from '../support/warm-cli.js';
import { pageOf, runFolder } from './pages.js';

test('each chart of a page can be saved as an SVG file of its own', async (t) => {
  const [outDir, svgDir] = [folderWith(t), join(folderWith(t), 'figures')];
  const scenario = { slots: 20, topology: { poisson: { meanNodes: 12 } }, traffic: { model: 'none' } };
  const vary = { 'mac.pTx': [0.1, 0.2, 0.4], 'channel.alpha': [3, 4], 'routing.agent': ['nn', 'nbo'] };
  await sweep(scenario, { vary, set: { 'knowledge.mode': 'ideal' }, runs: 2, outDir, workers: 0 });
  const { svgFiles } = await report(outDir, { svgDir });
  const names = ['adorp', 'adorp-relative-to-agent-nn'].flatMap((subject) =>
    [3, 4].map((alpha) => `${subject}-by-transmit-probability-at-path-loss-exponent-${alpha}.svg`),
  );
  t.deepEqual(
    svgFiles,
    names.map((name) => join(svgDir, name)),
  );
  t.is(readdirSync(svgDir).length, names.length);
  for (const file of svgFiles) {
    const svg = readFileSync(file, 'utf8');
    t.notThrows(() => new SaxesParser({ xmlns: true }).write(svg).close());
    t.regex(svg, /^<svg xmlns=.*mark-area.*>nbo<\/text>/s);
  }

  const [untouched, edited] = svgFiles;
  writeFileSync(edited, readFileSync(edited, 'utf8').replace('nbo', 'ours'));
  copyFileSync(untouched, join(svgDir, 'figure-1.svg'));
  const ofAnother = (await report(await runFolder(t, scenario, { trace: false }), { svgDir })).svgFiles;
  const again = await report(outDir, { svgDir, xKey: 'channel.alpha' });
  t.deepEqual(
    readdirSync(svgDir)
      .map((name) => join(svgDir, name))
      .sort(),
    [...again.svgFiles, ...ofAnother, edited, join(svgDir, 'figure-1.svg')].sort(),
    'only its own outdated charts go',
  );
  await t.throwsAsync(report(outDir, { out: join(svgDir, 'figure.pdf') }), { name: 'InputError', message: /--svg/ });
});

test('the maps of a large network keep to the size limit', async (t) => {
  const scenario = {
    seconds: 0.01,
    warmupSeconds: 0,
    radio: { model: 'ieee802154' },
    topology: { poisson: { meanNodes: 1800, exactCount: true, density: 1e-4 } },
    traffic: { model: 'none' },
  };
  const folder = await runFolder(t, scenario, { trace: false });
  const { bytes, text, warnings } = await pageOf(folder, { maxMegabytes: 1 });
  t.true(bytes < 1e6, `${bytes}`);
  t.deepEqual(warnings, []);
  t.true(text.includes('One node in 3 is drawn'));
});

test('on a packet radio the command gives the timeline’s span in seconds', async (t) => {
  const folder = await runFolder(t, {
    seconds: 4,
    warmupSeconds: 0,
    radio: { model: 'ieee802154' },
    topology: { nodes: ['a', 'b'].map((id, index) => ({ id, x: 10 * index, y: 0 })) },
    traffic: { everySeconds: 0.1 },
  });
  const { stdout } = await wanet(['report', folder, '--seconds', '1..2']);
  t.regex(stdout, /Its timeline covers 1 to 2 s of the trace's 0 to [34][.\d]* s; --seconds chooses others\.\n$/);
});

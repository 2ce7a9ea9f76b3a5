import { readFileSync, renameSync } from 'node:fs';
import { join, relative } from 'node:path';
import test from 'ava';
import { calibrate, InputError, loadScenario, run } from 'wanet';
import { decibelCorrelationOf, ricianDecibels, ricianShareBelow } from '#src/math/rician-decibels.js';
import { planRun } from '#src/scenario/plan/plan.js';
import { wanet } from '../support/cli.js';
import { near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { COHERENCE_SECONDS, calibrateSurvey, FADED_DB, makeSurvey, SITE } from '../support/surveys.js';

/** Twice a 95% interval's reach is about four standard errors. */
const holds = (t, fit, name, truth) => near(t, fit[name], truth, fit.ci95[name][1] - fit.ci95[name][0], name);
const calibrateText = (t, text, options) => calibrate(join(folderWith(t, { 'links.csv': text }), 'links.csv'), options);

test("Rayleigh fading's decibels have their closed forms", (t) => {
  near(t, ricianDecibels(0).meanDb, -2.5068, 1e-4);
  near(t, ricianDecibels(0).deviationDb, 5.57, 1e-3);
  near(t, ricianDecibels(10 ** 0.8).meanDb, FADED_DB, 1e-3);
  near(t, ricianShareBelow(0, -10), 1 - Math.exp(-0.1), 1e-6);
  // Li₂(ρ²) over π²/6, and for a strong direct path ρ itself. The grid of the sum is good to 0.01.
  near(t, decibelCorrelationOf(0)(Math.SQRT1_2), 0.58224 / 1.64493, 0.01);
  near(t, decibelCorrelationOf(1000)(0.6), 0.6, 0.005);
});

test('a survey without scatter gives its line and its offsets exactly', async (t) => {
  const [places, offsets] = [
    [0, 1, 10, 100],
    [1, -2, 0, 1],
  ];
  const rows = places.flatMap((from, a) =>
    places.flatMap((to, b) =>
      a === b ? [] : `${a},${b},${-40 - 25 * Math.log10(Math.abs(from - to)) + offsets[b]}\n`,
    ),
  );
  const layout = `id,x,y\n${places.map((x, id) => `${id},${x},0\n`).join('')}`;
  const fit = await calibrateSurvey(folderWith(t), { links: `src,dst,rssi\n${rows.join('')}`, layout });
  for (const [name, value] of Object.entries({ alpha: 2.5, rssiAt1mDbm: -40, shadowingSigmaDb: 0 }))
    near(t, fit[name], value, 1e-6, name);
  t.deepEqual(fit.scenario.radio.rssi.offsetsDb, { ...offsets });
  t.like(fit, { noiseFloorDbm: null, ricianKDb: null, coherenceSeconds: null, withUnheardLinks: null });
  t.regex(fit.cannotTell.join(), /no link has 8 rows.*it needs delivery ratios/);
});

test('means with delivery ratios give the path loss, the offsets and the noise floor', async (t) => {
  const survey = makeSurvey(1, { nodeCount: 30, side: 40 });
  const fit = await calibrateSurvey(folderWith(t), survey, { frameBytes: 100 });
  for (const name of ['alpha', 'rssiAt1mDbm', 'shadowingSigmaDb']) holds(t, fit, name, SITE[name]);
  // Four standard errors of an offset: each of 29 differences scatters by 0.14 dB.
  for (const [node, { offsetDb }] of fit.offsets.entries())
    near(t, offsetDb, survey.nodes[node].offsetDb - survey.meanOffsetDb, 0.11);
  near(t, fit.noiseFloorDbm, SITE.noiseFloorDbm + survey.meanOffsetDb, 0.05);
  t.deepEqual([fit.warnings, fit.ricianKDb], [[], null]);
  near(t, fit.scenario.channel.linkBudget.lossAt1mDb, -fit.rssiAt1mDbm, 0.005);
});

test('a log of frames gives the K factor and the ageing, and the scenario makes up for the mean of a fade', async (t) => {
  const fit = await calibrateSurvey(folderWith(t), makeSurvey(2, { nodeCount: 10, side: 10, rounds: 200 }));
  holds(t, fit, 'ricianKDb', SITE.ricianKDb);
  holds(t, fit, 'coherenceSeconds', COHERENCE_SECONDS);
  t.true(fit.ci95.ricianKDb[1] - fit.ci95.ricianKDb[0] < 1.5);
  const { channel, radio } = fit.scenario;
  near(t, channel.linkBudget.lossAt1mDb, -fit.rssiAt1mDbm + FADED_DB, 0.1);
  t.like((await planRun(fit.scenario)).fadingLaw, { model: 'gauss-markov' });
  t.is(radio.rssi.stepDb, 1);
});

test('links too weak to be heard bias the fit, and the warning gives the line without that bias', async (t) => {
  const folder = folderWith(t);
  const whole = await calibrateSurvey(folder, makeSurvey(3, { nodeCount: 50, side: 60 }), { ratioColumn: 'none' });
  const survey = makeSurvey(3, { nodeCount: 50, side: 60, weakestDbm: -90 });
  const fit = await calibrateSurvey(folder, survey, { ratioColumn: 'none' });
  t.true(fit.ci95.alpha[1] < SITE.alpha - 0.5);
  near(t, fit.withUnheardLinks.alpha, SITE.alpha, 1.5 * (whole.ci95.alpha[1] - whole.ci95.alpha[0]));
  near(t, fit.withUnheardLinks.shadowingSigmaDb, SITE.shadowingSigmaDb, 1);
  t.regex(fit.warnings[0], /never heard each other\. Links too weak to be heard bias the fit/);
  const [alpha, lossDb, sigmaDb] = fit.warnings
    .join()
    .match(/(?<=--set channel[\w.]+=)[\d.]+/g)
    .map(Number);
  const { withUnheardLinks: line, rssiAt1mDbm, scenario } = fit;
  near(t, alpha, line.alpha, 0.005);
  near(t, lossDb - scenario.channel.linkBudget.lossAt1mDb, rssiAt1mDbm - line.levelAt1mDb, 0.01);
  near(t, sigmaDb, line.shadowingSigmaDb, 0.005);
});

test('an exponent that no scenario can have is reported as it is, and the scenario still runs', async (t) => {
  const site = { ...SITE, alpha: 1.5, shadowingSigmaDb: 1 };
  const fit = await calibrateSurvey(folderWith(t), makeSurvey(4, { site }));
  holds(t, fit, 'alpha', 1.5);
  t.is((await planRun(fit.scenario)).network.alpha, 2.01);
  t.regex(fit.warnings.join(), /a scenario cannot have α = 1\.\d\d/);
  t.regex(fit.cannotTell.join(), /do not fall with the RSSI/);
});

test('a few rows, steady rows or only SNR give nulls, and a scenario that runs', async (t) => {
  const steady = Array.from({ length: 60 }, (_, time) => `${time},a,b,-60\n`).join('');
  for (const text of [
    'src,dst,rssi\na,b,-60\n',
    `time,src,dst,rssi\n${steady}`,
    'src,dst,snr,pdr\na,b,9,1\nb,a,3,0.5\n',
  ]) {
    const fit = await calibrateText(t, text);
    t.like(fit, {
      alpha: null,
      rssiAt1mDbm: null,
      shadowingSigmaDb: null,
      noiseFloorDbm: null,
      coherenceSeconds: null,
    });
    t.notRegex(
      JSON.stringify(fit, (_, value) => (Number.isNaN(value) ? 'NaN' : value)),
      /NaN/,
    );
    t.is((await run({ ...fit.scenario, seconds: 1 })).nodes, 2);
  }
});

test("only the chosen time is fitted, and a pile of readings is the chip's floor", async (t) => {
  const rows = Array.from({ length: 200 }, (_, time) => `${time},a,b,${Math.max(-91, -101 + (time % 20))}\n`);
  const text = `time,src,dst,rssi\n${rows.join('')}`;
  t.is((await calibrateText(t, text)).scenario.radio.rssi.floorDbm, -91);
  t.is((await calibrateText(t, text, { fromSeconds: 10, untilSeconds: 30 })).survey.rows, 20);
  await t.throwsAsync(calibrateText(t, text, { fromSeconds: 500 }), {
    instanceOf: InputError,
    message: /rows end at 199 s/,
  });
});

test('the command writes a scenario that moves with its links, and a page of plots', async (t) => {
  const links = makeSurvey(5, { side: 40 }).links.replaceAll(/^0,|(?<=^\d+,)0,/gm, '<b>,');
  const folder = folderWith(t, { 'site/links.csv': links });
  const args = [
    'calibrate',
    'links.csv',
    '--frame-bytes',
    '100',
    '--set',
    'radio.chip=cc2420',
    '--out',
    'fit',
    '--json',
  ];
  const { json } = await wanet(args, { cwd: join(folder, 'site') });
  t.like(json, { alpha: null, rssiAt1mDbm: null, shadowingSigmaDb: null });
  renameSync(join(folder, 'site'), join(folder, 'moved'));
  const scenario = loadScenario(join(folder, 'moved/fit/scenario.yaml'), { seconds: 1 });
  t.is(relative(folder, scenario.channel.links.file), join('moved', 'links.csv'));
  near(t, scenario.channel.linkBudget.noiseFloorDbm, json.noiseFloorDbm, 0.005);
  t.like(await run(scenario), { nodes: 12, scenario: { radio: { chip: 'cc2420' } } });
  const page = readFileSync(join(folder, 'moved/fit/calibration.html'), 'utf8');
  t.regex(page, /<h2>Delivery<\/h2>[\s\S]*<svg[\s\S]*<h2>The two directions/);
  t.true(page.includes('&#60;b&#62;') && !page.includes('<b>'));
});

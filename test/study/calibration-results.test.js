/** From given fits to the figures, the warnings and the scenario. */

import test from 'ava';
import { createRadio, radioSchema } from '#src/radios/catalogue.js';
import { calibratedScenario } from '#src/study/calibrate/calibrated-scenario.js';
import { calibrationOf } from '#src/study/calibrate/calibration.js';
import { fitSurvey } from '#src/study/calibrate/fit-survey.js';
import { near } from '../support/expect.js';
import { linkOf, SIX_NODES, surveyOf } from '../support/small-surveys.js';

const settings = radioSchema.parse({ model: 'ieee802154' });
const fitOf = (survey, layout) => fitSurvey(survey, layout, createRadio(settings));
const SIX = fitOf(SIX_NODES.survey, SIX_NODES.layout);
const fitted = (value) => ({ value, ci95: null });

function scenarioOf(fit) {
  const warnings = [];
  const parts = { radio: { model: 'ieee802154' }, settings, links: { file: 'links.csv' }, warnings };
  return { ...calibratedScenario({ ...SIX, ...fit }, parts), warnings: warnings.join('\n') };
}

/** Through points at 10 m and 100 m, whose mean span is 15 dB. */
const lineOf = (alpha, levelAt1mDb, sigmaDb, withUnheard) => ({
  alpha: fitted(alpha),
  levelAt1mDb: fitted(levelAt1mDb),
  sigmaDb: fitted(sigmaDb),
  points: [{ metres: 10 }, { metres: 100 }],
  withUnheard,
});

test('a scenario has the fitted line and offsets, and its sink is the first node that hears most', (t) => {
  const { channel, radio, traffic, warnings } = scenarioOf({
    links: [linkOf(0, 1, [0]), linkOf(0, 2, [0]), linkOf(1, 2, [0]), linkOf(0, 3, [0]), linkOf(1, 3, [0])],
  });
  t.deepEqual(channel, {
    alpha: 3.251,
    linkBudget: { txPowerDbm: 0, lossAt1mDb: 36.41 },
    shadowing: { sigmaDb: 3.63 },
    fading: { model: 'none' },
  });
  t.deepEqual(radio.rssi, { offsetsDb: { a: -0.73, b: 2.27, c: -2.6, d: 0.65, e: -2.23, f: 2.65 } });
  t.is(traffic.to, 'c');
  t.regex(
    warnings,
    /alpha=3\.6 --set channel\.linkBudget\.lossAt1mDb=32\.5\d --set channel\.shadowing\.sigmaDb=3\.6\d$/,
  );
});

test('a line beyond the limits turns about its mean level', (t) => {
  const unheard = { alpha: 3, levelAt1mDb: -30, sigmaDb: 30 };
  const flat = scenarioOf({ pathLoss: lineOf(1.01, -50, 25, unheard) });
  t.like(flat.channel, { alpha: 2.01, linkBudget: { lossAt1mDb: 35 }, shadowing: { sigmaDb: 20 } });
  t.regex(flat.warnings, /cannot have α = 1\.01, so it has 2\.01.*\n.*shadowing stops at 20 dB/);
  t.regex(flat.warnings, /alpha=3 .*lossAt1mDb=30 .*sigmaDb=20$/);
  const steep = scenarioOf({ pathLoss: lineOf(41, -50, 1, { ...unheard, alpha: 41 }) });
  t.like(steep.channel, { alpha: 40, linkBudget: { lossAt1mDb: 65 } });
  t.notRegex(steep.warnings, /unheard|shadowing/);
  t.is(scenarioOf({ pathLoss: lineOf(3, -50, 1, { ...unheard, alpha: 2 }) }).warnings, '');
});

test('a level above the transmit power raises it, and an SNR stands on the noise floor', (t) => {
  const loud = scenarioOf({ pathLoss: lineOf(3, 4.25, 1, { alpha: 4, levelAt1mDb: 9.5, sigmaDb: 2 }) });
  t.deepEqual(loud.channel.linkBudget, { txPowerDbm: 5, lossAt1mDb: 0.75 });
  t.regex(loud.warnings, /txPowerDbm=9\.5 --set channel\.linkBudget\.lossAt1mDb=0 /);
  const bySnr = scenarioOf({ survey: { ...SIX.survey, level: 'snr' }, pathLoss: lineOf(3, 60, 1) });
  t.is(bySnr.channel.linkBudget.lossAt1mDb, 46.99);
});

test('fading becomes none, iid, or one or two time scales', (t) => {
  const channelOf = (kDb, ageing) =>
    scenarioOf({ pathLoss: lineOf(3, -50, 1), fading: { ricianKDb: fitted(kDb), ageing } }).channel;
  t.deepEqual(
    [channelOf(40).fading, channelOf(39.984).fading],
    [{ model: 'none' }, { model: 'iid', ricianKDb: 39.98 }],
  );
  // At K = 5 dB the mean of the decibels is 1.147 below the mean power.
  t.is(channelOf(5).linkBudget.lossAt1mDb, 48.85);
  const one = { model: 'gauss-markov', ricianKDb: 5, coherenceSeconds: 0.123 };
  const scales = { fastSeconds: 0.12345, slowSeconds: 45.678 };
  t.deepEqual(channelOf(5, { ...scales, slowShare: 0 }).fading, one);
  t.deepEqual(channelOf(5, { ...scales, slowShare: 1 / 3 }).fading, {
    ...one,
    slow: { share: 0.333, coherenceSeconds: 45.7 },
  });
});

test('without a path loss a scenario replays the first channel, and adds no offsets', (t) => {
  const replayOf = (channels) => scenarioOf({ pathLoss: undefined, survey: { ...SIX.survey, channels } });
  t.deepEqual(replayOf(['11']).channel, { links: { file: 'links.csv' } });
  t.deepEqual(replayOf(['11']).radio, { model: 'ieee802154' });
  t.deepEqual(
    [replayOf(['11', '26']), replayOf(['011', '26'])].map(({ channel }) => channel.links.channel),
    [11, '011'],
  );
  t.regex(replayOf(['11', '26']).warnings, /pools 2 channels, and the scenario replays channel 11\./);
});

test('a calibration counts what was surveyed, and names its level by its kind', (t) => {
  const calibration = calibrationOf(SIX);
  t.like(calibration, {
    version: 1,
    snrAt1mDb: null,
    spreadDb: null,
    survey: { nodes: 6, links: 18, rows: 18, frameBytes: 100 },
  });
  t.regex(
    calibration.warnings[0],
    /^6 pairs of nodes, beside the 9 fitted.* below -92\.6 dBm, α is 3\.60, .* -32\.6 dBm and the shadowing 3\.7 dB/,
  );
  const bySnr = calibrationOf(fitOf({ ...SIX_NODES.survey, level: 'snr' }, SIX_NODES.layout));
  t.like(bySnr, { rssiAt1mDbm: null, offsets: { length: 0 } });
  t.is(typeof bySnr.snrAt1mDb, 'number');
  t.regex(bySnr.cannotTell.join(), /an SNR is free of them.*the file has only SNR/);
});

test('a calibration says why it cannot tell how links age', (t) => {
  const calibrationWith = (rowCount, given) => {
    const levelsDb = Array.from({ length: rowCount }, (_, row) => -70 + (-1) ** row);
    return calibrationOf(fitOf(surveyOf([linkOf(0, 1, levelsDb, given?.hasRatios ? 0 : undefined)], given)));
  };
  const gapWith = (...given) => calibrationWith(...given).cannotTell[2];
  t.regex(gapWith(7), /no link has 8 rows\.$/);
  t.regex(gapWith(8, { hasRatios: true }), /a mean over many frames/);
  t.regex(gapWith(8, { hasTimes: false }), /the file has no times/);
  t.regex(gapWith(11), /at 12 times or more/);
  t.regex(gapWith(12), /rows 0\.50 s apart are as good as independent/);
  near(t, calibrationWith(8).spreadDb, Math.sqrt(8 / 7), 1e-12);
});

test("a calibration warns of swings beyond Rayleigh's, of a chip's floor, and of a guessed frame length", (t) => {
  const warningsOf = (fit) => calibrationOf({ ...SIX, pathLoss: undefined, ...fit }).warnings.join();
  const swinging = (spreadDb, kDb) => warningsOf({ fading: { spreadDb, ricianKDb: fitted(kDb) } });
  t.regex(swinging(6.2, -19.5), /swing by 6\.2 dB, and no fading gives more than 5\.57 dB/);
  t.deepEqual([swinging(6.1, -20), swinging(6.2, -18.5)], ['', '']);
  const register = { stepDb: 1, floorDbm: -91 };
  t.regex(warningsOf({ register, pathLoss: { ...SIX.pathLoss, unheardCount: 0 } }), /^readings pile up at -91 dBm/);
  const delivery = { noiseFloorDbm: fitted(-90) };
  t.regex(warningsOf({ delivery }), /to have 100 bytes/);
  t.is(warningsOf({ register, delivery, survey: { ...SIX.survey, frameBytes: 100 } }), '');
});

/** Either side of the fits' limits, and how the fits hand on to one another. */

import test from 'ava';
import jStat from 'jstat';
import { radioSchema } from '#src/radios/catalogue.js';
import { calibratedScenario } from '#src/study/calibrate/calibrated-scenario.js';
import { calibrationOf } from '#src/study/calibrate/calibration.js';
import { fitNoiseFloor } from '#src/study/calibrate/fit-noise-floor.js';
import { fitOffsets } from '#src/study/calibrate/fit-offsets.js';
import { fitPathLoss } from '#src/study/calibrate/fit-path-loss.js';
import { fitSurvey } from '#src/study/calibrate/fit-survey.js';
import { near } from '../support/expect.js';
import { linkOf, SIX_NODES, surveyOf } from '../support/small-surveys.js';

const listOf = (length, itemAt) => Array.from({ length }, (_, index) => itemAt(index));
const logistic = (x) => 1 / (1 + Math.exp(-x));
/** The odds that a frame arrives grow by e with each `widthDb` of SNR. */
const radioOf = (widthDb) => ({
  tuning: {},
  phy: {
    lockSinr: () => 0,
    airtimeSlots: () => 1,
    safeSlots: () => 0,
    logSurvivalPerSlot: (_tuning, snr) => Math.log(logistic((10 * Math.log10(snr)) / widthDb)),
  },
});
const radio = radioOf(1);

function floorFit(snrsDb, widthDb = 1) {
  const links = snrsDb.map((snrDb) => linkOf(0, 1, [snrDb - 90], logistic(snrDb / widthDb)));
  return fitNoiseFloor(links, radioOf(widthDb), 100, 0);
}

test('a row is weak below a chance of 0.9, and strong above 0.1', (t) => {
  // The odds are 9 at 2.197 dB.
  for (const sign of [1, -1]) {
    const fitAt = (snrDb) => floorFit([0, 1, snrDb, 5].map((value) => sign * value));
    near(t, fitAt(2.15).noiseFloorDbm.value, -90, 1e-3);
    t.is(fitAt(2.25).noiseFloorDbm, undefined);
    t.deepEqual(fitAt(2.25).curve, []);
  }
});

test('levels 0.02 dB apart stay apart on a steep curve, which is drawn every 0.2 dB', (t) => {
  const snrsDb = listOf(26, (step) => 0.02 * (step - 12));
  const { errorRms, curve } = floorFit(snrsDb, 0.1);
  near(t, errorRms, 0, 1e-3);
  t.deepEqual(
    curve.map(({ rssiDbm }) => rssiDbm.toFixed(2)),
    ['-90.24', '-90.04', '-89.84'],
  );
});

test('the floor may lie well outside the levels', (t) => {
  for (const sign of [1, -1]) {
    const links = [20, 22, 24].map((snrDb) => linkOf(0, 1, [sign * snrDb - 90], logistic((sign * snrDb) / 12)));
    near(t, fitNoiseFloor(links, radioOf(12), 100, 0).noiseFloorDbm.value, -90, 0.01);
  }
});

test('the floor is free of the offsets, and shares their doubt, only beside a path loss', (t) => {
  const offsetsDb = [-1, 0, 1];
  const links = [0, 1, 2, 3].flatMap((pair) => {
    const [a, b, snrDb] = [pair, (pair + 1) % 4, pair - 1.5];
    const linkTo = (from, to) => linkOf(from, to, [snrDb - 90 + (offsetsDb[to] ?? 0)], logistic(snrDb));
    return [linkTo(a, b), linkTo(b, a)];
  });
  const survey = surveyOf(links, { hasRatios: true });
  const { noiseFloorDbm, errorRms } = fitSurvey(survey, SIX_NODES.layout, radio).delivery;
  near(t, errorRms, 0, 1e-3);
  near(t, noiseFloorDbm.ci95[1], -90 + 3.182446 * Math.sqrt(2 / 3 / 4), 5e-3);
  t.deepEqual(fitSurvey(survey, undefined, radio).delivery, fitNoiseFloor(links, radio, 100, 0));
  t.is(fitSurvey({ ...survey, level: 'snr' }, undefined, radio).delivery, undefined);
});

test('one-way links have no offsets, so an exact line has no doubt', (t) => {
  const x = [0, 1, 10, 100, 1000];
  const links = listOf(4, (leaf) => linkOf(0, leaf + 1, [-40 - 30 * leaf]));
  const { offsets, pathLoss } = fitSurvey(surveyOf(links), { x, y: x.map(() => 0) }, radio);
  t.is(offsets, undefined);
  for (const levelDb of pathLoss.levelAt1mDb.ci95) near(t, levelDb, -40, 1e-9);
});

test('a floor is a pile of one reading in 500 or more, beyond four standard errors', (t) => {
  const floorOf = (...counts) => {
    const levels = counts.flatMap((count, step) => Array(count).fill(step - 91));
    return fitSurvey(surveyOf([linkOf(0, 1, levels, 1)], { hasTimes: false }), undefined, radio).register.floorDbm;
  };
  t.deepEqual([floorOf(20, 1, 9979), floorOf(20, 1, 9980)], [-91, undefined]);
  t.deepEqual([floorOf(19, 1, 50), floorOf(18, 1, 50), floorOf(70, 30)], [-91, undefined, undefined]);
});

test('offsets along a long chain are exact, and one loop is enough for an interval', (t) => {
  const bothWays = (a, b, differenceDb) => [linkOf(a, b, [differenceDb]), linkOf(b, a, [0])];
  const chain = listOf(60, (node) => bothWays(node, node + 1, 0.001 * (2 * node + 1))).flat();
  for (const [node, { value }] of fitOffsets(chain, 61).offsetsDb.entries())
    near(t, value, 0.001 * (node ** 2 - 1210), 1e-8);
  const { offsetsDb } = fitOffsets(listOf(3, (node) => bothWays(node, (node + 1) % 3, 1)).flat(), 3);
  // The residual variance is 3, and a triangle's pseudo-inverse has 2/9 on its diagonal.
  for (const { ci95 } of offsetsDb) near(t, ci95[1], 12.7062 * Math.sqrt(2 / 3), 1e-3);
});

/** ln Φ(z), by its asymptotic series in the far tail. */
const logShareBelow = (z) =>
  z > -5
    ? Math.log(jStat.normal.cdf(z, 0, 1))
    : Math.log((1 - z ** -2 + 3 * z ** -4) / (-z * Math.sqrt(2 * Math.PI))) - z ** 2 / 2;

test('the line with unheard pairs is at the top of the likelihood, even if a short one is unheard', (t) => {
  const x = listOf(14, (node) => 1.4 ** node);
  const pairs = x.flatMap((_, a) => listOf(a, (b) => ({ a, b, spanDb: 10 * Math.log10(x[a] - x[b]) })));
  for (const pair of pairs) pair.levelDb = -40 - 3 * pair.spanDb + 0.5 * Math.sin(7 * pair.a + 3 * pair.b);
  for (const isShortUnheard of [false, true]) {
    const heard = pairs.filter(({ a, levelDb }) => levelDb > -94 && !(isShortUnheard && a === 1));
    const links = heard.map(({ a, b, levelDb }) => linkOf(a, b, [levelDb]));
    const line = fitPathLoss(links, { x, y: x.map(() => 0) }, 0).withUnheard;
    const logLikelihood = ({ alpha, levelAt1mDb, sigmaDb }) =>
      pairs.reduce((sum, pair) => {
        if (heard.includes(pair))
          return sum - Math.log(sigmaDb) - ((pair.levelDb - levelAt1mDb + alpha * pair.spanDb) / sigmaDb) ** 2 / 2;
        return (
          sum + logShareBelow((line.weakestDb - levelAt1mDb + (alpha * Math.round(20 * pair.spanDb)) / 20) / sigmaDb)
        );
      }, 0);
    for (const name of ['alpha', 'levelAt1mDb', 'sigmaDb']) {
      const [below, at, above] = [-0.01, 0, 0.01].map((by) => logLikelihood({ ...line, [name]: line[name] + by }));
      near(t, (0.005 * (above - below)) / (2 * at - above - below), 0, isShortUnheard ? 0.01 : 3e-4, name);
    }
  }
});

const SIX = fitSurvey(SIX_NODES.survey, SIX_NODES.layout, radio);

test('a calibration reports each fit, and says what is missing', (t) => {
  const delivery = { noiseFloorDbm: { value: -90, ci95: [-91, -89] }, errorRms: 0.25 };
  const full = calibrationOf({ ...SIX, delivery, repeated: [linkOf(0, 1, [1, 3, 5])], fading: { ageing: {} } });
  t.like(full, { noiseFloorDbm: -90, deliveryErrorRms: 0.25, spreadDb: 2, asymmetryDb: 3 });
  t.like(full, { withUnheardLinks: { pairs: 6 }, ci95: { noiseFloorDbm: [-91, -89] }, cannotTell: { length: 3 } });
  t.regex(full.cannotTell.join('\n'), /^The transmit power.*\nWhether a node.*\nHow weak/);
  const bare = calibrationOf({ ...SIX, pathLoss: undefined, offsets: undefined, delivery: { errorRms: 0.25 } });
  t.like(bare, { alpha: null, deliveryErrorRms: null, asymmetryDb: null, withUnheardLinks: null });
  t.regex(bare.cannotTell.join('\n'), /need 4 pairs.*\n.*both ways.*\n.*8 rows\.\n.*do not fall/);
  t.regex(calibrationOf({ ...SIX, layout: undefined }).cannotTell.join(), /--layout.*as shadowing.*needs delivery/);
  const { warnings } = calibrationOf({ ...SIX, pathLoss: { ...SIX.pathLoss, unheardCount: 1 } });
  t.regex(warnings[0], /^1 pair of nodes/);
});

test('a scenario has the register, the floor and the places', (t) => {
  const scenarioOf = (fit, warnings = []) =>
    calibratedScenario(
      { ...SIX, delivery: { noiseFloorDbm: { value: -90.126 } }, ...fit },
      { radio: {}, settings: radioSchema.parse({ model: 'ieee802154' }), links: { file: 'a.csv' }, warnings },
    );
  const register = { stepDb: 1, floorDbm: -91 };
  const replay = scenarioOf({ pathLoss: undefined, register, links: [linkOf(1, 0, [0]), linkOf(0, 1, [0])] });
  t.deepEqual(replay.channel, { links: { file: 'a.csv' }, linkBudget: { noiseFloorDbm: -90.13 } });
  t.deepEqual([replay.radio, replay.traffic], [{ rssi: register }, { model: 'poisson', to: 'a' }]);
  t.deepEqual(replay.topology.nodes[1], { id: 'b', x: 3, y: 4 });
  t.deepEqual(scenarioOf({ pathLoss: undefined, register: { stepDb: 1 } }).radio, { rssi: { stepDb: 1 } });
  const warnings = [];
  const withUnheard = { alpha: 3, levelAt1mDb: -0.5, sigmaDb: 2 };
  t.is(scenarioOf({ pathLoss: { ...SIX.pathLoss, withUnheard } }, warnings).channel.linkBudget.noiseFloorDbm, -90.13);
  t.regex(warnings[0], /alpha=3 --set channel\.linkBudget\.lossAt1mDb=0\.5 /);
});

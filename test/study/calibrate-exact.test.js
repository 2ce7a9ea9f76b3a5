/** Small surveys whose fits and intervals can be worked out by hand. Quantiles are those of the usual tables. */

import test from 'ava';
import { meanOf, near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { calibrateSurvey } from '../support/surveys.js';

const PLACES = [0, 2, 7, 20, 55];
const NODES = [...PLACES.keys()];
const LINKS = NODES.flatMap((from) => NODES.flatMap((to) => (from === to ? [] : [[from, to]])));
const spanDbOf = (from, to) => 10 * Math.log10(Math.abs(PLACES[from] - PLACES[to]));
const lineAt = (from, to) => -40 - 3 * spanDbOf(from, to);
/** ±1, opposite in a pair's two directions. Each node sends and hears two of either sign, so no offset explains it. */
const swirlOf = (from, to) => ((to - from + 5) % 5 <= 2 ? 1 : -1);
const shadowOf = (from, to) => 4 * Math.sin(1 + 3 * (from + to) + from * to);

function fitOf(t, levelOf) {
  const links = `src,dst,rssi\n${LINKS.map((link) => `${link},${levelOf(...link)}\n`).join('')}`;
  const layout = `id,x,y\n${PLACES.map((metres, id) => `${id},${0.6 * metres},${0.8 * metres}\n`).join('')}`;
  return calibrateSurvey(folderWith(t), { links, layout });
}

/** Least squares over all links, from the normal equations. */
function leastSquares(levelOf) {
  const mean = (of) => meanOf(LINKS.map((link) => of(spanDbOf(...link), levelOf(...link))));
  const [x, y, xx, xy] = [mean((x) => x), mean((_, y) => y), mean((x) => x * x), mean((x, y) => x * y)];
  const slope = (xy - x * y) / (xx - x * x);
  const levelDb = y - slope * x;
  const sigmaDb = Math.sqrt(mean((x, y) => (y - levelDb - slope * x) ** 2));
  return { alpha: -slope, levelDb, sigmaDb, spanVariance: xx - x * x, meanSquaredSpan: xx };
}

function intervalIs(t, interval, expected, label) {
  for (const end of [0, 1]) near(t, interval[end], expected[end], 2e-3, label);
}

test("the difference between a pair's two directions counts as shadowing", async (t) => {
  const fit = await fitOf(t, (from, to) => lineAt(from, to) + 3 * swirlOf(from, to));
  for (const [name, value] of Object.entries({ alpha: 3, rssiAt1mDbm: -40, shadowingSigmaDb: 3, asymmetryDb: 6 }))
    near(t, fit[name], value, 1e-6, name);
  t.is(fit.scenario.channel.shadowing.sigmaDb, 3);
  // χ² with one degree of freedom for each of the ten pairs.
  intervalIs(
    t,
    fit.ci95.shadowingSigmaDb,
    [20.4832, 3.24697].map((chi) => 3 * Math.sqrt(10 / chi)),
  );
});

test('the shadowing is the rms residual of the links, between pairs and within them', async (t) => {
  const levelOf = (from, to) => lineAt(from, to) + shadowOf(from, to) + 2 * swirlOf(from, to);
  const [fit, expected] = [await fitOf(t, levelOf), leastSquares(levelOf)];
  near(t, fit.alpha, expected.alpha, 1e-6);
  near(t, fit.rssiAt1mDbm, expected.levelDb, 1e-6);
  near(t, fit.shadowingSigmaDb, expected.sigmaDb, 1e-6);
});

test("the line has Student's intervals and the shadowing χ², with a pair as one sample", async (t) => {
  const levelOf = (from, to) => lineAt(from, to) + shadowOf(from, to);
  const { ci95 } = await fitOf(t, levelOf);
  const { alpha, levelDb, sigmaDb, spanVariance, meanSquaredSpan } = leastSquares(levelOf);
  // Ten pairs leave eight degrees of freedom.
  const reach = 2.306 * Math.sqrt(sigmaDb ** 2 / 8 / spanVariance);
  const levelReach = reach * Math.sqrt(meanSquaredSpan);
  intervalIs(t, ci95.alpha, [alpha - reach, alpha + reach], 'α');
  intervalIs(t, ci95.rssiAt1mDbm, [levelDb - levelReach, levelDb + levelReach], 'level');
  intervalIs(
    t,
    ci95.shadowingSigmaDb,
    [17.5345, 2.17973].map((chi) => sigmaDb * Math.sqrt(10 / chi)),
    'σ',
  );
});

test("an offset's interval follows from what the offsets leave unexplained", async (t) => {
  const offsetsDb = [2, -1, 0, 3, -4];
  const fit = await fitOf(t, (from, to) => lineAt(from, to) + offsetsDb[to] + 0.5 * swirlOf(from, to));
  // Ten differences miss by 1 dB each, with 10 − 4 degrees of freedom. Among n nodes an offset has (n − 1)/n² of that variance.
  const reach = 2.4469 * Math.sqrt((10 / 6) * (4 / 25));
  for (const [node, offsetDb] of offsetsDb.entries()) {
    near(t, fit.offsets[node].offsetDb, offsetDb, 1e-6);
    intervalIs(t, fit.offsets[node].ci95, [offsetDb - reach, offsetDb + reach], `node ${node}`);
  }
  // The mean of five such offsets is in doubt, and with it the level at 1 m.
  const levelReach = 2.306 * Math.sqrt(30 / 4 / 5);
  intervalIs(t, fit.ci95.rssiAt1mDbm, [-40 - levelReach, -40 + levelReach], 'level');
});

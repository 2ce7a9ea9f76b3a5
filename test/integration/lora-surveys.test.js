import { join } from 'node:path';
import test from 'ava';
import jStat from 'jstat';
import { calibrate } from 'wanet';
import { meanOf, near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { loraSurvey, SHAPES, TRUTH } from '../support/lora-surveys.js';

const SURVEYS = 200;

/**
 * The Cramér–Rao bound on the standard error of α in the range test whose SNR saturates from 9 dB: 120 readings from 200 m
 * to 5 km. It inverts Fisher's information of a censored normal, in the level, α and σ.
 */
function leastErrorOfSnrRangeTest() {
  const { alpha, sigmaDb, lossAt1mDb, noiseDbm } = TRUTH;
  const information = jStat.zeros(3, 3);
  for (let reading = 0; reading < 120; reading++) {
    const spanDb = 10 * Math.log10(200 * 25 ** ((reading + 0.5) / 120));
    const z = Math.max(-6, Math.min(6, (9 - (14 - lossAt1mDb - noiseDbm - alpha * spanDb)) / sigmaDb));
    const [density, below] = [jStat.normal.pdf(z, 0, 1), jStat.normal.cdf(z, 0, 1)];
    const bound = density * (density / (1 - below) - z);
    const [mean, mixed, deviation] = [below + bound, z * bound - density, 2 * below + z * (z * bound - density)];
    const parts = [
      [mean, mean * spanDb, mixed],
      [mean * spanDb, mean * spanDb ** 2, mixed * spanDb],
      [mixed, mixed * spanDb, deviation],
    ];
    for (const [row, cells] of parts.entries())
      for (const [column, cell] of cells.entries()) information[row][column] += cell;
  }
  return sigmaDb * Math.sqrt(jStat.inv(information)[1][1]);
}

for (const shape of SHAPES) {
  test(`calibration finds α in LoRa surveys, and its interval holds it nine times in ten: ${shape}`, async (t) => {
    const fits = [];
    for (let seed = 1; seed <= SURVEYS; seed++) {
      const files = loraSurvey(shape, seed);
      const folder = folderWith(t, files);
      const layout = files['sites.csv'] && join(folder, 'sites.csv');
      fits.push(await calibrate(join(folder, 'links.csv'), { layout, radio: { model: 'lora', spreadingFactor: 12 } }));
    }
    const errors = fits.map(({ alpha }) => alpha - TRUTH.alpha);
    const heldShare = meanOf(
      fits.map(({ ci95: { alpha } }) => Number(alpha[0] <= TRUTH.alpha && TRUTH.alpha <= alpha[1])),
    );
    t.log(
      `mean error ${meanOf(errors).toFixed(3)}, within 0.2 ${meanOf(errors.map((error) => Number(Math.abs(error) <= 0.2)))}, held ${heldShare}`,
    );
    const rms = Math.sqrt(meanOf(errors.map((error) => error ** 2)));
    near(t, rms, 0, 0.2);
    if (shape === 'rangeTestOfSnr') {
      const least = leastErrorOfSnrRangeTest();
      t.log(`rms ${rms.toFixed(3)}, Cramér–Rao bound ${least.toFixed(3)}`);
      near(t, rms, least, (3 * least) / Math.sqrt(2 * SURVEYS));
      near(t, meanOf(errors), 0, (3 * least) / Math.sqrt(SURVEYS));
    }
    t.true(heldShare >= 0.9, `${heldShare}`);
  });
}

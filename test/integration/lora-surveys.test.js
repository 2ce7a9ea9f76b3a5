import { join } from 'node:path';
import test from 'ava';
import { calibrate } from 'wanet';
import { meanOf, near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { loraSurvey, SHAPES, TRUTH } from '../support/lora-surveys.js';

const SURVEYS = 200;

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
    near(t, Math.sqrt(meanOf(errors.map((error) => error ** 2))), 0, 0.2);
    t.true(heldShare >= 0.9, `${heldShare}`);
  });
}

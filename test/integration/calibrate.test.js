import test from 'ava';
import { near, SIGMAS } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { coverageOver } from '../support/surveys.js';

const SURVEY_COUNT = 150;

test("calibrate's intervals hold the known values about 95% of the time", async (t) => {
  const held = Object.entries(await coverageOver(folderWith(t), SURVEY_COUNT));
  t.is(held.length, 7);
  for (const [name, share] of held) near(t, share, 0.95, SIGMAS * Math.sqrt((0.95 * 0.05) / SURVEY_COUNT), name);
});

/** Hunts for each planted error, and again with the error mended. Arguments choose errors by a word of their names. */

import { hunt } from 'wanet';
import { MENDED, PLANTED } from '../study/hunt/planted.js';

const words = process.argv.slice(2);
for (const [name, { scenario }] of Object.entries(PLANTED)) {
  if (words.length > 0 && !words.some((word) => name.includes(word))) continue;
  const { tried, first, smallest } = await hunt(scenario, { workers: 0 });
  console.log(`\n${name}: ${smallest ? `found in run ${tried}, with ${first.faults.length} faults` : 'NOT FOUND'}`);
  if (smallest) {
    const { sentence, shrinkRuns, otherSeeds } = smallest;
    console.log(
      `  ${sentence}\n  Shrunk in ${shrinkRuns} runs. It fails on ${otherSeeds.failed} of ${otherSeeds.tried} other seeds.`,
    );
  }
  const mended = await hunt(scenario, { workers: 0, set: MENDED });
  console.log(`  Mended: ${mended.smallest?.sentence ?? `nothing found in ${mended.tried} runs`}`);
  if (!smallest || mended.found) process.exitCode = 1;
}

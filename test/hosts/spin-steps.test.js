import test from 'ava';
import { stepUs, Trials } from '#src/hosts/stack/spin-steps.js';

test('trials find the very step at which stepping would end a loop on the clock, in few passes', (t) => {
  const [slotUs, longestUs] = [16, 1000];
  for (let round = 0; round < 300; round++) {
    const [sinceUs, lengthUs] = [slotUs * 37 * round, 1 + ((7919 * round) % 20_000)];
    let steppedUs = sinceUs;
    while (steppedUs < sinceUs + lengthUs)
      steppedUs += slotUs * Math.ceil(stepUs(steppedUs, sinceUs, longestUs) / slotUs);
    const trials = Object.assign(new Trials({ nowUs: sinceUs, sinceUs, longestUs, slotUs }), { hasReadClock: true });
    let passes = 1;
    while (trials.note(trials.nowUs < sinceUs + lengthUs)) passes++;
    t.is(trials.endUs, steppedUs);
    t.true(passes <= 13 + lengthUs / 500, `${passes} for ${lengthUs} µs`);
  }
});

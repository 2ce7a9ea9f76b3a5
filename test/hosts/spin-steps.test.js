import test from 'ava';
import { Trials } from '#src/hosts/stack/spin-steps.js';

test('trials find the very slot in which a loop on the clock ends, in few passes', (t) => {
  const [slotUs, longestUs] = [16, 1000];
  for (let round = 0; round < 300; round++) {
    const [sinceUs, lengthUs] = [slotUs * 37 * round, 1 + ((7919 * round) % 20_000)];
    const trials = Object.assign(new Trials({ nowUs: sinceUs, longestUs, slotUs }), { hasReadClock: true });
    let passes = 1;
    while (trials.note(trials.nowUs < sinceUs + lengthUs)) passes++;
    t.is(Math.ceil(trials.endUs / slotUs), Math.ceil((sinceUs + lengthUs) / slotUs));
    t.true(passes <= 11 + lengthUs / 990, `${passes} for ${lengthUs} µs`);
  }
});

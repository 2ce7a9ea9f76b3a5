import test from 'ava';
import { checkSchedules } from '../truth/faults/schedules.js';

test('under any schedule of faults workers change nothing', (t) =>
  checkSchedules(t, { count: 20, alsoOnWorkers: true }));

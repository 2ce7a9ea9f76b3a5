import test from 'ava';
import { checkSchedules } from './schedules.js';

test('under any schedule of faults messages are conserved and results are finite', (t) =>
  checkSchedules(t, { count: 6, alsoOnWorkers: false }));

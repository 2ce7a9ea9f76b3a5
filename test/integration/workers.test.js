import test from 'ava';
import { isSameOnWorkers, VARIANTS } from '../runtime/on-workers.js';

for (const [name, scenario] of Object.entries(VARIANTS))
  test(`0 to 3 workers give the same result and trace with ${name}`, (t) => isSameOnWorkers(t, scenario, [1, 2, 3]));

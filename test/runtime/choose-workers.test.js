import { availableParallelism } from 'node:os';
import test from 'ava';
import { defaultWorkers } from '#src/runtime/choose-workers.js';

test('by default a large ideal network gets workers where there are cores, and a packet radio never', (t) => {
  const site = { ids: { length: 1000 } };
  t.is(defaultWorkers({ site }), availableParallelism() < 2 ? 0 : 2);
  t.is(defaultWorkers({ site: { ids: { length: 999 } } }), 0);
  t.is(defaultWorkers({ site, packet: {} }), 0);
});

import test from 'ava';
import { near } from '../../../support/expect.js';
import { RAW, runScripts } from '../../../support/scripted.js';

test('a crashed radio is deaf, and does not count as listening', async (t) => {
  const points = [
    [0, 0],
    [10, 0],
  ];
  const faults = [{ type: 'crash', nodes: ['0'], fromSeconds: 0.04 }];
  const { perNode } = await runScripts(t, points, [[RAW], [[50_000, 'raw', 10]]], { faults });
  t.is(perNode[0].lost.deaf, 1);
  near(t, perNode[0].seconds.listening, 0.04, 1e-4);
});

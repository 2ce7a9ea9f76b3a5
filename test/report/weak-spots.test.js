import test from 'ava';
import { explainMessage, run } from 'wanet';
import { cautionsOf, unheardSources } from '#src/report/weak-spots.js';
import { distanceForSnr, packetScenario } from '../support/packets.js';
import { runFolder } from './pages.js';

const lineOf = (places, overrides) =>
  packetScenario([], {
    seconds: 2,
    'topology.nodes': places.map((x, node) => ({ id: `n${node}`, x, y: 0 })),
    routing: { stack: 'flood' },
    traffic: { model: 'poisson', to: 'n0', everySeconds: 0.1 },
    ...overrides,
  });

test('sources are cut off alone or together, and one within range is not', async (t) => {
  const near = distanceForSnr(15);
  const result = await run(lineOf([0, near, 30 * near, 31 * near, 90 * near]), { workers: 0 });
  t.deepEqual([...unheardSources(result)], ['n2', 'n3', 'n4']);
  t.regex(cautionsOf(result).join('\n'), /^3 of the 4 sources that made messages delivered none\. The forecast/m);
});

test('the forecast of a split gives way where fading carried messages across it', async (t) => {
  const scenario = lineOf([0, distanceForSnr(-3)], { 'channel.fading': { model: 'jakes', dopplerHz: 20 } });
  const result = await run(scenario, { workers: 0 });
  t.regex(result.warnings.join(), /falls into 2 parts/);
  t.notRegex(cautionsOf(result).join(), /falls into/);
  t.regex(cautionsOf(result).join(), /joined all nodes, though 2 parts were forecast/);
  t.is(unheardSources(result).size, 0);
});

test('on the ideal radio, a source without neighbours is said to be unheard', async (t) => {
  const folder = await runFolder(t, {
    slots: 20,
    warmupSlots: 0,
    topology: { nodes: [0, 5, 90].map((x, node) => ({ id: `n${node}`, x, y: 0 })) },
    routing: { zoneRadius: 10 },
    traffic: { model: 'flows', flows: [{ from: 'n2', to: 'n0', everySlots: 5 }] },
  });
  t.regex(explainMessage(folder, '0:0').answer[0], /^Nobody hears its source: node n2/);
});

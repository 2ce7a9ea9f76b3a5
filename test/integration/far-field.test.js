import test from 'ava';
import { run } from 'wanet';
import { near } from '../support/expect.js';
import { listed, PAPER, torus } from '../support/scenarios.js';

const clustered = Array.from({ length: 1200 }, (_, node) => {
  const [cluster, radius] = [node % 7, Math.sqrt(node / 7) * (0.2 + 0.1 * (node % 7))];
  return [37 * cluster + radius * Math.cos(node * 2.4), 23 * (cluster % 3) + radius * Math.sin(node * 2.4)];
});
const LAYOUTS = {
  torus: (overrides) => torus(1200, overrides),
  clusters: (overrides) => listed(clustered, { ...overrides, 'routing.zoneRadius': 2 }),
  line: (overrides) =>
    listed(
      clustered.map((_, node) => [node, 0]),
      { ...overrides, 'routing.zoneRadius': 2 },
    ),
  'moving nodes': (overrides) => torus(1200, { ...overrides, mobility: { model: 'waypoint', speed: 100 } }),
};

for (const [name, layout] of Object.entries(LAYOUTS)) {
  test(`grouping far transmitters changes ADORP by less than 0.5% on ${name}`, async (t) => {
    for (const alpha of [2.5, 5]) {
      const on = (interference) =>
        run(layout({ ...PAPER, slots: 70, 'channel.alpha': alpha, 'channel.interference': interference }));
      const [exact, aggregated] = [await on('exact'), await on('aggregated')];
      t.deepEqual([exact.interference, aggregated.interference], ['exact', 'aggregated']);
      t.not(aggregated.adorp.mean, exact.adorp.mean);
      near(t, aggregated.adorp.mean / exact.adorp.mean, 1, 0.005, `α = ${alpha}`);
    }
  });
}

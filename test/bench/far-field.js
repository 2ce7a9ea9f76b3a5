/** ADORP with far transmitters grouped, against the exact sum, on one seed: the same coins, choices and near fading. */

import { run, withOverrides } from 'wanet';

const NODES = 4000;
const BASE = {
  slots: 100,
  warmupSlots: 0,
  knowledge: { mode: 'ideal' },
  channel: { fading: { model: 'iid' } },
  traffic: { model: 'none' },
};

/** Nine sunflower heads of different sizes. */
const clusters = Array.from({ length: NODES }, (_, id) => {
  const [cluster, radius] = [id % 9, Math.sqrt(id / 9) * (0.2 + 0.08 * (id % 9))];
  return {
    id,
    x: 45 * (cluster % 3) + radius * Math.cos(id * 2.4),
    y: 45 * Math.floor(cluster / 3) + radius * Math.sin(id * 2.4),
  };
});

const LAYOUTS = {
  torus: { topology: { poisson: { meanNodes: NODES } } },
  'torus, p = 0.02': { topology: { poisson: { meanNodes: NODES } }, 'mac.pTx': 0.02, slots: 400 },
  square: { topology: { poisson: { meanNodes: NODES, wrap: false } } },
  clusters: { topology: { nodes: clusters }, 'routing.zoneRadius': 2 },
  'moving on a torus': { topology: { poisson: { meanNodes: NODES } }, 'mobility.model': 'home' },
};

for (const [name, layout] of Object.entries(LAYOUTS)) {
  const errors = [];
  for (const alpha of [2.5, 3, 4, 5]) {
    const adorpBy = async (interference) =>
      (await run(withOverrides(BASE, { ...layout, 'channel.alpha': alpha, 'channel.interference': interference })))
        .adorp.mean;
    errors.push(`α = ${alpha}: ${(100 * ((await adorpBy('aggregated')) / (await adorpBy('exact')) - 1)).toFixed(3)}%`);
  }
  console.log(`${name}: ${errors.join(', ')}`);
}

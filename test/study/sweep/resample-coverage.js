/**
 * How often the intervals of small sweeps hold the value of a large one, from whose seeds they are drawn.
 * Usage: node resample-coverage.js FOLDER, of a sweep of one key on a packet radio. Its first value is the baseline.
 */

import { loadSweep } from 'wanet';
import { RandomStream } from '../../../dist/src/math/random.js';
import { estimateTypicalRatio } from '../../../dist/src/math/skewed-estimates.js';
import { estimateMean, estimateRatio } from '../../../dist/src/math/statistics.js';
import { estimateOf, isDecidedByFew } from '../../../dist/src/study/sweep/trust.js';

const TRIALS = 1000;
const METRICS = ['framesPerDelivery', 'meanDelaySeconds', 'deliveryRatio'];
const { runs, summary } = loadSweep(process.argv[2]);
const pools = summary.map(({ values }) => runs.filter((run) => run.values === values));
const seeds = [...pools[0].keys()].filter((seed) => pools.every((pool) => pool[seed].delivered > 0));
const stream = new RandomStream(1);

function estimatesOf(pool, metric, chosen) {
  const own = chosen.map((seed) => pool[seed]);
  const [tops, bottoms] = [pool, pools[0]].map((runs) => chosen.map((seed) => runs[seed][metric]));
  const paired = pool !== pools[0] && {
    difference: estimateMean(tops.map((top, pair) => top - bottoms[pair])),
    ratio: estimateRatio(tops, bottoms),
    typicalRatio: estimateTypicalRatio(tops, bottoms),
  };
  const isWarned = [own, ...(paired ? [chosen.map((seed) => pools[0][seed])] : [])].map((runs) =>
    isDecidedByFew(runs, metric),
  );
  return { isWarned, estimates: { mean: estimateOf(own, metric), ...paired } };
}

console.log(`${seeds.length} seeds. In brackets: held, or a few seeds were said to decide the mean.`);
for (const pool of pools) {
  for (const metric of METRICS) {
    const { estimates: truths } = estimatesOf(pool, metric, seeds);
    const samples = [5, 10, 30].map((size) =>
      Array.from({ length: TRIALS }, () =>
        estimatesOf(
          pool,
          metric,
          Array.from({ length: size }, () => seeds[Math.floor(stream.uniform() * seeds.length)]),
        ),
      ),
    );
    for (const [kind, { mean }] of Object.entries(truths)) {
      const holds = ({
        estimates: {
          [kind]: { ci95 },
        },
      }) => ci95[0] <= mean && mean <= ci95[1];
      const warns = ({ isWarned }) => (kind === 'mean' ? isWarned[0] : isWarned.includes(true));
      const percent = (some) => Math.round((100 * some.length) / TRIALS);
      const cells = samples.map(
        (all) => `${percent(all.filter(holds))}% (${percent(all.filter((one) => holds(one) || warns(one)))}%)`,
      );
      console.log(JSON.stringify(pool[0].values), metric, kind, 'of 5, 10 and 30 runs:', cells.join(', '));
    }
  }
}

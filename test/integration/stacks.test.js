import test from 'ava';
import { grid } from '../support/packets.js';
import { runOnGrid } from '../support/stack-grid.js';

const LEAST_DELIVERY = { collect: 0.98, aodv: 0.98, flood: 0.95 };
/** On 802.15.4: two steps are in the grey zone at 55 m, and a diagonal at 80 m; at 95 m even one step has only 1 dB. */
const SPACINGS = { ieee802154: [55, 80, 95], lora: [2200] };
const SEEDS = [1, 2];

const sum = (items, key) => items.reduce((total, item) => total + item[key], 0);

for (const [stack, least] of Object.entries(LEAST_DELIVERY)) {
  for (const [model, spacings] of Object.entries(SPACINGS)) {
    test.serial(`${stack} delivers ${100 * least}% on a 7 × 7 grid of ${model} nodes`, async (t) => {
      for (const spacing of spacings) {
        for (const seed of SEEDS) {
          const result = await runOnGrid(stack, model, 7, spacing, { seed });
          const { messages, hops, delaySeconds, overhead } = result;
          const figures = `${messages.delivered} of ${messages.generated}, ${hops.mean.toFixed(1)} hops, ${delaySeconds.p50.toPrecision(2)} s, ${overhead.framesPerDelivery.toFixed(1)} frames each`;
          t.log(`${spacing} m, seed ${seed}: ${figures}`);
          t.true(result.deliveryRatio >= least, figures);
          t.true(messages.generated > 150 && hops.max >= 4);
          t.deepEqual([result.drops.unreported, result.badDeliveries.duplicate], [0, 0]);
        }
      }
    });
  }

  test.serial(`${stack} recovers when the relays that it uses crash`, async (t) => {
    // The flow runs along the middle row. The middle column, but for its two ends, crashes halfway through.
    const wall = ['10', '17', '24', '31', '38'];
    for (const seed of SEEDS) {
      const { deliveryTimeline, perNode, delaySeconds } = await runOnGrid(stack, 'ieee802154', 7, 80, {
        seed,
        'measure.windowSeconds': 20,
        traffic: { model: 'flows', flows: [{ from: '27', to: '21', everySeconds: 0.5 }] },
        faults: [{ type: 'crash', nodes: wall, fromSeconds: 30 }],
      });
      const crashed = perNode.filter(({ id }) => wall.includes(id));
      const after = deliveryTimeline.slice(1);
      t.log(
        `seed ${seed}: ${sum(after, 'delivered')} of ${sum(after, 'generated')}, the slowest in ${delaySeconds.max.toFixed(1)} s`,
      );
      t.true(sum(crashed, 'relayed') >= 0.8 * deliveryTimeline[0].delivered, 'the flow went through them');
      t.true(sum(after, 'delivered') >= least * sum(after, 'generated'));
    }
  });
}

test.serial('aodv’s defaults allow for a duty cycle of 1%', async (t) => {
  const { deliveryRatio, overhead } = await runOnGrid('aodv', 'lora', 7, 2200, { 'radio.dutyCycle': 0.01 });
  t.log(`${deliveryRatio}, ${overhead.framesPerDelivery} frames each`);
  t.true(deliveryRatio >= 0.94 && overhead.framesPerDelivery < 60);
});

test.serial('flood’s default hop limit crosses the grid, and a limit is exact', async (t) => {
  const traffic = { model: 'flows', flows: [{ from: '0', to: '48', everySeconds: 1, count: 40 }] };
  const across = (options) => runOnGrid('flood', 'ieee802154', 7, 95, { traffic, 'routing.options': options });
  const [free, exact, short] = [await across({}), await across({ hopLimit: 12 }), await across({ hopLimit: 11 })];
  t.true(free.deliveryRatio >= 0.95);
  t.deepEqual([exact.hops.mean, exact.hops.max], [12, 12]);
  t.deepEqual([short.messages.delivered, short.drops.hopLimit], [0, 40]);
});

test.serial('collect keeps its messages while the sink is down, and does not count to infinity', async (t) => {
  const faults = [{ type: 'crash', nodes: ['0'], fromSeconds: 40, untilSeconds: 140 }];
  const { deliveryRatio, reported } = await runOnGrid('collect', 'ieee802154', 7, 80, { seconds: 200, faults });
  t.true(deliveryRatio >= 0.95, `${deliveryRatio}`);
  t.true(reported.parentChanges.mean < 30, `${reported.parentChanges.mean}`);
});

test.serial('collect stays calm behind one link that loses most frames', async (t) => {
  const nodes = [[-84, -84], ...grid(6, 60)].map(([x, y], id) => ({ id: String(id), x, y }));
  const result = await runOnGrid('collect', 'ieee802154', 1, 0, { seconds: 600, topology: { nodes } });
  const bridge = result.perNode[1];
  t.true(bridge.sent > 4 * result.messages.delivered, `${bridge.sent} frames`);
  t.true(result.deliveryRatio >= 0.98, `${result.deliveryRatio}`);
  t.true(result.reported.loops.sum < result.messages.generated, `${result.reported.loops.sum} loops`);
});

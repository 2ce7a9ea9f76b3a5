/** Low-power listening and power control under whole stacks, with the features around them. */

import { join } from 'node:path';
import test from 'ava';
import { loadScenario, run, withOverrides } from 'wanet';
import { ROOT } from '../support/cli.js';
import { near } from '../support/expect.js';
import { grid, packetScenario } from '../support/packets.js';
import { sleepingGrid } from '../support/sleeping-grid.js';

test('collect on the sleeping grid delivers 98% at under 3 mW a node, and a hop takes half an interval', async (t) => {
  const { deliveryRatio, energy, delaySeconds, hops, warnings } = await run(sleepingGrid({ seconds: 300 }), {
    workers: 0,
  });
  t.true(deliveryRatio >= 0.98);
  t.true(energy.meanMilliwatts < 3);
  // Busy channels and retries only add to it.
  near(t, delaySeconds.mean / hops.mean, 0.1, 0.0375);
  t.deepEqual(warnings, []);
});

for (const [model, spacing, seconds] of [
  ['ieee802154', 50, 8],
  ['lora', 1500, 240],
]) {
  test(`sleeping ${model} radios give one result with 0 to 3 workers, amid motion, faults and tunings`, async (t) => {
    const scenario = packetScenario(grid(3, spacing), {
      seconds,
      radio: {
        model,
        wakeSeconds: 3e-4,
        sleep: { wakeHz: model === 'lora' ? 4 : 64 },
        groups: [
          { nodes: ['0'], sleep: 'off', antennaGainDb: 3 },
          { nodes: ['8'], channel: 12 },
        ],
      },
      mobility: { model: 'waypoint', speed: spacing / seconds },
      'channel.shadowing': { sigmaDb: 4 },
      'channel.fading': { model: 'jakes', dopplerHz: 4 / seconds },
      routing: { stack: 'collect', options: { powerMarginDb: 3, minBeaconSeconds: seconds / 16 } },
      traffic: { model: 'poisson', to: '0', everySeconds: seconds / 8 },
      faults: [
        { type: 'crash', nodes: ['1', '4'], fromSeconds: 0.4 * seconds, untilSeconds: 0.5 * seconds },
        {
          type: 'jammer',
          x: 0,
          y: 3 * spacing,
          dutyCycle: 0.1,
          fromSeconds: 0.6 * seconds,
          untilSeconds: 0.7 * seconds,
        },
        { type: 'ack-loss', probability: 0.1 },
        { type: 'rssi-noise', sigmaDb: 2 },
      ],
    });
    const figuresWith = async (workers) => {
      const { fingerprint, energy, frames, knowledge, overhead, perNode, messages } = await run(scenario, { workers });
      return { fingerprint, energy, frames, knowledge, overhead, perNode, messages };
    };
    const alone = await figuresWith(0);
    t.true(alone.messages.delivered > 15);
    for (const { seconds: times } of alone.perNode)
      near(
        t,
        Object.values(times).reduce((a, b) => a + b),
        seconds,
        1e-3,
      );
    // At most a train for each node is under way.
    t.true(alone.frames.unicast.onAir >= 0 && alone.frames.unicast.onAir <= 9);
    for (const workers of [1, 2, 3]) t.deepEqual(await figuresWith(workers), alone);
  });
}

test('C firmware sleeps without a change, and sends what its TypeScript twin sends', async (t) => {
  for (const [model, spacing] of [
    ['ieee802154', 55],
    ['lora', 2200],
  ]) {
    const runWith = (stack) => {
      const traffic = { model: 'poisson', everySeconds: 60, drainSeconds: 20 };
      const setting = { seconds: 120, radio: { model, sleep: { wakeHz: 8 } }, 'routing.stack': stack, traffic };
      return run(packetScenario(grid(3, spacing), setting), { workers: 0 });
    };
    const [firmware, twin] = [await runWith(join(ROOT, 'agents/c/flood.c')), await runWith('flood')];
    t.is(firmware.fingerprint, twin.fingerprint);
    t.true(firmware.deliveryRatio > 0.9);
    t.true(firmware.perNode.every(({ seconds }) => seconds.asleep > 100));
  }
});

test('power control saves a third of the energy on fresh readings, and with a thin margin loses on stale ones', async (t) => {
  const study = await loadScenario(join(ROOT, 'topologies/power-control.yaml'));
  const costOf = async (powerMarginDb, delaySeconds) => {
    const overrides = { 'routing.options.powerMarginDb': powerMarginDb, 'faults.0.seconds': delaySeconds };
    return (await run(withOverrides(study, overrides), { workers: 0 })).energy.millijoulesPerDelivery;
  };
  near(t, (await costOf(6, 0.001)) / (await costOf(null, 0.001)), 0.65, 0.1);
  t.true((await costOf(3, 40)) > (await costOf(null, 40)));
});

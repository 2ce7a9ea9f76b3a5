import test from 'ava';
import { planRun } from '#src/scenario/plan/plan.js';
import { packetScenario } from '../../support/packets.js';

const PAIR = [
  [0, 0],
  [2, 0],
];

test('a jammer warns of bursts that cannot act, or that are too few for its time', async (t) => {
  const doubtsOf = async (keys) => {
    const faults = [{ type: 'jammer', x: 0, y: 1, burstSeconds: 2, ...keys }];
    const { warnings } = await planRun(packetScenario(PAIR, { seconds: 100, warmupSeconds: 0, faults }));
    return warnings.join();
  };
  t.is(await doubtsOf({ dutyCycle: 0.1 }), '');
  t.regex(await doubtsOf({ dutyCycle: 0.1, fromSeconds: 90 }), /faults\.0: .* time for 0\.5 bursts on average/);
  t.regex(await doubtsOf({}), /no effect, as this jammer is always on/);
});

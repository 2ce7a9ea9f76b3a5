import test from 'ava';
import { ladder, run, withOverrides } from 'wanet';
import { near } from '../support/expect.js';
import { torus } from '../support/scenarios.js';

test('the ladder prices each step on paired seeds, and ends at the scenario', async (t) => {
  const scenario = torus(80, {
    slots: 250,
    'traffic.model': 'none',
    'channel.fading.dopplerHz': 30,
    'mac.beaconShare': 0.2,
    faults: [{ type: 'csi-delay', slots: 20 }],
  });
  const { agents, seeds } = await ladder(scenario, { agents: ['nbo', 'nn'], runs: 3 });
  const rung = (agent, step) => agents[agent].find((candidate) => candidate.step === step);
  const steps = ['ideal', 'discovery by beacons', 'channel ageing', 'estimation noise', 'beacon airtime', 'faults'];
  t.deepEqual(
    agents.nbo.map(({ step }) => step),
    steps,
  );

  t.true(rung('nbo', 'channel ageing').cost.ci95[0] > 0);
  t.true(rung('nbo', 'faults').cost.ci95[0] > 0);
  for (const step of ['channel ageing', 'estimation noise', 'faults'])
    t.is(rung('nn', step).cost.mean, 0, 'nn uses no gains');
  near(t, rung('nbo', 'beacon airtime').adorp.mean, 0.8 * rung('nbo', 'estimation noise').adorp.mean, 1e-9);
  const totalCost = agents.nbo.slice(1).reduce((sum, { cost }) => sum + cost.mean, 0);
  near(t, totalCost + rung('nbo', 'faults').shareOfIdeal.mean, 1, 1e-9);

  let total = 0;
  for (const seed of seeds) total += (await run(withOverrides(scenario, { seed }))).adorp.mean;
  near(t, rung('nbo', 'faults').adorp.mean, total / 3, 1e-12);
});

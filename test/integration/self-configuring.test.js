import test from 'ava';
import { compare } from 'wanet';
import { torus } from '../support/scenarios.js';

test('agents that estimate the network come within 3% of those that are told it', async (t) => {
  const scenario = torus(200, {
    slots: 600,
    'traffic.model': 'none',
    'topology.poisson.density': 0.01,
    'mac.pTx': 0.25,
  });
  const results = await compare(scenario, ['nbo', 'nbo-auto', 'nso', 'nso-measured', 'nn']);
  const adorp = (agent) => results[agent].adorp.mean;
  t.true(adorp('nbo-auto') > 0.97 * adorp('nbo'));
  t.true(adorp('nso-measured') > 0.97 * adorp('nso'));
  t.true(adorp('nn') < 0.9 * adorp('nbo'), 'the choice matters here');
});

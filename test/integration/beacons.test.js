import test from 'ava';
import { compare } from 'wanet';
import { meanOf, nearShare } from '../support/expect.js';
import { torus } from '../support/scenarios.js';

/** From an independent brute-force run of the slot rules, good to 1.5%. */
const EXPECTED = [
  [
    { model: 'jakes', dopplerHz: 1 },
    { nn: 0.246, nbo: 0.317, 'nbo-aged': 0.317 },
  ],
  [
    { model: 'jakes', dopplerHz: 8 },
    { nn: 0.244, nbo: 0.3, 'nbo-aged': 0.305 },
  ],
  [
    { model: 'jakes', dopplerHz: 200 },
    { nn: 0.246, nbo: 0.22, 'nbo-aged': 0.255 },
  ],
  [{ model: 'iid' }, { nn: 0.246, nbo: 0.209, 'nbo-aged': 0.252 }],
];

for (const [fading, expected] of EXPECTED) {
  test(`beacons under ${JSON.stringify(fading)} give the brute-force ADORP within 4%`, async (t) => {
    const runs = [];
    for (const seed of [1, 2]) {
      const overrides = {
        seed,
        slots: 150,
        'channel.fading': fading,
        'traffic.model': 'none',
        'knowledge.expirySlots': 'never',
      };
      runs.push(await compare(torus(800, overrides), Object.keys(expected)));
    }
    const adorp = (agent) => meanOf(runs.map((results) => results[agent].adorp.mean));
    for (const agent of Object.keys(expected)) nearShare(t, adorp(agent), expected[agent], 0.04, agent);
    t.true(adorp('nbo-aged') >= 0.98 * Math.max(adorp('nbo'), adorp('nn')));
    // With any leak of the current channel, nbo would stay above nn.
    t.is(adorp('nbo') < adorp('nn'), expected.nbo < expected.nn);
  });
}

import test from 'ava';
import { compare } from 'wanet';
import { nearShare } from '../support/expect.js';
import { referenceAdorp } from '../support/reference.js';
import { PAPER, torus } from '../support/scenarios.js';

// The layout and 100 slots leave a standard error of 0.7%, so 3% is four of them.
const TOLERANCE = 0.03;

async function matches(t, rows, overrides) {
  const results = await compare(torus(2000, { ...PAPER, slots: 100, ...overrides }), Object.keys(rows), { workers: 0 });
  for (const [agent, { adorp }] of Object.entries(rows))
    nearShare(t, results[agent].adorp.mean, adorp, TOLERANCE, agent);
}

for (const alpha of [3, 4]) {
  test(`2,000 actors with ideal knowledge give the reference ADORP at α = ${alpha}`, (t) =>
    matches(t, referenceAdorp({ alpha }), { 'channel.alpha': alpha }));
}

test('gains that are 10 slots late give the reference ADORP at their correlation', (t) =>
  matches(t, referenceAdorp({ correlation: 0.7 }), {
    'channel.fading': { model: 'gauss-markov', correlation: 0.7 ** 0.1 },
    faults: [{ type: 'csi-delay', slots: 10 }],
  }));

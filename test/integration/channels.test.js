import test from 'ava';
import { probe, run } from 'wanet';
import { meanIs, near, nearShare } from '../support/expect.js';
import { PAPER, torus } from '../support/scenarios.js';

const adorpOf = async (scenario) => (await run(scenario, { workers: 0 })).adorp.mean;

test('among vehicles at 2.4 GHz, nbo trails nn by 9% at 120 Hz, and by more when both ends of a link move', async (t) => {
  const vehicles = (agent, fading) =>
    torus(150, {
      slots: 1500,
      'topology.poisson.density': 0.0001,
      mobility: { model: 'waypoint', speed: 15 },
      'traffic.model': 'none',
      'channel.fading': { carrierHz: 2.4e9, ...fading },
      'routing.agent': agent,
    });
  const leadOf = async (fading) => (await adorpOf(vehicles('nbo', fading))) / (await adorpOf(vehicles('nn', fading)));
  near(t, await leadOf({ speed: 15 }), 0.91, 0.02);
  // Between that and the 0.209/0.246 of gains that are no use at all. Seeds differ by about 0.005.
  near(t, await leadOf({}), 0.88, 0.02);
});

for (const [name, channel, agent, expected] of [
  ['6 dB of shadowing', { 'channel.shadowing.sigmaDb': 6 }, 'nbo', 0.422],
  ['a Rician K of 10 dB', { 'channel.fading.ricianKDb': 10 }, 'nn', 0.26],
]) {
  test(`2,000 actors give the reference ADORP with ${name}`, async (t) => {
    nearShare(
      t,
      await adorpOf(torus(2000, { ...PAPER, ...channel, slots: 150, 'routing.agent': agent })),
      expected,
      0.03,
    );
  });
}

test('at σ = 8 dB, grouping far transmitters changes ADORP by less than 1.5%', async (t) => {
  for (const alpha of [2.5, 4]) {
    const scenario = { ...PAPER, slots: 60, 'channel.alpha': alpha, 'channel.shadowing.sigmaDb': 8 };
    const by = (interference) => adorpOf(torus(2000, { ...scenario, 'channel.interference': interference }));
    nearShare(t, await by('aggregated'), await by('exact'), 0.015, `α = ${alpha}`);
  }
});

test('with shadowing, a torus of 150 nodes still stands for the plane at α = 3', async (t) => {
  const scenario = { ...PAPER, slots: 60, 'channel.alpha': 3, 'channel.shadowing.sigmaDb': 8 };
  const { mean, ci95 } = (await probe(torus(150, scenario), { agents: ['nbo'], trials: 100_000 })).adorp.nbo;
  const adorps = [];
  for (let seed = 1; seed <= 60; seed++) adorps.push(await adorpOf(torus(150, { ...scenario, seed })));
  meanIs(t, adorps, mean, '', ci95[1] - mean);
});

test('a channel that follows motion gives one fingerprint with any number of workers', async (t) => {
  const scenario = torus(400, {
    slots: 40,
    warmupSlots: 20,
    mobility: { model: 'waypoint', speed: 30 },
    channel: {
      fading: { carrierHz: 2.4e9, ricianKDb: 3 },
      shadowing: { sigmaDb: 6, decorrelationDistance: 1 },
      interference: 'aggregated',
    },
  });
  t.is((await run(scenario, { workers: 2 })).fingerprint, (await run(scenario, { workers: 0 })).fingerprint);
});

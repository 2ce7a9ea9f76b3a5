import { join } from 'node:path';
import test from 'ava';
import { probe, run, withOverrides } from 'wanet';
import { planRun } from '#src/scenario/plan/plan.js';
import { plainKernel } from '#src/truth/kernel/plain-kernel.js';
import { World } from '#src/truth/world/world.js';
import { near, nearShare, SIGMAS } from '../../support/expect.js';
import { folderWith } from '../../support/folder.js';
import { listed, small, torus, traced } from '../../support/scenarios.js';

const POINTS = [
  [0, 0],
  [1, 0],
  [2.5, 0.5],
  [4, 3],
  [5, 3.5],
];

for (const sigmaDb of [0, 8]) {
  test(`without fading and with ${sigmaDb} dB of shadowing, SINR is the plain sum, in and out of the zone`, async (t) => {
    const channel = { fading: { model: 'none' }, shadowing: { sigmaDb }, snrDb: 30 };
    const scenario = listed(POINTS, {
      'knowledge.mode': 'ideal',
      channel,
      slots: 60,
      'mac.pTx': 0.4,
      'routing.zoneRadius': 2,
    });
    const { fading } = new World(await planRun(scenario), plainKernel);
    const powerOf = (from, to) =>
      fading.gainOf(from, to, 0) / Math.hypot(POINTS[from][0] - POINTS[to][0], POINTS[from][1] - POINTS[to][1]) ** 4;
    const { transmissions, result } = await traced(t, scenario);
    for (const { slot, node, relay, sinr } of transmissions.filter((record) => record.sinr !== null)) {
      const others = transmissions.filter((other) => other.slot === slot && other.node !== node);
      const disturbance = others.reduce((sum, other) => sum + powerOf(Number(other.node), Number(relay)), 0.001);
      nearShare(t, sinr, powerOf(Number(node), Number(relay)) / disturbance, 2e-4);
    }
    t.false(result.warnings.some((warning) => warning.includes('fading')));
  });
}

test('a jammer has the channel’s fading and shadowing', async (t) => {
  const sinrsWith = async (shadowing) => {
    const faults = [{ type: 'jammer', x: 0.5, y: 2 }];
    const channel = { fading: { model: 'none' }, shadowing };
    const scenario = listed(POINTS.slice(0, 2), { channel, faults, slots: 60, 'routing.zoneRadius': 2 });
    const { transmissions } = await traced(t, scenario);
    return [...new Set(transmissions.map(({ sinr }) => sinr?.toFixed(4)))].filter(Boolean);
  };
  t.deepEqual(await sinrsWith(undefined), [(4.25 ** 2).toFixed(4)]);
  t.is((await sinrsWith({ sigmaDb: 3 })).length, 2, 'one lasting value for each listener');
});

test('shadowing of 0 dB changes nothing', async (t) => {
  const fingerprintWith = async (overrides) => (await run(small({ slots: 30, ...overrides }))).fingerprint;
  t.is(await fingerprintWith({ 'channel.shadowing.sigmaDb': 0 }), await fingerprintWith({}));
});

for (const [name, channel, expected] of [
  ['6 dB of shadowing', { 'channel.shadowing.sigmaDb': 6 }, { nn: 0.22, nbo: 0.422 }],
  ['a Rician K of 10 dB', { 'channel.fading.ricianKDb': 10 }, { nn: 0.26, nbo: 0.28 }],
]) {
  test(`the probe gives the reference ADORP with ${name}`, async (t) => {
    const { adorp } = await probe(torus(100, channel), { agents: ['nn', 'nbo'], trials: 6000, workers: 0 });
    for (const [agent, { mean, ci95 }] of Object.entries(adorp)) {
      near(t, mean, expected[agent], (SIGMAS * (ci95[1] - mean)) / 1.96, agent);
    }
  });
}

test('a wrong sight of a shadowed, Rician gain leaves the true gain’s law as it is', async (t) => {
  const scenario = torus(100, { 'channel.shadowing.sigmaDb': 4, 'channel.fading.ricianKDb': 3 });
  const nnAt = async (correlation) => (await probe(scenario, { agents: ['nn'], trials: 6000, correlation })).adorp.nn;
  const [known, blurred] = [await nnAt(1), await nnAt(0.5)];
  near(t, blurred.mean, known.mean, (SIGMAS * (known.ci95[1] - known.mean)) / 1.96);
});

const VEHICLES = torus(20, {
  'topology.poisson.density': 1e-4,
  mobility: { model: 'waypoint', speed: 15 },
  slots: 3000,
});
const warningsWith = async (overrides) =>
  (await planRun(withOverrides(VEHICLES, { 'routing.zoneNodes': 4, ...overrides }))).warnings.join('\n');

test('fast nodes under the default Doppler frequency get a warning, and each cure ends it', async (t) => {
  t.regex(await warningsWith({}), /15 m\/s.* 120 Hz at 2.4 GHz.*default of 8 Hz.*channel.fading.carrierHz/);
  for (const cure of [
    { 'channel.fading.carrierHz': 2.4e9 },
    { 'channel.fading.dopplerHz': 8 },
    { 'mobility.speed': 1 },
  ]) {
    t.is(await warningsWith(cure), '');
  }
});

test('fading that follows nodes that stand still gets a warning, until the surroundings move', async (t) => {
  const parked = { 'mobility.speed': 0, 'channel.fading.carrierHz': 2.4e9 };
  t.regex(await warningsWith(parked), /^[^\n]*they stand still[^\n]*$/);
  t.is(await warningsWith({ ...parked, 'channel.fading.dopplerHz': 8 }), '');
});

test('a trace’s mean speed sets the warning, and what nodes are told', async (t) => {
  const trace = [30, 10].flatMap((speed, node) => [
    `$node_(${node}) set X_ 0`,
    `$node_(${node}) set Y_ ${50 * node}`,
    `$ns_ at 0 "$node_(${node}) setdest 900 ${50 * node} ${speed}"`,
  ]);
  const file = join(folderWith(t, { 'cars.tcl': `${trace.join('\n')}\n` }), 'cars.tcl');
  const planWith = (fading) => planRun({ topology: { file }, channel: { fading }, slots: 5000 });
  t.regex((await planWith({})).warnings.join(), /move at 20 m\/s/);
  near(t, (await planWith({ carrierHz: 2.4e9 })).assumed.fadingLaw.stepPerSlot, 0.02, 1e-9);
});

test('moving nodes whose shadowing never changes get a warning', async (t) => {
  const shadowed = { 'mobility.speed': 1, 'channel.shadowing.sigmaDb': 6 };
  t.regex(await warningsWith(shadowed), /set channel.shadowing.decorrelationDistance/);
  t.is(await warningsWith({ ...shadowed, 'channel.shadowing.decorrelationDistance': 20 }), '');
});

test('a time scale in seconds becomes a correlation per slot, and one way of giving it replaces the other', async (t) => {
  const fading = { model: 'gauss-markov', correlation: 0.5, slow: { share: 0.3, coherenceSeconds: 4 } };
  const scenario = withOverrides(small({ 'channel.fading': fading }), { 'channel.fading.coherenceSeconds': 0.01 });
  const { fadingLaw } = await planRun(scenario);
  near(t, fadingLaw.correlation, Math.exp(-0.1), 1e-12);
  near(t, fadingLaw.slow.correlation, Math.exp(-0.00025), 1e-12);
  t.throws(() => small({ 'channel.fading': { ...fading, coherenceSeconds: 1 } }), { message: /cannot stand beside/ });
  t.throws(() => small({ 'channel.fading': { ...fading, slow: { share: 1 } } }), {
    message: /slow.correlation: is missing/,
  });
});

test('setting dopplerHz replaces a speed with its carrier, and joins a carrier that stands alone', (t) => {
  const fadingAfter = (fading) =>
    withOverrides(small({ 'channel.fading': fading }), { 'channel.fading.dopplerHz': 3 }).channel.fading;
  t.deepEqual(fadingAfter({ carrierHz: 1e9, speed: 2 }), { model: 'jakes', dopplerHz: 3 });
  t.deepEqual(fadingAfter({ carrierHz: 1e9 }), { model: 'jakes', dopplerHz: 3, carrierHz: 1e9 });
});

import { join } from 'node:path';
import test from 'ava';
import { createEmulation, run } from 'wanet';
import { meanIs, near, nearShare, SIGMAS } from '../../support/expect.js';
import { folderWith } from '../../support/folder.js';
import { listed, PAPER, small, torus, traced, withoutTiming } from '../../support/scenarios.js';

/** M_j stores gains and qualities in single precision. */
const SINGLE_PRECISION = 2 ** -23;
const MOVING = { mobility: { model: 'waypoint', speed: 3 }, 'traffic.messageBits': 3 };

/** Each fault, and the key that sets its strength to zero. */
const FAULTS = [
  [{ type: 'csi-delay', slots: 30 }, 'slots'],
  [{ type: 'csi-freeze' }, 'fraction'],
  [{ type: 'csi-noise', variance: 1 }, 'variance'],
  [{ type: 'csi-quantize', stepDb: 10 }, 'stepDb'],
  [{ type: 'reciprocity-error', sigmaDb: 5 }, 'sigmaDb'],
  [{ type: 'beacon-loss', probability: 0.5 }, 'probability'],
  [{ type: 'position-error', sigma: 0.5 }, 'sigma'],
  [{ type: 'position-freeze' }, 'fraction'],
  [{ type: 'ack-loss', probability: 0.5 }, 'probability'],
  [{ type: 'crash', fraction: 0.2 }, 'fraction'],
  [{ type: 'jammer', x: 3, y: 3, power: 10 }, 'power'],
];

async function fingerprints(overrides) {
  const emulation = await createEmulation(
    torus(24, { ...MOVING, slots: 70, warmupSlots: 30, 'routing.zoneNodes': 8, 'traffic.buffer': 20, ...overrides }),
  );
  await emulation.step(50);
  const before = (await emulation.result()).fingerprint;
  await emulation.step(50);
  const { fingerprint: after, warnings } = await emulation.result();
  await emulation.close();
  return { before, after, warnings };
}

for (const mode of ['beacons', 'ideal']) {
  test(`with ${mode} knowledge a fault changes nothing before it starts, something after, and nothing at zero strength`, async (t) => {
    const other = { type: 'csi-noise', variance: 0.1, fraction: 0.5 };
    const withFaults = (...faults) => fingerprints({ 'knowledge.mode': mode, faults: [...faults, other] });
    const clean = await withFaults();
    for (const [fault, strength] of FAULTS) {
      const [late, nil] = [await withFaults({ ...fault, from: 50 }), await withFaults({ ...fault, [strength]: 0 })];
      t.is(late.before, clean.before, fault.type);
      t.not(late.after, clean.after, fault.type);
      t.is(nil.after, clean.after, fault.type);
      t.regex(nil.warnings.join(), /can never fire/);
    }
  });
}

const ideal = (faults, overrides) => small({ ...PAPER, faults, ...overrides });
const entriesOf = (decisions) =>
  decisions.flatMap(({ node, slot, belief, truth }) =>
    belief.address.map((neighbour, index) => ({
      ...{ node, slot, neighbour },
      ...{
        gain: belief.gain[index],
        age: belief.ageSlots[index],
        correlation: belief.correlation[index],
        trueGain: truth.gain[index],
      },
    })),
  );

test('a stale entry keeps its true timestamp, unless the fault is silent', async (t) => {
  for (const mode of ['ideal', 'beacons']) {
    const ageWith = async (...faults) => (await run(small({ 'knowledge.mode': mode, faults }))).knowledge;
    const [clean, honest, silent] = [
      await ageWith(),
      await ageWith({ type: 'csi-delay', slots: 12 }),
      await ageWith({ type: 'csi-delay', slots: 12, silent: true }),
    ];
    near(t, honest.meanAgeSlots, clean.meanAgeSlots + 12, 1e-9);
    t.is(silent.meanAgeSlots, clean.meanAgeSlots);
    t.true(silent.gainErrorDb === honest.gainErrorDb && honest.gainErrorDb > clean.gainErrorDb);
  }
});

test('frozen gains stay as they were, and grow old', async (t) => {
  for (const mode of ['ideal', 'beacons']) {
    const { decisions } = await traced(
      t,
      small({ 'knowledge.mode': mode, faults: [{ type: 'csi-freeze', from: 150 }] }),
      { trace: { fromSlot: 150 } },
    );
    const entries = entriesOf(decisions).filter(({ correlation, gain }) => correlation > 0 || gain !== 1);
    const distinct = (name) => new Set(entries.map(name)).size;
    t.is(
      distinct((entry) => `${entry.node} ${entry.neighbour} ${entry.gain}`),
      distinct((entry) => `${entry.node} ${entry.neighbour}`),
    );
    t.true(entries.every(({ slot, age }) => slot - age <= 150));
  }
});

test('noise of variance v leaves a correlation of 1/√(1 + v), which the node is told', async (t) => {
  const entries = entriesOf((await traced(t, ideal([{ type: 'csi-noise', variance: 1 }]))).decisions);
  meanIs(
    t,
    entries.map(({ gain, trueGain }) => (gain - 1) * (trueGain - 1)),
    0.5,
  );
  near(t, entries[0].correlation, Math.SQRT1_2, SINGLE_PRECISION);
});

test('quantising in steps of Δ gives an error of Δ/√12', async (t) => {
  nearShare(
    t,
    (await run(ideal([{ type: 'csi-quantize', stepDb: 3 }]))).knowledge.gainErrorDb,
    3 / Math.sqrt(12),
    0.02,
  );
});

test('a reciprocity error lasts, and is opposite at the two ends of a link', async (t) => {
  const { decisions } = await traced(t, ideal([{ type: 'reciprocity-error', sigmaDb: 2 }], { slots: 40 }));
  const firstError = new Map();
  for (const { node, neighbour, gain, trueGain } of entriesOf(decisions)) {
    const [link, error] = [
      [node, neighbour].sort().join(),
      Math.sign(neighbour - node) * 10 * Math.log10(gain / trueGain),
    ];
    if (!firstError.has(link)) firstError.set(link, error);
    near(t, error, firstError.get(link), 10 * SINGLE_PRECISION);
  }
  // From 60 mismatches, whose deviation is good to 1/√120.
  nearShare(
    t,
    Math.hypot(...firstError.values()) / Math.sqrt(firstError.size),
    2 * Math.SQRT2,
    SIGMAS / Math.sqrt(120),
  );
});

test('beacons are lost at the stated rate; in bursts the same rate leaves older knowledge', async (t) => {
  const under = (faults) => run(small({ slots: 1500, 'traffic.model': 'none', faults }));
  const [clean, scattered, bursts] = [
    await under([]),
    await under([{ type: 'beacon-loss', probability: 0.4 }]),
    await under([{ type: 'beacon-loss', probability: 0.4, burstSlots: 100 }]),
  ];
  const kept = ({ transmissions }) => transmissions.beaconsHeard / clean.transmissions.beaconsHeard;
  near(t, kept(scattered), 0.6, SIGMAS * Math.sqrt(0.24 / clean.transmissions.beaconsHeard));
  near(t, kept(bursts), 0.6, SIGMAS * Math.sqrt(0.24 / (60 * 6 * 15)));
  t.true(bursts.knowledge.meanAgeSlots > 1.5 * scattered.knowledge.meanAgeSlots);
});

test('a position error of σ per axis shows as √2 σ; a frozen position falls behind at the speed', async (t) => {
  const noisy = await run(ideal([{ type: 'position-error', sigma: 0.01, everySlots: 1 }]));
  nearShare(t, noisy.knowledge.positionError, 0.01 * Math.SQRT2, 0.02);
  const frozen = await run(
    ideal([{ type: 'position-freeze' }], { mobility: { model: 'waypoint', speed: 0.1 }, slots: 100 }),
  );
  nearShare(t, frozen.timeline.at(-1).positionError, 99 * 0.1 * 0.001, 1e-6);
});

test('a crashed node is silent and loses its messages; on restart it knows nothing', async (t) => {
  const { decisions, result } = await traced(
    t,
    small({ faults: [{ type: 'crash', nodes: ['5'], from: 100, until: 200 }] }),
  );
  const own = decisions.filter(({ node }) => node === 5);
  t.false(own.some(({ slot }) => slot >= 100 && slot < 200));
  const restarted = own.filter(({ slot }) => slot >= 200);
  t.true(
    restarted.length > 0 && restarted.every(({ slot, belief }) => belief.ageSlots.every((age) => slot - age >= 200)),
  );
  t.true(result.drops.crashed >= 199 && result.drops.crashed === result.messages.dropped);
});

test('a jammer as strong as the sender makes the mean rate 1/ln 2', async (t) => {
  // The ratio of two unit exponentials has E ln(1 + X) = 1.
  const scenario = listed(
    [
      [0, 0],
      [1, 0],
    ],
    { ...PAPER, slots: 20_000, faults: [{ type: 'jammer', x: 3, y: 0, power: 16, nodes: [1] }] },
  );
  const { transmissions } = await traced(t, scenario);
  const ratesTo = (relay) =>
    transmissions.filter((record) => record.relay === relay && record.sinr !== null).map(({ rate }) => rate);
  meanIs(t, ratesTo(1), 1 / Math.LN2);
  t.true(
    ratesTo(0).every((rate) => rate > 33),
    'node 0 is outside the scope',
  );
});

test('a scope picks nodes by id, by fraction and by region, and the timeline shows onset and recovery', async (t) => {
  const affected = async (scope) => {
    const { decisions } = await traced(t, ideal([{ type: 'csi-delay', slots: 1, ...scope }], { slots: 120 }));
    return [
      ...new Map(decisions.filter(({ belief }) => belief.ageSlots[0] === 1).map(({ node, truth }) => [node, truth])),
    ];
  };
  t.deepEqual((await affected({ nodes: [3, '9'] })).map(([node]) => node).sort(), [3, 9]);
  t.is((await affected({ fraction: 0.25 })).length, 15);
  const inside = await affected({ region: { xMin: 0, xMax: 3, yMin: 0, yMax: 100 } });
  t.true(inside.length > 10 && inside.every(([, { x }]) => x <= 3));

  const faults = [{ type: 'csi-delay', slots: 1, from: 100, until: 200 }];
  const { timeline } = await run(torus(300, { ...PAPER, slots: 300, 'measure.windowSlots': 100, faults }));
  t.deepEqual(
    timeline.map(({ meanAgeSlots }) => meanAgeSlots),
    [0, 1, 0],
  );
  t.true(timeline[1].adorp < 0.8 * Math.min(timeline[0].adorp, timeline[2].adorp));
});

test('a fault injected into a running emulation acts as if the scenario had held it', async (t) => {
  const fault = { type: 'crash', fraction: 0.3, until: 200 };
  const emulation = await createEmulation(small(), { workers: 2 });
  t.teardown(() => emulation.close());
  await emulation.step(120);
  await t.throwsAsync(emulation.inject({ ...fault, from: 5 }), { name: 'InputError', message: /slot 5 has passed/ });
  await t.throwsAsync(emulation.inject({ type: 'custom', create: () => ({}) }), { message: /cannot go to a worker/ });
  await emulation.inject(fault);
  await emulation.step(1000);
  t.deepEqual(
    withoutTiming(await emulation.result()),
    withoutTiming(await run(small({ faults: [{ ...fault, from: 120 }] }))),
  );
});

test("a user's own fault works from a module in workers, and as an object", async (t) => {
  const source =
    'export default { create: ({ factor }: any) => ({ distort(sighting: any) { sighting.gain *= factor; } }) };';
  const module = join(folderWith(t, { 'bias.ts': source }), 'bias.ts');
  const fromModule = await run(ideal([{ type: 'custom', module, options: { factor: 10 } }]), { workers: 2 });
  near(t, fromModule.knowledge.gainErrorDb, 10, 10 * SINGLE_PRECISION);

  const emulation = await createEmulation(ideal([]));
  const distort = (sighting) => {
    sighting.gain *= 10;
  };
  await emulation.inject({ type: 'custom', create: () => ({ distort }) });
  await emulation.step(1000);
  t.is((await emulation.result()).fingerprint, fromModule.fingerprint);
  await emulation.close();

  const broken = ideal([{ type: 'custom', module, from: 7 }]);
  await t.throwsAsync(run(broken), {
    name: 'RunError',
    message: /bias\.ts failed in distort at slot 7: it left gain NaN/,
  });
});

test('a second freeze of frozen nodes changes nothing, in either order', async (t) => {
  for (const type of ['csi-freeze', 'position-freeze']) {
    const [first, second] = [50, 60].map((from) => ({ type, from }));
    const under = async (...faults) => (await run(ideal(faults, { mobility: MOVING.mobility }))).fingerprint;
    const once = await under(first);
    t.deepEqual([await under(first, second), await under(second, first)], [once, once], type);
    t.not(await under(second), once);
  }
});

test('on a torus the plane beyond goes quiet at once when nodes crash', async (t) => {
  // Near α = 2 most interference comes from beyond the cell, and ideal nodes have nothing to learn.
  const faults = [{ type: 'crash', fraction: 0.7, from: 200 }];
  const { timeline } = await run(
    torus(400, { ...PAPER, slots: 1000, 'channel.alpha': 2.3, 'measure.windowSlots': 10, faults }),
  );
  const [early, late] = [timeline.slice(20, 35), timeline.slice(85)].map((part) => part.map(({ adorp }) => adorp));
  meanIs(
    t,
    early.map((adorp, window) => adorp - late[window]),
    0,
  );
});

test('a crash whose region is empty when it starts can never fire, though the nodes move', async (t) => {
  const faults = [{ type: 'crash', region: { x: 100, y: 100, radius: 1 } }];
  const { warnings } = await run(small({ ...MOVING, slots: 1, 'topology.poisson.wrap': false, faults }));
  t.regex(warnings.join(), /its scope holds no node/);
});

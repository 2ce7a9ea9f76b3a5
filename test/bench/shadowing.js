/** Shadowing and Rician fading: the probe against actors, the far field against the exact sum, and what they cost. */

import { createEmulation, probe, run, withOverrides } from 'wanet';
import { MATCHED } from './measure.js';

const IDEAL = {
  warmupSlots: 0,
  knowledge: { mode: 'ideal' },
  channel: { fading: { model: 'iid' } },
  traffic: { model: 'none' },
  topology: { poisson: { meanNodes: 2000, exactCount: true } },
};
const CHANNELS = {
  Rayleigh: {},
  'σ = 6 dB': { 'channel.shadowing.sigmaDb': 6 },
  'K = 10 dB': { 'channel.fading.ricianKDb': 10 },
};
const AGENTS = ['nn', 'nbo'];
const SEEDS = [1, 2, 3, 4];

const adorpOf = async (overrides) => (await run(withOverrides(IDEAL, overrides), { workers: 0 })).adorp.mean;

/** Steps the two runs in turn, and compares their quickest turns: noise only ever adds time. */
async function printCost(name, nodes, base, added) {
  const emulations = [];
  for (const overrides of [base, { ...base, ...added }]) {
    const scenario = { warmupSlots: 0, topology: { poisson: { meanNodes: nodes, exactCount: true } } };
    emulations.push(await createEmulation(withOverrides(scenario, overrides), { workers: 0 }));
    await emulations.at(-1).step(40);
  }
  const quickest = [Infinity, Infinity];
  for (let turn = 0; turn < 18; turn++) {
    const before = process.cpuUsage();
    await emulations[turn % 2].step(Math.round(30_000 / nodes));
    const { user, system } = process.cpuUsage(before);
    quickest[turn % 2] = Math.min(quickest[turn % 2], user + system);
  }
  for (const emulation of emulations) await emulation.close();
  console.log(`${name}, ${nodes} nodes: ${(quickest[1] / quickest[0]).toFixed(2)} times the CPU time`);
}

const PARTS = {
  async table() {
    for (const [name, channel] of Object.entries(CHANNELS)) {
      const { adorp } = await probe(withOverrides(IDEAL, channel), { agents: AGENTS, trials: 200_000, workers: 0 });
      for (const agent of AGENTS) {
        let actors = 0;
        for (const seed of SEEDS) actors += await adorpOf({ ...channel, seed, slots: 60, 'routing.agent': agent });
        const { mean, ci95 } = adorp[agent];
        const probed = `${mean.toFixed(4)} ± ${(ci95[1] - mean).toFixed(4)}`;
        console.log(`${name}, ${agent}: probe ${probed}, 2,000 actors ${(actors / SEEDS.length).toFixed(4)}`);
      }
    }
  },

  async far() {
    for (const wrap of [true, false]) {
      const errors = [];
      for (const alpha of [2.5, 3, 4, 5]) {
        const scenario = {
          slots: 60,
          'topology.poisson': { meanNodes: 4000, wrap },
          'channel.alpha': alpha,
          'channel.shadowing.sigmaDb': 8,
        };
        const by = (interference) => adorpOf({ ...scenario, 'channel.interference': interference });
        errors.push(`α = ${alpha}: ${(100 * ((await by('aggregated')) / (await by('exact')) - 1)).toFixed(2)}%`);
      }
      console.log(`Far field at σ = 8 dB, ${wrap ? 'torus' : 'square'}: ${errors.join(', ')}`);
    }
  },

  async speed() {
    const shadowed = CHANNELS['σ = 6 dB'];
    await printCost('Shadowing, matched workload', 650, MATCHED, shadowed);
    await printCost('Shadowing, matched workload', 4000, MATCHED, shadowed);
    await printCost('Shadowing, defaults', 4000, {}, shadowed);
    await printCost(
      'Shadowing, matched workload, exact sum',
      3000,
      { ...MATCHED, 'channel.interference': 'exact' },
      shadowed,
    );
  },

  async others() {
    const moving = { 'mobility.model': 'waypoint' };
    await printCost('Shadowing, defaults', 650, {}, CHANNELS['σ = 6 dB']);
    await printCost('Rician fading', 650, {}, CHANNELS['K = 10 dB']);
    await printCost('Shadowing that decorrelates', 650, moving, {
      'channel.shadowing': { sigmaDb: 6, decorrelationDistance: 2 },
    });
    await printCost('Fading that follows motion', 650, moving, { 'channel.fading.carrierHz': 2.4e9 });
  },
};

for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[part]();

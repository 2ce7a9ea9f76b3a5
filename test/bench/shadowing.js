/** Shadowing and Rician fading: the probe against actors, the far field against the exact sum, and what they cost. */

import { probe, run, withOverrides } from 'wanet';
import { fastestOf, measure } from './measure.js';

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

  speed() {
    const moving = { 'mobility.model': 'waypoint' };
    const shadowed = { 'channel.shadowing.sigmaDb': 6 };
    for (const [name, nodes, base, added] of [
      ['shadowing', 600, {}, shadowed],
      ['shadowing, far field grouped', 4000, {}, shadowed],
      ['Rician fading', 600, {}, { 'channel.fading.ricianKDb': 10 }],
      ['shadowing that follows motion', 600, moving, { ...shadowed, 'channel.shadowing.decorrelationDistance': 2 }],
      ['fading that follows motion', 600, moving, { 'channel.fading.carrierHz': 2.4e9 }],
    ]) {
      const timed = (overrides) => () => measure(nodes, 300_000 / nodes, { warmupSlots: 60, ...overrides });
      const [plain, costly] = fastestOf(2, [timed(base), timed({ ...base, ...added })]);
      console.log(
        `${name}, ${nodes} nodes: ${(plain.perCpuSecond / costly.perCpuSecond).toFixed(2)} times the CPU time`,
      );
    }
  },
};

for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[part]();

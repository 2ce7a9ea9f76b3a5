import type { View } from '../../contracts/agent/agent.js';
import { squaredLength, wrapCoordinate } from '../../math/plane.js';
import { toDecibels } from '../../math/radio.js';
import { type Key, purposeKey, subkey, uniform } from '../../math/random.js';
import type { Plan } from '../../scenario/plan/plan.js';
import type { FadingBatch } from '../../truth/kernel/kernel.js';
import type { World } from '../../truth/world/world.js';
import { addExactly, TALLY } from './shard-tallies.js';

/** Keeps a gain of exactly 0 from making an error infinite. */
const LEAST_GAIN = 1e-12;

/** Measures what nodes got wrong, by comparing a seeded sample of their decisions with the truth. */
export class Auditor {
  private ages = new Map<number, number>();
  private readonly key: Key;
  private readonly truth: FadingBatch;

  constructor(
    private readonly plan: Plan,
    private readonly world: World,
  ) {
    this.key = purposeKey(plan.scenario.seed, 'audit');
    this.truth = world.fading.batchFor(world.x.length);
  }

  samples(address: number, slot: number): boolean {
    const { warmupSlots, measure } = this.plan.scenario;
    return slot >= warmupSlots && uniform(subkey(subkey(this.key, slot), address)) < measure.auditShare;
  }

  audit(address: number, view: View, tallies: Float64Array, row: number): void {
    const { world, truth } = this;
    const { period } = world;
    const squaredRadius = this.plan.network.zoneRadius * this.plan.network.zoneRadius;
    world.fading.fillAround(truth, address, view.address, view.count, view.slot);
    let squaredGainErrorDb = 0;
    let squaredPositionError = 0;
    for (let index = 0; index < view.count; index++) {
      const neighbour = view.address[index];
      const age = view.ageSlots[index];
      const offX = wrapCoordinate(view.x + view.dx[index], period) - world.x[neighbour];
      const offY = wrapCoordinate(view.y + view.dy[index], period) - world.y[neighbour];
      squaredPositionError += squaredLength(offX, offY, period);
      squaredGainErrorDb +=
        toDecibels(Math.max(view.gain[index], LEAST_GAIN) / Math.max(truth.gains[index], LEAST_GAIN)) ** 2;
      if (!world.isDown[neighbour] && world.squaredDistance(address, neighbour) <= squaredRadius)
        tallies[row + TALLY.knownZoneNodes]++;
      tallies[row + TALLY.ageSlots] += age;
      this.ages.set(age, (this.ages.get(age) ?? 0) + 1);
    }
    addExactly(tallies, row + TALLY.squaredGainErrorDb, squaredGainErrorDb);
    addExactly(tallies, row + TALLY.squaredPositionError, squaredPositionError / squaredRadius);
    for (const neighbour of world.zoneOf(address)) tallies[row + TALLY.zoneNodes] += 1 - world.isDown[neighbour];
    tallies[row + TALLY.entries] += view.count;
    tallies[row + TALLY.audits]++;
  }

  takeAges(): [number, number][] {
    const ages = [...this.ages];
    this.ages = new Map();
    return ages;
  }
}

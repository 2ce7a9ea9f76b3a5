import { squaredLength, wrapCoordinate, wrapOffset } from '../../../math/plane.js';
import type { FaultPath } from '../../faults/fault-path.js';
import type { World } from '../../world/world.js';

/** The radius moves in these steps, so that a rounding error in a fix cannot change which links are solved. */
const STEPS_PER_ZONE_RADIUS = 16;
const ROUNDING_STEPS = 1e-6;

/** Some slots' fixes in brief: those of the first, and the farthest that any later one strayed from them. */
interface Spell {
  firstSlot: number;
  lastSlot: number;
  x: Float64Array;
  y: Float64Array;
  stray: number;
}

export interface EarshotPlan {
  scenario: { knowledge: { mode: string; expirySlots: number | 'never' }; mobility: { model: string } };
  network: { zoneRadius: number };
}

/**
 * How far apart two nodes can truly be while a beacon between them can still change M_j. It must either announce a
 * place in the zone, or take back one that has not expired. So if no node is now farther than m from a fix that it
 * had since then, nothing beyond r_A + 2m matters. Nodes that stand still and know where they are have m = 0.
 */
export class Earshot {
  radius: number;
  /** Whether every fix of this slot is true. */
  hasTrueFixes = true;
  private readonly zoneRadius: number;
  private readonly memorySlots: number;
  private readonly nodesMove: boolean;
  private readonly wrongX: Float64Array;
  private readonly wrongY: Float64Array;
  private readonly spells: Spell[] = [];

  constructor(
    { scenario: { knowledge, mobility }, network }: EarshotPlan,
    private readonly world: World,
    private readonly faults: FaultPath,
  ) {
    const expirySlots = knowledge.expirySlots === 'never' ? Number.POSITIVE_INFINITY : knowledge.expirySlots;
    this.radius = this.zoneRadius = network.zoneRadius;
    this.memorySlots = knowledge.mode === 'ideal' ? 0 : expirySlots;
    this.nodesMove = mobility.model !== 'static';
    this.wrongX = new Float64Array(world.x.length);
    this.wrongY = new Float64Array(world.x.length);
  }

  /** Call it for every slot in turn. */
  beginSlot(slot: number): void {
    const { world, zoneRadius } = this;
    this.hasTrueFixes = !this.faults.misplaces;
    if (!this.hasTrueFixes) this.takeFixes();
    if (!this.hasTrueFixes) this.remember(slot, this.wrongX, this.wrongY);
    else if (this.nodesMove && this.memorySlots > 0) this.remember(slot, world.x, world.y);
    while (this.spells.length > 0 && this.spells[0].lastSlot < slot - this.memorySlots) this.spells.shift();
    let margin = 0;
    for (const spell of this.spells)
      margin = Math.max(margin, this.farthestFrom(spell, world.x, world.y) + spell.stray);
    const steps = Math.ceil((2 * margin * STEPS_PER_ZONE_RADIUS) / zoneRadius - ROUNDING_STEPS);
    this.radius = zoneRadius * (1 + steps / STEPS_PER_ZONE_RADIUS);
  }

  /** The other nodes in earshot, crashed ones included, by rising address. */
  around(node: number): Int32Array {
    return this.radius === this.zoneRadius ? this.world.zoneOf(node) : this.world.tree.near(node, this.radius);
  }

  /** Between the two nodes' fixes of this slot. */
  believedSquaredDistance(from: number, to: number): number {
    const { wrongX, wrongY, world } = this;
    if (this.hasTrueFixes) return world.squaredDistance(from, to);
    return squaredLength(wrongX[to] - wrongX[from], wrongY[to] - wrongY[from], world.period);
  }

  /** Less their mean error: an error that all nodes share changes no distance. */
  private takeFixes(): void {
    const { wrongX, wrongY, faults } = this;
    const { x, y, period } = this.world;
    let [sharedX, sharedY] = [0, 0];
    for (let node = 0; node < x.length; node++) {
      const fix = faults.fixOf(node);
      sharedX += wrongX[node] = wrapOffset(fix.x - x[node], period);
      sharedY += wrongY[node] = wrapOffset(fix.y - y[node], period);
    }
    for (let node = 0; node < x.length; node++) {
      wrongX[node] = wrapCoordinate(x[node] + wrongX[node] - sharedX / x.length, period);
      wrongY[node] = wrapCoordinate(y[node] + wrongY[node] - sharedY / x.length, period);
    }
  }

  private remember(slot: number, x: Float64Array, y: Float64Array): void {
    const spell = this.spells.at(-1);
    if (spell && slot - spell.firstSlot <= this.memorySlots / 2) {
      spell.lastSlot = slot;
      spell.stray = Math.max(spell.stray, this.farthestFrom(spell, x, y));
    } else this.spells.push({ firstSlot: slot, lastSlot: slot, x: x.slice(), y: y.slice(), stray: 0 });
  }

  private farthestFrom(spell: Spell, x: Float64Array, y: Float64Array): number {
    const { period } = this.world;
    let squared = 0;
    for (let node = 0; node < x.length; node++) {
      squared = Math.max(squared, squaredLength(x[node] - spell.x[node], y[node] - spell.y[node], period));
    }
    return Math.sqrt(squared);
  }
}

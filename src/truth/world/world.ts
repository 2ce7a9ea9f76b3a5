import type { FadingLaw } from '../../math/fading-law.js';
import { type Point, squaredLength } from '../../math/plane.js';
import { fromDecibels } from '../../math/radio.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Spectrum } from './fading/channel-mixes.js';
import { Fading } from './fading/fading.js';
import type { Shadowing } from './fading/shadowing.js';
import { createMobility, type MotionSettings } from './mobility/create-mobility.js';
import type { Mobility } from './mobility/mobility.js';
import type { Site } from './site.js';
import { SpaceTree } from './space-tree.js';

/** Between rebuilds the tree is only refitted, which is as right, and much cheaper. */
const REBUILD_EVERY_SLOTS = 64;

/** The part of a plan that the truth follows from. */
export interface WorldPlan {
  scenario: MotionSettings & { channel: { shadowing?: Shadowing } };
  site: Site;
  network: { zoneRadius: number };
  fadingLaw: FadingLaw;
  packet?: { spectrum: Spectrum; nodeRadios: readonly { antennaGainDb: number }[] };
}

/** The truth. It follows from the plan alone, so every shard computes the same one and none is sent between threads. */
export class World {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** 1 for a node that has crashed. */
  readonly isDown: Uint8Array;
  readonly antennaGains: Float64Array;
  readonly period: number;
  /** False where x and y only draw a graph. */
  readonly hasPositions: boolean;
  readonly tree: SpaceTree;
  readonly fading: Fading;
  private readonly mobility: Mobility;
  readonly isStatic: boolean;
  private readonly zoneRadius: number;
  private placedSlot = 0;
  private stepSlots = 1;
  private readonly staticZones = new Map<number, Int32Array>();

  constructor({ scenario, site, network, fadingLaw, packet }: WorldPlan, kernel: Kernel) {
    const nodeCount = site.ids.length;
    this.x = new Float64Array(nodeCount);
    this.y = new Float64Array(nodeCount);
    this.isDown = new Uint8Array(nodeCount);
    this.antennaGains = this.x.map((_, node) => fromDecibels(packet?.nodeRadios[node].antennaGainDb ?? 0));
    this.period = site.period;
    this.hasPositions = !site.isGraphLayout;
    this.zoneRadius = network.zoneRadius;
    this.mobility = createMobility(scenario, site);
    this.isStatic = scenario.mobility.model === 'static';
    this.placeNodes(0);
    this.tree = new SpaceTree(this.x, this.y, this.period);
    this.fading = new Fading(kernel, fadingLaw, scenario.seed, nodeCount, {
      shadowing: scenario.channel.shadowing,
      mobility: this.isStatic ? undefined : this.mobility,
      period: this.period,
      spectrum: packet?.spectrum,
    });
  }

  /** Call it for every slot in turn. */
  moveTo(slot: number): void {
    if (this.isStatic) return;
    this.placeNodes(slot);
    if (slot % REBUILD_EVERY_SLOTS === 0) this.tree.rebuild();
    else this.tree.refit();
  }

  /** For a run that skips slots, where nodes move in steps. The tree keeps its first cells, which grow as their nodes part. */
  jumpTo(slot: number, stepSlots = 1): void {
    const stepSlot = slot - (slot % stepSlots);
    this.stepSlots = stepSlots;
    if (this.isStatic || stepSlot === this.placedSlot) return;
    this.placeNodes(stepSlot);
    this.tree.refit();
  }

  positionAt(node: number, slot: number, position: Point = { x: 0, y: 0 }): Point {
    this.mobility(node, slot, position);
    return position;
  }

  squaredDistance(from: number, to: number): number {
    return squaredLength(this.x[to] - this.x[from], this.y[to] - this.y[from], this.period);
  }

  /** As a run has it in any slot. Before slot 0 a node stands where it starts. */
  squaredDistanceAt(from: number, to: number, slot: number): number {
    const stepSlot = Math.max(0, slot - (slot % this.stepSlots));
    if (this.isStatic || stepSlot === this.placedSlot) return this.squaredDistance(from, to);
    const [one, other] = [this.positionAt(from, stepSlot), this.positionAt(to, stepSlot)];
    return squaredLength(other.x - one.x, other.y - one.y, this.period);
  }

  /** The other nodes in this one's zone now, crashed ones included, by rising address. The list lasts until the next. */
  zoneOf(node: number): Int32Array {
    if (!this.isStatic) return this.tree.near(node, this.zoneRadius);
    const zone = this.staticZones.get(node) ?? this.tree.near(node, this.zoneRadius).slice();
    this.staticZones.set(node, zone);
    return zone;
  }

  private placeNodes(slot: number): void {
    this.placedSlot = slot;
    const position = { x: 0, y: 0 };
    for (let node = 0; node < this.x.length; node++) {
      this.positionAt(node, slot, position);
      this.x[node] = position.x;
      this.y[node] = position.y;
    }
  }
}

import type { Network } from '../../../contracts/agent/agent.js';
import type { FarGains } from '../../../math/far-gains.js';
import { amplitudesOf, nepersOf } from '../../../math/gain-law.js';
import { wrapOffset, wrappedGap } from '../../../math/plane.js';
import { type Key, subkey } from '../../../math/random.js';
import { CLUSTER, type Field, type Kernel, LISTENER, MAX_LISTENERS, SOURCE } from '../../kernel/kernel.js';
import { BOX, ROOT } from '../../world/space-tree.js';
import type { World } from '../../world/world.js';
import { MOMENTS, TAG, type Transmitters } from './transmitters.js';

/** Fewer transmitters than this are always summed one by one, each with its own fading. */
const LEAST_CLUSTER = 4;
/**
 * A cell is far when its radius is below this share of its distance. At low α the far field is much of J; at high α
 * the correction for spread needs small cells. Between the two, ADORP stays well within 0.5%.
 */
const openingRatioFor = (alpha: number): number => Math.min(alpha / 5, 2.6 / alpha);
/** Single precision must not push a link out of the zone; the broker settles the doubtful ones in double. */
const ZONE_MARGIN = 1.001;
const SINGLE_PRECISION = 1e-6;
/** Farther than this many zone radii, transmitters are grouped even if in earshot, and their beacons go unheard. */
const MOST_UNGROUPED_ZONES = 3;

/**
 * Lists what the listeners of one leaf hear. Near transmitters are listed one by one. With aggregation, a far cell
 * of the tree stands for all its transmitters (Barnes and Hut), so a listener costs about log N rather than N.
 */
export class FieldBuilder {
  readonly field: Field;
  /** Links up to this long, in zone radii, are tracked. */
  earshotZones = 1;
  private readonly perZoneRadius: number;
  private readonly openingRatio: number;
  /** The leaf's box. */
  private readonly own = new Float64Array(BOX.width);
  private ungroupedRadius = Number.NaN;
  private leaf = ROOT;
  private slotKey: Key = 0;

  constructor(
    kernel: Kernel,
    private readonly world: World,
    private readonly transmitters: Transmitters,
    private readonly farGains: FarGains,
    private readonly network: Network,
    private readonly aggregates: boolean,
  ) {
    const nodeCount = world.x.length;
    this.perZoneRadius = 1 / network.zoneRadius;
    this.openingRatio = openingRatioFor(network.alpha);
    this.field = {
      listeners: kernel.allocate(LISTENER.cells),
      listenerCount: 0,
      sources: kernel.allocate(SOURCE.width * nodeCount),
      sourceCount: 0,
      clusters: kernel.allocate(CLUSTER.width * world.tree.firstLeaf),
      clusterCount: 0,
      links: kernel.allocate(MAX_LISTENERS * nodeCount).integers,
      alpha: network.alpha,
      period: world.period * this.perZoneRadius,
      trackedSquared: ZONE_MARGIN,
      amplitudes: amplitudesOf(world.fading.gainLaw.directShare),
      nepers: nepersOf(world.fading.shadowingSigmaDb),
    };
  }

  begin(leaf: number, slotKey: Key): void {
    const { field, own } = this;
    for (let column = 0; column < BOX.width; column++) own[column] = this.world.tree.boxes[leaf * BOX.width + column];
    const extent = own[BOX.halfWidth] + own[BOX.halfHeight];
    this.ungroupedRadius = this.network.zoneRadius * Math.min(this.earshotZones, MOST_UNGROUPED_ZONES);
    this.leaf = leaf;
    this.slotKey = slotKey;
    field.listenerCount = field.sourceCount = field.clusterCount = 0;
    field.trackedSquared = (ZONE_MARGIN * this.earshotZones + SINGLE_PRECISION * extent * this.perZoneRadius) ** 2;
  }

  addListener(node: number): void {
    const { floats, integers } = this.field.listeners;
    const { x, y, fading } = this.world;
    const listener = this.field.listenerCount++;
    floats[LISTENER.x + listener] = (x[node] - this.own[BOX.x]) * this.perZoneRadius;
    floats[LISTENER.y + listener] = (y[node] - this.own[BOX.y]) * this.perZoneRadius;
    integers[LISTENER.key + listener] = subkey(this.slotKey, node);
    integers[LISTENER.address + listener] = node;
    integers[LISTENER.shadowKey + listener] = fading.shadowKeyOf(node, x[node], y[node]);
  }

  /** Walks the tree from right to left. */
  addTransmitters(): void {
    const { start, end } = this.transmitters;
    const { firstLeaf } = this.world.tree;
    if (!this.aggregates) {
      this.addSources(ROOT);
      return;
    }
    for (let cell = ROOT; cell >= ROOT; ) {
      const mayAggregate = end[cell] - start[cell] >= LEAST_CLUSTER;
      if (mayAggregate && this.isFar(cell)) this.addCluster(cell);
      else if (!mayAggregate || cell >= firstLeaf) this.addSources(cell);
      else {
        cell = 2 * cell + 1;
        continue;
      }
      // Up past every left child, and over to the left sibling.
      cell = (cell >> (31 - Math.clz32(cell & -cell))) - 1;
    }
  }

  /** Small as seen from the leaf, and with no link into it that lies in earshot or carries a payload. */
  private isFar(cell: number): boolean {
    const { own } = this;
    const { period } = this.world;
    const { boxes } = this.world.tree;
    const box = cell * BOX.width;
    const halfWidth = boxes[box + BOX.halfWidth];
    const halfHeight = boxes[box + BOX.halfHeight];
    const dx = positivePart(wrappedGap(boxes[box + BOX.x] - own[BOX.x], period) - own[BOX.halfWidth]);
    const dy = positivePart(wrappedGap(boxes[box + BOX.y] - own[BOX.y], period) - own[BOX.halfHeight]);
    if (halfWidth ** 2 + halfHeight ** 2 > this.openingRatio ** 2 * (dx * dx + dy * dy)) return false;
    const reach = Math.max(this.ungroupedRadius, this.transmitters.moments[cell * MOMENTS.width + MOMENTS.reach]);
    return positivePart(dx - halfWidth) ** 2 + positivePart(dy - halfHeight) ** 2 > (ZONE_MARGIN * reach) ** 2;
  }

  private addSources(cell: number): void {
    const { field, perZoneRadius } = this;
    const { start, end, x, y, tags } = this.transmitters;
    const { period } = this.world;
    const { floats, integers } = field.sources;
    const centreX = this.own[BOX.x];
    const centreY = this.own[BOX.y];
    const last = end[cell];
    let source = SOURCE.width * field.sourceCount;
    field.sourceCount += last - start[cell];
    for (let index = start[cell]; index < last; index++, source += SOURCE.width) {
      const tag = TAG.width * index;
      floats[source + SOURCE.x] = wrapOffset(x[index] - centreX, period) * perZoneRadius;
      floats[source + SOURCE.y] = wrapOffset(y[index] - centreY, period) * perZoneRadius;
      integers[source + SOURCE.key] = tags[tag + TAG.key];
      integers[source + SOURCE.shadowKey] = tags[tag + TAG.shadowKey];
      integers[source + SOURCE.addressee] = tags[tag + TAG.relay];
      integers[source + SOURCE.frame] = tags[tag + TAG.frame];
    }
  }

  /**
   * n transmitters with covariance Σ, in the direction u, give n r^−α (1 + (α/2)((α + 2) uᵀΣu − tr Σ)/r²) to second
   * order. One draw of their summed gains takes the place of n.
   */
  private addCluster(cell: number): void {
    const { field, perZoneRadius } = this;
    const { moments, start, end } = this.transmitters;
    const { period } = this.world;
    const at = cell * MOMENTS.width;
    const count = end[cell] - start[cell];
    const dx = wrapOffset(moments[at + MOMENTS.x] - this.own[BOX.x], period);
    const dy = wrapOffset(moments[at + MOMENTS.y] - this.own[BOX.y], period);
    const xx = moments[at + MOMENTS.xx];
    const yy = moments[at + MOMENTS.yy];
    const along = (xx * dx * dx + 2 * moments[at + MOMENTS.xy] * dx * dy + yy * dy * dy) / (dx * dx + dy * dy);
    const spread = ((field.alpha / 2) * ((field.alpha + 2) * along - xx - yy)) / count;
    const key = subkey(this.transmitters.tags[TAG.width * start[cell] + TAG.key], this.leaf);
    const { floats } = field.clusters;
    const cluster = CLUSTER.width * field.clusterCount++;
    floats[cluster + CLUSTER.x] = dx * perZoneRadius;
    floats[cluster + CLUSTER.y] = dy * perZoneRadius;
    floats[cluster + CLUSTER.weight] = this.farGains.sumOf(count, key);
    floats[cluster + CLUSTER.spread] = spread * perZoneRadius ** 2;
  }
}

/** max(0, value), without a branch. */
function positivePart(value: number): number {
  return (value + Math.abs(value)) / 2;
}

import { CLUSTER, type Field, type Kernel, LISTENER, MAX_LISTENERS, SOURCE } from '../../kernel/kernel.js';
import type { FarGains } from '../../math/far-gains.js';
import { amplitudesOf, nepersOf } from '../../math/gain-law.js';
import { wrapOffset } from '../../math/plane.js';
import { type Key, subkey } from '../../math/random.js';
import type { Network } from '../../routing/contract.js';
import { BOX, ROOT } from '../../world/space-tree.js';
import type { World } from '../../world/world.js';
import { MOMENTS, type Transmitters } from './transmitters.js';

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
  private readonly pending = new Int32Array(64);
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
    const { field } = this;
    const { boxes } = this.world.tree;
    const extent = boxes[leaf * BOX.width + BOX.halfWidth] + boxes[leaf * BOX.width + BOX.halfHeight];
    this.leaf = leaf;
    this.slotKey = slotKey;
    field.listenerCount = field.sourceCount = field.clusterCount = 0;
    field.trackedSquared = (ZONE_MARGIN * this.earshotZones + SINGLE_PRECISION * extent * this.perZoneRadius) ** 2;
  }

  addListener(node: number): void {
    const { floats, integers } = this.field.listeners;
    const { x, y, tree, fading } = this.world;
    const listener = this.field.listenerCount++;
    floats[LISTENER.x + listener] = (x[node] - tree.boxes[this.leaf * BOX.width + BOX.x]) * this.perZoneRadius;
    floats[LISTENER.y + listener] = (y[node] - tree.boxes[this.leaf * BOX.width + BOX.y]) * this.perZoneRadius;
    integers[LISTENER.key + listener] = subkey(this.slotKey, node);
    integers[LISTENER.address + listener] = node;
    integers[LISTENER.shadowKey + listener] = fading.shadowKeyOf(node, x[node], y[node]);
  }

  addTransmitters(): void {
    const { pending } = this;
    const { start, end } = this.transmitters;
    const { firstLeaf } = this.world.tree;
    pending[0] = ROOT;
    for (let waiting = 1; waiting > 0; ) {
      const cell = pending[--waiting];
      const mayAggregate = this.aggregates && end[cell] - start[cell] >= LEAST_CLUSTER;
      if (mayAggregate && this.isFar(cell)) this.addCluster(cell);
      else if (!mayAggregate || cell >= firstLeaf) this.addSources(cell);
      else {
        pending[waiting++] = 2 * cell;
        pending[waiting++] = 2 * cell + 1;
      }
    }
  }

  /** Small as seen from the leaf, and with no link into it that lies in earshot or carries a payload. */
  private isFar(cell: number): boolean {
    const { period, tree } = this.world;
    const { boxes } = tree;
    const own = this.leaf * BOX.width;
    const box = cell * BOX.width;
    const halfWidth = boxes[box + BOX.halfWidth];
    const halfHeight = boxes[box + BOX.halfHeight];
    const dx = Math.max(0, Math.abs(wrapOffset(boxes[box] - boxes[own], period)) - boxes[own + BOX.halfWidth]);
    const dy = Math.max(0, Math.abs(wrapOffset(boxes[box + 1] - boxes[own + 1], period)) - boxes[own + BOX.halfHeight]);
    if (halfWidth ** 2 + halfHeight ** 2 > this.openingRatio ** 2 * (dx * dx + dy * dy)) return false;
    const earshot = this.network.zoneRadius * Math.min(this.earshotZones, MOST_UNGROUPED_ZONES);
    const reach = Math.max(earshot, this.transmitters.moments[cell * MOMENTS.width + MOMENTS.reach]);
    return Math.max(0, dx - halfWidth) ** 2 + Math.max(0, dy - halfHeight) ** 2 > (ZONE_MARGIN * reach) ** 2;
  }

  private addSources(cell: number): void {
    const { field, transmitters, perZoneRadius } = this;
    const { x, y, period, tree } = this.world;
    const { floats, integers } = field.sources;
    const centreX = tree.boxes[this.leaf * BOX.width + BOX.x];
    const centreY = tree.boxes[this.leaf * BOX.width + BOX.y];
    for (let index = transmitters.start[cell]; index < transmitters.end[cell]; index++) {
      const node = transmitters.node[index];
      const source = SOURCE.width * field.sourceCount++;
      floats[source + SOURCE.x] = wrapOffset(x[node] - centreX, period) * perZoneRadius;
      floats[source + SOURCE.y] = wrapOffset(y[node] - centreY, period) * perZoneRadius;
      integers[source + SOURCE.key] = transmitters.key[index];
      integers[source + SOURCE.shadowKey] = transmitters.shadowKey[index];
      integers[source + SOURCE.addressee] = transmitters.relay[index];
      integers[source + SOURCE.frame] = transmitters.frameOf[node];
    }
  }

  /**
   * n transmitters with covariance Σ, in the direction u, give n r^−α (1 + (α/2)((α + 2) uᵀΣu − tr Σ)/r²) to second
   * order. One draw of their summed gains takes the place of n.
   */
  private addCluster(cell: number): void {
    const { field, perZoneRadius } = this;
    const { moments, start, end } = this.transmitters;
    const { period, tree } = this.world;
    const at = cell * MOMENTS.width;
    const count = end[cell] - start[cell];
    const dx = wrapOffset(moments[at + MOMENTS.x] - tree.boxes[this.leaf * BOX.width + BOX.x], period);
    const dy = wrapOffset(moments[at + MOMENTS.y] - tree.boxes[this.leaf * BOX.width + BOX.y], period);
    const xx = moments[at + MOMENTS.xx];
    const yy = moments[at + MOMENTS.yy];
    const along = (xx * dx * dx + 2 * moments[at + MOMENTS.xy] * dx * dy + yy * dy * dy) / (dx * dx + dy * dy);
    const spread = ((field.alpha / 2) * ((field.alpha + 2) * along - xx - yy)) / count;
    const key = subkey(this.transmitters.key[start[cell]], this.leaf);
    const { floats } = field.clusters;
    const cluster = CLUSTER.width * field.clusterCount++;
    floats[cluster + CLUSTER.x] = dx * perZoneRadius;
    floats[cluster + CLUSTER.y] = dy * perZoneRadius;
    floats[cluster + CLUSTER.weight] = this.farGains.sumOf(count, key);
    floats[cluster + CLUSTER.spread] = spread * perZoneRadius ** 2;
  }
}

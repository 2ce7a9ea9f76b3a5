import { Rows } from '../../../contracts/batches/rows.js';
import type { PacketPlan } from '../../../scenario/plan/plan.js';
import { type AuditedFrame, AuditSums, BinnedSums, errorDbOf } from './audit-sums.js';
import { LinkLog } from './link-log.js';
import { Outages } from './outages.js';
import { AUDIT, AUDIT_KIND } from './rows.js';

const AGE_EDGES_SECONDS = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000];
const ERROR_EDGES_DB = [-10, -6, -3, -1, 1, 3, 6, 10, 15, 20];
/** Readings and frames in an episode of a link's history. A large network's are shorter, to bound the memory. */
const EPISODE_EVENTS = { followed: 5000, most: 200, least: 20, overAllNodes: 50_000 };

/** Joins what the senders believed to what became of their frames. */
export class AuditCollector {
  readonly total = new AuditSums();
  readonly blind = new AuditSums();
  readonly byAge = new BinnedSums(AGE_EDGES_SECONDS);
  readonly byError = new BinnedSums(ERROR_EDGES_DB);
  readonly windows: AuditSums[] = [];
  /** By sender × nodes + addressee. */
  readonly links = new Map<number, LinkLog>();
  readonly outages: Outages;
  hasLookedUp = false;
  /** By sender. A frame that a crash has cut may still be among them when the next begins. */
  private readonly onAir: AuditedFrame[][];
  private readonly rows = new Rows(AUDIT.width);
  private readonly episodeEvents: number;

  constructor(private readonly plan: PacketPlan) {
    const { ids } = plan.site;
    const { followed, most, least, overAllNodes } = EPISODE_EVENTS;
    this.onAir = ids.map(() => []);
    this.outages = new Outages(ids.length);
    this.episodeEvents = Math.max(least, Math.min(most, overAllNodes / ids.length));
    for (const [node, to] of plan.packet.followedLinks)
      this.links.set(node * ids.length + to, new LinkLog(node, to, followed));
  }

  /** All shards' rows for some whole slots. */
  add(batches: Uint8Array[]): void {
    const { rows } = this;
    rows.clear();
    for (const batch of batches) rows.appendBytes(batch);
    const { cells, end } = rows;
    for (let row = 0; row < end; row += AUDIT.width) this.takeFromSender(cells, row);
    for (let row = 0; row < end; row += AUDIT.width) this.takeFromAddressee(cells, row);
  }

  private takeFromSender(cells: Float64Array, row: number): void {
    const kind = cells[row + AUDIT.kind];
    const [slot, node, to] = [cells[row + AUDIT.slot], cells[row + AUDIT.node], cells[row + AUDIT.other]];
    const readingDbm = cells[row + AUDIT.readingDbm];
    if (kind === AUDIT_KIND.read) this.linkOf(node, to).read(slot, readingDbm);
    else if (kind === AUDIT_KIND.poweredOn || kind === AUDIT_KIND.poweredOff) this.outages.switched(node, slot);
    else if (kind === AUDIT_KIND.lookedUp) this.hasLookedUp = true;
    else if (kind === AUDIT_KIND.sent) {
      const [readingSlot, trueDbm] = [cells[row + AUDIT.readingSlot], cells[row + AUDIT.trueDbm]];
      const frame = { slot, node, to, readingSlot, readingDbm, trueDbm, arrived: undefined };
      this.onAir[node].push(frame);
      if (!Number.isNaN(readingSlot)) this.linkOf(node, to).sent(frame);
    }
  }

  private takeFromAddressee(cells: Float64Array, row: number): void {
    const kind = cells[row + AUDIT.kind];
    if (kind !== AUDIT_KIND.arrived && kind !== AUDIT_KIND.lost) return;
    const frames = this.onAir[cells[row + AUDIT.node]];
    const index = frames.findIndex(({ slot }) => slot === cells[row + AUDIT.slot]);
    if (index < 0) return;
    const frame = index === 0 ? (frames.shift() as AuditedFrame) : frames.splice(index, 1)[0];
    frame.arrived = kind === AUDIT_KIND.arrived;
    if (Number.isNaN(frame.readingSlot)) this.blind.add(frame);
    else this.count(frame);
  }

  private count(frame: AuditedFrame): void {
    const { warmupSlots, slotSeconds, measure } = this.plan.scenario;
    const window = Math.floor((frame.slot - warmupSlots) / measure.windowSlots);
    this.windows[window] ??= new AuditSums();
    this.windows[window].add(frame);
    this.total.add(frame);
    this.linkOf(frame.node, frame.to).sums.add(frame);
    this.byAge.add((frame.slot - frame.readingSlot) * slotSeconds, frame);
    this.byError.add(errorDbOf(frame), frame);
  }

  private linkOf(node: number, to: number): LinkLog {
    const key = node * this.onAir.length + to;
    return this.links.get(key) ?? (this.links.set(key, new LinkLog(node, to, this.episodeEvents)).get(key) as LinkLog);
  }
}

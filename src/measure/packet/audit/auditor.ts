import type { Measurement } from '../../../contracts/batches/primitives.js';
import { Rows } from '../../../contracts/batches/rows.js';
import { EVERYONE } from '../../../radios/frames/framing.js';
import type { PacketPlan } from '../../../scenario/plan/plan.js';
import type { AirFrame, FrameOutcome } from '../../../truth/broker/packet/frame.js';
import type { World } from '../../../truth/world/world.js';
import { LinkTruth } from './link-truth.js';
import { AUDIT, AUDIT_KIND } from './rows.js';

const NONE = Number.NaN;

interface Belief {
  slot: number;
  dbm: number;
}

/**
 * Notes the last reading that each of a shard's nodes was given of each other, and sets it beside the truth when the
 * node sends a unicast. It watches only the air, so it needs nothing from a stack.
 */
export class PacketAuditor {
  private readonly rows = new Rows(AUDIT.width);
  private readonly truth: LinkTruth;
  /** By node, then by the node that was read. A crash wipes them. */
  private readonly beliefs: (Map<number, Belief & { isUsed: boolean }> | undefined)[] = [];
  private readonly lastAddressees: number[] = [];
  private hasLookedUp = false;

  constructor(
    private readonly plan: PacketPlan,
    world: World,
  ) {
    this.truth = new LinkTruth(plan, world);
  }

  takeRows(): Uint8Array {
    const bytes = this.rows.bytes().slice();
    this.rows.clear();
    return bytes;
  }

  powered(node: number, slot: number, isOn: boolean): void {
    if (isOn === (this.beliefs[node] !== undefined)) return;
    this.beliefs[node] = isOn ? new Map() : undefined;
    this.rows.push(isOn ? AUDIT_KIND.poweredOn : AUDIT_KIND.poweredOff, slot, node, node, NONE, NONE, NONE);
  }

  read({ sender, to, startSlot: slot, endSlot, isAck, tuning }: AirFrame, node: number, reading: Measurement): void {
    if (endSlot === slot && !this.hasLookedUp) {
      this.hasLookedUp = true;
      this.rows.push(AUDIT_KIND.lookedUp, slot, node, sender, NONE, NONE, NONE);
    }
    // An acknowledgement names no sender, so a node can put it down only to the addressee of its own frame.
    if (isAck && (this.lastAddressees[node] !== sender || (to !== node && to !== EVERYONE))) return;
    const dbm = reading.rssiDbm - (tuning.txPowerDbm - this.plan.packet.nodeRadios[sender].tuning.txPowerDbm);
    const belief = this.beliefs[node]?.get(sender);
    if (!belief) this.beliefs[node]?.set(sender, { slot, dbm, isUsed: false });
    if (!belief || !reading.isNew) return;
    belief.slot = slot;
    belief.dbm = dbm;
    if (belief.isUsed) this.rows.push(AUDIT_KIND.read, slot, node, sender, slot, dbm, NONE);
  }

  started(frame: AirFrame): void {
    const { sender: node, to, startSlot: slot, tuning } = frame;
    if (!this.isUnicast(frame)) return;
    this.lastAddressees[node] = to;
    if (slot < this.plan.scenario.warmupSlots) return;
    const belief = this.beliefs[node]?.get(to);
    if (belief) belief.isUsed = true;
    const trueDbm = belief ? this.truth.dbm(to, node, slot, tuning) : NONE;
    this.rows.push(AUDIT_KIND.sent, slot, node, to, belief?.slot ?? NONE, belief?.dbm ?? NONE, trueDbm);
  }

  ended(frame: AirFrame, outcome: FrameOutcome): void {
    if (!this.isUnicast(frame) || frame.startSlot < this.plan.scenario.warmupSlots) return;
    const kind = outcome === 'received' ? AUDIT_KIND.arrived : AUDIT_KIND.lost;
    this.rows.push(kind, frame.startSlot, frame.sender, frame.to, NONE, NONE, NONE);
  }

  private isUnicast({ to, isAck }: AirFrame): boolean {
    return !isAck && to !== EVERYONE && to < this.plan.site.ids.length;
  }
}

import type { Checks } from '../../radios/macs/low-power.js';
import { sendingCurrentRatios } from '../../radios/powers.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';
import type { PowerState } from '../../truth/broker/packet/frame.js';
import { addSpan, type WindowCounts } from './airtime-timeline.js';
import { NODE, type PacketCensus } from './tallies.js';

const STATE_COLUMNS = {
  off: NODE.offSlots,
  asleep: NODE.asleepSlots,
  listening: NODE.listeningSlots,
  sending: NODE.sendingSlots,
};

/** Adds each radio's time in each power state to the nodes' counts, after the warm-up. */
export class StateTimes {
  /** By node: the column that its time goes to, and since when. */
  private readonly stateColumn: Uint8Array;
  private readonly stateSinceSlot: Float64Array;
  /** By node: those that it makes while it sleeps. */
  private readonly checks: (Checks | undefined)[] = [];
  /** By node: the current of its last frame, over that at the run's power. */
  private readonly currentRatios: Float64Array;
  private readonly currentRatioAt: (dbm: number) => number;
  private readonly sendingSlots: WindowCounts = [];

  constructor(
    private readonly plan: PacketPlan,
    private readonly counts: Float64Array,
  ) {
    const { length } = plan.site.ids;
    this.currentRatios = new Float64Array(length).fill(1);
    this.currentRatioAt = sendingCurrentRatios(plan.packet.radio, plan.packet.linkBudget.txPowerDbm);
    this.stateColumn = new Uint8Array(length).fill(NODE.offSlots);
    this.stateSinceSlot = new Float64Array(length).fill(plan.scenario.warmupSlots);
  }

  sendsAt(node: number, txPowerDbm: number): void {
    this.currentRatios[node] = this.currentRatioAt(txPowerDbm);
  }

  switched(node: number, slot: number, state: PowerState, checks?: Checks): void {
    this.addStateTime(this.counts, this.sendingSlots, node, slot);
    this.stateSinceSlot[node] = Math.max(slot, this.plan.scenario.warmupSlots);
    this.stateColumn[node] = STATE_COLUMNS[state];
    this.checks[node] = checks;
  }

  /** Copies, in which each node's present state ends at this slot. */
  census(addresses: readonly number[], slot: number): Pick<PacketCensus, 'nodes' | 'sendingSlots' | 'downNodes'> {
    const [counts, sendingSlots] = [this.counts.slice(), this.sendingSlots.slice()];
    for (const node of addresses) this.addStateTime(counts, sendingSlots, node, slot);
    const downNodes = addresses.filter((node) => this.stateColumn[node] === NODE.offSlots);
    return { nodes: new Uint8Array(counts.buffer), sendingSlots, downNodes };
  }

  private addStateTime(counts: Float64Array, sendingSlots: WindowCounts, node: number, slot: number): void {
    const [column, slots] = [this.stateColumn[node], Math.max(0, slot - this.stateSinceSlot[node])];
    const checkSlots = this.checks[node]?.onSlotsBetween(slot - slots, slot) ?? 0;
    counts[node * NODE.width + column] += slots - checkSlots;
    counts[node * NODE.width + NODE.listeningSlots] += checkSlots;
    if (column !== NODE.sendingSlots) return;
    counts[node * NODE.width + NODE.sendingCurrentSlots] += slots * this.currentRatios[node];
    addSpan(sendingSlots, this.plan, slot - slots, slot);
  }
}

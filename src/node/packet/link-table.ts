import type { Measurement } from '../../contracts/batches/primitives.js';

export interface Link {
  readonly address: number;
  rssiDbm: number;
  snrDb: number;
  quality: number;
  measuredSlot: number;
  heardSlot: number;
  /** The last frame from it that was acknowledged, by which the MAC knows a repeat. */
  lastFrameMark: number;
  lastFrameSlot: number;
  /** What it said in its last beacon, as the stack noted it. */
  announced: { x: number; y: number; load: number; lifetimeSlots: number } | undefined;
}

/** M_j on a packet radio: the latest measurement of each node that has been heard. */
export class LinkTable {
  private readonly links = new Map<number, Link>();

  constructor(private readonly expirySlots: number) {}

  learn(address: number, { rssiDbm, snrDb, quality, isNew, ageSlots }: Measurement, slot: number): Link {
    let link = this.links.get(address);
    if (!link) {
      link = {
        address,
        rssiDbm,
        snrDb,
        quality,
        measuredSlot: slot,
        heardSlot: slot,
        lastFrameMark: -1,
        lastFrameSlot: 0,
        announced: undefined,
      };
      this.links.set(address, link);
    }
    link.heardSlot = slot;
    if (!Number.isNaN(ageSlots)) link.measuredSlot = slot - ageSlots;
    if (!isNew) return link;
    link.rssiDbm = rssiDbm;
    link.snrDb = snrDb;
    link.quality = quality;
    return link;
  }

  get(address: number, slot: number): Link | undefined {
    const link = this.links.get(address);
    return link && slot - link.heardSlot <= this.expirySlots ? link : undefined;
  }

  byAddress(slot: number): Link[] {
    return [...this.links.keys()]
      .flatMap((address) => this.get(address, slot) ?? [])
      .sort((a, b) => a.address - b.address);
  }

  clear(): void {
    this.links.clear();
  }
}

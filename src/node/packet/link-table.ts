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

/** The gift of `knowledge.mode: ideal`: a reading of a neighbour as it is in this slot. */
export type LinkOracle = (neighbour: number, slot: number) => Measurement | undefined;

/** M_j on a packet radio: the latest measurement of each node that has been heard. */
export class LinkTable {
  private readonly links = new Map<number, Link>();

  constructor(
    private readonly expirySlots: number,
    private readonly oracle?: LinkOracle,
  ) {}

  learn(address: number, measurement: Measurement, slot: number): Link {
    const { rssiDbm, snrDb, quality } = measurement;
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
    update(link, measurement, slot);
    return link;
  }

  get(address: number, slot: number): Link | undefined {
    const link = this.links.get(address);
    if (!link || slot - link.heardSlot > this.expirySlots) return undefined;
    const measurement = this.oracle?.(address, slot);
    if (measurement) update(link, measurement, slot);
    return link;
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

function update(link: Link, { rssiDbm, snrDb, quality, isNew, ageSlots }: Measurement, slot: number): void {
  if (!Number.isNaN(ageSlots)) link.measuredSlot = slot - ageSlots;
  if (!isNew) return;
  link.rssiDbm = rssiDbm;
  link.snrDb = snrDb;
  link.quality = quality;
}

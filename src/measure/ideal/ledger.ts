import { messageKey } from '../../contracts/batches/message.js';
import type { Rows } from '../../contracts/batches/rows.js';
import { RunError } from '../../errors.js';
import { Histogram } from '../../math/histogram.js';
import { DROP_CAUSES, type DropCause } from '../../node/ideal/state.js';
import { CUSTODY, CUSTODY_KIND } from './shard-tallies.js';

/** The fate of all messages, or of one flow's. */
export class Account {
  generated = 0;
  delivered = 0;
  readonly drops: Record<DropCause, number> = { bufferFull: 0, expired: 0, crashed: 0, agent: 0 };
  readonly delaySlots = new Histogram();
  readonly hops = new Histogram();

  get dropped(): number {
    return DROP_CAUSES.reduce((sum, cause) => sum + this.drops[cause], 0);
  }
}

interface Whereabouts {
  copies: number;
  isDelivered: boolean;
  /** Why a copy was last dropped. */
  cause?: DropCause;
}

/**
 * Counts each message once, though a lost acknowledgement leaves two copies of it. A message is delivered when its
 * first copy arrives, and dropped when its last copy goes without that. One with a single copy and no history, which
 * is nearly every one, takes no memory here.
 */
export class Ledger {
  readonly total = new Account();
  readonly flows: Account[];
  private readonly unusual = new Map<number, Whereabouts>();

  constructor(
    flowCount: number,
    private readonly onDelivery: (slot: number, distance: number) => void,
  ) {
    this.flows = Array.from({ length: flowCount }, () => new Account());
  }

  /** Applies all shards' changes for some whole slots, in an order that does not depend on the shards. */
  apply(changes: Rows): void {
    for (const row of changes.sorted()) this.applyOne(changes.cells, row);
  }

  /** From the copies that the nodes really hold. It is counted apart from the rest, so the balance checks the run. */
  countInNetwork(heldCopies: number): number {
    let inNetwork = heldCopies;
    for (const { copies, isDelivered } of this.unusual.values()) inNetwork -= isDelivered ? copies : copies - 1;
    const { generated, delivered, dropped } = this.total;
    if (generated === delivered + dropped + inNetwork) return inNetwork;
    throw new RunError(
      `a bug in wanet: ${generated} messages were made, but ${delivered} delivered, ${dropped} dropped and ${inNetwork} held`,
    );
  }

  private applyOne(cells: Float64Array, row: number): void {
    const kind = cells[row + CUSTODY.kind];
    const stream = cells[row + CUSTODY.stream];
    const flow: Account | undefined = this.flows[stream];
    if (kind === CUSTODY_KIND.generated) {
      if (flow) flow.generated++;
      return;
    }
    const accounts = flow ? [this.total, flow] : [this.total];
    const key = messageKey({ stream, sequence: cells[row + CUSTODY.sequence] });
    const message = this.unusual.get(key) ?? { copies: 1, isDelivered: false };
    if (kind === CUSTODY_KIND.relayed) message.copies++;
    else if (kind !== CUSTODY_KIND.delivered) message.copies--;
    else if (!message.isDelivered) this.deliver(message, accounts, cells, row);
    if (kind === CUSTODY_KIND.dropped) message.cause = DROP_CAUSES[cells[row + CUSTODY.detail]];
    if (message.copies === 0 && !message.isDelivered && message.cause) {
      for (const account of accounts) account.drops[message.cause]++;
    }
    const isOrdinary = message.copies === 1 && !message.isDelivered && !message.cause;
    if (isOrdinary || message.copies === 0) this.unusual.delete(key);
    else this.unusual.set(key, message);
  }

  private deliver(message: Whereabouts, accounts: Account[], cells: Float64Array, row: number): void {
    const slot = cells[row + CUSTODY.slot];
    message.isDelivered = true;
    for (const account of accounts) {
      account.delivered++;
      // Born at the start of one slot and decoded at the end of another.
      account.delaySlots.add(slot + 1 - cells[row + CUSTODY.bornSlot]);
      account.hops.add(cells[row + CUSTODY.hops]);
    }
    this.onDelivery(slot, cells[row + CUSTODY.detail]);
  }
}

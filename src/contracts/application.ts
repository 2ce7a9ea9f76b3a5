/** The program above a node, which hands it messages to send. */
export interface Application<Message> {
  /** When the next message is due. Never for one that has no more, or is saturated and has one whenever asked. */
  readonly dueSlot: number;
  create(slot: number): Message;
  /** Passes over what fell due before this slot, while the node was off. */
  skipTo(slot: number): void;
  /** A saturated source on a packet radio is told how many messages its node holds, whenever that may have changed. */
  noteBacklog?(messageCount: number, slot: number): void;
}

/** What a packet node is told of any message that it holds. */
export interface MessageAges {
  /** An older message no longer counts as delivered. Infinity without `traffic.lifetimeSeconds`. */
  readonly lifetimeSlots: number;
  /** Of the first message that is anywhere in these bytes, or that a piece of them is marked with; undefined if there is none. */
  ageSlots(bytes: Uint8Array, slot: number): number | undefined;
}

import type { MacTimings } from '../../../radios/radio.js';
import type { PacketEvent, PacketNode, Wake } from '../state.js';

type Some<Item> = Item | Item[];
type Actions<Memory> = Some<(wake: Wake<Memory>) => void>;
type Transitions<Memory> = Some<{
  guard?: (wake: Wake<Memory>) => boolean;
  target?: string;
  actions?: Actions<Memory>;
}>;

/** A state as xstate writes it, with none inside it. DEADLINE comes in the slot `node.deadlineSlot`. */
export interface MacState<Memory = unknown> {
  entry?: Actions<Memory>;
  always?: Transitions<Memory>;
  on?: { [Type in PacketEvent['type']]?: Transitions<Memory> };
}

/** A statechart that decides when the first frame of the queue is sent. It knows its timings, and never the air. */
export interface Mac<Timings = MacTimings, Memory = unknown> {
  /** What it keeps in `node.mac`. After a crash, what it kept before is still there. */
  powerOn(timings: Timings, node: PacketNode<Memory | undefined>): Memory;
  /** Under the names that traces show. The node begins in `listening`, and its own states lead back there. */
  states: Record<string, MacState<Memory>> & { listening: MacState<Memory> };
}

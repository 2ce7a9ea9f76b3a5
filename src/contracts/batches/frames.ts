/**
 * All that crosses between the nodes and the broker: the columns of each table, and the batches they travel in.
 * Columns are const enums, which compile to literals; as objects they made a run a quarter slower.
 */

import { Batch } from './batch.js';

/** No node, in a column that holds an address. */
export const NOBODY = -1;
/** A slot that no run reaches. */
export const NEVER = 0x7fffffff;
export const NO_TRANSFER = -1;
/** In place of a gain: the beacon announced a place beyond the zone, as seen from the listener's fix in that slot. */
export const OUT_OF_ZONE = -1;

/** A transmission: the beacon, then the payload, if `transfer` names one. */
export const enum FRAME {
  sender = 0,
  x = 1,
  y = 2,
  load = 3,
  agentBytesLow = 4,
  agentBytesHigh = 5,
  relay = 6,
  /** The slot in which this message first went to this relay; it tells a retransmission from a new message. */
  transfer = 7,
  stream = 8,
  sequence = 9,
  destination = 10,
  destinationX = 11,
  destinationY = 12,
  bornSlot = 13,
  hops = 14,
  detourAttempts = 15,
  detourEntryDistance = 16,
  detourHopsLeft = 17,
  detourFirstEdge = 18,
  locatedSlot = 19,
  width = 20,
}

/**
 * What one radio learns of another; the beacon has the same columns as in a frame. With NOBODY as subject, `gain` is
 * the total power that the radio measured.
 */
export const enum SIGHTING {
  subject = 0,
  x = 1,
  y = 2,
  load = 3,
  agentBytesLow = 4,
  agentBytesHigh = 5,
  heardSlot = 6,
  /** NaN: the radio gave no estimate, and the old one stands. */
  gain = 7,
  /** The estimate's correlation with the channel at `gainSlot`. */
  quality = 8,
  /** NaN: the old timestamp stands. */
  gainSlot = 9,
  width = 10,
}

/** A sighting and who made it. */
export const enum OVERHEARD {
  observer = SIGHTING.width,
  width = SIGHTING.width + 1,
}
/** A frame as its addressee received it. */
export const enum PAYLOAD {
  bits = FRAME.width,
  width = FRAME.width + 1,
}
/** A waking node's own position. With ideal knowledge its M_j is the revealed rows up to `revealedEnd`. */
export const enum FIX {
  node = 0,
  x = 1,
  y = 2,
  revealedEnd = 3,
  width = 4,
}
export const enum ACK {
  from = 0,
  to = 1,
  transfer = 2,
  width = 3,
}
export const enum POWER {
  node = 0,
  isOn = 1,
  width = 2,
}
/** A node whose routing code has failed, and that stays off. */
export const enum HALT {
  node = 0,
  width = 1,
}

export const powerBatch = (): Batch<'switches'> => new Batch({ switches: POWER.width });
export const fixBatch = (): Batch<'fixes' | 'revealed'> => new Batch({ fixes: FIX.width, revealed: SIGHTING.width });
export const frameBatch = (): Batch<'frames' | 'halts'> => new Batch({ frames: FRAME.width, halts: HALT.width });
export const receptionBatch = (): Batch<'overheard' | 'payloads'> =>
  new Batch({ overheard: OVERHEARD.width, payloads: PAYLOAD.width });
export const ackBatch = (): Batch<'acks'> => new Batch({ acks: ACK.width });

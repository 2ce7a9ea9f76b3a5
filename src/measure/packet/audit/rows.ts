/** What a shard tells the audit. A frame's sender and its addressee may be in different shards. */

export const enum AUDIT_KIND {
  /** `node` was given a reading of `other`, a link that it has sent on. */
  read = 0,
  /** `node` began a unicast to `other`. */
  sent = 1,
  arrived = 2,
  lost = 3,
  poweredOn = 4,
  poweredOff = 5,
  /** With `knowledge.mode: ideal`: the shard's first reading that came without a frame. */
  lookedUp = 6,
}

/** Powers are those of a frame sent with the power that `other` is set to. NaN: there is none. */
export const enum AUDIT {
  kind = 0,
  /** The start of the frame. */
  slot = 1,
  node = 2,
  other = 3,
  readingSlot = 4,
  readingDbm = 5,
  trueDbm = 6,
  width = 7,
}

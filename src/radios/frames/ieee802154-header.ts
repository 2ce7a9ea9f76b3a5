/** Where the fields of an 802.15.4 header lie, in the frame versions of 2003, 2006 and 2015. */

const enum TYPE {
  mask = 7,
  ack = 2,
  multipurpose = 5,
}
const VERSION_2015 = 2;
const LONG_BYTES = 8;
/** By addressing mode. */
const ADDRESS_BYTES = [0, 0, 2, LONG_BYTES];

/** What the frame control says. The fields follow in this order. */
export interface HeaderLayout {
  isAck: boolean;
  wantsAck: boolean;
  is2015: boolean;
  controlBytes: number;
  hasSequence: boolean;
  hasToPan: boolean;
  toBytes: number;
  hasFromPan: boolean;
  fromBytes: number;
}

const bit = (control: number, index: number): boolean => ((control >> index) & 1) === 1;

export function layoutOf(frame: Uint8Array): HeaderLayout {
  const control = frame[0] | (frame[1] << 8);
  if ((control & TYPE.mask) === TYPE.multipurpose) return multipurposeLayoutOf(control);
  const [toBytes, fromBytes] = [ADDRESS_BYTES[(control >> 10) & 3], ADDRESS_BYTES[control >> 14]];
  const is2015 = ((control >> 12) & 3) === VERSION_2015;
  const isCompressed = bit(control, 6);
  let [hasToPan, hasFromPan] = [toBytes > 0, fromBytes > 0 && !isCompressed];
  // 2015 has its own table for PAN id compression (7-2). It differs where an address is missing, or both are long.
  if (is2015 && toBytes === 0) hasToPan = fromBytes === 0 && isCompressed;
  else if (is2015 && (fromBytes === 0 || (toBytes === LONG_BYTES && fromBytes === LONG_BYTES)))
    [hasToPan, hasFromPan] = [!isCompressed, false];
  return {
    isAck: (control & TYPE.mask) === TYPE.ack,
    wantsAck: bit(control, 5),
    is2015,
    controlBytes: 2,
    hasSequence: !(is2015 && bit(control, 8)),
    hasToPan,
    toBytes,
    hasFromPan,
    fromBytes,
  };
}

/** Its frame control has other bits, and a short form of one byte. */
function multipurposeLayoutOf(control: number): HeaderLayout {
  const isLong = bit(control, 3);
  return {
    isAck: false,
    wantsAck: isLong && bit(control, 14),
    is2015: true,
    controlBytes: isLong ? 2 : 1,
    hasSequence: !(isLong && bit(control, 10)),
    hasToPan: isLong && bit(control, 8),
    toBytes: ADDRESS_BYTES[(control >> 4) & 3],
    hasFromPan: false,
    fromBytes: ADDRESS_BYTES[(control >> 6) & 3],
  };
}

export const toPanAt = ({ controlBytes, hasSequence }: HeaderLayout): number => controlBytes + Number(hasSequence);
export const toAt = (layout: HeaderLayout): number => toPanAt(layout) + (layout.hasToPan ? 2 : 0);
export const fromAt = (layout: HeaderLayout): number => toAt(layout) + layout.toBytes + (layout.hasFromPan ? 2 : 0);

import type { Key } from '../../math/random.js';
import type { FaultSpec } from './catalogue.js';
import type { Recording } from './fault.js';

/** A checked fault as plain data, for every shard to install. */
export interface PlannedFault {
  spec: FaultSpec;
  key: Key;
  isPicked: Uint8Array;
  /** A custom fault's bundled code. */
  source?: string;
  recording?: Recording;
  /** On a packet radio: the airtime of its longest frame. */
  frameSlots?: number;
}

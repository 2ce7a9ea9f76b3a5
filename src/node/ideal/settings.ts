import type { Network } from '../../contracts/agent/agent.js';
import type { FadingLaw } from '../../math/fading-law.js';

/** What a node is configured with. Nothing in it says where any node is. */
export interface NodeSettings {
  /** As the node assumes them. */
  network: Network;
  fadingLaw: FadingLaw;
  /** Its own chance to transmit in a slot. */
  pTx: number;
  period: number;
  knowledgeMode: 'beacons' | 'discovery' | 'ideal';
  expirySlots: number;
  /** The radio wakes its node when it has queued this many. */
  queuedSightings: number;
  idleShare: number;
  messageBits: number;
  /** A source holds at most this many messages; a relay accepts up to `bufferLimit`. */
  sourceLimit: number;
  bufferLimit: number;
  lifetimeSlots: number;
  isSaturated: boolean;
  /** Whether nodes leave their homes for good. */
  nodesRoam: boolean;
  forwarding: 'opportunistic' | 'queue-aware' | 'agent';
  /** By flow: the address of its source, which a message's stream so names. */
  flowSources: number[];
}

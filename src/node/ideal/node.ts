import type { Actor } from 'xstate';
import { NEVER } from '../../contracts/batches/frames.js';
import { meanZoneNodes } from '../../math/radio.js';
import type { nodeMachine } from './machine.js';
import { MessageBuffer } from './message-buffer.js';
import { NeighbourTable } from './neighbour-table.js';
import type { Radio } from './radio.js';
import type { NodeParts, NodeState, Platform } from './state.js';

export type NodeActor = Actor<typeof nodeMachine>;

export function switchedOff(parts: NodeParts, radio: Radio, platform: Platform): NodeState {
  const { isSaturated, network, sourceLimit } = platform.settings;
  return {
    address: parts.address,
    platform,
    coinKey: parts.coinKey,
    application: parts.application,
    router: parts.router,
    radio,
    table: new NeighbourTable(meanZoneNodes(network)),
    buffer: new MessageBuffer(platform.destinations, isSaturated ? sourceLimit : 0),
    transfers: new Map(),
    x: Number.NaN,
    y: Number.NaN,
    transmitSlot: NEVER,
    thinkSlot: NEVER,
    slow: undefined,
    outcome: undefined,
  };
}

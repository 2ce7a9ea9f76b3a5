import { type Actor, createActor, type InspectionEvent } from 'xstate';
import type { Key } from '../math/random.js';
import { NEVER } from '../protocol/frames.js';
import type { SupervisedRouter } from '../routing/supervised-router.js';
import { nodeMachine } from './machine.js';
import { MessageBuffer } from './message-buffer.js';
import { NeighbourTable } from './neighbour-table.js';
import type { Radio } from './radio.js';
import type { Application, NodeState, Platform } from './state.js';

export type NodeActor = Actor<typeof nodeMachine>;
export type Inspector = (event: InspectionEvent) => void;

/** What makes one node differ from the next. */
export interface NodeParts {
  address: number;
  coinKey: Key;
  router: SupervisedRouter;
  application: Application | undefined;
}

/** A started actor in the state `off`. */
export function createNode(
  parts: NodeParts,
  radio: Radio,
  platform: Platform,
  inspect: Inspector | undefined,
): NodeActor {
  const { isSaturated, sourceLimit } = platform.settings;
  const input: NodeState = {
    address: parts.address,
    platform,
    coinKey: parts.coinKey,
    application: parts.application,
    router: parts.router,
    radio,
    table: new NeighbourTable(),
    buffer: new MessageBuffer(isSaturated ? sourceLimit : 0),
    transfers: new Map(),
    x: Number.NaN,
    y: Number.NaN,
    transmitSlot: NEVER,
    thinkSlot: NEVER,
    slow: undefined,
    outcome: undefined,
  };
  const actor = createActor(nodeMachine, { input, inspect });
  // Without an observer xstate would throw an action's error later, out of reach; the group rethrows it at once.
  actor.subscribe(IGNORES_ERRORS);
  return actor.start();
}

const IGNORES_ERRORS = { error: (): void => {} };

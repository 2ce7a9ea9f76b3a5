import { FRAME, NEVER, NO_TRANSFER, NOBODY } from '../../../contracts/batches/frames.js';
import { writeMessage } from '../../../contracts/batches/message.js';
import { exponential, subkey, uniform } from '../../../math/random.js';
import type { PositionFix, Wake } from '../events.js';
import type { Decision, NodeState } from '../state.js';
import { backlogOf, tendBuffer } from './custody.js';
import { chooseRelay, planThinking } from './decide.js';
import { learn } from './learn.js';

export function transmit(wake: Wake<PositionFix>): void {
  const { context: node, event } = wake;
  learn(wake);
  tendBuffer(node, event.slot);
  sendFrame(node, chooseRelay(node, event.slot), event.slot);
  tossCoins(node, event.slot + 1);
}

export function sitOut(wake: Wake<PositionFix>): void {
  learn(wake);
  tossCoins(wake.context, wake.event.slot + 1);
}

/** Slotted ALOHA in one draw: the number of lost tosses before the next win is geometric. */
export function tossCoins(node: NodeState, firstSlot: number): void {
  const { pTx } = node.platform.settings;
  const lostTosses = Math.floor(exponential(subkey(node.coinKey, firstSlot)) / -Math.log1p(-pTx));
  node.transmitSlot = pTx > 0 ? Math.min(NEVER, firstSlot + lostTosses) | 0 : NEVER;
  planThinking(node, firstSlot);
}

/** An idle node uses only some of its wins, so its coins stay those of a busy one. */
export function staysQuiet({ context: node, event }: Wake<PositionFix>): boolean {
  const { idleShare, isSaturated } = node.platform.settings;
  if (idleShare === 1 || isSaturated || backlogOf(node) > 0) return false;
  return uniform(subkey(~node.coinKey, event.slot)) >= idleShare;
}

/** With no relay or no message the beacon still fills the slot, so interference never depends on routing. */
function sendFrame(node: NodeState, decision: Decision | undefined, slot: number): void {
  const { router, platform } = node;
  const transfer = decision && platform.forwardingFor(router).load(node, decision, slot);
  const backlog = backlogOf(node);
  if (backlog > 0) platform.log.offered(node.address, transfer !== undefined);
  const frame = platform.frames.add();
  const { cells } = platform.frames;
  cells[frame + FRAME.sender] = node.address;
  cells[frame + FRAME.x] = node.x;
  cells[frame + FRAME.y] = node.y;
  cells[frame + FRAME.load] = backlog;
  cells[frame + FRAME.relay] = decision ? decision.relay : NOBODY;
  cells[frame + FRAME.transfer] = transfer ? transfer.startSlot : NO_TRANSFER;
  router.fillBeacon(cells, frame + FRAME.agentBytesLow);
  if (transfer) {
    transfer.attempts++;
    writeMessage(cells, frame, transfer.message, transfer.detour);
  }
  if (decision && router.hearsOutcomes) {
    node.outcome = { slot, relayAddress: decision.relay, carriedMessage: transfer !== undefined, acknowledged: false };
  }
}

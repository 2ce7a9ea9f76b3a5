import type { Measurement } from '../../../contracts/batches/primitives.js';
import type { Link } from '../link-table.js';
import type { PacketNode } from '../state.js';

/** Notes a reading of a neighbour in M_j, and shows it to the node's agent before the stack hears of the frame. */
export function learn(node: PacketNode, address: number, measurement: Measurement, isAck: boolean): Link {
  const { slot, stack } = node;
  const link = node.table.learn(address, measurement, slot);
  if (measurement.isNew) node.ratePicker?.measured(address, link.snrDb);
  if (stack.router?.hearsReadings) {
    const { rssiDbm, snrDb, measuredSlot } = link;
    stack.router.onReading({ slot, address, rssiDbm, snrDb, ageSlots: Math.max(0, slot - measuredSlot), isAck });
    stack.shareAgentFailure();
  }
  return link;
}

/** The addresses by which a chip filters and acknowledges frames. */

import { suggest } from '../../files/input/suggest.js';
import type { ChipAddresses } from '../../radios/frames/framing.js';
import type { PacketNode } from './state.js';

const KEYS = ['panId', 'shortAddress', 'longAddress'];

/** The addresses with the parts that are given. Throws for a part that is wrong. */
export function withAddresses(node: PacketNode, changes: ChipAddresses): ChipAddresses {
  if (!node.platform.settings.radio.framing.filter) throw new Error('this radio has no PAN id or addresses to set');
  if (typeof changes !== 'object' || changes === null)
    throw new Error('setAddresses takes an object, such as { panId: 0x1234 }');
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  for (const [key, value] of given) {
    if (!KEYS.includes(key)) throw new Error(`a chip has no "${key}". ${suggest(key, KEYS)}`);
    if (key === 'longAddress') {
      if (typeof value !== 'bigint' || value !== BigInt.asUintN(64, value))
        throw new Error(`longAddress must be a bigint of up to 64 bits, not ${String(value)}`);
    } else if (!Number.isInteger(value) || value < 0 || value > 0xffff)
      throw new Error(`${key} must be a whole number from 0 to 0xffff, not ${String(value)}`);
  }
  return { ...node.addresses, ...Object.fromEntries(given) };
}

/** Whether the addresses in its frames no longer tell which nodes are meant. The air then offers it every frame. */
export function isRenamed({ address, addresses: { shortAddress = address, longAddress } }: PacketNode): boolean {
  return shortAddress !== address || (longAddress !== undefined && Number(longAddress & 0xffffn) !== address);
}

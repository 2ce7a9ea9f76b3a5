/** From the ids in a link file to addresses. */

import { excerpt } from '../input/lines.js';
import { suggest } from '../input/suggest.js';
import { MAX_NODES } from '../layouts/layout.js';
import { checkNodeCount } from '../layouts/reading.js';
import { errorAt, type Source, warn } from '../reading/source.js';
import { linkSetting } from './option-names.js';

const byNumberThenText = new Intl.Collator('en', { numeric: true }).compare;

/** A data frame with a gap in a column of whole numbers writes 7 as 7.0. */
export function withoutFraction(cell: string): string {
  return cell.endsWith('0') ? cell.replace(/^(\d+)[.,]0+$/, '$1') : cell;
}

/** The address of everyone, which Meshtastic also gives to a relay that it cannot name. */
export function isBroadcastId(id: string): boolean {
  return /^(?:(?:!|0x)?f{8}|0xf{4}|4294967295(?:\.0)?|ff(?::ff){5,7}|\^all|broadcast)$/i.test(id);
}

export function sortedNames(names: Iterable<string>): string[] {
  return [...names].sort(byNumberThenText);
}

/** Sorted, so that the order of the rows changes nothing. A k7 file counts its silent nodes too, from 0. */
export function idsIn(source: Source, named: Set<string>, statedCount = 0): string[] {
  checkNodeCount(source, named.size);
  warnOfLookalikes(source, named);
  const counted = Array.from({ length: Math.min(statedCount, MAX_NODES) }, (_, node) => String(node));
  return new Set([...counted, ...named]).size === counted.length ? counted : sortedNames(named);
}

/** No layout says which ids exist, so a slip of the pen makes a new node. */
function warnOfLookalikes(source: Source, ids: Set<string>): void {
  const byLook = new Map<string, string>();
  for (const id of ids) {
    const look = id
      .normalize('NFKC')
      .toLowerCase()
      .replace(/^0+(?=\d+$)|[\s\p{Cf}]|[.,;]$/gu, '');
    const twin = byLook.get(look);
    if (twin !== undefined) {
      warn(source, `${excerpt(twin)} and ${excerpt(id)} were read as two nodes. If they are one, spell it one way.`);
      return;
    }
    byLook.set(look, id);
  }
}

export function unknownNodeError(source: Source, line: number | undefined, id: string, ids: readonly string[]): Error {
  const cure = `To use only the layout's nodes, set ${linkSetting('unknownNodes', 'skip')}.`;
  return errorAt(source, line, `the layout has no node ${excerpt(id)}. ${suggest(id, ids)} ${cure}`);
}

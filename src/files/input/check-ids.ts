import type { Place } from './place.js';
import { suggest } from './suggest.js';

type Id = string | number;

export function addressOf(id: Id, ids: readonly string[], place: Place): number {
  const address = ids.indexOf(String(id));
  if (address < 0) throw place.error(`no node has the id "${id}". ${suggest(String(id), ids)}`);
  return address;
}

export function checkIds(wanted: readonly Id[] | undefined, ids: readonly string[], place: Place): void {
  if (!wanted) return;
  const known = new Set(ids);
  const unknown = wanted.findIndex((id) => !known.has(String(id)));
  if (unknown >= 0) addressOf(wanted[unknown], ids, place.at(unknown));
}

export function checkDistinct(ids: readonly Id[], place: Place): void {
  const seen = new Set<string>();
  for (const [index, id] of ids.entries()) {
    if (seen.has(String(id))) throw place.at(index, 'id').error(`duplicate id "${id}"`);
    seen.add(String(id));
  }
}

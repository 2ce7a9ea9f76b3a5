import { excerpt } from '../input/lines.js';
import { errorAt, warn } from '../reading/source.js';
import { setting } from './option-names.js';
import type { PlacedEntry } from './placed-entries.js';
import type { Entry, LayoutSource } from './reading.js';

/** Nodes are numbered from 0 where the file names none of them. */
export function idsOf(source: LayoutSource, entries: PlacedEntry[], areNames = false): string[] {
  const prefix = entries.some(({ id }) => id) ? 'unnamed-' : '';
  const ids = entries.map(({ id, index }) => id || `${prefix}${index}`);
  if (areNames) return distinctNames(source, ids);
  const owners = new Map<string, Entry>();
  for (const [node, id] of ids.entries()) {
    const owner = owners.get(id);
    if (owner) {
      const line = owner.line();
      const cause = `duplicate id ${excerpt(id)}${line ? `, first used on line ${line}` : ''}`;
      const cure = `Rename it, or number the nodes with ${setting({ idColumn: 'none' })}.`;
      throw errorAt(source, entries[node].line(), `${cause}. ${cure}`);
    }
    owners.set(id, entries[node]);
  }
  return ids;
}

/** A second "barn" becomes "barn-2". */
export function distinctNames(source: LayoutSource, names: string[]): string[] {
  const taken = new Set(names);
  if (taken.size === names.length) return names;
  const lastNumbers = new Map<string, number>();
  const distinct = names.map((name) => {
    let number = (lastNumbers.get(name) ?? 0) + 1;
    while (number > 1 && taken.has(`${name}-${number}`)) number++;
    lastNumbers.set(name, number);
    return number === 1 ? name : `${name}-${number}`;
  });
  const first = names.findIndex((name, node) => name !== distinct[node]);
  const change = `${names.length} nodes have only ${taken.size} names, so the second ${excerpt(names[first])} is ${excerpt(distinct[first])}`;
  warn(source, `${change}. Rename them, or number the nodes with ${setting({ idColumn: 'none' })}.`);
  return distinct;
}

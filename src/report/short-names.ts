/** Short names that still differ. The browser's code uses this too. */

import { shortened } from './format.js';

export type NameOf = (name: string) => string;

/** Each name is cut to `length` letters where the others agree with it. If no cut tells it apart, it stays whole. */
export function shortNames(names: Iterable<string>, length: number): NameOf {
  const short = new Map([...names].map((name) => [name, shortened(name, length)]));
  for (const alike of groupsAlike(short)) {
    const sharedLetters = sharedStartOf(alike);
    for (const name of alike) short.set(name, cutAround(name, sharedLetters, length));
  }
  for (let groups = groupsAlike(short); groups.length > 0; groups = groupsAlike(short))
    for (const name of groups.flat()) short.set(name, name);
  return (name) => short.get(name) ?? shortened(name, length);
}

function groupsAlike(short: Map<string, string>): string[][] {
  const groups = new Map<string, string[]>();
  for (const [name, text] of short) if (!groups.get(text)?.push(name)) groups.set(text, [name]);
  return [...groups.values()].filter(({ length }) => length > 1);
}

function sharedStartOf(names: string[]): number {
  const sorted = names.toSorted();
  const [first, last] = [sorted[0], sorted[sorted.length - 1]].map((name) => [...name]);
  const place = first.findIndex((letter, index) => letter !== last[index]);
  return place < 0 ? first.length : place;
}

/** Its start, and its end or else the part where it begins to differ. */
function cutAround(name: string, place: number, length: number): string {
  const letters = [...name];
  if (letters.length <= length) return name;
  const head = Math.floor(length / 3);
  const room = length - head - 1;
  const from = Math.max(head, Math.min(letters.length - room, place - Math.floor(room / 4)));
  return `${letters.slice(0, head).join('')}…${shortened(letters.slice(from).join(''), room)}`;
}

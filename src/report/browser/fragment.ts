/** The reader's choices, kept in the address's fragment, so that a reload or a link comes back to them. */

/** Browsers refuse to change the address much more often. */
const PAUSE_MILLISECONDS = 350;

/** As the page was opened. */
export const opening = new URLSearchParams(location.hash.slice(1));
const current = new URLSearchParams(opening);
let [isPausing, isOutdated] = [false, false];

addEventListener('hashchange', () => location.reload());

function write(): void {
  [isPausing, isOutdated] = [isOutdated, false];
  if (!isPausing) return;
  history.replaceState(null, '', `#${current}`);
  setTimeout(write, PAUSE_MILLISECONDS);
}

export function keep(choices: Record<string, string | number | string[] | undefined>): void {
  for (const [name, choice] of Object.entries(choices)) {
    current.delete(name);
    for (const value of [choice ?? []].flat()) if (value !== '') current.append(name, String(value));
  }
  if (!isOutdated && !isPausing) queueMicrotask(write);
  isOutdated = true;
}

export function openingNumber(name: string): number | undefined {
  const value = Number.parseFloat(opening.get(name) ?? '');
  return Number.isFinite(value) ? value : undefined;
}

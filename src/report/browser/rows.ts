/** The place of the last row up to this slot, or −1. Every kind of row has its slot second. */
export function indexUpTo(rows: readonly (readonly [string, number, ...unknown[]])[], slot: number): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle][1] <= slot) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export async function unpack<Item>(packed: string): Promise<Item[]> {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

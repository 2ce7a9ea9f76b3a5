const START = /^Nodes in mesh: *\{$/m;

/** The JSON of nodes in what `meshtastic --info` prints, on its own lines. Any other text stays as it is. */
export function withoutMeshtasticInfo(text: string): string {
  const start = text.search(START);
  const end = start < 0 ? -1 : text.indexOf('\n}', start);
  if (end < 0) return text;
  return text.slice(0, start).replace(/[^\n]+/g, '') + text.slice(text.indexOf('{', start), end + 2);
}

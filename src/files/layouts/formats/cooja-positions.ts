import type { Point } from '../../../math/plane.js';
import { excerpt, filledLines } from '../../input/lines.js';
import { requireNumber } from '../../reading/numbers.js';
import { errorAt, warn } from '../../reading/source.js';
import { setting } from '../option-names.js';
import { checkNodeCount, type LayoutSource, type Reading } from '../reading.js';
import { likenessToDegrees } from '../rows/coordinate-system.js';
import { checkWaypointCount, movementOf, startingEntries, TrackBuilder } from '../track-builder.js';

interface MoteJumps {
  track: TrackBuilder;
  line: number;
}

/** Cooja's positions.dat on its own. Its nodes are named by their index. */
export function readCoojaPositions(source: LayoutSource): Reading {
  const motes = [...readJumps(source, []).motes].sort(([one], [other]) => one - other);
  const tracks = motes.map(([, { track }]) => track.finish());
  const movement = movementOf(tracks, true);
  const nodes = motes.map(([index, { line }]) => ({ id: String(index), line }));
  const entries = startingEntries(movement, nodes);
  if (!source.options.format && likenessToDegrees(entries) === 'strong') {
    const degrees = setting({ idColumn: 1, timeColumn: 2, latColumn: 3, lonColumn: 4 });
    const reading = "was read as Cooja's positions in metres, but they look like degrees";
    warn(source, `${reading}. Accept with ${setting({ format: 'cooja-positions' })}, or use ${degrees}.`);
  }
  return { entries, unit: 1, movement };
}

/**
 * Lines of `index time x y`. A mote jumps to each position, and the file starts again at its last line.
 * Until its first line, a mote stands at its place in `starts`.
 */
export function readJumps(
  source: LayoutSource,
  starts: readonly Point[],
): { motes: Map<number, MoteJumps>; durationSeconds: number } {
  const motes = new Map<number, MoteJumps>();
  let latest = 0;
  let count = 0;
  for (const { text, number: line } of filledLines(source.text)) {
    if (text.startsWith('#')) continue;
    const words = text.split(/\s+/, 5);
    if (words.length < 4 || !(words[4] ?? '#').startsWith('#')) {
      throw errorAt(source, line, `expected a Cooja position, "index time x y", not ${excerpt(text)}`);
    }
    if (!/^\d{1,15}$/.test(words[0])) {
      throw errorAt(source, line, `the mote index ${excerpt(words[0])} is not a whole number from 0 up`);
    }
    const seconds = requireNumber(source, line, words[1], 'the time');
    if (seconds < latest) {
      throw errorAt(
        source,
        line,
        `the time falls from ${latest} to ${seconds}, and Cooja plays positions in file order`,
      );
    }
    latest = seconds;

    const index = Number(words[0]);
    let mote = motes.get(index);
    if (!mote) {
      mote = { track: new TrackBuilder(), line };
      if (index < starts.length) mote.track.add(seconds, starts[index].x, starts[index].y);
      checkNodeCount(source, motes.set(index, mote).size);
    }
    mote.track.jump(seconds, requireNumber(source, line, words[2], 'x'), requireNumber(source, line, words[3], 'y'));
    checkWaypointCount(source, ++count);
  }
  return { motes, durationSeconds: latest };
}

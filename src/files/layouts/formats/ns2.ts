import { excerpt, filledLines } from '../../input/lines.js';
import { requireNumber } from '../../reading/numbers.js';
import { errorAt, warn } from '../../reading/source.js';
import { Span } from '../../reading/span.js';
import { checkNodeCount, type LayoutSource, type Reading } from '../reading.js';
import { checkWaypointCount, movementOf, startingEntries } from '../track-builder.js';
import { NodeScript } from './ns2-script.js';

const SCHEDULED = /^\$ns_?\s+at\s+(\S+)\s+(?:"([^"]*)"|\{([^{}]*)\})$/;
const NODE = /^\\?\$node_?\(([^()]*)\)$/;
/** ns-2's General Operations Coordinator keeps hop counts, which say nothing of positions. */
const GOD = /^(?:set\s+god_\s|\\?\$god_\s)/;
const AXES = ['X_', 'Y_', 'Z_'];
const MAX_LINE_LENGTH = 10_000;

export function looksLikeNs2(text: string): boolean {
  return /^[ \t]*(?:\$node_?\(|\$ns_?[ \t]+at[ \t])/m.test(text);
}

/** ns-2 movement files, as setdest, SUMO and BonnMotion write them. */
export function readNs2(source: LayoutSource): Reading {
  const scripts = new Map<number | string, NodeScript>();
  let commands = 0;
  for (const { text, number: line } of filledLines(source.text)) {
    const statement = withoutEnding(text);
    if (statement === '') continue;
    if (statement.length > MAX_LINE_LENGTH) throw errorAt(source, line, `not an ns-2 command: ${excerpt(text)}`);
    const scheduled = SCHEDULED.exec(statement);
    const command = scheduled ? withoutEnding(scheduled[2] ?? scheduled[3]) : statement;
    if (GOD.test(command)) continue;
    const seconds = scheduled ? notNegative(source, line, scheduled[1], 'the time') : undefined;
    const words = command.split(/\s+/);
    const id = NODE.exec(words[0])?.[1];
    const understood =
      id !== undefined && addCommand(source, line, scriptOf(source, line, scripts, id), seconds, words);
    if (!understood) {
      const forms = 'expected "$node_(I) set X_ V" or "$ns_ at T \\"$node_(I) setdest X Y SPEED\\""';
      throw errorAt(source, line, `not an ns-2 movement command: ${excerpt(text)}; ${forms}`);
    }
    checkWaypointCount(source, ++commands);
  }

  // Numbered nodes come in order, and named ones as they appear.
  const place = (key: number | string): number => (typeof key === 'number' ? key : Number.MAX_SAFE_INTEGER);
  const ordered = [...scripts].sort(([one], [other]) => place(one) - place(other));
  const heights = new Span();
  const tracks = ordered.map(([, script]) => script.play(heights));
  const movement = movementOf(tracks, false);
  const speeds = Span.of(ordered.map(([, script]) => script.topSpeed));
  if (speeds.most === 0)
    warn(source, 'every setdest has speed 0, which in ns-2 stops a node, so none of them moves it.');
  const nodes = ordered.map(([, { id, line }]) => ({ id, line }));
  return { entries: startingEntries(movement, nodes), unit: 1, movement, heights };
}

/** Drops a comment and closing semicolons. */
function withoutEnding(text: string): string {
  // SUMO's ids may hold a #.
  const comment = text.includes('#') ? text.search(/#(?![^\s()]*\))|^#/) : -1;
  let end = comment < 0 ? text.length : comment;
  while (end > 0 && ' \t;'.includes(text[end - 1])) end--;
  return text.slice(0, end).trimStart();
}

function notNegative(source: LayoutSource, line: number, text: string, what: string): number {
  const value = requireNumber(source, line, text, what);
  if (value < 0) throw errorAt(source, line, `${what} is ${text}, and cannot be negative`);
  return value;
}

function scriptOf(
  source: LayoutSource,
  line: number,
  scripts: Map<number | string, NodeScript>,
  id: string,
): NodeScript {
  const key = /^\d{1,15}$/.test(id) ? Number(id) : id;
  let script = scripts.get(key);
  if (!script) {
    if (/^$|^[-+]?\d*\.\d+$|^-\d+$|\$/.test(id)) {
      throw errorAt(source, line, `the node id ${excerpt(id)} is neither a whole number from 0 up nor a name`);
    }
    script = new NodeScript(id, line);
    checkNodeCount(source, scripts.set(key, script).size);
  }
  return script;
}

/** Answers whether the words are a movement command. */
function addCommand(
  source: LayoutSource,
  line: number,
  script: NodeScript,
  seconds: number | undefined,
  words: string[],
): boolean {
  const number = (word: number, what: string): number => requireNumber(source, line, words[word], what);
  if (words[1] === 'set' && words.length === 4 && AXES.includes(words[2])) {
    script.set(seconds, AXES.indexOf(words[2]), number(3, words[2]));
    return true;
  }
  // BonnMotion's 3-D export puts z before the speed.
  if (words[1] !== 'setdest' || words.length < 5 || words.length > 6) return false;
  const speed = notNegative(source, line, words[words.length - 1], 'the speed');
  const z = words.length === 6 ? number(4, 'z') : undefined;
  script.setDestination(seconds ?? 0, number(2, 'x'), number(3, 'y'), z, speed);
  return true;
}

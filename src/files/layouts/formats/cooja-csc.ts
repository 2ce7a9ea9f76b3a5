import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { excerpt } from '../../input/lines.js';
import { childrenNamed, parseXml, type XmlElement } from '../../input/parse-xml.js';
import { readText } from '../../input/read-text.js';
import { counted } from '../../output/counts.js';
import { requireNumber } from '../../reading/numbers.js';
import { errorAt, warn } from '../../reading/source.js';
import type { Movement } from '../layout.js';
import { setting } from '../option-names.js';
import { positionAt } from '../position-at.js';
import type { Entry, LayoutSource, Reading } from '../reading.js';
import { TrackBuilder } from '../track-builder.js';
import { readJumps } from './cooja-positions.js';

/** A Cooja simulation: its motes, its radio range, and the movement that its Mobility plugin names. */
export function readCoojaCsc(source: LayoutSource): Reading {
  const root = parseXml(source.text, source.file);
  const simulation = root.name === 'simulation' ? root : childrenNamed(root, 'simulation')[0];
  // Motes stand under <simulation> in old files and under <motetype> in new ones. Those in plugins are references.
  const entries = (simulation?.children ?? [])
    .flatMap((child) => (child.name === 'motetype' ? child.children : [child]))
    .filter((element) => element.name === 'mote')
    .map((mote) => readMote(source, mote));
  const [range] = childrenNamed(childrenNamed(simulation, 'radiomedium')[0], 'transmitting_range');
  const rangeMetres = range && requireNumber(source, range.line, range.text.trim(), 'the radio range');
  if (rangeMetres < 0) throw errorAt(source, range.line, `the radio range is ${rangeMetres}, and cannot be negative`);
  const positionsFile = findPositionsFile(source, root);
  const movement = positionsFile === undefined ? undefined : moveMotes(source, positionsFile, entries);
  return { entries, unit: 1, range: rangeMetres, movement };
}

function readMote(source: LayoutSource, mote: XmlElement): Entry {
  const interfaces = childrenNamed(mote, 'interface_config');
  const [idElement] =
    source.options.idColumn === 'none' ? [] : interfaces.flatMap((config) => childrenNamed(config, 'id'));
  const id: string | undefined = idElement?.text.trim();
  const position = interfaces.find((config) => config.text.trim().endsWith('Position'));
  if (!position) return { id, line: () => mote.line };
  const [pos] = childrenNamed(position, 'pos');
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => {
    const [element] = childrenNamed(position, axis);
    const text = pos?.attributes[axis] ?? element?.text ?? '0';
    return requireNumber(source, (pos ?? element ?? position).line, text.trim(), axis);
  });
  return { id, x, y, z, line: () => mote.line };
}

function findPositionsFile(source: LayoutSource, root: XmlElement): string | undefined {
  if (source.options.positions !== undefined) return source.options.positions;
  const named = childrenNamed(root, 'plugin')
    .filter((plugin) => plugin.text.trim().endsWith('Mobility'))
    .flatMap((plugin) => childrenNamed(childrenNamed(plugin, 'plugin_config')[0], 'positions'))[0]
    ?.text.trim();
  if (!named) return undefined;
  const folder = dirname(source.file);
  const path = named.replaceAll('\\', '/').replace('[CONFIG_DIR]', '.');
  const [stated, beside] = [resolve(folder, path), join(folder, basename(path))];
  if (existsSync(stated)) return stated;
  const missing = `its Mobility plugin names ${excerpt(named)}, which is not there`;
  const remedy = setting({ positions: 'FILE' });
  const isBeside = existsSync(beside);
  warn(
    source,
    `${missing}, so ${isBeside ? `${beside} was read` : 'the motes stand still'}. Name the file with ${remedy}.`,
  );
  return isBeside ? beside : undefined;
}

/** An index in positions.dat is a mote's place in the simulation, not its id. Moves `entries` to their time 0. */
function moveMotes(source: LayoutSource, file: string, entries: Entry[]): Movement {
  const starts = entries.map(({ x = 0, y = 0 }) => ({ x, y }));
  const positions = { ...source, file, text: readText(file) };
  const { motes, durationSeconds } = readJumps(positions, starts);
  const strays = [...motes].filter(([index]) => index >= entries.length);
  if (strays.length > 0) {
    const [index, { line }] = strays[0];
    const cause = `the simulation has ${counted(entries.length, 'mote')}, counted from 0`;
    const check = `Check ${setting({ positions: 'FILE' })}.`;
    warn(
      positions,
      `skipped the moves of ${counted(strays.length, 'mote')}, first index ${index} on line ${line}: ${cause}. ${check}`,
    );
  }
  const tracks = starts.map(({ x, y }, index) => {
    const track = motes.get(index)?.track ?? new TrackBuilder();
    if (!motes.has(index)) track.add(0, x, y);
    return track.finish();
  });
  const movement = { tracks, durationSeconds, loops: true };
  for (const index of motes.keys()) {
    if (index >= entries.length) continue;
    positionAt(movement, index, 0, starts[index]);
    Object.assign(entries[index], starts[index]);
  }
  return movement;
}

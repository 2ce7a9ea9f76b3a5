/** Random layouts, written in every format. */

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { footprintOf } from '#src/files/layouts/footprint.js';
import { readLayout } from '#src/files/layouts/read-layout.js';
import { looksLikeScenario } from '#src/scenario/looks-like-scenario.js';
import { layoutCsv } from '#src/study/layout/summary.js';
import { folderWith } from '../../support/folder.js';
import { cscOf, where } from './support.js';

export const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 6, numRuns });

/** Reads each content in turn from one file. */
export function reader(t) {
  const file = join(folderWith(t), 'input');
  return (content, options) => {
    writeFileSync(file, content);
    return readLayout(file, options);
  };
}

export const coordinate = fc.integer({ min: -1e8, max: 1e8 }).map((value) => value / 1e4);
const points = fc.array(fc.tuple(coordinate, coordinate), { minLength: 1, maxLength: 12 });
export const numbered = points.map((list) => list.map(([x, y], node) => [String(node), x, y]));
const lines = (nodes, line) => nodes.map(line).join('\n');
const records = (nodes) => nodes.map(([id, x, y]) => ({ id, x, y }));

export const WRITERS = {
  csv: (nodes) => layoutCsv(records(nodes)),
  tabs: (nodes) => `Y\tID\tX\n${lines(nodes, ([id, x, y]) => `${y}\t${id}\t${x}`)}`,
  blanks: (nodes) => `My nodes\n\nid x y\n${lines(nodes, (node) => node.join('   '))}`,
  semicolons: (nodes) => `id;x;y\n${lines(nodes, (node) => node.join(';').replaceAll('.', ','))}`,
  json: (nodes) => JSON.stringify(records(nodes), null, 1),
  yaml: (nodes) => stringify({ nodes: records(nodes) }),
  iotlab: (nodes) =>
    JSON.stringify({ items: nodes.map(([id, x, y]) => ({ network_address: id, x: `${x}`, y: `${y}` })) }),
  meshtasticator: (nodes) => lines(nodes, ([id, x, y]) => `${id}:\n  x: ${x}\n  y: ${y}\n  isRouter: false`),
  otns: (nodes) => stringify({ nodes: nodes.map(([id, x, y]) => ({ id, type: 'router', pos: [10 * x, 10 * y, 0] })) }),
  csc: (nodes) => cscOf(nodes),
  'old csc': (nodes) => cscOf(nodes, { old: true }),
  'positions.dat': (nodes) => `${lines(nodes, ([id, x, y]) => `${id} 0 ${x} ${y}`)}\n0 9 1 1`,
  ns2: (nodes) =>
    lines(
      nodes,
      ([id, x, y]) => `$node_(${id}) set X_ ${x}\n$node_(${id}) set Y_ ${y}\n$ns_ at 1 "$node_(${id}) setdest 5 5 2"`,
    ),
  bonnmotion: (nodes) => lines(nodes, ([, x, y]) => `0 ${x} ${y} 7 1 1 9 2 2`),
};

export const geoJson = (nodes) =>
  JSON.stringify(
    nodes.map(([id, x, y]) => ({ type: 'Feature', id, geometry: { type: 'Point', coordinates: [x, y] } })),
  );

/** Mangled input must give a finite reading, or an error that names the file. */
export function checkMangled(t, count) {
  const read = reader(t);
  const debris = [
    '',
    '\n',
    ' ',
    '\t',
    '\0',
    '1e999',
    '1e-320',
    'NaN',
    'null',
    '&a ',
    '*a',
    '__proto__',
    ...'",;:#-.09[]{}<>/\\$',
  ];
  const edit = fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom(...debris));
  const degrees = (nodes) => geoJson(nodes.map(([id, x, y]) => [id, x / 200, y / 200]));
  const writer = fc.constantFrom(degrees, ...Object.values(WRITERS));
  const outcomes = { read: 0, refused: 0 };
  check(count, numbered, writer, fc.array(edit, { minLength: 1, maxLength: 4 }), (nodes, write, edits) => {
    let text = write(nodes.slice(0, 4));
    for (const [place, length, insert] of edits) {
      const at = place % (text.length + 1);
      text = text.slice(0, at) + insert + text.slice(at + length);
    }
    looksLikeScenario(text);
    let layout;
    try {
      layout = read(text);
    } catch (error) {
      if (error.name !== 'InputError' || !/input(:\d+)?: \S/.test(error.message)) throw error;
      outcomes.refused++;
      return true;
    }
    outcomes.read++;
    const later = layout.movement ? layout.ids.flatMap((id) => where(layout, id, 3)) : [];
    const numbers = [...layout.x, ...layout.y, ...later, 1 / footprintOf(layout).area];
    return numbers.every(Number.isFinite) && new Set(layout.ids).size === layout.x.length;
  });
  t.true(Math.min(outcomes.read, outcomes.refused) > 0.04 * count, JSON.stringify(outcomes));
}

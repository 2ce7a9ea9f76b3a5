import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import test from 'ava';
import { PACKET_MODELS } from '#src/radios/catalogue.js';
import { ROOT } from './support/cli.js';

/** From the ground up, as in docs/architecture.md. A folder imports only those before it. */
const FLOOR_PLAN = [
  ['errors.ts', 'coarse-clock.ts', 'heap.ts', 'version.ts', 'math', 'files'],
  ['radios', 'contracts', 'agents', 'hosts', 'node'],
  ['truth'],
  ['scenario', 'measure', 'runtime', 'study', 'report', 'calibrate.ts', 'hunt.ts', 'paper', 'index.ts', 'cli'],
].flat();
const NODE_SIDE = ['node', 'contracts', 'radios', 'agents'];
const TRUTH_SIDE = ['truth', 'measure', 'runtime', 'scenario'];

/** File → the files that it imports, for types or at run time. */
function importsUnder(root, ending) {
  const files = ['src', 'agents']
    .flatMap((top) => readdirSync(join(root, top), { recursive: true }).map((name) => join(top, name)))
    .filter((file) => file.endsWith(ending) && !file.endsWith('.d.ts'));
  const importsOf = (file) =>
    [...readFileSync(join(root, file), 'utf8').matchAll(/(?:from |import |import\()'(\.[^']+)\.js'/g)].map(([, path]) =>
      relative('.', join(dirname(file), path + ending)),
    );
  return new Map(files.map((file) => [file, importsOf(file)]));
}

const folderOf = (file) => file.split(sep)[file.startsWith('agents') ? 0 : 1];

function circleIn(graph) {
  const cleared = new Set();
  const search = (path) => {
    const last = path.at(-1);
    if (path.indexOf(last) < path.length - 1) return path.slice(path.indexOf(last));
    if (cleared.has(last)) return undefined;
    for (const next of graph.get(last) ?? []) {
      const circle = search([...path, next]);
      if (circle) return circle;
    }
    cleared.add(last);
    return undefined;
  };
  return [...graph.keys()].map((start) => search([start])).find(Boolean);
}

/** The imports between the folders directly inside `parent`. */
function foldersInside(parent, graph) {
  const childOf = (file) => (dirname(file).startsWith(parent + sep) ? relative(parent, file).split(sep)[0] : undefined);
  const folders = new Map();
  for (const [file, imports] of graph) {
    const others = imports.map(childOf).filter((other) => other && other !== childOf(file));
    if (childOf(file)) folders.set(childOf(file), [...(folders.get(childOf(file)) ?? []), ...others]);
  }
  return folders;
}

const SOURCE = importsUnder(ROOT, '.ts');

test('the search finds a circle, and only a circle', (t) => {
  const graph = (edges) => new Map(Object.entries(edges));
  t.deepEqual(circleIn(graph({ a: ['b'], b: ['c'], c: ['b'] })), ['b', 'c', 'b']);
  t.is(circleIn(graph({ a: ['b', 'c'], b: ['c'] })), undefined);
});

test('no files import each other in a circle, not even for types', (t) => {
  t.true(SOURCE.get(join('src', 'index.ts')).includes(join('src', 'measure', 'result.ts')), 'type imports count');
  t.is(circleIn(SOURCE), undefined);
});

test('no folders import each other in a circle, at any depth', (t) => {
  for (const parent of new Set([...SOURCE.keys()].map(dirname)))
    t.is(circleIn(foldersInside(parent, SOURCE)), undefined);
});

test('imports follow the floor plan', (t) => {
  const rankOf = (file) => FLOOR_PLAN.indexOf(folderOf(file));
  const upward = [...SOURCE].flatMap(([file, imports]) =>
    imports.filter((other) => rankOf(other) > rankOf(file)).map((other) => `${file} imports ${other}`),
  );
  t.deepEqual(upward, []);
  t.deepEqual(
    [...SOURCE.keys()].filter((file) => rankOf(file) < 0),
    [],
  );
});

test('the truth and the nodes never import each other, not even for types', (t) => {
  const isAcross = (file, other) => [folderOf(file), folderOf(other)].sort().join() === 'node,truth';
  t.deepEqual(
    [...SOURCE].filter(([file, imports]) => imports.some((other) => isAcross(file, other))).map(([file]) => file),
    [],
  );
});

test('no code of a node or an agent reaches the truth, even through other modules', (t) => {
  const compiled = importsUnder(join(ROOT, 'dist'), '.js');
  const reached = new Set([...compiled.keys()].filter((file) => NODE_SIDE.includes(folderOf(file))));
  for (const file of reached) for (const other of compiled.get(file) ?? []) reached.add(other);
  t.true(reached.has(join('src', 'contracts', 'batches', 'frames.js')), 'the walk follows imports');
  t.deepEqual(
    [...reached].filter((file) => TRUTH_SIDE.includes(folderOf(file))),
    [],
  );
});

test("no code outside radios/ branches on a packet radio's model", (t) => {
  const quotesModel = (file) =>
    PACKET_MODELS.some((model) => readFileSync(join(ROOT, file), 'utf8').includes(`'${model}'`));
  t.deepEqual([...new Set([...SOURCE.keys()].filter(quotesModel).map(folderOf))], ['radios']);
});

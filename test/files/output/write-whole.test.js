import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join, sep } from 'node:path';
import test from 'ava';
import { InputError } from 'wanet';
import { createWhole, FileSet, writeTogether, writeWhole } from '#src/files/output/write-whole.js';
import { ROOT } from '../../support/cli.js';
import { folderWith } from '../../support/folder.js';

const textsIn = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));

test('files replace older ones together, or not at all', (t) => {
  const folder = folderWith(t, { a: 'old', b: 'old' });
  const contents = { [join(folder, 'a')]: 'new', [join(folder, 'b')]: null, [join(folder, 'c')]: 'new' };
  t.throws(() => writeTogether({ ...contents, [join(folder, 'a', 'd')]: 'new' }), {
    instanceOf: InputError,
    message: /a.d: cannot be written/,
  });
  t.deepEqual(textsIn(folder), { a: 'old', b: 'old' });
  writeTogether(contents);
  t.deepEqual(textsIn(folder), { a: 'new', c: 'new' });
});

test('a log grows under its name only if that is free, and falls with its set', (t) => {
  const folder = folderWith(t, { a: 'old' });
  const files = new FileSet();
  const logs = ['a', 'b'].map((name) => files.addLog(join(folder, name)));
  for (const append of logs) append('new');
  t.like(textsIn(folder), { a: 'old', b: 'new' });
  t.throws(() => files.add(folder, ''), { message: /it is a directory/ });
  for (const append of logs) append('more');
  files.publish();
  t.deepEqual(textsIn(folder), { a: 'old' });
});

test('a replaced file keeps its mode and the links to it', (t) => {
  const folder = folderWith(t, { a: 'old' });
  chmodSync(join(folder, 'a'), 0o600);
  symlinkSync('a', join(folder, 'link'));
  writeWhole(join(folder, 'link'), 'new');
  t.deepEqual(textsIn(folder), { a: 'new', link: 'new' });
  t.true(lstatSync(join(folder, 'link')).isSymbolicLink());
  t.is(statSync(join(folder, 'a')).mode & 0o777, 0o600);
});

test('only the first writer creates a file', (t) => {
  const folder = folderWith(t);
  t.true(createWhole(join(folder, 'a'), 'first'));
  t.false(createWhole(join(folder, 'a'), 'second'));
  t.deepEqual(textsIn(folder), { a: 'first' });
});

/** What cannot put bytes in a file. */
const HARMLESS =
  /^(type .*|Stats|Dirent|constants|createReadStream|(access|close|exists|[fl]?stat|mkdir|mkdtemp|read|readdir|readFile|realpath|rm)(Sync)?)$/;

function waysOfWriting(source) {
  const imports = [...source.matchAll(/(?:import (?:type )?\{([^}]*)\} from )?['"](?:node:)?fs(?:\/promises)?['"]/g)];
  const names = imports.flatMap(([, list = 'all of fs']) => list.split(',').map((name) => name.trim()));
  const callsOf = (name) => source.split('\n').filter((line) => line.includes(`${name}(`));
  const isUsedHarmlessly = (name) =>
    (name === 'openSync' && callsOf(name).every((call) => call.includes(", 'r')"))) ||
    (name === 'writeSync' && !/writeSync\((?!\s*STANDARD_ERROR,)/.test(source));
  const suspects = names.filter((name) => name && !HARMLESS.test(name) && !isUsedHarmlessly(name));
  return [...suspects, ...(source.match(/write-file-atomic|fs-extra|\.writeZip/g) ?? [])];
}

test('the search for ways of writing finds them', (t) => {
  t.deepEqual(waysOfWriting("import { readFile,\n writeFile } from 'node:fs/promises';"), ['writeFile']);
  t.deepEqual(waysOfWriting("import fs from 'fs'; await import('node:fs');"), ['all of fs', 'all of fs']);
  t.deepEqual(waysOfWriting("import { openSync } from 'node:fs';\nopenSync(file, 'w');"), ['openSync']);
  t.deepEqual(waysOfWriting("import { openSync } from 'node:fs';\nopenSync(file, 'r');"), []);
  t.deepEqual(waysOfWriting("import { writeSync } from 'node:fs';\nwriteSync(descriptor, text);"), ['writeSync']);
});

test('only src/files/output writes files', (t) => {
  const files = readdirSync(join(ROOT, 'src'), { recursive: true }).map((file) => file.replaceAll(sep, '/'));
  const found = files
    .filter((file) => file.endsWith('.ts') && !file.startsWith('files/output/'))
    .flatMap((file) =>
      waysOfWriting(readFileSync(join(ROOT, 'src', file), 'utf8')).map((way) => `${file} uses ${way}`),
    );
  t.deepEqual(found, []);
});

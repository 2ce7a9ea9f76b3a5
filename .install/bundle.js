/**
 * Node takes longer to find and link seven hundred modules than to run them. So this joins what tsc wrote into a few
 * files in dist/bundle, and points the library and the command at those. Running tsc again points them back.
 */

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { build, transform } from 'esbuild';
import { THIS_BUILD } from '../dist/src/study/pool/build.js';

const COMPILED = resolve('dist/src');
const BUNDLED = resolve('dist/bundle');

const [LIBRARY, COMMAND] = ['index.js', 'cli/main.js'];
/** What a thread or a process starts with. Each group shares its chunks. */
const GROUPS = {
  library: [LIBRARY],
  command: [COMMAND],
  workers: ['runtime/worker.js', 'study/pool/run-process.js', 'study/probe/worker.js', 'paper/probe-worker.js'],
};
/** A process has one copy of these, so that `instanceof` knows an error wherever it was thrown. */
const SHARED = ['errors.js', 'contracts/agent/agent-error.js', 'math/portable-pow.js'];
/** Optional, native, or large and seldom needed. Node loads these from where npm put them. */
const LEFT_OUT = ['@yowasp/clang', 'bullmq', 'ioredis', 'esbuild', 'msgpackr', 'vega', 'vega-lite'];

const groupOf = (entry) => Object.keys(GROUPS).find((group) => GROUPS[group].includes(entry));
const nameOf = (entry) => entry.replace(/\.js$/, '').replaceAll('/', '-');
const bundleOf = (entry) => join(BUNDLED, groupOf(entry), `${nameOf(entry)}.js`);
/** All bundled files lie equally deep, so one path serves them all. */
const fromBundle = (path) => relative(dirname(bundleOf(LIBRARY)), path);

/** esbuild may reorder imports, and this one must be first. The joined CommonJS packages call `require`. */
const BANNER = `import '${fromBundle(join(COMPILED, 'math/portable-pow.js'))}';
const require = process.getBuiltinModule('module').createRequire(import.meta.url);`;

/** The names that our modules declare with `let` or `var` at their top level. */
const variables = new Set();

/** A module goes on finding its neighbours where tsc put them, but starts an entry from its bundle. */
function relocated(code, path) {
  const toBundle = (original, neighbour) => {
    const entry = relative(COMPILED, resolve(dirname(path), neighbour));
    return groupOf(entry) ? original.replace(neighbour, relative(dirname(path), bundleOf(entry))) : original;
  };
  return code
    .replace(/new URL\('([^']+)', import\.meta\.url\)/g, toBundle)
    .replace(/(?<!')import\.meta\.url/g, `new URL('${fromBundle(path)}', import.meta.url).href`);
}

function load({ path }) {
  if (!path.startsWith(dirname(COMPILED))) return undefined;
  const code = readFileSync(path, 'utf8');
  for (const [, name] of code.matchAll(/^(?:export )?(?:let|var) (\w+)/gm)) variables.add(name);
  const contents = relocated(code, path)
    // Only from a namespace does esbuild leave out what is unused.
    .replace("import { z } from 'zod'", "import * as z from 'zod'")
    .replace('engineIn(COMPILED)', `'${THIS_BUILD.engine}'`);
  return { contents };
}

function setup({ onResolve, onLoad }) {
  onResolve({ filter: new RegExp(SHARED.map((path) => path.split('/').at(-1)).join('|')) }, ({ path, resolveDir }) => {
    const file = resolve(resolveDir, path);
    return SHARED.includes(relative(COMPILED, file)) ? { path: fromBundle(file), external: true } : undefined;
  });
  onLoad({ filter: /dist.(?:src|agents).*\.js$/ }, load);
}

/** esbuild makes each top-level `const` a `var`, which V8 cannot fold into the hot loops. This undoes that for ours. */
function withConstants(chunk) {
  const isVariable = (name) => variables.has(name) || variables.has(name.replace(/\d+$/, ''));
  const restore = (module) =>
    module.replace(/^var (\w+) =/gm, (as, name) => (isVariable(name) ? as : `const ${name} =`));
  return chunk
    .split(/^(?=\/\/ )/m)
    .map((module) => (module.startsWith('// dist/') ? restore(module) : module))
    .join('');
}

async function writeChunk({ path, text }) {
  const logOverride = { 'assign-to-constant': 'error' };
  const { code } = await transform(withConstants(text), { minifyWhitespace: true, lineLimit: 200, logOverride });
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, code);
}

/** Returns the files that went in. */
async function bundle([group, entries]) {
  const { outputFiles, metafile } = await build({
    entryPoints: Object.fromEntries(entries.map((entry) => [nameOf(entry), join(COMPILED, entry)])),
    outdir: join(BUNDLED, group),
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    external: LEFT_OUT,
    mainFields: ['module', 'main'],
    banner: { js: BANNER },
    plugins: [{ name: 'wanet', setup }],
    metafile: true,
    write: false,
  });
  await Promise.all(outputFiles.map(writeChunk));
  return Object.keys(metafile.inputs);
}

function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  return [...folders].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `# ${folder.split('node_modules/').at(-1)}\n\n${readFileSync(join(folder, licence), 'utf8')}`;
  });
}

function pointAtBundle(entry) {
  const path = join(COMPILED, entry);
  const shebang = /^#!.*\n/.exec(readFileSync(path, 'utf8')) ?? '';
  writeFileSync(path, `${shebang}export * from '${relative(dirname(path), bundleOf(entry))}';\n`);
}

rmSync(BUNDLED, { recursive: true, force: true });
const inputs = await Promise.all(Object.entries(GROUPS).map(bundle));
writeFileSync(join(BUNDLED, 'LICENSES.md'), licencesOf(inputs.flat()).join('\n'));
for (const entry of [LIBRARY, COMMAND]) pointAtBundle(entry);

import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { RELEASES } from '../release/support.js';
import { ROOT } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

/** Programs write values of these types, and read all others. Within a function, the arguments go the other way. */
const SUPPLIED =
  /(Options|Input)$|^(Agent|Router|Stack|StackHooks|CustomFault|FaultEffect|InjectedFault|Overrides|CodePermissions|TraceFilter|Layout|Movement|Track|Point|FaceWalk|NumericOption|RadioMode|StackDropCause|Knowledge)$/;
/** Only wanet makes these, so they may gain keys although functions take them. */
const MADE = [
  'Scenario',
  'Trace',
  'RunResult',
  'View',
  'Network',
  'AgentContext',
  'StackNode',
  'StackSetting',
  'RadioFacts',
  'FrameFormat',
];
const TYPE_ARGUMENTS = { FrameFormat: "<'a' | 'b'>", NumericOptions: "<'a' | 'b'>" };

const PRELUDE =
  "import type { Breaks } from './type-breaks.js';\ndeclare function holds<_Breaks extends never>(): void;";

/** The compiler's complaints about these files, in a project that has wanet installed. */
function complaintsOf(t, files) {
  const breaks = readFileSync(new URL('../release/type-breaks.ts', import.meta.url), 'utf8');
  const cwd = folderWith(t, { ...files, 'type-breaks.ts': breaks, 'package.json': '{ "type": "module" }' });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/wanet'), 'junction');
  for (const name of ['@types', 'xstate', 'zod'])
    symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name), 'junction');
  const flags = '--strict --skipLibCheck --noEmit --noErrorTruncation --module nodenext --types node'.split(' ');
  const programs = Object.keys(files).filter((name) => !name.endsWith('.d.ts'));
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const { stdout, stderr, status } = spawnSync(process.execPath, [tsc, ...flags, ...programs], {
    cwd,
    encoding: 'utf8',
  });
  return status === 0 ? '' : `exit ${status}\n${stdout}${stderr}`;
}

/** A program that compiles only if every export of the entry is as good as it was. */
function comparisonOf(entry, { values, types }) {
  const named = (name) => name + (TYPE_ARGUMENTS[name] ?? '');
  const holds = (old, today, use, path) => `holds<Breaks<${old}, ${today}, '${use}', '${path}', Made>>();`;
  return [
    PRELUDE,
    `import type * as Today from '${entry}';`,
    `import type * as Old from './released/src/${entry === 'wanet' ? '' : 'routing/toolkit/'}index.js';`,
    `type Made = ${MADE.filter((name) => types.includes(name))
      .map((name) => `[Old.${named(name)}]`)
      .join(' | ')};`,
    ...values.map((name) => holds(`typeof Old.${name}`, `typeof Today.${name}`, 'reads', name)),
    ...types.map((name) =>
      holds(`Old.${named(name)}`, `Today.${named(name)}`, SUPPLIED.test(name) ? 'supplies' : 'reads', name),
    ),
  ].join('\n');
}

// The types of 0.2.0 hold those of 0.1.0, but for the few keys that docs/upgrading.md names.
for (const { version, path, json, text } of RELEASES.slice(1)) {
  test(`a program that was written against the types of ${version} still compiles`, (t) => {
    const declarations = JSON.parse(gunzipSync(readFileSync(path('declarations.json.gz'))));
    const comparisons = Object.entries(json('exports.json')).map(([entry, names]) => [
      `${entry.replace('/', '-')}.ts`,
      comparisonOf(entry, names),
    ]);
    t.is(
      complaintsOf(t, { ...declarations, ...Object.fromEntries(comparisons), 'program.ts': text('program.ts') }),
      '',
    );
  });
}

test('the comparison of types finds each kind of break, and lets a type grow', (t) => {
  const breaking = [
    ['{ a?: { b?: 1; c?: 1 } }', '{ a?: { c?: 1 } }', 'supplies'],
    ['{ a?: 1 }', '{ a: 1 }', 'supplies'],
    ['{ a: 1 }', '{ a: 1; b: 1 }', 'supplies'],
    ["'a' | 'b'", "'a'", 'supplies'],
    ['{ a: number }[]', '{ a: number | null }[]', 'reads'],
    ['Record<string, { a: 1 }>', 'Record<string, { a?: 1 }>', 'reads'],
    ["{ type: 'a' } | { type: 'b' }", "{ type: 'a' } | { type: 'c' }", 'reads'],
    ['(a: 1) => void', '(a: 1, b: 1) => void', 'reads'],
    ['(a: 1, b?: 1) => void', '(a: 1) => void', 'reads'],
    ['() => Promise<{ a: 1 }>', '() => Promise<{ b: 1 }>', 'reads'],
    ['() => { a: 1 }', '() => Promise<{ a: 1 }>', 'reads'],
    ['{ hook(given: { a: 1 }): void }', '{ hook(given: { b: 1 }): void }', 'supplies'],
    ['{ a: 1 }', '{ a: any }', 'reads'],
  ];
  const growing = [
    ['{ a: 1 }', '{ a: 1 | 2; b?: 1 }', 'supplies'],
    ["{ type: 'a' } | { type: 'b' }", "{ type: 'a'; more: 1 } | { type: 'b' } | { type: 'c' }", 'reads'],
    ['(a: 1) => { b: 1 }', '(a: 1, more?: 1) => { b: 1; c: 1 }', 'reads'],
    ['{ hook(a: 1): void }', '{ hook(a: 1, b: 1): void }', 'supplies'],
  ];
  const line = ([old, today, use]) => `holds<Breaks<${old}, ${today}, '${use}', ''>>();`;
  const lines = [PRELUDE, ...breaking.map((types) => `// @ts-expect-error\n${line(types)}`), ...growing.map(line)];
  t.is(complaintsOf(t, { 'cases.ts': lines.join('\n') }), '');
});

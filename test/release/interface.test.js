import { readdirSync, readFileSync } from 'node:fs';
import test from 'ava';
import { Command } from 'commander';
import { scenarioJsonSchema } from 'wanet';
import { ROOT, wanet } from '../support/cli.js';
import { RELEASES } from './support.js';

const lacking = (wanted, present) => [...wanted].filter((name) => !present.includes(name));

/** Every dotted key of a JSON Schema, and `key = value` for each value that it names. */
function keysOf(schema, path = '', root = schema) {
  if (typeof schema !== 'object') return [];
  const { properties = {}, anyOf = [], oneOf = [], allOf = [], items, $ref, const: only, enum: named = [] } = schema;
  const shared = $ref && !path.includes('.options') ? [(root.$defs ?? root.definitions)[$ref.split('/').at(-1)]] : [];
  return [
    path,
    ...[...named, ...(only === undefined ? [] : [only])].map((value) => `${path} = ${value}`),
    ...Object.entries(properties).flatMap(([key, child]) => keysOf(child, `${path}.${key}`, root)),
    ...[...anyOf, ...oneOf, ...allOf, ...shared, items].flatMap((branch) => keysOf(branch, path, root)),
  ];
}

for (const { version, json } of RELEASES) {
  for (const [entry, { values, types }] of Object.entries(json('exports.json'))) {
    test(`${entry} still exports every value and type of ${version}`, async (t) => {
      t.deepEqual(lacking(values, Object.keys(await import(entry))), []);
      const declarations = readFileSync(new URL(import.meta.resolve(entry).replace(/\.js$/, '.d.ts')), 'utf8');
      const exported = [...declarations.matchAll(/^export (?:type )?\{([^}]+)\}/gm)].flatMap(([, list]) =>
        list.split(',').map((item) => item.trim().split(' ').at(-1)),
      );
      t.deepEqual(lacking(types, exported), []);
    });
  }

  test(`every command of ${version} still takes every flag that it had`, async (t) => {
    const { wanet: globalFlags, ...commands } = json('flags.json');
    const helpWords = (await wanet(['--help'])).stdout.split(/[\s,]+/);
    t.deepEqual(lacking([...globalFlags, ...Object.keys(commands).map((name) => name.split(' ')[1])], helpWords), []);

    // Built here as main.js builds it, which saves starting a process for each command.
    const program = new Command('wanet');
    for (const file of readdirSync(`${ROOT}dist/src/cli/commands`).filter((name) => name.endsWith('.js'))) {
      const exported = Object.entries(await import(`#src/cli/commands/${file}`));
      for (const [name, add] of exported) if (/^add\w+Command$/.test(name)) add(program);
    }
    for (const [name, flags] of Object.entries(commands)) {
      const [, ...words] = name.split(' ');
      const command = words.reduce((parent, word) => parent.commands.find((child) => child.name() === word), program);
      const options = command.createHelp().visibleOptions(command);
      const present = options.flatMap(({ short, long }) => [short, long]);
      t.deepEqual(lacking(flags, present), [], name);
    }
  });

  test(`every scenario key and named value of ${version} is still known`, (t) => {
    const keys = new Set(keysOf(json('scenario.schema.json')));
    t.true(keys.has('.faults.dutyCycle') && keys.has('.channel.fading.model = jakes'));
    t.deepEqual(lacking(keys, keysOf(scenarioJsonSchema())), []);
  });
}

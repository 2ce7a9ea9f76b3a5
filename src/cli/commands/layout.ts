import { basename, join, resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../errors.js';
import {
  LAYOUT_CHOICES,
  LAYOUT_OPTION_HELP,
  type LayoutOptionName,
  UNIT_NAMES,
} from '../../files/layouts/option-names.js';
import { flagOf } from '../../files/reading/option-names.js';
import { openScenario } from '../open-scenario.js';
import { jsonOption, type SharedFlags, seconds, setOption } from '../options.js';
import { note, print, printJson, warn } from '../print.js';

interface LayoutFlags extends SharedFlags, Partial<Record<LayoutOptionName, string | number>> {
  at?: number;
  csv?: string;
  svg?: string;
}

const READING_OPTIONS = Object.keys(LAYOUT_OPTION_HELP) as LayoutOptionName[];

const EXAMPLES = `
In a scenario, each reading option is a key beside topology.file: --x-column is topology.xColumn.

Examples:
  wanet layout lab.csv --svg lab.svg
  wanet layout survey.tsv --x-column east --y-column north --unit ft
  wanet layout walk.ns_movements --at 60 --csv at-60s.csv
  wanet layout lab.csv --set routing.zoneRadius=25
  wanet layout sites.xlsx --set radio.model=lora --set channel.alpha=3
  wanet layout scenario.yaml --set seed=2 --json`;

export function addLayoutCommand(program: Command): void {
  const command = program
    .command('layout')
    .description('show how a layout or a mobility trace is read, draw it, or convert it to CSV')
    .argument('<file>', 'a table, workbook, node list, map, GPS log or mobility trace, or a scenario')
    .option('--at <seconds>', 'show where the nodes are at this time', seconds)
    .option('--csv <file>', 'save the nodes as id,x,y')
    .option('--svg <file>', 'save a map')
    .option('--out <dir>', 'save both there, as layout.csv and layout.svg')
    .addOption(setOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(layoutCommand);
  for (const name of READING_OPTIONS) command.addOption(readingOption(name).helpGroup('Reading options:'));
}

function unit(text: string): string | number {
  if (UNIT_NAMES.some((name) => name === text)) return text;
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError(`Give ${UNIT_NAMES.join(', ')} or the metres in one unit.`);
}

function readingOption(name: LayoutOptionName): Option {
  const option = (value: string): Option => new Option(`${flagOf(name)} <${value}>`, LAYOUT_OPTION_HELP[name]);
  if (name === 'unit') return option('unit').argParser(unit);
  if (name === 'positions') return option('file').argParser((file) => resolve(file));
  if (name === 'encoding' || name === 'sheet') return option('name');
  const choices = Object.entries(LAYOUT_CHOICES).find(([key]) => key === name)?.[1];
  return choices ? option('choice').choices(choices.map(String)) : option('column');
}

async function layoutCommand(file: string, flags: LayoutFlags): Promise<void> {
  const scenario = await openScenario(file, flags.set);
  const { withOverrides } = await import('../../scenario/overrides.js');
  const { takeSnapshot } = await import('../../study/layout/snapshot.js');
  const { layoutCsv, summarise } = await import('../../study/layout/summary.js');
  const { saveLayoutFiles } = await import('../../study/layout/save-layout.js');
  const { layoutView } = await import('../views/layout-view.js');
  const given = READING_OPTIONS.filter((name) => flags[name] !== undefined);
  const [stray] = scenario.topology.file ? [] : given;
  if (stray) throw new InputError(`${file}: ${flagOf(stray)} is for a layout file, and this scenario names none`);
  // Each reading option stands for a key of the scenario.
  const keys = given.map((name) => [`topology.${name}`, name === 'dimensions' ? Number(flags[name]) : flags[name]]);
  const flagged = withOverrides(scenario, Object.fromEntries(keys));
  const snapshot = takeSnapshot(flagged, flags.at);
  const summary = summarise(snapshot);
  summary.warnings.forEach(warn);

  const inputs = [file, flagged.topology.file ?? file, flagged.topology.positions ?? file];
  const csv = flags.csv ?? (flags.out && join(flags.out, 'layout.csv'));
  const svg = flags.svg ?? (flags.out && join(flags.out, 'layout.svg'));
  const contents: Record<string, string> = {};
  if (csv) contents[csv] = layoutCsv(summary.nodes);
  if (svg) contents[svg] = await (await import('../../report/layout-map.js')).drawSnapshot(snapshot, basename(file));
  saveLayoutFiles(contents, inputs);
  for (const saved of Object.keys(contents)) note(`Saved ${saved}`);
  if (flags.json) printJson(summary);
  else print(layoutView(summary, snapshot));
}

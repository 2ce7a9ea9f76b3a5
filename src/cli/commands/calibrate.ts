import { type Command, Option } from 'commander';
import type { CalibrateOptions } from '../../calibrate.js';
import { InputError } from '../../errors.js';
import { LINK_CHOICES, LINK_OPTION_HELP, type LinkOptionName } from '../../files/links/option-names.js';
import { flagOf } from '../../files/reading/option-names.js';
import { jsonOption, seconds, setOption, wholeNumber } from '../options.js';
import { note, print, printJson, quoteForShell, warn } from '../print.js';

type CalibrateFlags = CalibrateOptions & { set?: string[]; json?: boolean };

const EXAMPLES = `
--set takes the keys of the radio that made the survey, and those that say how to read the layout.

Examples:
  wanet calibrate survey.csv --layout nodes.csv --out site
  wanet calibrate site.k7.gz --channel 11 --until-seconds 86400 --out site
  wanet calibrate lora.csv --layout nodes.csv --set topology.unit=ft --set radio.model=lora --out site`;

export function addCalibrateCommand(program: Command): void {
  const command = program
    .command('calibrate')
    .description('fit a channel to a site survey, and write a scenario that has it')
    .argument('<links>', 'a k7 file, a range test, or a table of source, destination and RSSI, SNR or path loss')
    .option('--layout <file>', "the nodes' positions, without which only a range test has a path loss to fit")
    .option('--out <dir>', 'save scenario.yaml, calibration.json and calibration.html there')
    .option('--from-seconds <seconds>', 'fit only the rows from this time', seconds)
    .option('--until-seconds <seconds>', 'fit only the rows before this time', seconds)
    .addOption(setOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(calibrateCommand);
  for (const name of Object.keys(LINK_OPTION_HELP) as LinkOptionName[])
    command.addOption(readingOption(name).helpGroup('Reading options:'));
}

function readingOption(name: LinkOptionName): Option {
  const option = (value: string): Option => new Option(`${flagOf(name)} <${value}>`, LINK_OPTION_HELP[name]);
  if (name === 'frameBytes') return option('n').argParser(wholeNumber(1, 255));
  const choices = Object.entries(LINK_CHOICES).find(([key]) => key === name)?.[1];
  return choices ? option('choice').choices(choices) : option(name.endsWith('Column') ? 'column' : 'name');
}

async function calibrateCommand(file: string, { set, json, ...options }: CalibrateFlags): Promise<void> {
  const { calibrate } = await import('../../calibrate.js');
  const { DEFAULT_RADIO } = await import('../../radios/catalogue.js');
  const { calibrationView } = await import('../views/calibration-view.js');
  const { parseOverrides } = await import('../../scenario/overrides.js');
  const overrides = Object.entries(parseOverrides(set));
  const stray = overrides.find(([key]) => !/^(?:radio|topology)\.\w+$/.test(key));
  if (stray) throw new InputError(`--set ${stray[0]}: calibrate takes only keys such as radio.model and topology.unit`);
  const section = (name: string): object =>
    Object.fromEntries(
      overrides.flatMap(([key, value]) => (key.startsWith(name) ? [[key.slice(name.length), value]] : [])),
    );
  const radio = { ...DEFAULT_RADIO, ...section('radio.') };
  const result = await calibrate(file, { ...options, radio, layoutOptions: section('topology.') });
  result.warnings.forEach(warn);
  if (json) printJson(result);
  else print(calibrationView(result));
  for (const saved of result.files) note(`Saved ${saved}`);
  note(
    result.files.length > 0
      ? `Next: wanet run ${quoteForShell(result.files[0])}`
      : 'Add --out DIR to save the scenario and the plots.',
  );
}

import { existsSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { isRecord } from '../files/input/data-document.js';
import { namesNode, parseData } from '../files/input/parse-data.js';
import { Place } from '../files/input/place.js';
import { isCommand, parseCommand } from '../hosts/code/command.js';
import { anchorAgentReference } from '../hosts/code/settings.js';
import { isPacketRadio } from '../radios/catalogue.js';
import { presetKeysOf } from '../radios/presets.js';
import { refuseBareKey } from './bare-key.js';
import { ALTERNATIVES, type Origin, originOf, parseScenario, sectionOf } from './parse-scenario.js';
import { dropRadioDefaults } from './radio-defaults.js';
import { keepChecked, wasChecked } from './radio-keys.js';
import { type Scenario, type ScenarioInput, scenarioSchema } from './schema.js';
import { twinsIn } from './seconds.js';

const PATH_KEYS =
  /^(topology\.(file|positions)|channel\.links\.file|(hunt\.)?faults\.\d+\.(module|file)|routing\.c\.(sources|include|preinclude)\.\d+)$/;

/** Values by dotted key, such as `mac.pTx` or `faults.0.slots`. Null takes a key out. */
export type Overrides = Readonly<Record<string, unknown>>;

/** From `--set` arguments: KEY=VALUE, with a YAML value. */
export function parseOverrides(assignments: readonly string[] = []): Overrides {
  return Object.fromEntries(
    assignments.map((assignment) => {
      const [, key, text] = /^([^=]+)=(.+)$/s.exec(assignment.trim()) ?? [];
      if (key === undefined) throw new InputError(`--set ${assignment}: write KEY=VALUE, such as mac.pTx=0.2`);
      const above = key.trim().split('.');
      return [key.trim(), parseData(text, `--set ${key}`, (path) => namesNode([...above, ...path])).value];
    }),
  );
}

/**
 * A changed copy of a scenario. Setting a key takes out the keys that it replaces: `zoneRadius` takes out `zoneNodes`,
 * and a new `model` the parameters that only the old one had.
 */
export function withOverrides(
  scenario: Scenario | ScenarioInput,
  overrides: Overrides,
  origin: Origin = originOf(scenario),
): Scenario {
  const copy: unknown = structuredClone(scenario);
  const keys = Object.keys(overrides);
  keys.forEach(refuseBareKey);
  const isOverridden = (path: readonly PropertyKey[]): boolean =>
    keys.some((key) => `${path.join('.')}.`.startsWith(`${key}.`) || key.startsWith(`${path.join('.')}.`));
  if (keys.length > 0) dropRadioDefaults(copy, radioModelIn(overrides));
  dropDerivedKeys(copy);
  for (const [key, value] of Object.entries(overrides)) assign(copy, key, fromWorkingFolder(key, value));
  dropReplacedKeys(copy, scenario, isOverridden);
  if (wasChecked(scenario)) keepChecked(Object(copy));
  if (keys.includes('radio.preset')) {
    const { radio } = Object(copy);
    for (const key of Object.keys(presetKeysOf(radio))) if (!isOverridden(['radio', key])) delete radio[key];
  }
  const place = new Place((path) => {
    const isSet = path.length > 1 ? isOverridden(path) : keys.includes(String(path[0]));
    return isSet ? `${origin.place.locate([])} (as overridden)` : origin.place.locate(path);
  });
  return parseScenario(copy, { ...origin, place });
}

export function radioModelIn(overrides: Overrides): unknown {
  return overrides['radio.model'] ?? Object(overrides.radio).model;
}

/** What the last check worked out, and the next will again. */
function dropDerivedKeys(scenario: unknown): void {
  if (!wasChecked(scenario)) return;
  for (const { section, slotsKey } of twinsIn(scenario)) delete section[slotsKey];
  if (isPacketRadio((scenario as Scenario).radio)) delete (scenario as Partial<Scenario>).slotSeconds;
}

/** A metric's name is one step, though it may hold dots. */
function pathOf(key: string): string[] {
  const [, metric, bound] =
    /^expect\.(reported\..+\.(?:mean|min|max|sum|nodes))\.(min|max)$/.exec(key) ??
    /^expect\.(reported\..+)$/.exec(key) ??
    [];
  return metric === undefined ? key.split('.') : ['expect', metric, ...(bound ? [bound] : [])];
}

function assign(root: unknown, key: string, value: unknown): void {
  const path = pathOf(key);
  let section = root as Record<string, unknown>;
  for (const [depth, step] of path.entries()) {
    const above = path.slice(0, depth).join('.') || 'the scenario';
    if (step === '' || step === '__proto__') throw new InputError(`cannot set "${key}": it is not a scenario key`);
    if (typeof section !== 'object' || section === null)
      throw new InputError(`cannot set ${key}: ${above} has no keys`);
    if (Array.isArray(section) && !(/^\d+$/.test(step) && Number(step) <= section.length)) {
      throw new InputError(`cannot set ${key}: ${above} is a list of ${section.length}, numbered from 0`);
    }
    if (depth < path.length - 1) {
      if (!Object.hasOwn(section, step) || (section[step] ?? undefined) === undefined)
        section[step] = /^\d+$/.test(path[depth + 1]) ? [] : {};
      section = section[step] as Record<string, unknown>;
    } else if (value !== null) section[step] = value;
    else if (Array.isArray(section)) section.splice(Number(step), 1);
    else delete section[step];
  }
}

/** A path that is set means the file in the working folder if there is one, else the one beside the scenario. */
function fromWorkingFolder(key: string, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item, index) => fromWorkingFolder(`${key}.${index}`, item));
  if (isRecord(value)) {
    return Object.fromEntries(
      Object.entries(value).map(([name, item]) => [name, fromWorkingFolder(`${key}.${name}`, item)]),
    );
  }
  if (typeof value !== 'string' || key.includes('.options.')) return value;
  if (/\.(agent|stack)$/.test(key)) {
    const words = isCommand(value) ? parseCommand(value) : [value];
    return words.some((word) => !isAbsolute(word) && existsSync(word))
      ? anchorAgentReference(value, process.cwd())
      : value;
  }
  return PATH_KEYS.test(key) && existsSync(value) ? resolve(value) : value;
}

function unknownKeysIn(scenario: unknown): { section: PropertyKey[]; key: string }[] {
  const issues = scenarioSchema.safeParse(scenario).error?.issues ?? [];
  return issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys' ? issue.keys.map((key) => ({ section: issue.path, key })) : [],
  );
}

function dropReplacedKeys(
  scenario: unknown,
  original: unknown,
  isOverridden: (path: readonly PropertyKey[]) => boolean,
): void {
  const drop = (section: readonly PropertyKey[], keys: readonly string[]): void => {
    for (const key of keys) if (!isOverridden([...section, key])) delete sectionOf(scenario, section)[key];
  };
  const fading = ['channel', 'fading'];
  const replacesSpeed =
    isOverridden([...fading, 'dopplerHz']) && ['dopplerHz', 'speed'].every((key) => key in sectionOf(scenario, fading));
  // The speed's carrier goes with it: left alone, it would make the fading follow the nodes.
  if (replacesSpeed) drop(fading, ['carrierHz']);
  const twins = twinsIn(scenario).map(({ path, secondsKey, slotsKey }) => ({
    section: path,
    sides: [[secondsKey], [slotsKey]],
  }));
  for (const { section, sides } of [...ALTERNATIVES, ...twins]) {
    const isChosen = (key: string): boolean => isOverridden([...section, key]) && key in sectionOf(scenario, section);
    const chosen = sides.find((keys) => keys.some(isChosen));
    for (const keys of sides) if (chosen && keys !== chosen) drop(section, keys);
  }
  const orphans = unknownKeysIn(scenario).filter(({ section }) => isOverridden([...section, 'model']));
  const misspelt = orphans.length > 0 ? unknownKeysIn(original).map(({ key }) => key) : [];
  for (const { section, key } of orphans) if (!misspelt.includes(key)) drop(section, [key]);
}

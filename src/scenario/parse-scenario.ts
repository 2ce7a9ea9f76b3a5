import { resolve } from 'node:path';
import { checkDistinct } from '../files/input/check-ids.js';
import { Place } from '../files/input/place.js';
import { validate } from '../files/input/validate.js';
import { LAYOUT_PATH_OPTIONS, layoutOptionsSchema } from '../files/layouts/options.js';
import { anchorAgentReference, anchorHostSettings } from '../hosts/code/settings.js';
import { checkLinks, hasPositions } from './check-links.js';
import { fitToRadio } from './radio-keys.js';
import { type Scenario, scenarioSchema } from './schema.js';

/** Where a scenario came from. */
export interface Origin {
  place: Place;
  /** What its paths are relative to. */
  folder: string;
  /** From reading its file. */
  warnings?: string[];
  /** As it stood before the defaults were filled in. */
  written?: unknown;
}

/** Within a section, keys of one side rule out those of the others. */
export const ALTERNATIVES: readonly { section: string[]; sides: string[][] }[] = [
  { section: ['topology'], sides: [['poisson'], ['nodes'], ['file', ...Object.keys(layoutOptionsSchema.shape)]] },
  { section: ['topology'], sides: [['poisson'], ['area']] },
  { section: ['channel'], sides: [['snrDb'], ['linkBudget']] },
  { section: ['channel', 'fading'], sides: [['dopplerHz'], ['speed']] },
  { section: ['channel', 'fading'], sides: [['correlation'], ['coherenceSeconds']] },
  { section: ['channel', 'fading', 'slow'], sides: [['correlation'], ['coherenceSeconds']] },
  { section: ['routing'], sides: [['zoneNodes'], ['zoneRadius']] },
];

/** Kept beside a scenario, so that it stays plain data and later errors can still name the file and line. */
const origins = new WeakMap<object, Origin>();

export function originOf(scenario: object): Origin {
  return origins.get(scenario) ?? { place: new Place(() => 'scenario'), folder: process.cwd() };
}

/** Checks a scenario, fills in its fixed defaults and makes its paths absolute. */
export function parseScenario(value: unknown, origin: Origin = originOf(Object(value))): Scenario {
  const scenario = validate(scenarioSchema, fitToRadio(value, origin.place), origin.place);
  if (Object(value).topology === undefined && !scenario.channel.links)
    throw origin.place.at('topology').error('is missing');
  checkAlternatives(scenario, origin.place);
  checkLinks(scenario, origin.place);
  checkDistinct(scenario.topology.nodes?.map(({ id }) => id) ?? [], origin.place.at('topology', 'nodes'));
  anchorPaths(scenario, origin.folder);
  origins.set(scenario, { ...origin, written: value });
  return scenario;
}

/** Lets errors about a copy name the original's file and line. */
export function withOriginOf<Copy extends object>(original: object, copy: Copy): Copy {
  origins.set(copy, originOf(original));
  return copy;
}

export function sectionOf(scenario: unknown, path: readonly PropertyKey[]): Record<PropertyKey, unknown> {
  return Object(path.reduce((section, key) => Object(section)[key], scenario));
}

function checkAlternatives(scenario: Scenario, place: Place): void {
  for (const { section, sides } of ALTERNATIVES) {
    const values = sectionOf(scenario, section);
    const given = sides.flatMap((keys) => keys.find((key) => (values[key] ?? undefined) !== undefined) ?? []);
    if (given.length > 1)
      throw place.at(...section, given[1]).error(`cannot stand beside ${given[0]}: give one of them`);
  }
  if (!hasPositions(scenario) && !scenario.channel.links)
    throw place.at('topology').error('give one of poisson, nodes and file');
}

function anchorPaths(scenario: Scenario, folder: string): void {
  delete scenario.$schema;
  const topology = sectionOf(scenario, ['topology']);
  for (const key of ['file', ...LAYOUT_PATH_OPTIONS]) {
    if (typeof topology[key] === 'string') topology[key] = resolve(folder, topology[key]);
  }
  scenario.routing = anchorHostSettings(scenario.routing, folder);
  scenario.routing.groups = scenario.routing.groups.map((group) => anchorHostSettings(group, folder));
  for (const holder of [scenario.routing, ...scenario.routing.groups, ...(scenario.topology.nodes ?? [])]) {
    if (holder.agent !== undefined) holder.agent = anchorAgentReference(holder.agent, folder);
    if (holder.stack !== undefined) holder.stack = anchorAgentReference(holder.stack, folder);
  }
  const { radio } = scenario;
  if (radio && 'rateControl' in radio) radio.rateControl = anchorAgentReference(radio.rateControl, folder);
  const { links } = scenario.channel;
  if (links) links.file = resolve(folder, links.file);
  for (const fault of [...scenario.faults, ...(scenario.hunt?.faults ?? [])] as Record<string, unknown>[]) {
    for (const key of ['module', 'file']) if (typeof fault[key] === 'string') fault[key] = resolve(folder, fault[key]);
  }
}

import { dirname, resolve } from 'node:path';
import { isRecord, parseData } from '../input/parse-data.js';
import { readText } from '../input/read-text.js';
import { looksLikeScenario } from './layouts/looks-like-scenario.js';
import { type Overrides, withOverrides } from './overrides.js';
import { Place, placeInFile } from './place.js';
import type { Scenario, ScenarioInput } from './schema.js';

/** Reads a scenario, the scenario inside a saved result, or a bare layout, which gets the default settings. */
export function loadScenario(file: string, overrides: Overrides = {}): Scenario {
  const text = readText(file);
  const folder = dirname(resolve(file));
  if (!looksLikeScenario(text)) {
    return withOverrides({ topology: { file: resolve(file) } }, overrides, { place: new Place(() => file), folder });
  }
  const { value, lineOf } = parseData(text, file);
  const isResult = isRecord(value) && 'scenario' in value && 'fingerprint' in value;
  const place = placeInFile(file, (path) => lineOf(isResult ? ['scenario', ...path] : path));
  return withOverrides((isResult ? value.scenario : value) as ScenarioInput, overrides, { place, folder });
}

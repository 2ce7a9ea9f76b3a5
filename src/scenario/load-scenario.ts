import { dirname, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { isRecord } from '../files/input/data-document.js';
import { openLargeText } from '../files/input/large-text.js';
import { parseData } from '../files/input/parse-data.js';
import { Place, placeInFile } from '../files/input/place.js';
import { type Content, readDecoded } from '../files/input/read-text.js';
import { looksLikeK7 } from '../files/links/k7.js';
import { looksLikeScenario } from './looks-like-scenario.js';
import { type Overrides, radioModelIn, withOverrides } from './overrides.js';
import { IDEAL_MODEL, isIdealModel } from './radio-keys.js';
import type { Scenario, ScenarioInput } from './schema.js';

/** Reads a scenario, the scenario inside a saved result, or a bare layout, which gets the default settings. */
export function loadScenario(file: string, overrides: Overrides = {}): Scenario {
  // The start of a large layout is enough to tell that it is one.
  const large = openLargeText(file);
  const { text, guessedEncoding }: Content = large && !looksLikeScenario(large.text) ? large : readDecoded(file);
  if (looksLikeK7(text))
    throw new InputError(
      `${file}: a k7 file holds links. Name it in channel.links.file, or let wanet calibrate write a scenario.`,
    );
  const folder = dirname(resolve(file));
  if (!looksLikeScenario(text)) {
    return withOverrides({ topology: { file: resolve(file) } }, overrides, { place: new Place(() => file), folder });
  }
  const { value, lineOf } = parseData(text, file);
  const isResult = isRecord(value) && 'scenario' in value && 'fingerprint' in value;
  const place = placeInFile(file, (path) => lineOf(isResult ? ['scenario', ...path] : path));
  const isGuessed = guessedEncoding !== undefined && /\P{ASCII}/u.test(JSON.stringify(value));
  const warnings = isGuessed
    ? [`${file}: not Unicode, so its names were read as ${guessedEncoding}; save it as UTF-8`]
    : [];
  const scenario = (isResult ? value.scenario : value) as ScenarioInput;
  try {
    return withOverrides(scenario, overrides, { place, folder, warnings });
  } catch (error) {
    if (isResult && error instanceof InputError && changesKindOfRadio(scenario, overrides))
      error.message += '\n(a result has the defaults of its kind of radio filled in: start from the scenario file)';
    throw error;
  }
}

function changesKindOfRadio(scenario: ScenarioInput, overrides: Overrides): boolean {
  const model = radioModelIn(overrides);
  return model !== undefined && isIdealModel(model) !== isIdealModel(scenario?.radio?.model ?? IDEAL_MODEL);
}

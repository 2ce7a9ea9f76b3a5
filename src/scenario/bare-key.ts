import { InputError } from '../errors.js';
import { scenarioJsonSchema, scenarioSchema } from './schema.js';

interface JsonSchema {
  properties?: Record<string, JsonSchema>;
  items?: JsonSchema;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
}

/** Refuses a key that lacks its section, such as `dopplerHz`, and says where there is one of that name. */
export function refuseBareKey(key: string): void {
  if (Object.hasOwn(scenarioSchema.shape, key.split('.')[0])) return;
  const meant = new Set(keysIn(scenarioJsonSchema(), '').filter((whole) => whole.endsWith(`.${key}`)));
  if (meant.size > 0) throw new InputError(`${key}: give the whole key. Did you mean ${[...meant].join(' or ')}?`);
}

/** Dotted, with 0 for a list's item. */
function keysIn({ properties = {}, items, anyOf = [], oneOf = [] }: JsonSchema, above: string): string[] {
  return [
    ...Object.entries(properties).flatMap(([name, inner]) => [above + name, ...keysIn(inner, `${above}${name}.`)]),
    ...(items ? keysIn(items, `${above}0.`) : []),
    ...[...anyOf, ...oneOf].flatMap((variant) => keysIn(variant, above)),
  ];
}

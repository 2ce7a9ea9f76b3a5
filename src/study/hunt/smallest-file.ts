import { existsSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import { Document, isScalar, visit } from 'yaml';
import { isRecord } from '../../files/input/data-document.js';
import { originOf } from '../../scenario/parse-scenario.js';
import type { Scenario } from '../../scenario/schema.js';
import type { SmallestFind } from './result.js';

/** Text under these keys is never a path. */
const PLAIN_KEY = /^(options|id|from|to|defines|flags)$/;

/** The scenario as its author wrote it, with the find's seed and faults, and with paths that start from `folder`. */
export function smallestText(scenario: Scenario, { seed, faults, sentence }: SmallestFind, folder: string): string {
  const { $schema, hunt, faults: own, ...written } = Object(moved(originOf(scenario).written, scenario, folder));
  const document = new Document({
    ...written,
    seed,
    faults: [...(own ?? []), ...(moved(faults, faults, folder) as [])],
  });
  document.commentBefore = ` Found by wanet hunt. ${sentence.replace(/\p{C}|\p{Zl}|\p{Zp}/gu, ' ')}`;
  visit(document, {
    Map(key, map, above) {
      map.flow = typeof key === 'number' || (above.length > 1 && map.items.every(({ value }) => isScalar(value)));
    },
  });
  return document.toString({ lineWidth: 0 });
}

/** `checked` is the same value with its defaults, and its paths made absolute. */
function moved(written: unknown, checked: unknown, folder: string): unknown {
  const partOf = (part: unknown, key: string | number): unknown =>
    PLAIN_KEY.test(String(key)) ? part : moved(part, Object(checked)[key], folder);
  if (Array.isArray(written)) return written.map(partOf);
  if (isRecord(written))
    return Object.fromEntries(Object.entries(written).map(([key, part]) => [key, partOf(part, key)]));
  if (typeof written !== 'string' || typeof checked !== 'string') return written;
  const isPath = isAbsolute(checked) && (checked !== written || existsSync(checked));
  if (!isPath) return checked;
  const path = relative(folder, checked);
  return path.startsWith('.') || isAbsolute(path) ? path : `./${path}`;
}

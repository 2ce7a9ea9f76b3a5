import { distance } from 'fastest-levenshtein';
import { looksLikeData, startOfData } from '../files/layouts/looks-like-data.js';

const SETTINGS = /^(?:slots|warmupslots|slotseconds|mobility|channel|mac|knowledge|routing|traffic|faults|poisson)$/;
/** Keys that say nothing beside a list of nodes, but make a scenario of anything else. */
const WEAK_SETTINGS = /^(?:seed|file|radio|seconds|warmupseconds|\$schema)$/;
const NODE_LISTS = /^(?:nodes|items|features|\d+)$/;
const MAX_KEYS = 100;

/**
 * Tells a scenario or a saved result from a bare layout, by its top-level keys. It parses nothing, so a scenario with
 * a syntax error, or with `topology` misspelt or left out, is still one and gets a scenario's error.
 */
export function looksLikeScenario(text: string): boolean {
  if (!looksLikeData(text)) return false;
  const body = text.slice(startOfData(text));
  const keys = (/^\s*[{[]/.test(body) ? flowKeys(body) : blockKeys(body)).map((key) => key.toLowerCase());
  if (keys.some((key) => key === 'scenario' || SETTINGS.test(key) || distance(key, 'topology') <= 2)) return true;
  return keys.some((key) => WEAK_SETTINGS.test(key)) && !keys.some((key) => NODE_LISTS.test(key));
}

/** The words that start a line at the first line's indentation. */
function blockKeys(text: string): string[] {
  const indentation = Math.min(text.search(/\S/), 80);
  const keys: string[] = [];
  for (const [, key] of text.matchAll(new RegExp(`^[ \\t]{0,${indentation}}["']?([\\w$]{1,40})`, 'gm'))) {
    if (keys.push(key) === MAX_KEYS) break;
  }
  return keys;
}

/** The words before a colon inside the outermost braces. */
function flowKeys(text: string): string[] {
  const keys: string[] = [];
  if (/^\s*\[/.test(text)) return keys;
  let depth = 0;
  let previous = '';
  for (const [token] of text.matchAll(/"(?:[^"\\\n]|\\.){0,1000}"|[\w$]+|[{}[\]:]/g)) {
    if (token === '{' || token === '[') depth++;
    else if (token === '}' || token === ']') depth--;
    else if (token === ':' && depth === 1 && keys.push(previous.replaceAll('"', '').slice(0, 40)) === MAX_KEYS) break;
    previous = token;
  }
  return keys;
}

import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { parseScenario } from '../../scenario/parse-scenario.js';
import { nameOfBuild } from '../pool/build.js';
import type { Study } from './study.js';

/** Why `saved` is not `study`. */
export function contrast(saved: Study, study: Study): string {
  const difference = differenceInDesign(saved, study);
  if (nameOfBuild(saved) === nameOfBuild(study)) return difference ?? 'its scenario differs';
  const builds = `it is from wanet ${nameOfBuild(saved)}, not ${nameOfBuild(study)}`;
  return difference ? `${builds}, and ${difference}` : builds;
}

export function differsOnlyInBuild(saved: Study, study: Study): boolean {
  return nameOfBuild(saved) !== nameOfBuild(study) && differenceInDesign(saved, study) === undefined;
}

function differenceInDesign(saved: Study, study: Study): string | undefined {
  const keysOf = ({ vary }: Study): string => vary.map(({ key }) => key).join(' and ') || 'nothing';
  if (keysOf(saved) !== keysOf(study)) return `it varies ${keysOf(saved)}`;
  const axis = saved.vary.find((axis, index) => !isDeepStrictEqual(axis, study.vary[index]));
  if (axis) return `it has other values of ${axis.key}`;
  if (!isDeepStrictEqual(saved.seeds, study.seeds)) return 'it has other seeds';
  const key = firstDifference(withNewKeys(saved), withNewKeys(study));
  if (key) return `its scenario differs in ${key.join('.')}`;
  const file = Object.keys(saved.files).find((name) => saved.files[name] !== study.files[name]);
  const orBuild = nameOfBuild(saved) === nameOfBuild(study) ? '' : ', or is now read or compiled differently';
  return file && `${file}, or a file that it uses, has changed${orBuild}`;
}

/** The keys that decide a run, with the defaults of those that its build did not know yet. */
function withNewKeys({ scenario: { expect, hunt, ...scenario } }: Study): unknown {
  try {
    return parseScenario(JSON.parse(JSON.stringify(scenario)));
  } catch {
    return scenario;
  }
}

/** Paths count by their last part, as a study may move. */
function firstDifference(a: unknown, b: unknown): string[] | undefined {
  if (typeof a === 'string' && typeof b === 'string') return basename(a) === basename(b) ? undefined : [];
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b ? undefined : [];
  for (const key of Object.keys({ ...a, ...b })) {
    const path = firstDifference(Reflect.get(a, key), Reflect.get(b, key));
    if (path) return [key, ...path];
  }
  return undefined;
}

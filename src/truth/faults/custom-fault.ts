import { distance } from 'fastest-levenshtein';
import { InputError, messageOf, RunError } from '../../errors.js';
import { suggest } from '../../files/input/suggest.js';
import { describeFullHeap, isHeapFull } from '../../heap.js';
import type { Point } from '../../math/plane.js';
import type { CustomFault, FaultContext, FaultEffect, Sighting } from './fault.js';

type Hook = (...values: unknown[]) => unknown;
/** Says what is wrong with a hook's result or with what it did to its arguments. */
type Check = (result: unknown, values: unknown[]) => string | false;
/** Words for what a user's code threw. */
export type DescribeThrown = (thrown: unknown) => string;

const isPower = (value: unknown): boolean => typeof value === 'number' && value >= 0 && Number.isFinite(value);
const anything: Check = () => false;

/** Only changes in place count, so a changed copy would be lost. */
function lostCopy(result: unknown, subject: object, keys: string[]): string | false {
  if (typeof result !== 'object' || result === null) return false;
  const key = keys.find((key) => key in result && !Object.is(Object(result)[key], Object(subject)[key]));
  return key !== undefined && `it returned a new ${key}, which is not used: change its argument in place`;
}

const CHECKS: Record<Exclude<keyof FaultEffect, 'isNoise'>, Check> = {
  loses: anything,
  losesAck: anything,
  isDown: anything,
  retime(result, [sighting]) {
    const { sampleSlot, stampSlot } = sighting as Sighting;
    if (!(Number.isInteger(sampleSlot) && Number.isInteger(stampSlot || 0)))
      return `it left sampleSlot ${sampleSlot} and stampSlot ${stampSlot}, which must be whole numbers`;
    return lostCopy(result, sighting as Sighting, ['sampleSlot', 'stampSlot', 'hasGain']);
  },
  distort(result, [sighting]) {
    const { gain, quality } = sighting as Sighting;
    if (!(isPower(gain) && isPower(quality) && quality <= 1))
      return `it left gain ${gain} and quality ${quality}: a gain is from 0 up, and a quality from 0 to 1`;
    return lostCopy(result, sighting as Sighting, ['gain', 'quality']);
  },
  misplace(result, [, position]) {
    const { x, y } = position as Point;
    if (!(Number.isFinite(x) && Number.isFinite(y))) return `it left the position (${x}, ${y})`;
    return lostCopy(result, position as Point, ['x', 'y']);
  },
  interferenceAt: (power) => !isPower(power) && `it returned the power ${power}`,
  clockRateOf: (rate) => !(isPower(rate) && rate !== 0) && `it returned the rate ${rate}`,
  nextChangeSlot: (slot) => !(typeof slot === 'number' && slot >= 0) && `it returned the slot ${slot}`,
};

/** A user's fault, checked at every call, so that a mistake in it stops the run instead of bending the result. */
export function superviseFault(
  custom: CustomFault | undefined,
  { module, options }: { module: string; options: Record<string, unknown> },
  context: FaultContext,
  describe: DescribeThrown = messageOf,
): FaultEffect {
  if (typeof custom?.create !== 'function') throw new InputError(`${module}: a fault is { create(options, context) }`);
  const supervise =
    (name: string, hook: Hook, check: Check): Hook =>
    (...values) => {
      if (isHeapFull()) throw new RunError(describeFullHeap(`the fault ${module}`));
      try {
        const sampleSlot = name === 'distort' ? (values[0] as Sighting).sampleSlot : undefined;
        const result = hook(...values);
        if (result instanceof Promise) {
          result.catch(() => {});
          throw new Error('it returned a promise, and must answer at once: leave out async');
        }
        if (sampleSlot !== undefined && sampleSlot !== (values[0] as Sighting).sampleSlot)
          throw new Error('it changed sampleSlot after the estimate was made: do that in retime');
        const complaint = check(result, values);
        if (complaint) throw new Error(complaint);
        return result;
      } catch (error) {
        throw new RunError(`the fault ${module} failed in ${name} at slot ${context.slot}: ${describe(error)}`);
      }
    };
  const effect = Object(supervise('create', () => custom.create(options, context), anything)());
  const names = Object.keys(CHECKS) as (keyof typeof CHECKS)[];
  const hooks = names.filter((name) => typeof effect[name] === 'function');
  if (hooks.length === 0) {
    throw new InputError(`${module}: create returned no hook. ${suggest(Object.keys(effect)[0] ?? '', names)}`);
  }
  const unused = names.filter((name) => !hooks.includes(name));
  for (const key of Object.keys(effect).filter((key) => typeof effect[key] === 'function' && !(key in CHECKS))) {
    const meant = unused.find((name) => isMisspelling(key, name));
    if (meant) throw new InputError(`${module}: ${key} is no hook. Did you mean "${meant}"?`);
  }
  const supervised = hooks.map((name) => [name, supervise(name, effect[name].bind(effect), CHECKS[name])]);
  return { ...Object.fromEntries(supervised), ...(effect.isNoise === true && { isNoise: true }) };
}

/** One letter off, or two swapped. Any other name is a helper of the fault's own. */
function isMisspelling(word: string, name: string): boolean {
  const [typed, meant] = [word.toLowerCase(), name.toLowerCase()];
  const lettersOf = (text: string): string => [...text].sort().join('');
  return distance(typed, meant) <= (lettersOf(typed) === lettersOf(meant) ? 2 : 1);
}

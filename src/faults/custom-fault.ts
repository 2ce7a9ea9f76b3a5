import { InputError, messageOf, RunError } from '../errors.js';
import { suggest } from '../input/suggest.js';
import type { Point } from '../math/plane.js';
import type { CustomFault, FaultContext, FaultEffect, Sighting } from './fault.js';

type Hook = (...values: unknown[]) => unknown;
/** Says what is wrong with a hook's result or with what it did to its arguments. */
type Check = (result: unknown, values: unknown[]) => string | false;

const isPower = (value: unknown): boolean => typeof value === 'number' && value >= 0 && Number.isFinite(value);
const anything: Check = () => false;

const CHECKS: Record<keyof FaultEffect, Check> = {
  loses: anything,
  losesAck: anything,
  isDown: anything,
  retime(_result, [sighting]) {
    const { sampleSlot, stampSlot } = sighting as Sighting;
    return !(Number.isInteger(sampleSlot) && Number.isInteger(stampSlot || 0)) && 'slots must be whole numbers';
  },
  distort(_result, [sighting]) {
    const { gain, quality } = sighting as Sighting;
    return !(isPower(gain) && isPower(quality) && quality <= 1) && `it left gain ${gain} and quality ${quality}`;
  },
  misplace(_result, [, position]) {
    const { x, y } = position as Point;
    return !(Number.isFinite(x) && Number.isFinite(y)) && `it left the position (${x}, ${y})`;
  },
  interferenceAt: (power) => !isPower(power) && `it returned the power ${power}`,
  clockRateOf: (rate) => !(isPower(rate) && rate !== 0) && `it returned the rate ${rate}`,
};

/** A user's fault, checked at every call, so that a mistake in it stops the run instead of bending the result. */
export function superviseFault(
  custom: CustomFault | undefined,
  { module, options }: { module: string; options: Record<string, unknown> },
  context: FaultContext,
): FaultEffect {
  if (typeof custom?.create !== 'function') throw new InputError(`${module}: a fault is { create(options, context) }`);
  const supervise =
    (name: string, hook: Hook, check: Check): Hook =>
    (...values) => {
      try {
        const result = hook(...values);
        const complaint = check(result, values);
        if (complaint) throw new Error(complaint);
        return result;
      } catch (error) {
        throw new RunError(`the fault ${module} failed in ${name} at slot ${context.slot}: ${messageOf(error)}`);
      }
    };
  const effect = Object(supervise('create', () => custom.create(options, context), anything)());
  const names = Object.keys(CHECKS) as (keyof FaultEffect)[];
  const hooks = names.filter((name) => typeof effect[name] === 'function');
  if (hooks.length === 0) {
    throw new InputError(`${module}: create returned no hook. ${suggest(Object.keys(effect)[0] ?? '', names)}`);
  }
  return Object.fromEntries(hooks.map((name) => [name, supervise(name, effect[name].bind(effect), CHECKS[name])]));
}

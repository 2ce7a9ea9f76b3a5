/** A scenario's `expect`, held against the measures of a run. */

import { messageOf } from '../../errors.js';
import { originOf } from '../../scenario/parse-scenario.js';
import { IDEAL_MODEL } from '../../scenario/radio-keys.js';
import type { Scenario } from '../../scenario/schema.js';
import type { Bounds } from '../../scenario/sections/expect.js';
import type { Expectation } from '../result.js';
import type { Measures } from './measures.js';
import { checkMetric } from './names.js';

/** Columns of runs.csv that get no mean, and so are no metrics. */
const COUNTS = ['generated', 'delivered', 'inNetwork', 'dropped', 'agentFailures'];

export function checkExpectations(scenario: Scenario): void {
  for (const metric of Object.keys(scenario.expect ?? {})) {
    try {
      if (!COUNTS.includes(metric)) checkMetric(metric, { radios: [scenario.radio?.model ?? IDEAL_MODEL] });
    } catch (error) {
      throw originOf(scenario).place.at('expect', metric).error(messageOf(error));
    }
  }
}

export function judge(expect: Scenario['expect'], measures: Measures): Expectation[] {
  return Object.entries(expect ?? {}).map(([metric, bounds]) => {
    const value = (Reflect.get(measures, metric) as number | null | undefined) ?? null;
    return { metric, ...bounds, value, holds: marginOf({ ...bounds, value }) >= 0 };
  });
}

/** How far the value lies inside its bounds. No value lies farthest outside. */
function marginOf({ min = -Infinity, max = Infinity, value }: Bounds & Pick<Expectation, 'value'>): number {
  return value === null || Number.isNaN(value) ? -Infinity : Math.min(value - min, max - value);
}

/** Of one expectation in several runs, the first that comes nearest to failing, or fails by most. */
export function worstOf<One extends Expectation>(runs: readonly One[]): One {
  return runs.reduce((worst, one) => (marginOf(one) < marginOf(worst) ? one : worst));
}

export function describeBounds({ min, max }: Bounds): string {
  if (min === undefined) return `at most ${max}`;
  if (max === undefined) return `at least ${min}`;
  return min === max ? `exactly ${min}` : `from ${min} to ${max}`;
}

/** With as many digits as it takes to show on which side of a bound it lies. */
export function describeValue(expectation: Expectation): string {
  const { value, holds } = expectation;
  if (value === null) return 'no value';
  for (let digits = 4; digits < 17 && !Number.isInteger(value); digits++) {
    const shown = Number(value.toPrecision(digits));
    if (marginOf({ ...expectation, value: shown }) >= 0 === holds) return String(shown);
  }
  return String(value);
}

/** Such as "deliveryRatio is 0.81, and must be at least 0.95". */
export function describeBreach(expectation: Expectation): string {
  const verb = expectation.value === null ? 'has' : 'is';
  return `${expectation.metric} ${verb} ${describeValue(expectation)}, and must be ${describeBounds(expectation)}`;
}

/** The result of a hunt, as `--json` prints it and hunt.json stores it. */

import type { Expectation } from '../../measure/result.js';
import type { FaultInput } from '../../truth/faults/catalogue.js';

export const HUNT_FORMAT = 'wanet-hunt';
export const HUNT_VERSION = 1;

/** How a run failed. */
export interface Failure {
  /** The expectations that do not hold. */
  broken: Expectation[];
  /** The trap, hang or failed assertion that ended it. */
  error?: string;
}

export interface Find extends Failure {
  seed: number;
  /** Those that the hunt added to the scenario's own. */
  faults: FaultInput[];
}

export interface SmallestFind extends Find {
  /** The faults and what they break, in words. */
  sentence: string;
  /** The expectations on the same seed, with none of the faults. */
  withoutFaults: Expectation[];
  /** Of the other seeds that hold without the faults: on how many the same faults fail in the same way. */
  otherSeeds: { tried: number; failed: number };
  /** How many simpler schedules were tried. */
  shrinkRuns: number;
}

export interface HuntResult {
  format: typeof HUNT_FORMAT;
  version: typeof HUNT_VERSION;
  /** True if the hunt was interrupted. A find then has no `smallest` yet. */
  partial: boolean;
  /** The schedules that were drawn and run, up to the first that failed. */
  tried: number;
  found: boolean;
  /** As it was drawn, and after shrinking. */
  first: Find | null;
  smallest: SmallestFind | null;
  /** Those that hold without faults, and so took turns. */
  seeds: number[];
  /** How many faults of each type the tried runs had. */
  drawn: Record<string, number>;
  /** The tried runs whose faults changed nothing on the air. */
  unchanged: number;
  /** Each expectation in the tried run that came nearest to breaking it, or broke it. */
  nearest: Expectation[];
  /** What was written for a find: smallest.yaml, and the reports. */
  files: string[];
}

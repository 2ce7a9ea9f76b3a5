import { setFlagsFromString } from 'node:v8';

/**
 * Each xstate event leaves kilobytes of short-lived objects. During set-up V8 often takes some of their kinds for
 * long-lived, and from then on allocates them in the old heap, which makes a run about a fifth slower.
 */
export function keepGarbageYoung(): void {
  setFlagsFromString('--no-allocation-site-pretenuring');
}

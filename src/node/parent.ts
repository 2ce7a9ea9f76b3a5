import { type AnyActorRef, createActor, fromTransition, type InspectionEvent } from 'xstate';

export type Inspector = (event: InspectionEvent) => void;

/**
 * The parent of a thread's nodes. It does nothing, but through it they share one xstate system, and its inspector;
 * a system each would cost memory, and cache misses at every event.
 */
export function createParent(inspect: Inspector | undefined): AnyActorRef {
  return createActor(
    fromTransition(() => null, null),
    { inspect },
  ).start();
}

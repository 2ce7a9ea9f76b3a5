import {
  type Actor,
  type AnyStateMachine,
  createActor,
  fromTransition,
  type InputFrom,
  type InspectionEvent,
} from 'xstate';
import { compileMachine } from './compile-machine.js';

export type Inspector = (event: InspectionEvent) => void;

/**
 * Starts the actors of one thread's nodes. Through a parent that does nothing they share one xstate system, and its
 * inspector; a system each would cost memory, and cache misses at every event. An inspector also wants the
 * interpreter's own steps, so with one the machine is not compiled.
 */
export function actorsOf<Machine extends AnyStateMachine>(
  machine: Machine,
  inspect: Inspector | undefined,
): (input: InputFrom<Machine>) => Actor<Machine> {
  const idle = fromTransition(() => null, null);
  const parent = createActor(idle, { inspect }).start();
  const logic = inspect ? machine : compileMachine(machine);
  return (input) => createActor(logic, { input, parent }).start() as Actor<Machine>;
}

import type {
  AnyActorLogic,
  AnyEventObject,
  AnyStateMachine,
  AnyStateNode,
  AnyTransitionDefinition,
  StateValue,
} from 'xstate';
import { pathToInitialLeafOf, requireCompilable, statesOf } from './compilable.js';

type Step<Result> = (wake: { context: unknown; event: AnyEventObject }) => Result;

interface Transition {
  guard: Step<boolean> | undefined;
  actions: Step<void>[];
  target: State | undefined;
}

/** An innermost state, with the transitions of the states around it after its own. */
interface State {
  value: StateValue;
  on: Map<string, Transition[]>;
  always: Transition[];
}

interface Snapshot {
  status: 'active';
  value: StateValue;
  context: unknown;
  state: State;
}

const NONE: Transition[] = [];

/**
 * Actor logic that does what the machine does, from a table made once. xstate's interpreter works out the states to
 * leave and enter at every event, which is slow. This knows what the nodes' machines use: nested states, `always`,
 * guards and actions that are functions, and `entry` on innermost states. The context is the input.
 */
export function compileMachine(machine: AnyStateMachine): AnyActorLogic {
  requireCompilable(machine);
  const initial = tabulate(machine.root);
  return {
    getInitialSnapshot: (_scope, context): Snapshot => ({
      status: 'active',
      value: initial.value,
      context,
      state: initial,
    }),
    getPersistedSnapshot: (snapshot) => snapshot,
    transition(snapshot: Snapshot, event): Snapshot {
      const wake = { context: snapshot.context, event };
      let { state } = snapshot;
      let taken = firstEnabled(state.on.get(event.type) ?? NONE, wake) ?? firstEnabled(state.always, wake);
      for (; taken; taken = firstEnabled(state.always, wake)) {
        for (const action of taken.actions) action(wake);
        state = taken.target ?? state;
      }
      return state === snapshot.state
        ? snapshot
        : { status: 'active', value: state.value, context: wake.context, state };
    },
  };
}

function firstEnabled(transitions: Transition[], wake: Parameters<Step<void>>[0]): Transition | undefined {
  for (const transition of transitions) if (!transition.guard || transition.guard(wake)) return transition;
  return undefined;
}

/** Returns the initial state. */
function tabulate(root: AnyStateNode): State {
  const leaves = statesOf(root).filter(({ type }) => type === 'atomic');
  const states = new Map(
    leaves.map((leaf): [AnyStateNode, State] => [leaf, { value: valueAt(leaf.path), on: new Map(), always: [] }]),
  );
  const compile = ({ guard, actions, target, source }: AnyTransitionDefinition): Transition => {
    const leaf = target && initialLeafOf(target[0]);
    // Only an innermost state that names itself is not entered again.
    const entry = !leaf || (leaf === source && leaf === target[0]) ? [] : leaf.entry;
    return {
      guard: guard as Step<boolean>,
      actions: [...actions, ...entry] as Step<void>[],
      target: leaf && states.get(leaf),
    };
  };
  for (const [leaf, { on, always }] of states) {
    for (let node: AnyStateNode | undefined = leaf; node; node = node.parent) {
      for (const [type, transitions] of node.transitions)
        on.set(type, [...(on.get(type) ?? []), ...transitions.map(compile)]);
      always.push(...(node.always ?? []).map(compile));
    }
  }
  return states.get(initialLeafOf(root)) as State;
}

function initialLeafOf(node: AnyStateNode): AnyStateNode {
  return pathToInitialLeafOf(node).at(-1) as AnyStateNode;
}

function valueAt([key, ...inner]: string[]): StateValue {
  return inner.length === 0 ? key : { [key]: valueAt(inner) };
}

/** What `compileMachine` implements of xstate. It must refuse the rest, or a statechart would be wrong in silence. */

import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from 'xstate';

/** Each feature's name, and whether it is used. */
type Uses = Record<string, boolean>;

export function requireCompilable({ root, config }: AnyStateMachine): void {
  const input = {};
  const first = pathToInitialLeafOf(root);
  refuse(root, {
    'a context that is not its input': typeof config.context !== 'function' || config.context({ input }) !== input,
    'entry on its initial state': first.some(({ entry }) => entry.length > 0),
    'always on its initial state': first.some(({ always }) => always !== undefined),
  });
  for (const state of statesOf(root)) {
    refuse(state, usesOfState(state));
    for (const transition of [...[...state.transitions.values()].flat(), ...(state.always ?? [])])
      refuse(state, usesOfTransition(transition));
  }
}

export function statesOf(state: AnyStateNode): AnyStateNode[] {
  return [state, ...Object.values(state.states).flatMap(statesOf)];
}

export function pathToInitialLeafOf(state: AnyStateNode): AnyStateNode[] {
  return state.type === 'compound' ? [state, ...pathToInitialLeafOf(state.initial.target[0])] : [state];
}

function usesOfState({ type, entry, exit, after, invoke, initial, transitions, always }: AnyStateNode): Uses {
  return {
    [`the type ${type}`]: type !== 'atomic' && type !== 'compound',
    after: after.length > 0,
    exit: exit.length > 0,
    invoke: invoke.length > 0,
    'entry around other states': type === 'compound' && entry.length > 0,
    'actions on initial': type === 'compound' && initial.actions.length > 0,
    'an action that is no plain function': !entry.every(isPlainFunction),
    'a wildcard event': [...transitions.keys()].some((event) => event.includes('*')),
    // The interpreter takes such a transition once, and the table for as long as its guard holds.
    'always that leaves no state': (always ?? []).some(({ target, source }) => !target || target[0] === source),
  };
}

function usesOfTransition({ guard, actions, target, reenter }: AnyTransitionDefinition): Uses {
  return {
    reenter,
    'several targets': (target?.length ?? 0) > 1,
    'a guard that is no plain function': guard !== undefined && !isPlainFunction(guard),
    'an action that is no plain function': !actions.every(isPlainFunction),
  };
}

/** xstate's own actions and guards, such as `assign` and `not`, are empty functions that carry their work in a property. */
function isPlainFunction(step: unknown): boolean {
  return typeof step === 'function' && !('resolve' in step) && !('check' in step);
}

function refuse({ id }: AnyStateNode, uses: Uses): void {
  const feature = Object.keys(uses).find((name) => uses[name]);
  if (feature) throw new Error(`the state ${id} has ${feature}, which compileMachine does not implement`);
}

import test from 'ava';
import fc from 'fast-check';
import { assign, createActor, createMachine, enqueueActions, not, raise } from 'xstate';
import { compileMachine } from '#src/node/compile-machine.js';

const context = ({ input }) => input;
const machineWith = (state, root) =>
  createMachine({ id: 'm', context, initial: 'off', states: { off: {}, on: state }, ...root });
const nothing = () => {};
const inner = { initial: 'a', states: { a: {}, b: {} } };

const REFUSED = {
  assign: [{ on: { GO: { actions: assign({}) } } }, 'an action that is no plain function'],
  raise: [{ entry: raise({ type: 'GO' }) }, 'an action that is no plain function'],
  enqueueActions: [
    { always: { target: 'off', actions: enqueueActions(nothing) } },
    'an action that is no plain function',
  ],
  'a named action': [{ on: { GO: { actions: 'go' } } }, 'an action that is no plain function'],
  'a named guard': [{ on: { GO: { guard: 'may' } } }, 'a guard that is no plain function'],
  not: [{ on: { GO: { guard: not(nothing) } } }, 'a guard that is no plain function'],
  '*': [{ on: { '*': 'off' } }, 'a wildcard event'],
  'frame.*': [{ on: { 'frame.*': 'off' } }, 'a wildcard event'],
  reenter: [{ on: { GO: { target: 'on', reenter: true } } }, 'reenter'],
  'two targets': [{ ...inner, on: { GO: { target: ['.a', '.b'] } } }, 'several targets'],
  'always without a target': [{ always: { guard: nothing } }, 'always that leaves no state'],
  exit: [{ exit: nothing }, 'exit'],
  after: [{ after: { 1: 'off' } }, 'after'],
  invoke: [{ invoke: { src: 'child' } }, 'invoke'],
  'a final state': [{ type: 'final' }, 'the type final'],
  'parallel states': [{ type: 'parallel', states: inner.states }, 'the type parallel'],
  'entry on an outer state': [{ ...inner, entry: nothing }, 'entry around other states'],
  'actions on initial': [{ ...inner, initial: { target: 'a', actions: nothing } }, 'actions on initial'],
};

for (const [name, [state, feature]] of Object.entries(REFUSED)) {
  test(`a statechart with ${name} is refused`, (t) => {
    t.throws(() => compileMachine(machineWith(state)), { message: new RegExp(`^the state m.on has ${feature},`) });
  });
}

test('a statechart that acts as it starts, or has its own context, is refused', (t) => {
  const refuses = (machine, message) => t.throws(() => compileMachine(machine), { message });
  refuses(machineWith({ entry: nothing }, { initial: 'on' }), /entry on its initial state/);
  refuses(machineWith({ always: 'off' }, { initial: 'on' }), /always on its initial state/);
  refuses(machineWith({}, { context: { count: 0 } }), /a context that is not its input/);
});

test('random statecharts take the same steps compiled as interpreted', (t) => {
  const target = fc.constantFrom('#off', '#on', '#a', '#b', '#c', '#d');
  const event = fc.constantFrom('X', 'Y', 'Z');
  const transitions = fc.array(fc.tuple(event, fc.option(target, { nil: undefined }), fc.nat(2)), { maxLength: 4 });
  const stepsOf = (logic, events) => {
    const steps = [];
    const actor = createActor(logic, { input: { steps } }).start();
    for (const type of events) {
      actor.send({ type });
      steps.push(actor.getSnapshot().value);
    }
    return steps;
  };
  const property = fc.property(
    fc.array(transitions, { minLength: 6, maxLength: 6 }),
    fc.array(event),
    (rows, events) => {
      const note = (text) => (wake) => wake.context.steps.push(text);
      const guardOf = (period) => (wake) => wake.context.steps.length % (period + 1) === 0;
      const state = (id, index, rest) => {
        const on = {};
        for (const [place, [type, target, period]] of rows[index].entries())
          on[type] = [...(on[type] ?? []), { target, guard: guardOf(period), actions: note(`${id} ${place}`) }];
        return { id, on, ...(rest ?? { entry: note(`enter ${id}`) }) };
      };
      const d = state('d', 5, { entry: note('enter d'), always: { guard: guardOf(1), target: '#a' } });
      const b = state('b', 3, { initial: 'c', states: { c: state('c', 4), d } });
      const on = state('on', 1, { initial: 'a', states: { a: state('a', 2), b } });
      const machine = createMachine({ context, initial: 'off', states: { off: state('off', 0, {}), on } });
      t.deepEqual(stepsOf(compileMachine(machine), ['X', 'Y', ...events]), stepsOf(machine, ['X', 'Y', ...events]));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

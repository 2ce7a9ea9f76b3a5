import { EVERYONE, type Stack, type StackHooks, type StackNode } from '../stack/stack.js';

/** The carrier's timer 0 is this one, and its others lie below. */
const FIRST_TIMER = -2;

/**
 * Lets `carrier`, with its default options, take the messages for everyone, beside a stack that knows only single
 * destinations. Both hear every frame, so their frames must begin with different bytes. It takes the timers below −1.
 */
export function withBroadcasts(stack: Stack, carrier: Stack): Stack {
  return {
    name: stack.name,
    check(setting) {
      if (!setting.hasBroadcasts) return stack.check?.(setting);
      return stack.check?.(setting) ?? carrier.check?.({ ...setting, options: {} });
    },
    create: (node) => (node.hasBroadcasts ? createBoth(stack, carrier, node) : stack.create(node)),
  };
}

function createBoth(stack: Stack, carrier: Stack, node: StackNode): StackHooks {
  /** Sends end in order, so this tells whose each outcome is. */
  const senders: ('own' | 'carried')[] = [];
  const sendAs = (sender: 'own' | 'carried'): PropertyDescriptor => ({
    value(...frame: Parameters<StackNode['send']>): boolean {
      const isQueued = node.send(...frame);
      if (isQueued) senders.push(sender);
      return isQueued;
    },
  });
  const hooks = {
    own: stack.create(Object.create(node, { send: sendAs('own') })),
    carried: carrier.create(
      Object.create(node, {
        options: { value: {} },
        send: sendAs('carried'),
        setTimer: { value: (id: number, delayUs: number) => node.setTimer(FIRST_TIMER - id, delayUs) },
        cancelTimer: { value: (id: number) => node.cancelTimer(FIRST_TIMER - id) },
      }),
    ),
  };
  const { own, carried } = hooks;
  return {
    ...own,
    onStart() {
      own.onStart?.();
      carried.onStart?.();
    },
    onTimer: (id) => (id > FIRST_TIMER ? own.onTimer?.(id) : carried.onTimer?.(FIRST_TIMER - id)),
    onMessage: (message) => (message.destination === EVERYONE ? carried : own).onMessage?.(message),
    onFrame(frame) {
      own.onFrame?.(frame);
      carried.onFrame?.(frame);
    },
    onSent: (sent) => hooks[senders.shift() ?? 'own'].onSent?.(sent),
    held: () => [...(own.held?.() ?? []), ...(carried.held?.() ?? [])],
  };
}

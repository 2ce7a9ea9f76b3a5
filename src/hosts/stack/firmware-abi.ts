/** The numbers and layouts of wanet_stack.h, which WebAssembly and programs share. */

import { EVERYONE, type Frame, type OutgoingMessage, type RawFrame, type Sent } from '../../contracts/stack/stack.js';
import type { HostSettings } from '../code/settings.js';

export const STACK_ABI_VERSION = 1;
export const SPIN_READS = 100;
/** From wanet_read, whose wait a hook has ended: ask again. */
export const READ_AGAIN = -2;

/** Where the processor can be made to start. An entry's place here is its number in the process protocol. */
export const ENTRIES = [
  'start',
  'timer',
  'message',
  'frame',
  'overheard',
  'sent',
  'raw_frame',
  'raw_sent',
  'held',
  'constructors',
  'main',
  'serial',
] as const;
export type Entry = (typeof ENTRIES)[number];

/** Each is `wanet_stack_NAME`. */
export const HOOKS = ENTRIES.filter((entry) => entry !== 'constructors' && entry !== 'main');

/** The radio's hooks have the higher priority: they interrupt these two while they spin. */
export const RADIO_HOOKS: readonly Entry[] = ['frame', 'overheard', 'sent', 'raw_frame', 'raw_sent'];
export const INTERRUPTIBLE_HOOKS: readonly Entry[] = ['timer', 'message'];

export const nameOf = (entry: Entry): string =>
  ({ constructors: 'a constructor', main: 'main' })[entry as string] ?? `wanet_stack_${entry}`;

/** One start of the firmware's code: its integer arguments, and the bytes that it gets a pointer to. */
export interface Invocation {
  entry: Entry;
  words: readonly number[];
  bytes?: Uint8Array;
  message?: OutgoingMessage;
  sent?: Sent;
  frame?: RawFrame;
  isLate?: boolean;
}

const STATUS_CODES = { succeeded: 0, noAck: 1, channelBusy: 2 };

/** Rounded, and saturated at the ends of int32_t. */
export const toWord = (value: number): number => Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, Math.round(value))) | 0;
export const thousandths = (value: number): number => toWord(1000 * value);

/** The words are those of a wanet_frame, without `bytes` and `length`. */
export function frameInvocation(entry: Entry, frame: RawFrame & Partial<Frame>): Invocation {
  const { from = EVERYONE, to = EVERYONE, bytes, rssiDbm, snrDb } = frame;
  return {
    entry,
    words: [from, to, toWord(rssiDbm), toWord(snrDb), thousandths(rssiDbm), thousandths(snrDb)],
    bytes,
    frame,
  };
}

export function sentInvocation(sent: Sent): Invocation {
  return { entry: 'sent', words: [sent.to, STATUS_CODES[sent.status], sent.attempts], sent };
}

export function wrongStackVersion(version: unknown): string {
  return `it was built for version ${version} of wanet_stack.h, and this wanet has version ${STACK_ABI_VERSION}`;
}

/** A call's arguments, read once each and in order. */
export interface Arguments {
  int(): number;
  /** A uint64_t. */
  time(): number;
  double(): number;
  text(): string;
  /** A pointer and a length. They are good until the call returns. */
  bytes(): Uint8Array;
  /** A pointer to so many bytes; undefined if it is null. */
  struct(length: number): Uint8Array | undefined;
  /** A pointer, as the means to write there. */
  output(): (bytes: Uint8Array) => void;
}

export interface SpinTiming {
  /** The longest step of a spin. */
  spinStepUs: number;
  /** A hook, or a loop on a variable, that spins for longer is endless. */
  spinLimitUs: number;
}

export function spinTimingOf({ spinStepSeconds = 0.001, spinLimitSeconds = 1 }: HostSettings): SpinTiming {
  return { spinStepUs: Math.round(1e6 * spinStepSeconds), spinLimitUs: Math.round(1e6 * spinLimitSeconds) };
}

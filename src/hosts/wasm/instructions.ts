/**
 * The instructions that can be metered: WebAssembly 2.0, and tail calls. The decoder knows each one's immediates, and
 * refuses every other opcode, since one misread byte could hide a loop from the meter.
 */

import type { ByteReader } from './binary.js';

export const OP = {
  unreachable: 0x00,
  nop: 0x01,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  globalSet: 0x24,
  memorySize: 0x3f,
  const: 0x41,
  equal: 0x46,
  lessThan: 0x48,
  add: 0x6a,
  subtract: 0x6b,
  and: 0x71,
  shiftRight: 0x76,
};
export const [I32, NO_RESULT, MUTABLE] = [0x7f, 0x40, 1];

export const FEATURE = {
  exceptions: 'exception handling',
  functionReferences: 'typed function references',
  garbageCollection: 'garbage collection',
  memory64: '64-bit memories or tables',
  multipleMemories: 'multiple memories',
  relaxedSimd: 'relaxed SIMD',
  threads: 'threads (atomics or a shared memory)',
  wideArithmetic: 'wide arithmetic',
};

export class UnsupportedFeatureError extends Error {
  constructor(feature: string) {
    super(`it uses ${feature}. wanet runs WebAssembly 2.0 with tail calls: build it without that feature`);
  }
}

type Immediates = (reader: ByteReader) => unknown;

const PREFIXES = new Set([0xfb, 0xfc, 0xfd, 0xfe]);
const PREFIX_WEIGHT = 0x10000;

/** The opcode of an instruction that has a prefix byte. */
export const prefixed = (prefix: number, code: number): number => prefix * PREFIX_WEIGHT + code;
const misc = (code: number): number => prefixed(0xfc, code);
const simd = (code: number): number => prefixed(0xfd, code);

/** i32, i64, f32, f64, v128, funcref and externref. */
const VALUE_TYPES = new Set([0x7f, 0x7e, 0x7d, 0x7c, 0x7b, 0x70, 0x6f]);
const NAMES_A_MEMORY = 0x40;

export function readValueType(reader: ByteReader): number {
  const type = reader.byte();
  if (VALUE_TYPES.has(type)) return type;
  if (type === 0x69 || type === 0x74) throw new UnsupportedFeatureError(FEATURE.exceptions);
  if (type === 0x63 || type === 0x64) throw new UnsupportedFeatureError(FEATURE.functionReferences);
  if (type >= 0x6a && type <= 0x73) throw new UnsupportedFeatureError(FEATURE.garbageCollection);
  throw new RangeError(`it has the unknown type 0x${type.toString(16)}`);
}

const none: Immediates = () => undefined;
const number: Immediates = (reader) => reader.unsigned();
const bytes =
  (length: number): Immediates =>
  (reader) =>
    reader.take(length);
const both =
  (first: Immediates, second: Immediates): Immediates =>
  (reader) => [first(reader), second(reader)];
const listOf =
  (item: Immediates): Immediates =>
  (reader) =>
    reader.vector(() => item(reader));
const refuse =
  (feature: string): Immediates =>
  () => {
    throw new UnsupportedFeatureError(feature);
  };

/** No result, one value's type, or the index of a function type. */
const blockType: Immediates = (reader) => {
  const first = reader.bytes[reader.at];
  return first > NO_RESULT && first < 0x80 ? readValueType(reader) : reader.signed();
};

const memoryIndex: Immediates = (reader) => reader.unsigned() !== 0 && refuse(FEATURE.multipleMemories)(reader);

const address: Immediates = (reader) =>
  reader.unsigned() >= NAMES_A_MEMORY ? refuse(FEATURE.multipleMemories)(reader) : reader.unsigned();

const OPCODES: [first: number, last: number, immediates: Immediates][] = [
  [0x00, 0x01, none], // unreachable, nop
  [0x02, 0x04, blockType], // block, loop, if
  [0x05, 0x05, none], // else
  [0x06, 0x0a, refuse(FEATURE.exceptions)],
  [0x0b, 0x0b, none], // end
  [0x0c, 0x0d, number], // br, br_if
  [0x0e, 0x0e, both(listOf(number), number)], // br_table
  [0x0f, 0x0f, none], // return
  [0x10, 0x10, number], // call
  [0x11, 0x11, both(number, number)], // call_indirect
  [0x12, 0x12, number], // return_call
  [0x13, 0x13, both(number, number)], // return_call_indirect
  [0x14, 0x15, refuse(FEATURE.functionReferences)],
  [0x18, 0x19, refuse(FEATURE.exceptions)],
  [0x1a, 0x1b, none], // drop, select
  [0x1c, 0x1c, listOf(readValueType)], // select, with a type
  [0x1f, 0x1f, refuse(FEATURE.exceptions)],
  [0x20, 0x26, number], // locals, globals, table.get, table.set
  [0x28, 0x3e, address], // loads and stores
  [0x3f, 0x40, memoryIndex], // memory.size, memory.grow
  [0x41, 0x42, number], // i32.const, i64.const
  [0x43, 0x43, bytes(4)], // f32.const
  [0x44, 0x44, bytes(8)], // f64.const
  [0x45, 0xc4, none], // arithmetic, conversions, sign extension
  [0xd0, 0xd0, readValueType], // ref.null
  [0xd1, 0xd1, none], // ref.is_null
  [0xd2, 0xd2, number], // ref.func
  [0xd3, 0xd3, refuse(FEATURE.garbageCollection)],
  [0xd4, 0xd6, refuse(FEATURE.functionReferences)],
  [prefixed(0xfb, 0), prefixed(0xfb, 0xff), refuse(FEATURE.garbageCollection)],
  [misc(0), misc(7), none], // saturating conversions
  [misc(8), misc(8), both(number, memoryIndex)], // memory.init
  [misc(9), misc(9), number], // data.drop
  [misc(10), misc(10), both(memoryIndex, memoryIndex)], // memory.copy
  [misc(11), misc(11), memoryIndex], // memory.fill
  [misc(12), misc(12), both(number, number)], // table.init
  [misc(13), misc(13), number], // elem.drop
  [misc(14), misc(14), both(number, number)], // table.copy
  [misc(15), misc(17), number], // table.grow, table.size, table.fill
  [misc(19), misc(22), refuse(FEATURE.wideArithmetic)],
  [simd(0), simd(11), address], // loads and stores
  [simd(12), simd(13), bytes(16)], // v128.const, i8x16.shuffle
  [simd(14), simd(20), none],
  [simd(21), simd(34), bytes(1)], // extracting and replacing a lane
  [simd(35), simd(83), none],
  [simd(84), simd(91), both(address, bytes(1))], // loading and storing a lane
  [simd(92), simd(93), address], // loads that fill with zeros
  [simd(94), simd(0xff), none],
  [simd(0x100), simd(0x113), refuse(FEATURE.relaxedSimd)],
  [prefixed(0xfe, 0), prefixed(0xfe, 0xff), refuse(FEATURE.threads)],
];

const IMMEDIATES = new Map<number, Immediates>();
for (const [first, last, immediates] of OPCODES) {
  for (let opcode = first; opcode <= last; opcode++) IMMEDIATES.set(opcode, immediates);
}

/** Passes over one instruction, and returns its opcode. */
export function readInstruction(reader: ByteReader): number {
  const first = reader.byte();
  const opcode = PREFIXES.has(first) ? prefixed(first, Math.min(reader.unsigned(), PREFIX_WEIGHT - 1)) : first;
  const immediates = IMMEDIATES.get(opcode);
  if (!immediates) throw new RangeError(`it has the unknown instruction 0x${opcode.toString(16)}`);
  immediates(reader);
  return opcode;
}

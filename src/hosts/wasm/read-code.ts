import { ByteReader, SECTION, type Section } from './binary.js';
import { FEATURE, readInstruction, readValueType, UnsupportedFeatureError } from './instructions.js';

export interface Instruction {
  opcode: number;
  bytes: Uint8Array;
  /** From the start of the code section's content, as in DWARF. */
  offset: number;
}

export interface FunctionBody {
  offset: number;
  locals: Uint8Array;
  instructions: Instruction[];
}

interface Limits {
  initial: number;
  maximum?: number;
}

export interface Code {
  bodies: FunctionBody[];
  memories: Limits[];
  tables: (Limits & { type: number })[];
}

export const HAS_MAXIMUM = 1;
const [IS_SHARED, HAS_64_BITS] = [2, 4];
const [FUNCTION_TYPE, TABLE_WITH_VALUE, END] = [0x60, 0x40, 0x0b];

/** A module's functions, memories and tables. Throws an UnsupportedFeatureError, or a RangeError if it is malformed. */
export function readCode(sections: readonly Section[]): Code {
  const entries = <Entry>(id: number, read: (reader: ByteReader) => Entry): Entry[] => {
    const section = sections.find((candidate) => candidate.id === id);
    const reader = section && new ByteReader(section.content);
    return reader?.vector(() => read(reader)) ?? [];
  };
  if (sections.some(({ id }) => id === SECTION.tag)) throw new UnsupportedFeatureError(FEATURE.exceptions);
  entries(SECTION.type, readFunctionType);
  entries(SECTION.global, readGlobal);
  const memories = entries(SECTION.memory, readLimits);
  if (memories.length > 1) throw new UnsupportedFeatureError(FEATURE.multipleMemories);
  return { memories, tables: entries(SECTION.table, readTable), bodies: entries(SECTION.code, readBody) };
}

function readFunctionType(reader: ByteReader): void {
  if (reader.byte() !== FUNCTION_TYPE) throw new UnsupportedFeatureError(FEATURE.garbageCollection);
  for (const _ of ['parameters', 'results']) reader.vector(() => readValueType(reader));
}

function readGlobal(reader: ByteReader): void {
  readValueType(reader);
  reader.byte();
  while (readInstruction(reader) !== END);
}

function readLimits(reader: ByteReader): Limits {
  const flags = reader.byte();
  if (flags & IS_SHARED) throw new UnsupportedFeatureError(FEATURE.threads);
  if (flags & HAS_64_BITS) throw new UnsupportedFeatureError(FEATURE.memory64);
  if (flags > HAS_MAXIMUM) throw new RangeError(`it has limits with the unknown flags ${flags}`);
  return { initial: reader.unsigned(), maximum: flags & HAS_MAXIMUM ? reader.unsigned() : undefined };
}

function readTable(reader: ByteReader): Code['tables'][number] {
  if (reader.bytes[reader.at] === TABLE_WITH_VALUE) throw new UnsupportedFeatureError(FEATURE.functionReferences);
  return { type: readValueType(reader), ...readLimits(reader) };
}

function readBody(section: ByteReader): FunctionBody {
  const reader = new ByteReader(section.sized());
  const offset = section.at - reader.bytes.length;
  reader.vector(() => [reader.unsigned(), readValueType(reader)]);
  const body: FunctionBody = { offset, locals: reader.bytes.subarray(0, reader.at), instructions: [] };
  while (!reader.isDone) {
    const start = reader.at;
    const opcode = readInstruction(reader);
    body.instructions.push({ opcode, bytes: reader.bytes.subarray(start, reader.at), offset: offset + start });
  }
  return body;
}

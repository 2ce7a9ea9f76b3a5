import { BinaryReader, type IMemoryType, type IOperatorInformation, type ISectionInformation } from 'wasmparser';
import { readUnsigned, SECTION } from './binary.js';

export interface Instruction {
  opcode: number;
  bytes: Uint8Array;
}

export interface FunctionBody {
  locals: Uint8Array;
  instructions: Instruction[];
}

export interface Code {
  bodies: FunctionBody[];
  memories: IMemoryType[];
}

/** wasmparser's BinaryReaderState, which it declares as a const enum. */
const STATE = { error: -1, beginSection: 3, memory: 15, beginBody: 28, operator: 30 };

/** The functions and memories of a valid module. */
export function readCode(module: Uint8Array): Code {
  const code: Code = { bodies: [], memories: [] };
  const reader = new BinaryReader();
  reader.setData(new Uint8Array(module).buffer, 0, module.length);
  let start = 0;
  while (reader.read()) {
    const state: number = reader.state;
    if (state === STATE.error) throw reader.error;
    if (state === STATE.beginSection) {
      const id: number = (reader.result as ISectionInformation).id;
      if (id === SECTION.code) start = readUnsigned(module, reader.position).end;
      else if (id !== SECTION.memory) reader.skipSection();
    } else if (state === STATE.memory) {
      code.memories.push(reader.result as IMemoryType);
    } else if (state === STATE.beginBody) {
      code.bodies.push({ locals: module.subarray(readUnsigned(module, start).end, reader.position), instructions: [] });
      start = reader.position;
    } else if (state === STATE.operator) {
      const opcode = (reader.result as IOperatorInformation).code;
      code.bodies.at(-1)?.instructions.push({ opcode, bytes: module.subarray(start, reader.position) });
      start = reader.position;
    }
  }
  return code;
}

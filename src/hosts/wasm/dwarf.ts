/** Reads the line programs of DWARF 2 to 5 (section 6.2 of the standard), as compilers write them for WebAssembly. */

import { posix } from 'node:path';
import { ByteReader } from './binary.js';

/** From `offset` on, the code comes from this line. Line 0 ends a function. */
export interface LineRow {
  offset: number;
  file: string;
  line: number;
}

const STANDARD = { extended: 0, copy: 1, advancePc: 2, advanceLine: 3, setFile: 4, constAddPc: 8, fixedAdvancePc: 9 };
const EXTENDED = { endSequence: 1, setAddress: 2 };
const CONTENT = { path: 1, folder: 2 };
const FORM = { string: 0x08, data1: 0x0b, data2: 0x05, udata: 0x0f, data16: 0x1e, lineString: 0x1f };

/** The linker gives a function that it has dropped the address 0, or one next to 2³². */
const DROPPED_FROM = 0xfffffff0;

/** `strings` is .debug_line_str. Throws a RangeError on what it cannot read. */
export function readDwarfLines(debugLine: Uint8Array, strings: Uint8Array = new Uint8Array()): LineRow[] {
  const section = new ByteReader(debugLine);
  const units: LineRow[][] = [];
  while (!section.isDone) units.push(readUnit(new ByteReader(section.take(section.littleEndian(4))), strings));
  return units.flat().sort((a, b) => a.offset - b.offset || Math.sign(a.line) - Math.sign(b.line));
}

function readUnit(unit: ByteReader, strings: Uint8Array): LineRow[] {
  const version = unit.littleEndian(2);
  if (version >= 5) unit.take(2);
  const header = new ByteReader(unit.take(unit.littleEndian(4)));
  header.take(version >= 4 ? 3 : 2);
  const [lineBase, lineRange, opcodeBase] = [(header.byte() << 24) >> 24, header.byte(), header.byte()];
  const operandCounts = header.take(Math.max(0, opcodeBase - 1));
  const files = version >= 5 ? readFileEntries(header, strings) : readFileNames(header);

  const rows: LineRow[] = [];
  let [offset, file, line, isDropped] = [0, 1, 1, false];
  // Code that the compiler gives to no line mostly prepares operands, so it counts with the line after it.
  let linelessFrom: number | undefined;
  const emit = (shown: number): void => {
    if (!isDropped) rows.push({ offset: (shown && linelessFrom) || offset, file: files[file] ?? '', line: shown });
    linelessFrom = undefined;
  };
  const emitLine = (): void => {
    if (line > 0) emit(line);
    else linelessFrom ??= offset;
  };
  while (!unit.isDone) {
    const opcode = unit.byte();
    if (opcode >= opcodeBase) {
      offset += Math.floor((opcode - opcodeBase) / lineRange);
      line += lineBase + ((opcode - opcodeBase) % lineRange);
      emitLine();
    } else if (opcode === STANDARD.extended) {
      const operands = new ByteReader(unit.sized());
      const extended = operands.byte();
      if (extended === EXTENDED.setAddress) {
        offset = operands.littleEndian(4);
        isDropped = offset === 0 || offset >= DROPPED_FROM;
      } else if (extended === EXTENDED.endSequence) {
        emit(0);
        [offset, file, line] = [0, 1, 1];
      }
    } else if (opcode === STANDARD.copy) emitLine();
    else if (opcode === STANDARD.advancePc) offset += unit.unsigned();
    else if (opcode === STANDARD.advanceLine) line += unit.signed();
    else if (opcode === STANDARD.setFile) file = unit.unsigned();
    else if (opcode === STANDARD.constAddPc) offset += Math.floor((255 - opcodeBase) / lineRange);
    else if (opcode === STANDARD.fixedAdvancePc) offset += unit.littleEndian(2);
    else for (let left = operandCounts[opcode - 1]; left > 0; left--) unit.unsigned();
  }
  return rows;
}

/** Before version 5, folders and files count from 1. */
function readFileNames(header: ByteReader): string[] {
  const [folders, files] = [[''], ['']];
  for (let name = readText(header); name; name = readText(header)) folders.push(name);
  for (let name = readText(header); name; name = readText(header)) {
    const [folder] = [header.unsigned(), header.unsigned(), header.unsigned()];
    files.push(pathOf(folders[folder], name));
  }
  return files;
}

function readFileEntries(header: ByteReader, strings: Uint8Array): string[] {
  const readValue = (form: number): string | number => {
    if (form === FORM.string) return readText(header);
    if (form === FORM.lineString) return readText(new ByteReader(strings, header.littleEndian(4)));
    if (form === FORM.udata) return header.unsigned();
    const length = { [FORM.data1]: 1, [FORM.data2]: 2, [FORM.data16]: 16 }[form];
    if (length === undefined) throw new RangeError(`unknown DWARF form ${form}`);
    return header.littleEndian(length);
  };
  const readEntries = (): Map<number, string | number>[] => {
    const fields = header.vector(() => [header.unsigned(), header.unsigned()]);
    if (fields.length === 0) throw new RangeError('a DWARF entry has no field');
    return header.vector(() => new Map(fields.map(([content, form]) => [content, readValue(form)])));
  };
  const folders = readEntries().map((entry) => String(entry.get(CONTENT.path)));
  return readEntries().map((entry) =>
    pathOf(folders[Number(entry.get(CONTENT.folder))], String(entry.get(CONTENT.path))),
  );
}

function readText(reader: ByteReader): string {
  const start = reader.at;
  while (reader.byte() !== 0);
  return Buffer.from(reader.bytes.subarray(start, reader.at - 1)).toString();
}

function pathOf(folder: string | undefined, name: string): string {
  return posix.isAbsolute(name) ? posix.normalize(name) : posix.join(folder ?? '', name);
}

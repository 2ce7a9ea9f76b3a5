/** Which line each instruction comes from, kept true as the code is rewritten. */

import { customPayload, customSection, nameOfSection, type Section } from './binary.js';
import { type LineRow, readDwarfLines } from './dwarf.js';
import type { Metered } from './meter.js';

/** Rows in order of offset, as columns: plain data that is small enough to send to each worker. */
export interface LineTable {
  files: string[];
  offsets: number[];
  fileIndexes: number[];
  lines: number[];
}

/** A module that Binaryen has rewritten carries its rows in this section, as JSON, in place of DWARF. */
const LINES_SECTION = 'wanet.lines.1';

export function linesSection(rows: readonly LineRow[]): Section {
  return customSection(LINES_SECTION, Buffer.from(JSON.stringify(tableOf(rows))));
}

export function isDebugSection(section: Section): boolean {
  const name = nameOfSection(section) ?? '';
  return name === LINES_SECTION || name.startsWith('.debug_');
}

/** Offsets are in the code section. Debugging information that is absent or unreadable gives no rows. */
export function readLines(sections: readonly Section[]): LineRow[] {
  try {
    const json = customPayload(sections, LINES_SECTION);
    if (json) {
      const { files, offsets, fileIndexes, lines }: LineTable = JSON.parse(Buffer.from(json).toString());
      return offsets.map((offset, row) => ({ offset, file: String(files[fileIndexes[row]]), line: lines[row] }));
    }
    const dwarf = customPayload(sections, '.debug_line');
    return dwarf ? readDwarfLines(dwarf, customPayload(sections, '.debug_line_str')) : [];
  } catch {
    return [];
  }
}

/** The rows of the metered code, which starts at `codeOffset` in its module. */
export function moveLines(rows: readonly LineRow[], moves: Metered['moves'], codeOffset: number): LineTable {
  return tableOf(movedRows(rows, moves, codeOffset));
}

export function movedRows(rows: readonly LineRow[], moves: Metered['moves'], codeOffset = 0): LineRow[] {
  const moved: LineRow[] = [];
  let next = 0;
  for (const [from, to] of moves) {
    const first = next;
    while (next < rows.length && rows[next].offset <= from) next++;
    if (next > first) moved.push({ ...rows[next - 1], offset: codeOffset + to });
  }
  return moved;
}

export function lineAt(table: LineTable, offset: number): { file: string; line: number } | undefined {
  const row = table.offsets.findLastIndex((start) => start <= offset);
  return table.lines[row] ? { file: table.files[table.fileIndexes[row]], line: table.lines[row] } : undefined;
}

function tableOf(rows: readonly LineRow[]): LineTable {
  const changes = rows.filter(({ file, line }, row) => file !== rows[row - 1]?.file || line !== rows[row - 1].line);
  const files = [...new Set(changes.map(({ file }) => file))];
  return {
    files,
    offsets: changes.map(({ offset }) => offset),
    fileIndexes: changes.map(({ file }) => files.indexOf(file)),
    lines: changes.map(({ line }) => line),
  };
}
